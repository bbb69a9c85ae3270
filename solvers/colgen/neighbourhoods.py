"""Parts of a roster to free and solve again. Each grows while too easy and shrinks when hard."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.kernels.jit import Flags, Floats

Chooser = Callable[[Floats, float, np.random.Generator], Flags]
"""From how far the relaxation agrees with each cell, and a share of the cells: which to free."""


def some_nurses(agreement: Floats, share: float, generator: np.random.Generator) -> Flags:
    nurses = len(agreement)
    free = np.zeros(agreement.shape, bool)
    free[generator.permutation(nurses)[: max(2, round(share * nurses))]] = True
    return free


def some_days(agreement: Floats, share: float, generator: np.random.Generator) -> Flags:
    days = agreement.shape[1]
    length = max(3, round(share * days))
    first = np.clip(
        generator.integers(-length // 2, days - length // 2 + 1), 0, max(0, days - length)
    )
    free = np.zeros(agreement.shape, bool)
    free[:, first : first + length] = True
    return free


def two_stretches(agreement: Floats, share: float, generator: np.random.Generator) -> Flags:
    """Lets a nurse move hours, or a weekend, from one part of the period to another."""
    return some_days(agreement, share / 2, generator) | some_days(agreement, share / 2, generator)


def disputed_cells(agreement: Floats, share: float, generator: np.random.Generator) -> Flags:
    """Where the relaxation disagrees with the roster, on that day or one beside it."""
    padded = np.pad(agreement, ((0, 0), (1, 1)), mode="edge")
    nearby = padded[:, :-2] + 2 * agreement + padded[:, 2:] + generator.random(agreement.shape)
    free: Flags = nearby <= np.quantile(nearby, share)
    return free


@dataclass
class Neighbourhood:
    choose: Chooser
    share: float

    def resize(self, *, too_easy: bool) -> None:
        self.share = min(1.0, self.share * 1.06) if too_easy else self.share / 1.06


def all_neighbourhoods() -> list[Neighbourhood]:
    choosers = some_nurses, some_days, two_stretches, disputed_cells
    return [Neighbourhood(choose, 0.3) for choose in choosers]


def windows_only(days: int) -> list[Neighbourhood]:
    """For a ward so large that only a few days at a time can be priced quickly."""
    return [Neighbourhood(some_days, min(0.3, 10 / days))]
