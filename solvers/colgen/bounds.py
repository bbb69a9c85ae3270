"""Lagrangian lower bounds: on the weighted cost, on each objective and on the gaps in cover.

Relax the rows of the master problem with any dual prices y. No feasible roster costs less than

    L(y) = sum over nurses of  min over lines  (cost(line) + sum of y[row] over the line's rows)
         + sum over rows of    min over counts (cover_cost[row, count] - y[row] * count)

The first minimum is the pricing problem, and any lower bound on it will do. So nothing depends on
the master having converged, or on pricing being exact: poor duals and a narrow beam only make the
bound weaker.

Fisher (1981), "The Lagrangian Relaxation Method for Solving Integer Programming Problems",
Management Science 27(1), 1-18.
"""

import math

import numpy as np

from solvers.colgen.relaxation import Relaxation
from solvers.colgen.scalarisation import Scalarisation
from solvers.kernels.cover import Demands
from solvers.kernels.jit import Cells, Floats
from solvers.kernels.pricing import MAX_BEAM_WIDTH
from solvers.search.granularity import with_margin
from solvers.search.search import Search

MAX_PROOF_SWEEPS = 48
SWEEPS_BETWEEN_BOUNDS = 8
SWEEPS_PER_CORE = 7
RELATIVE_TOLERANCE = 3e-4
BOUNDING_BEAM_WIDTH = 96
MAX_STALLS = 2
MAX_TERMS_PER_VARIANCE = 5_000_000


def lagrangian_bound(relaxation: Relaxation, width: int = BOUNDING_BEAM_WIDTH) -> float:
    """Compute L(y) at the master's duals, over the cells that are allowed."""
    demands, scalarisation = relaxation.problem.demands, relaxation.scalarisation
    rows, cover = relaxation.rows, len(demands.kind)
    # An epsilon constraint's row has a least term only if its dual lies between its slopes.
    rows.dual[cover:] = rows.dual[cover:].clip(0, rows.slopes[cover:, -1])
    dual = rows.dual[:cover]
    counts = np.arange(relaxation.plain_costs.shape[1])
    net = relaxation.plain_costs - dual[:, None] * counts
    net[counts > demands.members[:, None]] = np.inf
    bound = net[demands.spread < 0].min(axis=1).sum()
    bound += rows.dual[cover:] @ (rows.base_load[cover:] - 1)
    for spread, values in enumerate(demands.spread_values):
        bound += _min_with_variance(demands, spread, float(values @ scalarisation.weights), net)
    return float(bound) + relaxation.line_bounds(width)


def _min_with_variance(demands: Demands, spread: int, weight: float, net: Floats) -> float:
    """Minimise the rows' part of L(y) for rows that share a variance.

    About a known mean, a variance is a sum over rows, so every possible mean is tried. If there are
    too many, the variance is left out, which still gives a bound.
    """
    rows = demands.spread == spread
    net, wanted, size = net[rows], demands.wanted[rows], rows.sum()
    totals = np.arange(demands.members[rows].sum() + 1)
    if weight == 0 or len(totals) * net.size > MAX_TERMS_PER_VARIANCE:
        return float(net.min(axis=1).sum())
    means = (totals - wanted.sum()) / size
    squares = (np.arange(net.shape[1]) - wanted[:, None] - means[:, None, None]) ** 2
    return float((net + weight * squares / size).min(axis=2).sum(axis=1).min())


def prove_cost(search: Search, bound: float) -> None:
    """Publish a bound under the ward's own weights, raised to a cost that a roster could have."""
    search.shared.prove_cost(search.shared.granularity.round_up(bound, search.problem.weights))


def prove_cut(search: Search, relaxation: Relaxation) -> None:
    """Publish the Lagrangian bound of the root as a cut.

    In the cut, the dual of each epsilon constraint becomes a weight on its column.
    """
    bound, weights = lagrangian_bound(relaxation), relaxation.scalarisation.weights.copy()
    duals, constant = relaxation.rows.dual[len(relaxation.plain_costs) :], 0.0
    for constraint, dual in zip(relaxation.scalarisation.constraints, duals, strict=False):
        weights[constraint.column] += dual / constraint.step
        constant += dual / constraint.step * constraint.limit
    search.shared.prove_cut(weights, with_margin(bound + constant))


def run_sweeps(relaxation: Relaxation, sweeps: int) -> float:
    """Generate columns for so many sweeps. Returns the master's estimated value."""
    estimate = math.inf
    for sweep in range(sweeps):
        relaxation.update_penalty()
        if sweep % SWEEPS_PER_CORE == SWEEPS_PER_CORE // 2:
            relaxation.select_core()
        estimate, _ = relaxation.generate_columns()
    return estimate


def solve_root(relaxation: Relaxation, max_sweeps: int, target: float = math.inf) -> float:
    """Generate columns until the bound stops rising or passes `target`. Returns the best bound."""
    best, estimate, stalls = -math.inf, math.inf, 0
    for _ in range(max(1, max_sweeps // SWEEPS_BETWEEN_BOUNDS)):
        earlier, estimate = estimate, run_sweeps(relaxation, SWEEPS_BETWEEN_BOUNDS - 1)
        width = MAX_BEAM_WIDTH if stalls else BOUNDING_BEAM_WIDTH
        before, best = best, max(best, lagrangian_bound(relaxation, width))
        tolerance = max(relaxation.min_step / 4, RELATIVE_TOLERANCE * relaxation.at_stake(best))
        is_flat = best - before < tolerance
        # If the master stands still above the bound, pricing is to blame: try a wider beam.
        stalls += is_flat and abs(estimate - earlier) < tolerance
        if best > target or (is_flat and estimate - best < 4 * tolerance) or stalls > MAX_STALLS:
            break
    return best


def prove_fewest_gaps(search: Search, relaxation: Relaxation) -> None:
    """Publish a lower bound on the gaps in cover, by solving the root with only gaps charged."""
    demands, rosters = search.problem.demands, search.own_front()[1]

    def gaps(roster: Cells) -> int:
        return int(np.maximum(0, demands.minimum - search.problem.on_duty(roster)).sum())

    roster, bound = min(rosters, key=gaps), 0.0
    if gaps(roster):
        counts = np.arange(demands.kind_values.shape[1], dtype=float)
        shortfalls = np.maximum(0, demands.minimum[:, None] - counts)
        relaxation.set_objective(
            Scalarisation(np.zeros_like(search.problem.weights)), roster, shortfalls
        )
        bound = solve_root(relaxation, MAX_PROOF_SWEEPS, target=gaps(roster) - 0.99)
    search.shared.prove_gaps(max(0, math.ceil(with_margin(bound))))


def prove_objective(search: Search, relaxation: Relaxation, objective: int) -> None:
    """Publish a lower bound on one objective, by solving the root with only it weighted."""
    values, rosters = search.own_front()
    best, bound = values[:, objective].argmin(), 0.0
    weights = np.zeros_like(search.problem.weights)
    weights[objective] = 1
    if values[best, objective]:
        relaxation.set_objective(Scalarisation(weights), rosters[best])
        target = values[best, objective] - 0.99 * relaxation.min_step
        bound = solve_root(relaxation, MAX_PROOF_SWEEPS, target)
    search.shared.prove_objective(objective, relaxation.granularity.round_up(bound, weights))
