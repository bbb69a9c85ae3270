"""What is proved of the objective space: where no roster can lie.

A *box* is an upper limit on each of a roster's values. A Lagrangian bound under any weights is a
*cut*, `weights . values >= bound`, and a box whose corner breaks a cut is empty. Branch and price
can show further boxes to be empty.
"""

import numpy as np

from solvers.kernels.archive import TOLERANCE
from solvers.kernels.jit import Flags, Floats

UNLIMITED = 1e60
"""A box's limit on a value that has none. Unlike infinity, it may be multiplied by 0."""
RELATIVE_TOLERANCE = 1e-13


class LowerBoundSet:
    """`units` [column] divide every difference between two rosters' values."""

    def __init__(self, units: Floats) -> None:
        self._units = units
        # No value is negative.
        self._weights, self._bounds = np.eye(len(units)), np.zeros(len(units))
        self._empty = np.zeros((0, len(units)))

    def add_cut(self, weights: Floats, bound: float) -> None:
        self._weights = np.vstack([self._weights, weights])
        self._bounds = np.append(self._bounds, bound - TOLERANCE - RELATIVE_TOLERANCE * abs(bound))

    def add_empty(self, box: Floats) -> None:
        self._empty = np.vstack([self._empty, box + TOLERANCE])

    def excludes(self, boxes: Floats) -> Flags:
        """Whether each of `boxes` [box, column] is proved to hold no roster."""
        corners = ((boxes + TOLERANCE)[:, None] * self._weights).sum(axis=2)
        within_empty = (boxes[:, None] - self._empty).max(axis=2) <= 0
        excluded: Flags = (corners < self._bounds).any(axis=1) | within_empty.any(axis=1)
        return excluded

    def are_efficient(self, front: Floats) -> Flags:
        """Whether it is proved that no roster dominates each of `front` [roster, column]."""
        corners = np.column_stack([front[:, :-1], np.full(len(front), UNLIMITED)])
        efficient = np.ones(len(front), bool)
        for step in np.diag(self._units)[:-1]:
            efficient[efficient] = self.excludes(corners[efficient] - step)
        return efficient
