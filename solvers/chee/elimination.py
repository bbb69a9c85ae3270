"""Evaluation and the two eliminations: sections 3.2 to 3.4 of the paper."""

import numpy as np

from solvers.chee.schedule import Schedule
from solvers.kernels.chance import Dice, uniform
from solvers.kernels.jit import inlined
from solvers.kernels.layers import NONE
from solvers.lists.task import Task, put_on_duty


@inlined
def evaluate(task: Task, schedule: Schedule, preference_share: float) -> None:
    """Equation 4: each line's fitness from 0 to 1, by its own cost and by the cover it gives."""
    least_cost = least_cover = np.inf
    most_cost = most_cover = -np.inf
    for nurse in task.nurses:
        cost = task.lists.costs[nurse, schedule.choice[nurse]]
        cover = schedule.fitness[nurse] = _contribution(task, schedule, nurse)
        least_cost, most_cost = min(least_cost, cost), max(most_cost, cost)
        least_cover, most_cover = min(least_cover, cover), max(most_cover, cover)
    for nurse in task.nurses:
        cost = task.lists.costs[nurse, schedule.choice[nurse]]
        liked = _share(most_cost - cost, most_cost - least_cost)
        needed = _share(schedule.fitness[nurse] - least_cover, most_cover - least_cover)
        schedule.fitness[nurse] = preference_share * liked + (1 - preference_share) * needed


@inlined
def _contribution(task: Task, schedule: Schedule, nurse: int) -> float:
    """Equation 8: how many demands would be short without this nurse."""
    line, needed = task.lists.lines[nurse, schedule.choice[nurse]], 0.0
    for day in range(len(line)):
        for row in task.rows[nurse, day, line[day]]:
            if row == NONE:
                break
            needed += schedule.on_duty[row] <= task.enough[row]
    return needed


@inlined
def _share(part: float, whole: float) -> float:
    """Where all nurses are equal, none is fit or unfit."""
    return part / whole if whole > 0 else 0.5


@inlined
def eliminate_unfit(task: Task, schedule: Schedule, dice: Dice) -> None:
    """Elimination I: one random threshold for the whole schedule."""
    threshold = uniform(dice)
    for nurse in task.nurses:
        if schedule.fitness[nurse] <= threshold:
            _release(task, schedule, nurse)


@inlined
def eliminate_at_random(task: Task, schedule: Schedule, rate: float, dice: Dice) -> None:
    """Elimination II: even a fit line may go."""
    for nurse in task.nurses:
        if not schedule.waiting[nurse] and uniform(dice) < rate:
            _release(task, schedule, nurse)


@inlined
def _release(task: Task, schedule: Schedule, nurse: int) -> None:
    schedule.waiting[nurse] = True
    put_on_duty(task, nurse, schedule.choice, -1, schedule.on_duty)
