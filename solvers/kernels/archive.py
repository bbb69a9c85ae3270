"""A bounded set of mutually non-dominated rosters."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.jit import Cells, Floats, Longs, inlined, kernel
from solvers.kernels.rosters import copy_roster

TOLERANCE = 1e-9


class Archive(NamedTuple):
    values: Floats
    """[slot, objective]. The last column, refused requests, takes no part in dominance."""
    rosters: Cells
    tags: Longs
    """Whatever the caller wants to know of each roster."""
    size: Longs
    weights: Floats
    """The cheapest roster by these is never dropped to make room."""
    scales: Floats


def new_archive(capacity: int, nurses: int, days: int, weights: Floats) -> Archive:
    slots = capacity + 1
    return Archive(
        values=np.zeros((slots, len(weights))),
        rosters=np.zeros((slots, nurses, days), np.int8),
        tags=np.zeros(slots, np.int64),
        size=np.zeros(1, np.int64),
        weights=weights,
        scales=np.zeros(len(weights) - 1),
    )


@inlined
def no_worse(first: Floats, second: Floats) -> bool:
    for column in range(len(first) - 1):  # noqa: SIM110 (Numba has no generator expressions)
        if first[column] > second[column] + TOLERANCE:
            return False
    return True


@inlined
def dominates(first: Floats, second: Floats) -> bool:
    return no_worse(first, second) and not no_worse(second, first)


@kernel
def admit(archive: Archive, values: Floats, roster: Cells, tag: int) -> bool:
    """Add a roster unless one as good is there, and drop those that it beats."""
    for slot in range(archive.size[0]):
        if no_worse(archive.values[slot], values):
            return False
    for slot in range(archive.size[0] - 1, -1, -1):
        if no_worse(values, archive.values[slot]):
            drop(archive, slot)
    _store(archive, archive.size[0], values, roster, tag)
    archive.size[0] += 1
    if archive.size[0] == len(archive.values):
        drop(archive, _most_redundant(archive))
    return True


@kernel
def drop(archive: Archive, slot: int) -> None:
    archive.size[0] -= 1
    last = archive.size[0]
    _store(archive, slot, archive.values[last], archive.rosters[last], archive.tags[last])


@inlined
def _store(archive: Archive, slot: int, values: Floats, roster: Cells, tag: int) -> None:
    for column in range(len(values)):
        archive.values[slot, column] = values[column]
    copy_roster(roster, archive.rosters[slot])
    archive.tags[slot] = tag


@kernel
def _most_redundant(archive: Archive) -> int:
    """The slot that some other comes nearest to dominating, of those that are best at nothing."""
    size, values = archive.size[0], archive.values
    for column in range(len(archive.scales)):
        low = high = values[0, column]
        for slot in range(size):
            low, high = min(low, values[slot, column]), max(high, values[slot, column])
        archive.scales[column] = 1 / max(high - low, TOLERANCE)
    choice, least = size - 1, np.inf
    for slot in range(size):
        for other in range(size):
            advantage = 0.0
            for column in range(len(archive.scales)):
                lead = (values[other, column] - values[slot, column]) * archive.scales[column]
                advantage = max(advantage, lead)
            if other != slot and advantage < least and not _is_an_end(archive, slot):
                choice, least = slot, advantage
    return int(choice)


@inlined
def _is_an_end(archive: Archive, slot: int) -> bool:
    """Whether it is the cheapest of all, or the cheapest of those best at some objective."""
    values = archive.values
    for column in range(-1, len(archive.scales)):
        beaten = False
        for other in range(archive.size[0]):
            lead = 0.0 if column < 0 else values[slot, column] - values[other, column]
            if abs(lead) <= TOLERANCE:
                for each in range(len(archive.weights)):
                    lead += archive.weights[each] * (values[slot, each] - values[other, each])
            if lead > TOLERANCE:
                beaten = True
                break
        if not beaten:
            return True
    return False
