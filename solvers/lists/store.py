"""The lists as arrays. A line's place in its nurse's list is its *slot*."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.graph import Graph, Prices
from solvers.kernels.jit import Cells, Floats, Ints, Longs, inlined, kernel
from solvers.kernels.lines import copy_line, line_cost
from solvers.kernels.problem import Problem


class LineLists(NamedTuple):
    lines: Cells
    """[nurse, slot, day]"""
    costs: Floats
    """[nurse, slot]: the weighted cost of the line itself, without cover."""
    size: Longs
    """[nurse]: how many slots are in use."""


def new_lists(problem: Problem, capacity: int) -> LineLists:
    return LineLists(
        np.zeros((problem.nurses, capacity, problem.days), np.int8),
        np.zeros((problem.nurses, capacity)),
        np.zeros(problem.nurses, np.int64),
    )


def roster_of(lists: LineLists, slots: Longs) -> Cells:
    return lists.lines[np.arange(len(slots)), slots]


def slots_of(lists: LineLists, roster: Cells) -> Longs:
    """The reverse of `roster_of`, for a roster whose lines are all listed."""
    slots: Longs = (lists.lines == roster[:, None]).all(axis=2).argmax(axis=1)
    return slots


@kernel
def enlist(lists: LineLists, nurse: int, line: Cells, cost: float) -> None:
    """Add a line, unless it is there already or the list is full."""
    size = lists.size[nurse]
    for slot in range(size):
        day = 0
        while day < len(line) and lists.lines[nurse, slot, day] == line[day]:
            day += 1
        if day == len(line):
            return
    if size < lists.costs.shape[1]:
        copy_line(line, lists.lines[nurse, size])
        lists.costs[nurse, size] = cost
        lists.size[nurse] += 1


@kernel
def reprice(lists: LineLists, graph: Graph, prices: Prices, counts: Ints) -> None:
    for nurse in range(len(lists.size)):
        for slot in range(lists.size[nurse]):
            line = lists.lines[nurse, slot]
            lists.costs[nurse, slot] = line_cost(graph, prices, nurse, line, counts)


@inlined
def sum_cells(lists: LineLists, nurse: int, slot: int, cells: Floats) -> float:
    """The total of a [day, value] table along one line."""
    total = 0.0
    for day in range(len(cells)):
        # An unsigned index spares the test for a negative one.
        total += cells[day, np.uint8(lists.lines[nurse, slot, day])]
    return total


@inlined
def cheapest_slot(lists: LineLists, nurse: int, own_weight: float, cell_costs: Floats) -> int:
    """The first line with the least sum of its cells' costs and `own_weight` times its own."""
    best, least = 0, np.inf
    for slot in range(lists.size[nurse]):
        cost = own_weight * lists.costs[nurse, slot] + sum_cells(lists, nurse, slot, cell_costs)
        if cost < least:
            best, least = slot, cost
    return best
