"""What one descent minimises."""

from dataclasses import dataclass

import numpy as np

from solvers.kernels.jit import Floats

CAPS = 2
"""One for the floor on requests, and one to aim at a point of the front."""


@dataclass(frozen=True)
class Cap:
    """A limit on a column of values that only lines are charged to, and the price of passing it.

    Weights alone cannot reach the middle of a straight or hollow stretch of the front.
    """

    column: int
    most: float
    step: float
    penalty: float
    """For each `step` over."""


@dataclass(frozen=True)
class Goal:
    weights: Floats
    caps: tuple[Cap, ...] = ()

    def costs(self, values: Floats) -> Floats:
        """For each row of `values`."""
        costs: Floats = (values * self.weights).sum(axis=1)
        for cap in self.caps:
            costs += cap.penalty * np.maximum(0, values[:, cap.column] - cap.most) / cap.step
        return costs
