"""Reconstruction by the Cover, Combined and random rules: section 3.5 of the paper."""

from typing import NamedTuple

from solvers.chee.schedule import Schedule
from solvers.kernels.chance import Dice, below, uniform
from solvers.kernels.cover import sum_over_rows
from solvers.kernels.jit import Floats, Ints, inlined, kernel
from solvers.kernels.layers import NONE
from solvers.lists.store import cheapest_slot
from solvers.lists.task import GRADES, Task, gain, put_on_duty

TIE_BREAK = 1e-6
"""The weight of the roster's cost in the Cover rule: so small that it only settles ties."""


class Rules(NamedTuple):
    cover_rate: float
    combined_rate: float
    preference_weight: float
    grade_weights: Floats


@kernel
def reconstruct(task: Task, schedule: Schedule, rules: Rules, dice: Dice) -> None:
    on_duty, cell_costs = schedule.on_duty, schedule.cell_costs
    for turn in range(len(task.nurses)):
        # Drawing the next nurse from those who are left gives a random order.
        drawn = turn + below(dice, len(task.nurses) - turn)
        nurse = task.nurses[drawn]
        task.nurses[drawn], task.nurses[turn] = task.nurses[turn], nurse
        if not schedule.waiting[nurse]:
            continue
        rule = uniform(dice)
        if rule < rules.cover_rate:
            cover_rule(task, nurse, on_duty, cell_costs)
            slot = cheapest_slot(task.lists, nurse, TIE_BREAK, cell_costs)
        elif rule < rules.cover_rate + rules.combined_rate:
            combined_rule(task, nurse, on_duty, rules.grade_weights, cell_costs)
            slot = cheapest_slot(task.lists, nurse, rules.preference_weight, cell_costs)
        else:
            slot = below(dice, task.lists.size[nurse])
        schedule.choice[nurse], schedule.waiting[nurse] = slot, False
        put_on_duty(task, nurse, schedule.choice, 1, on_duty)


@inlined
def cover_rule(task: Task, nurse: int, on_duty: Ints, cell_costs: Floats) -> None:
    """[day, value]: minus the gaps that a cell fills, in the highest grade that has any."""
    grade = _highest_short_grade(task, nurse, on_duty)
    for day in range(cell_costs.shape[0]):
        for value in range(cell_costs.shape[1]):
            score = 0.0
            for row in task.rows[nurse, day, value]:
                if row == NONE:
                    break
                saving = gain(task, row, on_duty[row])
                score += TIE_BREAK * saving
                if task.grade[row] == grade and on_duty[row] < task.enough[row]:
                    score += saving + task.tolls[row]
            cell_costs[day, value] = -score


@inlined
def _highest_short_grade(task: Task, nurse: int, on_duty: Ints) -> int:
    rows, grade = task.rows[nurse], GRADES - 1
    for day in range(rows.shape[0]):
        for value in range(rows.shape[1]):
            for row in rows[day, value]:
                if row == NONE:
                    break
                if on_duty[row] < task.enough[row]:
                    grade = min(grade, task.grade[row])
    return grade


@inlined
def combined_rule(
    task: Task, nurse: int, on_duty: Ints, grade_weights: Floats, cell_costs: Floats
) -> None:
    """[day, value]: minus the weighted shortages of equation 9.

    The paper knows one kind of gap. Here a cheaper kind counts for less, and cover that is not
    short counts at its own cost.
    """
    sum_over_rows(task.rows[nurse], _combined_cost, (task, on_duty, grade_weights), cell_costs)


@inlined
def _combined_cost(row: int, task: Task, on_duty: Ints, grade_weights: Floats) -> float:
    saving, shortage = gain(task, row, on_duty[row]), task.enough[row] - on_duty[row]
    if shortage > 0:
        saving *= grade_weights[task.grade[row]] * shortage / task.gap_cost
    return -saving
