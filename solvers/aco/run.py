"""ACO-NR's parameters, and its entry."""

from functools import partial

import numpy as np
from pydantic import Field

from solvers.aco.ant import Habits, new_ant
from solvers.aco.loop import Colony, iterate
from solvers.aco.pheromone import new_trails
from solvers.kernels.chance import new_dice
from solvers.lists.driver import Driver
from solvers.lists.method import Count, Iterate, ListParameters, Share
from solvers.lists.task import Best, Task, best_at, keep_if_best
from solvers.search.search import Search


class Parameters(ListParameters):
    ants: int = Field(default=16, ge=1, le=1000)
    alpha: float = Field(default=1.0, ge=0, le=10)
    beta: float = Field(default=2.0, ge=0, le=10)
    q0: Share = 0.9
    epsilon: Share = 0.1
    rho: Share = 0.1
    patience: Count = 1000
    urgency: Share = 0.03
    noise: Share = 0.008
    restart_after: Count = 50
    round_iterations: Count = 5


class Aco:
    def __init__(self, parameters: Parameters, generator: np.random.Generator) -> None:
        self.parameters = p = parameters
        self._generator, self._dice = generator, new_dice(generator)
        self._habits = Habits(p.alpha, p.beta, p.q0, p.urgency, p.noise, p.grade_weights)

    def begin(self, task: Task, best: Best) -> Iterate:
        self._generator.shuffle(task.nurses)
        # The static heuristic alone gives every nurse the first, and cheapest, of their lines.
        first = best_at(task, np.zeros_like(task.nurses))
        keep_if_best(task, first.choice, first.cost[0], best)
        p = self.parameters
        colony = Colony(p.ants, p.epsilon, p.rho, first.cost[0])
        trails, ant = new_trails(len(task.nurses)), new_ant(task)
        return partial(iterate, task, colony, trails, self._habits, ant, best, self._dice)

    def iterations_left(self, done: int, stale: int) -> int:
        return self.parameters.patience - stale


def run(search: Search) -> None:
    Driver(search, Aco(search.parameters(Parameters), search.generator)).run()
