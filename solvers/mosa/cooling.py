"""Proportional cooling, with its steps spread over the whole of a run."""

import math
from dataclasses import dataclass

import numpy as np

from solvers.kernels.graph import Prices

FROZEN = 0.2
"""The last temperature, as a share of the smallest rise in energy."""


@dataclass(frozen=True)
class Cooling:
    initial: float
    rate: float
    smallest_rise: float

    @property
    def steps(self) -> int:
        fall = math.log(FROZEN * self.smallest_rise / self.initial)
        return max(1, math.ceil(fall / math.log(self.rate)))

    def step_at(self, progress: float) -> int:
        """`progress` runs from 0 to 1."""
        return int(min(1.0, progress) * self.steps)

    def temperature(self, step: int) -> float:
        return self.initial * self.rate**step


def smallest_price(prices: Prices) -> float:
    every = np.concatenate(prices)
    return float(every[every > 0].min()) if every.any() else 1.0
