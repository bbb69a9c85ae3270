"""The cover of a roster under construction, and what one more nurse would be worth to it."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.cover import Demands, cover_costs, new_on_duty
from solvers.kernels.jit import Floats, Ints, inlined
from solvers.kernels.layers import NONE
from solvers.seamo.genes import index


class Needs(NamedTuple):
    rows: Ints
    """[nurse, gene, k]: the rows that it counts towards. A spare last row and gene pad it."""
    savings: Floats
    """[count, row]: the fall in cost from one nurse more."""
    on_duty: Ints
    """[row]"""
    saving: Floats
    """[row]: at the count on duty."""


def new_needs(demands: Demands, weights: Floats) -> Needs:
    nurses, *_, depth = demands.rows.shape
    rows = demands.rows[:, :, 1:].reshape(nurses, -1, depth)
    rows = np.pad(rows, ((0, 0), (0, 1), (0, 0)), constant_values=NONE)
    rows[rows == NONE] = len(demands.kind)
    savings = np.ascontiguousarray(-np.diff(cover_costs(demands, weights)).T)
    return Needs(rows, savings, new_on_duty(demands), np.zeros(len(demands.kind) + 1))


@inlined
def clear(needs: Needs) -> None:
    for row in range(len(needs.on_duty)):
        needs.on_duty[row], needs.saving[row] = 0, needs.savings[0, row]


@inlined
def add_shift(needs: Needs, nurse: int, gene: int) -> None:
    for k in range(needs.rows.shape[2]):
        row = index(needs.rows[nurse, gene, k])
        if row < len(needs.on_duty):
            count = needs.on_duty[row] = index(needs.on_duty[row] + 1)
            needs.saving[row] = needs.savings[count, row]
