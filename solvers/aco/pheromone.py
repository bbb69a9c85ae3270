"""Pheromone on the arcs from one nurse's line to the next nurse's: section III.D of the paper.

Only an arc of a best roster ever leaves the initial level, so only those few arcs are stored.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.jit import Floats, Longs, inlined

ARCS_FOR_A_NURSE = 16
SOURCE = 0
"""The slot that stands before the first nurse."""


class Trails(NamedTuple):
    arcs: Longs
    """[nurse, arc, the slot of the nurse before | this nurse's slot]"""
    excess: Floats
    """[nurse, arc]: the pheromone over the initial level, as a multiple of that level."""


def new_trails(nurses: int) -> Trails:
    shape = nurses, ARCS_FOR_A_NURSE
    return Trails(np.full((*shape, 2), -1, np.int64), np.zeros(shape))


@inlined
def update_locally(trails: Trails, nurses: Longs, choice: Longs, rate: float) -> None:
    """Equation 12: the arcs that an ant took fall back towards the initial level."""
    before = SOURCE
    for nurse in nurses:
        for arc in range(ARCS_FOR_A_NURSE):
            if trails.arcs[nurse, arc, 0] == before and trails.arcs[nurse, arc, 1] == choice[nurse]:
                trails.excess[nurse, arc] *= 1 - rate
        before = choice[nurse]


@inlined
def update_globally(
    trails: Trails, nurses: Longs, choice: Longs, rate: float, level: float
) -> None:
    """Equation 13: the best roster's arcs move towards `level`, a multiple of the initial one."""
    before = SOURCE
    for nurse in nurses:
        arc = _arc_for(trails, nurse, before, choice[nurse])
        trails.excess[nurse, arc] += rate * (level - 1 - trails.excess[nurse, arc])
        before = choice[nurse]


@inlined
def _arc_for(trails: Trails, nurse: int, before: int, slot: int) -> int:
    """Where an arc is stored. A new one takes the place of the faintest."""
    faintest = 0
    for arc in range(ARCS_FOR_A_NURSE):
        if trails.arcs[nurse, arc, 0] == before and trails.arcs[nurse, arc, 1] == slot:
            return arc
        if trails.excess[nurse, arc] < trails.excess[nurse, faintest]:
            faintest = arc
    trails.arcs[nurse, faintest, 0], trails.arcs[nurse, faintest, 1] = before, slot
    trails.excess[nurse, faintest] = 0
    return faintest
