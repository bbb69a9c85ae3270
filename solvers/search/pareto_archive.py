"""The Pareto archive of a search, which also drops rosters whose trade-off is too steep.

Leaving every shift one nurse short makes cover perfectly even, so no roster dominates that one.
Nobody would choose it.
"""

import math

import numpy as np

from solvers.kernels.archive import TOLERANCE, admit, drop, new_archive
from solvers.kernels.jit import Cells, Flags, Floats
from solvers.kernels.problem import Problem

MAX_ROSTERS = 200
MAX_TRADE_OFF_RATIO = 100
"""The most that a roster may give up for what it gains, both at the ward's weights."""
MAX_COST_RATIO = 2
"""A roster is never dropped for its trade-off unless it costs over this many times its rival."""


class ParetoArchive:
    """The non-dominated rosters among those of the best rank so far."""

    def __init__(self, problem: Problem, keeps_poor_trades: bool = False) -> None:
        self._keeps_poor_trades = keeps_poor_trades
        self.archive = new_archive(MAX_ROSTERS, problem.nurses, problem.days, problem.weights)
        self.rank: tuple[float, ...] = (math.inf,)

    def add(self, rank: tuple[float, ...], values: Floats, roster: Cells, tag: int) -> bool:
        if rank < self.rank:
            self.rank, self.archive.size[0] = rank, 0
        if rank != self.rank:
            return False
        if self._keeps_poor_trades:
            return admit(self.archive, values, roster, tag)
        weights = self.archive.weights
        if is_poor_trade(values, self.values, weights).any():
            return False
        if not admit(self.archive, values, roster, tag):
            return False
        for slot in np.flatnonzero(is_poor_trade(self.values, values, weights))[::-1].tolist():
            drop(self.archive, slot)
        return True

    def is_improved_by(self, values: Floats) -> bool:
        """Whether a roster with these values would be the first, or is as good as one here."""
        beats = (values <= self.values + TOLERANCE)[:, :-1].all(axis=1)
        return not len(self.values) or bool(beats.any())

    def share_beaten_by(self, other: "ParetoArchive") -> float:
        """Return the share of these rosters that the other's outrank or dominate."""
        if other.rank != self.rank:
            return float(other.rank < self.rank)
        leads = (self.values[:, None] - other.values)[:, :, :-1]
        beats = np.asarray((leads >= -TOLERANCE).all(axis=2) & (leads > TOLERANCE).any(axis=2))
        return float(beats.any(axis=1).mean())

    @property
    def tags(self) -> list[int]:
        tags: list[int] = self.archive.tags[: self.archive.size[0]].tolist()
        return tags

    @property
    def values(self) -> Floats:
        return self.archive.values[: self.archive.size[0]]


def is_poor_trade(values: Floats, rivals: Floats, weights: Floats) -> Flags:
    """Whether `values` gives up far too much against a rival for what it gains.

    Either argument may hold many rosters. A gain in an objective with no weight cannot be compared
    with a loss, and is never too little.
    """
    leads = (rivals - values)[..., :-1]
    gained = np.maximum(leads, 0) @ weights[:-1]
    lost = np.maximum(-leads, 0) @ weights[:-1]
    unweighted = ((leads > TOLERANCE) & (weights[:-1] == 0)).any(axis=-1)
    too_costly = values @ weights > MAX_COST_RATIO * (rivals @ weights)
    poor: Flags = (lost > MAX_TRADE_OFF_RATIO * gained) & too_costly & ~unweighted
    return poor
