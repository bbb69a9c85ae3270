"""The cover of a roster under construction, and what one more nurse would be worth to it."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.cover import Demands, cover_costs, new_on_duty
from solvers.kernels.jit import Floats, Ints, inlined
from solvers.kernels.layers import NONE
from solvers.seamo.genes import index


class Needs(NamedTuple):
    rows: Ints
    """[nurse, k, gene]: the rows that it counts towards, padded with a spare last row."""
    savings: Floats
    """[row, count]: the fall in cost from one nurse more."""
    on_duty: Ints
    """[row]"""
    saving: Floats
    """[row]: at the count on duty."""


def new_needs(demands: Demands, weights: Floats) -> Needs:
    nurses, *_, depth = demands.rows.shape
    rows = demands.rows[:, :, 1:].reshape(nurses, -1, depth).transpose(0, 2, 1)
    rows = np.ascontiguousarray(np.where(rows == NONE, len(demands.kind), rows), np.int32)
    savings = -np.diff(cover_costs(demands, weights))
    return Needs(rows, savings, new_on_duty(demands), np.zeros(len(savings) + 1))


@inlined
def clear(needs: Needs) -> None:
    for row in range(len(needs.on_duty)):
        needs.on_duty[row], needs.saving[row] = 0, needs.savings[row, 0]


@inlined
def add_shift(needs: Needs, nurse: int, gene: int) -> None:
    for k in range(needs.rows.shape[1]):
        row = index(needs.rows[nurse, k, gene])
        if row < len(needs.on_duty):
            needs.on_duty[row] += 1
            needs.saving[row] = needs.savings[row, index(needs.on_duty[row])]
