"""Solves the relaxation with no cell fixed."""

import math

from solvers.colgen.bounds import lagrangian_bound
from solvers.colgen.relaxation import Relaxation

SWEEPS_BETWEEN_BOUNDS = 8
CLOSE_ENOUGH = 3e-4


def approach(relaxation: Relaxation, sweeps: int) -> float:
    """Returns the estimate."""
    estimate = math.inf
    for _ in range(sweeps):
        relaxation.retune()
        estimate, _ = relaxation.improve()
    return estimate


def converge(relaxation: Relaxation, most_sweeps: int, enough: float = math.inf) -> float:
    """Go on until the bound stops rising, or passes `enough`. Returns the best bound."""
    best = -math.inf
    for _ in range(max(1, most_sweeps // SWEEPS_BETWEEN_BOUNDS)):
        estimate = approach(relaxation, SWEEPS_BETWEEN_BOUNDS - 1)
        before, best = best, max(best, lagrangian_bound(relaxation))
        tolerance = max(relaxation.least_step / 4, CLOSE_ENOUGH * abs(best))
        if best > enough or (best - before < tolerance and estimate - best < 4 * tolerance):
            break
    return best
