"""Draws lines that fit together, which a blind sample of a month's lines almost never does.

Nurses take turns to draw their cheapest line, and are paid a toll for each row of cover that it
works. Tolls rise where the latest lines leave a gap and fall where they crowd: an augmented
Lagrangian, whose *stiffness* is how much the pay changes for each nurse too few or too many.
"""

from collections.abc import Callable

import numpy as np

from solvers.kernels.cover import new_on_duty
from solvers.kernels.jit import Cells, Floats, Ints, inlined, kernel
from solvers.kernels.layers import NONE
from solvers.kernels.problem import Problem
from solvers.lists.drawing import Drawer
from solvers.lists.store import slots_of
from solvers.lists.task import Task, count_line

SWEEPS_FOR_A_LIST = 4
LEAST_STIFFNESS = 0.01
"""As a share of the cost of a gap. The most is the whole cost."""
TOLL_RATE = 0.3
NOISE = 0.05
"""As a share of the stiffness. It settles ties between lines at random."""


class Market:
    def __init__(
        self, problem: Problem, generator: np.random.Generator, check_time: Callable[[], None]
    ) -> None:
        self.drawer = Drawer(problem, SWEEPS_FOR_A_LIST + 1, generator)
        self.latest: Cells = problem.new_roster()
        self.on_duty = new_on_duty(problem.demands)
        self.tolls = np.zeros(len(self.on_duty))
        self._cell_costs = problem.new_cell_costs()
        self._generator, self._check_time = generator, check_time

    def open(self, task: Task) -> None:
        """Give every nurse a first line, or raise `NoLegalLineError`."""
        for nurse in self._generator.permutation(task.nurses):
            self._price_cells(task, nurse, task.gap_cost)
            self.latest[nurse] = self.drawer.begin(nurse, self._cell_costs)
            count_line(task.rows[nurse], self.latest[nurse], 1, self.on_duty)

    def empty_lists(self) -> None:
        """Leave only each nurse's latest line."""
        for nurse, slot in enumerate(slots_of(self.drawer.lists, self.latest)):
            self.drawer.keep_only(nurse, slot)

    def sweep(self, task: Task, ripeness: float) -> None:
        """Draw a line for each nurse. As `ripeness` goes from 0 to 1, gaps are tolerated less."""
        stiffness = task.gap_cost * LEAST_STIFFNESS ** (1 - ripeness)
        for nurse in self._generator.permutation(task.nurses):
            count_line(task.rows[nurse], self.latest[nurse], -1, self.on_duty)
            self._price_cells(task, nurse, stiffness)
            line = self.drawer.add_cheapest(nurse, self._cell_costs)
            if line is not None:
                self.latest[nurse] = line
            count_line(task.rows[nurse], self.latest[nurse], 1, self.on_duty)
        _move_tolls(task.cover, self.on_duty, stiffness, self.tolls)

    def _price_cells(self, task: Task, nurse: int, stiffness: float) -> None:
        self._check_time()
        self._generator.random(out=self._cell_costs)
        self._cell_costs *= NOISE * stiffness
        _pay(task.rows[nurse], task.cover, self.on_duty, stiffness, self.tolls, self._cell_costs)


@kernel
def _pay(
    rows: Ints, cover: Floats, on_duty: Ints, stiffness: float, tolls: Floats, cell_costs: Floats
) -> None:
    """Take off each cell's cost what its rows would pay for one nurse more."""
    for day in range(cell_costs.shape[0]):
        for value in range(cell_costs.shape[1]):
            for row in rows[day, value]:
                if row == NONE:
                    break
                cell_costs[day, value] -= _rate(
                    cover[row], on_duty[row] + 0.5, stiffness, tolls[row]
                )


@kernel
def _move_tolls(cover: Floats, on_duty: Ints, stiffness: float, tolls: Floats) -> None:
    for row in range(len(tolls)):
        rate = _rate(cover[row], float(on_duty[row]), stiffness, tolls[row])
        tolls[row] += TOLL_RATE * (rate - tolls[row])


@inlined
def _rate(costs: Floats, count: float, stiffness: float, toll: float) -> float:
    """The toll, plus the stiffness for each nurse missing, but within what a nurse really saves."""
    rate = -np.inf
    for wanted in range(1, len(costs)):
        offer, saving = toll + stiffness * (wanted - count), costs[wanted - 1] - costs[wanted]
        rate = max(rate, min(offer, saving))
        if offer >= saving:
            break
    return rate
