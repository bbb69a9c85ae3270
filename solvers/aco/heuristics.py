"""The static and dynamic heuristics: section III.C of the paper."""

import numpy as np

from solvers.kernels.chance import Dice, uniform
from solvers.kernels.cover import sum_over_rows
from solvers.kernels.jit import Floats, Ints, inlined
from solvers.lists.store import sum_cells
from solvers.lists.task import Task, gain


@inlined
def shortage_worth(
    task: Task,
    nurse: int,
    on_duty: Ints,
    later: Floats,
    weights: Floats,
    urgency: float,
    cells: Floats,
) -> None:
    """Equation 11 for each [day, value], on the shortage that the later nurses are likely to leave.

    A cell is worth no more than filling a gap saves, and no less than a nurse too many costs.
    """
    sum_over_rows(task.rows[nurse], _row_worth, (task, on_duty, later, weights, urgency), cells)


@inlined
def _row_worth(
    row: int, task: Task, on_duty: Ints, later: Floats, weights: Floats, urgency: float
) -> float:
    worth, enough = gain(task, row, on_duty[row]), task.enough[row]
    if on_duty[row] < enough:
        # One more nurse brings the count nearer only if over half a nurse is missing.
        shortage = enough - on_duty[row] - later[row] - 0.5
        weighted = urgency * weights[task.grade[row]] * shortage
        worth = min(worth, max(weighted, gain(task, row, enough)))
    return worth


@inlined
def blur(cells: Floats, noise: float, dice: Dice) -> None:
    """Add up to `noise` to each cell's worth, so that near ties do not always fall the same way."""
    for day in range(cells.shape[0]):
        for value in range(cells.shape[1]):
            cells[day, value] += noise * uniform(dice)


@inlined
def heuristic_values(task: Task, nurse: int, cells: Floats, values: Floats) -> None:
    """Equation 9 for each slot. Each part is 1 for the line that is best at it, and never 0."""
    most_worth = -np.inf
    for slot in range(len(values)):
        values[slot] = sum_cells(task.lists, nurse, slot, cells)
        most_worth = max(most_worth, values[slot])
    for slot in range(len(values)):
        static = 1 / (1 + task.lists.costs[nurse, slot])
        dynamic = 1 / (1 + most_worth - values[slot])
        values[slot] = static * dynamic
