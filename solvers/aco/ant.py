"""How one ant builds a roster: section III.B of the paper."""

from typing import NamedTuple

import numpy as np

from solvers.aco.heuristics import blur, heuristic_values, shortage_worth
from solvers.aco.pheromone import ARCS_FOR_A_NURSE, SOURCE, Trails
from solvers.kernels.chance import Dice, uniform
from solvers.kernels.jit import Floats, Ints, Longs, inlined, kernel
from solvers.lists.task import Task, put_on_duty

LAST_NURSE = 1e-3
"""Stands for the number of nurses still to come when it is 0."""


class Habits(NamedTuple):
    alpha: float
    beta: float
    q0: float
    urgency: float
    noise: float
    grade_weights: Floats


class Ant(NamedTuple):
    choice: Longs
    on_duty: Ints
    expected: Floats
    """[row]: how many nurses are likely to be on duty."""
    later: Floats
    """[row]: the same, for the nurses still to come."""
    cells: Floats
    """[day, value]: scratch space."""
    appeal: Floats
    """[slot]: scratch space for the numerators of equation 7."""


def new_ant(task: Task) -> Ant:
    return Ant(
        np.zeros_like(task.lists.size),
        np.zeros(len(task.cover), np.int32),
        task.likely.sum(axis=0),
        np.zeros(len(task.cover)),
        np.zeros(task.rows.shape[1:3]),
        np.zeros(task.lists.costs.shape[1]),
    )


@kernel
def construct(task: Task, trails: Trails, habits: Habits, ant: Ant, dice: Dice) -> None:
    for row in range(len(ant.on_duty)):
        ant.on_duty[row], ant.later[row] = 0, ant.expected[row]
    before, to_come = SOURCE, len(task.nurses)
    for nurse in task.nurses:
        to_come -= 1
        for row in range(len(ant.later)):
            ant.later[row] -= task.likely[nurse, row]
        urgency = habits.urgency * task.gap_cost / max(to_come, LAST_NURSE)
        appeal = ant.appeal[: task.lists.size[nurse]]
        shortage_worth(
            task, nurse, ant.on_duty, ant.later, habits.grade_weights, urgency, ant.cells
        )
        blur(ant.cells, habits.noise * task.gap_cost, dice)
        heuristic_values(task, nurse, ant.cells, appeal)
        _weigh_with_pheromone(trails, habits, nurse, before, appeal)
        before = ant.choice[nurse] = choose(appeal, habits.q0, dice)
        put_on_duty(task, nurse, ant.choice, 1, ant.on_duty)


@inlined
def _weigh_with_pheromone(
    trails: Trails, habits: Habits, nurse: int, before: int, appeal: Floats
) -> None:
    """Equation 7: turns heuristic values into shares of probability."""
    for slot in range(len(appeal)):
        value = appeal[slot]
        # A general power takes longer than all the rest.
        appeal[slot] = value * value if habits.beta == 2 else value**habits.beta
    for arc in range(ARCS_FOR_A_NURSE):
        slot = trails.arcs[nurse, arc, 1]
        if trails.arcs[nurse, arc, 0] == before and slot < len(appeal):
            appeal[slot] *= (1 + trails.excess[nurse, arc]) ** habits.alpha


@inlined
def choose(appeal: Floats, q0: float, dice: Dice) -> int:
    """Equation 8, the pseudorandom proportional rule: mostly the best, otherwise by roulette."""
    best, total = 0, 0.0
    for slot in range(len(appeal)):
        total += appeal[slot]
        if appeal[slot] > appeal[best]:
            best = slot
    if uniform(dice) < q0:
        return best
    left = uniform(dice) * total
    for slot in range(len(appeal)):
        left -= appeal[slot]
        if left < 0:
            return slot
    return best
