"""Restates a task so that a line's cost tells how useful the line is.

Each row of cover pays a toll to every line that works it. That changes no roster's total, but a
line that works a hard-to-fill shift becomes cheaper. The tolls are Lagrange multipliers.
"""

from collections.abc import Callable, Sequence

import numpy as np

from solvers.kernels.cover import sum_over_rows
from solvers.kernels.jit import Floats, Ints, Longs, inlined, kernel
from solvers.lists.store import LineLists, sum_cells
from solvers.lists.task import Task, on_duty_in, put_on_duty

FIRST_STEP, LAST_STEP = 0.05, 0.00005
"""As shares of the cost of a gap."""
MOMENTUM = 0.7
MOST_WORK = 30_000_000
"""Cells to read in all the steps together. Long lists get fewer steps, down to the fewest."""
FEWEST_STEPS = 30


def find_tolls(
    task: Task, steps: int, check_time: Callable[[], None]
) -> tuple[Floats, list[Longs]]:
    """Subgradient ascent: each nurse chooses alone, and tolls rise where too few choose to work.

    Also returns the choices of the later steps.
    """
    cells_in_a_step = int(task.lists.size.sum()) * task.rows.shape[1]
    steps = min(steps, max(FEWEST_STEPS, MOST_WORK // cells_in_a_step))
    tolls, direction = np.zeros((2, len(task.cover)))
    gains = task.cover[:, :-1] - task.cover[:, 1:]
    lowest, highest = gains.min(axis=1), gains.max(axis=1)
    choices = []
    for step in task.gap_cost * np.geomspace(FIRST_STEP, LAST_STEP, steps):
        check_time()
        choice = _tolled_costs(task, tolls).argmin(axis=1)
        on_duty = on_duty_in(task, choice)
        choices.append(choice)
        fewest, most = (gains > tolls[:, None]).sum(axis=1), (gains >= tolls[:, None]).sum(axis=1)
        direction = MOMENTUM * direction + on_duty.clip(fewest, most) - on_duty
        length = max(1.0, float(np.linalg.norm(direction)))
        tolls = (tolls + step * direction / length).clip(lowest, highest)
    return tolls, choices[steps // 2 :]


def restate(task: Task, tolls: Floats, trials: Sequence[Longs]) -> Task:
    """The same task with tolls, each list sorted, and each list's and row's least cost at 0.

    Every roster's cost falls by the same amount. `trials` are choices to guess `likely` from.
    """
    lines, size, costs = task.lists.lines, task.lists.size, _tolled_costs(task, tolls)
    order = np.arange(len(size))[:, None], costs.argsort(axis=1, kind="stable")
    times_on_duty = np.zeros((len(size), len(tolls)), np.int32)
    _count_trials(task, np.array(trials, np.int64).reshape(-1, len(size)), times_on_duty)
    return task._replace(
        lists=LineLists(lines[order], _from_zero(costs[order]), size.copy()),
        nurses=task.nurses.copy(),
        cover=_from_zero(task.cover + tolls[:, None] * np.arange(task.cover.shape[1])),
        tolls=tolls.copy(),
        likely=times_on_duty / max(1, len(trials)),
    )


def _tolled_costs(task: Task, tolls: Floats) -> Floats:
    """[nurse, slot]: a line's cost less the tolls that it earns; infinite for an empty slot."""
    costs = np.full_like(task.lists.costs, np.inf)
    _deduct(task.lists, task.rows, tolls, np.empty(task.rows.shape[1:3]), costs)
    return costs


@kernel
def _deduct(lists: LineLists, rows: Ints, tolls: Floats, earnings: Floats, costs: Floats) -> None:
    for nurse in range(len(costs)):
        sum_over_rows(rows[nurse], _toll, (tolls,), earnings)
        for slot in range(lists.size[nurse]):
            costs[nurse, slot] = lists.costs[nurse, slot] - sum_cells(lists, nurse, slot, earnings)


@inlined
def _toll(row: int, tolls: Floats) -> float:
    return float(tolls[row])


@kernel
def _count_trials(task: Task, trials: Longs, times_on_duty: Ints) -> None:
    for choice in trials:
        for nurse in range(len(choice)):
            put_on_duty(task, nurse, choice, 1, times_on_duty[nurse])


def _from_zero(costs: Floats) -> Floats:
    shifted: Floats = costs - costs.min(axis=1, keepdims=True)
    return shifted
