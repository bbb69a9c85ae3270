"""ACO-NR's main loop: section III.E of the paper."""

from typing import NamedTuple

from solvers.aco.ant import Ant, Habits, construct
from solvers.aco.pheromone import Trails, update_globally, update_locally
from solvers.kernels.chance import Dice
from solvers.kernels.jit import kernel
from solvers.lists.task import Best, Task, choice_cost, keep_if_best


class Colony(NamedTuple):
    ants: int
    epsilon: float
    rho: float
    first_cost: float
    """That of the roster which sets the initial level of pheromone."""


@kernel
def iterate(
    task: Task,
    colony: Colony,
    trails: Trails,
    habits: Habits,
    ant: Ant,
    best: Best,
    dice: Dice,
    iterations: int,
) -> None:
    for _ in range(iterations):
        for _ in range(colony.ants):
            construct(task, trails, habits, ant, dice)
            keep_if_best(task, ant.choice, choice_cost(task, ant.choice, ant.on_duty), best)
            update_locally(trails, task.nurses, ant.choice, colony.epsilon)
        level = (1 + colony.first_cost) / (1 + best.cost[0])
        update_globally(trails, task.nurses, best.choice, colony.rho, level)
