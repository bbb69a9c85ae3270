"""The problem that CHEE and ACO-NR solve: choose one listed line for each nurse."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.cover import cover_costs
from solvers.kernels.jit import Cells, Floats, Ints, Longs, inlined, kernel
from solvers.kernels.layers import NONE
from solvers.kernels.problem import Problem
from solvers.lists.store import LineLists

GRADES = 3
ROUNDING = 1e-7


class Task(NamedTuple):
    """A *choice* is an array with a slot for each nurse."""

    lists: LineLists
    nurses: Longs
    """The order in which to take them, which a method may change."""
    rows: Ints
    """[nurse, day, value, k]: the rows of cover that a cell counts towards, as in `Demands`."""
    cover: Floats
    """[row, count]: the weighted cost."""
    enough: Longs
    """[row]: the count under which there is a shortage."""
    grade: Longs
    """[row]: the papers' grades, by size of group: 2 for the widest, 1 for the next, else 0."""
    gap_cost: float
    """What the dearest gap in cover costs."""
    tolls: Floats
    """[row]: the cost that has moved from a line to the row, for each nurse on duty."""
    likely: Floats
    """[nurse, row]: a guess at the chance that the nurse will count towards the row."""


class Best(NamedTuple):
    """The best choice so far."""

    choice: Longs
    cost: Floats
    """One number, in an array so that kernels can change it."""


def new_task(problem: Problem, lists: LineLists, weights: Floats) -> Task:
    """It leaves out variances, and a method can start on it only once it has been restated."""
    demands = problem.demands
    cover = cover_costs(demands, weights)
    enough = cover[:, :-1].argmin(axis=1)
    group_sizes = np.unique(demands.members[enough > 0])
    wider_groups = len(group_sizes) - np.searchsorted(group_sizes, demands.members, side="right")
    # Where gaps are free, tolls still need a scale, for variances and over-cover.
    gap_cost = (cover[:, 0] - cover[:, 1]).max(initial=0) or weights.max() or 1.0
    return Task(
        lists=lists,
        nurses=np.arange(problem.nurses),
        rows=demands.rows,
        cover=cover,
        enough=enough,
        grade=np.maximum(0, GRADES - 1 - wider_groups),
        gap_cost=float(gap_cost),
        tolls=np.zeros(len(cover)),
        likely=np.zeros((problem.nurses, len(cover))),
    )


def with_variances(task: Task, problem: Problem, weights: Floats, on_duty: Ints) -> Task:
    """Charge each variance about the mean that it has in `on_duty`."""
    if not len(problem.demands.spread_values):
        return task
    return task._replace(cover=cover_costs(problem.demands, weights, on_duty))


def no_best(task: Task) -> Best:
    return Best(np.zeros_like(task.nurses), np.full(1, np.inf))


def best_at(task: Task, choice: Longs) -> Best:
    return Best(choice, np.full(1, choice_cost(task, choice, on_duty_in(task, choice))))


def on_duty_in(task: Task, choice: Longs) -> Ints:
    on_duty = np.zeros(len(task.cover), np.int32)
    _count_lines(task.rows, task.lists.lines, choice, on_duty)
    return on_duty


@kernel
def _count_lines(rows: Ints, lines: Cells, choice: Longs, on_duty: Ints) -> None:
    for nurse in range(len(choice)):
        count_line(rows[nurse], lines[nurse, choice[nurse]], 1, on_duty)


@kernel
def count_line(rows: Ints, line: Cells, sign: int, on_duty: Ints) -> None:
    """Count a line in `on_duty`, or with a `sign` of -1 take it out. `rows` are its nurse's."""
    for day in range(len(line)):
        for row in rows[day, line[day]]:
            if row == NONE:
                break
            on_duty[row] += sign


@inlined
def put_on_duty(task: Task, nurse: int, choice: Longs, sign: int, on_duty: Ints) -> None:
    count_line(task.rows[nurse], task.lists.lines[nurse, choice[nurse]], sign, on_duty)


@inlined
def choice_cost(task: Task, choice: Longs, on_duty: Ints) -> float:
    """Both papers' penalty function: the lines' own costs, and the cost of the cover."""
    cost = 0.0
    for nurse in range(len(choice)):
        cost += task.lists.costs[nurse, choice[nurse]]
    for row in range(len(on_duty)):
        cost += task.cover[row, on_duty[row]]
    return cost


@inlined
def keep_if_best(task: Task, choice: Longs, cost: float, best: Best) -> bool:
    """Whether the choice became the best. An equal one does, so that plateaus can be crossed.

    No restated cost is negative, so a line that alone costs more than the best leaves its list.
    """
    if cost > best.cost[0] + ROUNDING:
        return False
    best.cost[0] = cost
    costs, size = task.lists.costs, task.lists.size
    for nurse in range(len(choice)):
        best.choice[nurse] = choice[nurse]
        while costs[nurse, size[nurse] - 1] > cost + ROUNDING:
            size[nurse] -= 1
    return True


@inlined
def gain(task: Task, row: int, count: int) -> float:
    """What one nurse more than `count` would save; negative where there are too many."""
    return float(task.cover[row, count] - task.cover[row, count + 1])
