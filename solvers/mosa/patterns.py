"""Generates legal patterns, each drawn towards the cover that the other nurses leave open."""

from collections.abc import Callable

import numpy as np

from solvers.kernels.layers import NONE
from solvers.lists.drawing import Drawer
from solvers.mosa.allocation import Allocation


def first_patterns(
    drawer: Drawer,
    allocation: Allocation,
    generator: np.random.Generator,
    check_time: Callable[[], None],
) -> None:
    """Start each nurse's list with one line, and assign it."""
    for nurse in generator.permutation(len(allocation.slots)).tolist():
        check_time()
        cell_costs = allocation.cell_costs(nurse, allocation.cover_costs)
        drawer.begin(nurse, cell_costs)
        allocation.assign(nurse, 0)


def more_patterns(drawer: Drawer, allocation: Allocation, nurse: int, count: int) -> None:
    """Add up to `count` lines to the nurse's list, and assign the cheapest of the list."""
    allocation.assign(nurse, NONE)
    cell_costs = allocation.cell_costs(nurse, allocation.cover_costs)
    drawer.add_cheapest(nurse, cell_costs)
    drawer.add_near(nurse, count - 1, max(1.0, float(np.abs(cell_costs).max())))
    allocation.assign_cheapest(nurse, cell_costs)
