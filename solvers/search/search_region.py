"""The search region: where a roster could lie that none so far equals or dominates.

It is a union of boxes, whose corners are the *local upper bounds* of the rosters found. A new
roster splits each box that holds it into one for each objective, in which to be better than it.
The front is complete once every box is proved empty.
"""

import numpy as np

from solvers.kernels.archive import TOLERANCE
from solvers.kernels.jit import Floats
from solvers.search.lower_bound_set import LowerBoundSet

MAX_BOXES = 400
"""A region of more is given up, as no search would prove them all empty."""


class SearchRegion:
    def __init__(self, box: Floats, units: Floats, bounds: LowerBoundSet) -> None:
        self.boxes = box[None]
        """[box, column]: those not yet proved empty. There are none once it is given up."""
        self._units, self._bounds = units, bounds
        self._given_up = False

    @property
    def is_empty(self) -> bool:
        return not (self._given_up or len(self.boxes))

    def remove_dominated(self, values: Floats) -> None:
        """Take out what a roster with these values equals or dominates."""
        holding = (values <= self.boxes + TOLERANCE).all(axis=1)
        if holding.any():
            better = np.where(np.eye(len(values))[:-1], values - self._units, np.inf)
            parts = np.minimum(self.boxes[holding, None], better).reshape(-1, len(values))
            self._replace(self.boxes[~holding], parts)

    def limit(self, column: int, most: float) -> None:
        """Take out all that is over `most` in one column."""
        over = self.boxes[:, column] > most + TOLERANCE
        if over.any():
            parts = self.boxes[over]
            parts[:, column] = most
            self._replace(self.boxes[~over], parts)

    def remove_excluded(self) -> None:
        """Drop the boxes that the bounds now exclude."""
        self.boxes = self.boxes[~self._bounds.excludes(self.boxes)]

    def _replace(self, kept: Floats, parts: Floats) -> None:
        """Keep some boxes, and add those of `parts` that may hold a roster and lie in no other."""
        parts = np.unique(parts[~self._bounds.excludes(parts)], axis=0)
        holders = (parts[:, None] <= np.vstack([kept, parts])).all(axis=2).sum(axis=1)
        self.boxes = np.vstack([kept, parts[holders == 1]])
        if len(self.boxes) > MAX_BOXES:
            self.boxes, self._given_up = self.boxes[:0], True
