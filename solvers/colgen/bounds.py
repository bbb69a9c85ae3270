"""Lagrangian bounds: for any prices on the rows, the nurses and the rows each do their cheapest.

Nothing here depends on the master having converged, or on pricing having found the best line:
poor prices and a narrow beam only make a bound lower.
"""

import numpy as np

from solvers.colgen.relaxation import Relaxation
from solvers.kernels.cover import Demands
from solvers.kernels.jit import Floats

BEAM = 96
MOST_TERMS_FOR_A_VARIANCE = 5_000_000


def lagrangian_bound(relaxation: Relaxation) -> float:
    """No legal roster costs less. The goal must have no caps, and no cell may be fixed."""
    demands, goal = relaxation.problem.demands, relaxation.goal
    dual = relaxation.rows.dual[: len(demands.kind)]
    counts = np.arange(relaxation.plain_costs.shape[1])
    net = relaxation.plain_costs - dual[:, None] * counts
    net[counts > demands.members[:, None]] = np.inf
    bound = net[demands.spread < 0].min(axis=1).sum()
    for spread, values in enumerate(demands.spread_values):
        bound += _least_with_variance(demands, spread, float(values @ goal.weights), net)
    return float(bound) + relaxation.line_bounds(BEAM)


def _least_with_variance(demands: Demands, spread: int, weight: float, net: Floats) -> float:
    """About a known mean, a variance is a sum over rows: so try every mean that there can be."""
    rows = demands.spread == spread
    net, wanted, size = net[rows], demands.wanted[rows], rows.sum()
    totals = np.arange(demands.members[rows].sum() + 1)
    if weight == 0 or len(totals) * net.size > MOST_TERMS_FOR_A_VARIANCE:
        return float(net.min(axis=1).sum())
    means = (totals - wanted.sum()) / size
    squares = (np.arange(net.shape[1]) - wanted[:, None] - means[:, None, None]) ** 2
    return float((net + weight * squares / size).min(axis=2).sum(axis=1).min())
