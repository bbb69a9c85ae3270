"""Turns a mix of lines into a roster, by fixing its most decided cells and pricing again."""

import numpy as np

from solvers.colgen.relaxation import Relaxation
from solvers.kernels.jit import Cells, Flags, Floats

DECIDED = 1e-3
FIX_DECIDED = 0.1
"""The share of the wholly decided cells fixed at each step. The rest stay free to absorb it."""
LEAST_STEP = 0.3
PATIENCE = 3


def only(roster: Cells, fixed: Flags, values: int) -> Flags:
    """[nurse, day, value]: anything, except that `fixed` cells hold what `roster` does."""
    allowed: Flags = ~fixed[:, :, None] | (roster[:, :, None] == np.arange(values))
    return allowed


def dive(
    relaxation: Relaxation, generator: np.random.Generator, haste: float, cutoff: float
) -> Cells | None:
    """None if the mix comes to cost more than `cutoff`.

    Each step rounds away `haste` of the doubt that is left.
    """
    while True:
        roster, support = relaxation.rounded()
        doubt = 1 - support
        if doubt.max() < DECIDED:
            return roster
        allowed = relaxation.pricing.allowed
        fixed = _next_to_fix(doubt, generator, haste)
        relaxation.restrict(allowed & only(roster, fixed, allowed.shape[2]), roster)
        if not _settles_under(relaxation, cutoff):
            return None


def _settles_under(relaxation: Relaxation, cutoff: float) -> bool:
    for sweep in range(PATIENCE):
        estimate, gain = relaxation.improve()
        if estimate <= cutoff:
            return True
        if sweep and 4 * gain < estimate - cutoff:
            break
    return False


def _next_to_fix(doubt: Floats, generator: np.random.Generator, haste: float) -> Flags:
    decided = doubt < DECIDED
    fixed: Flags = decided & (generator.random(doubt.shape) < FIX_DECIDED)
    cells = np.flatnonzero(~decided)
    cells = cells[np.argsort(doubt.flat[cells] * generator.uniform(1, 1.3, len(cells)))]
    rounded_away = np.cumsum(doubt.flat[cells])
    step = max(LEAST_STEP, haste * rounded_away[-1])
    fixed.flat[cells[: np.searchsorted(rounded_away, step) + 1]] = True
    return fixed
