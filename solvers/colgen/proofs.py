"""Proves how low the gaps in cover, and each objective by itself, can go."""

import numpy as np

from solvers.colgen.goal import Goal
from solvers.colgen.grain import round_up
from solvers.colgen.relaxation import Relaxation
from solvers.colgen.root import converge
from solvers.kernels.jit import Cells
from solvers.search.search import Search

MOST_SWEEPS = 48


def prove_fewest_gaps(search: Search, relaxation: Relaxation) -> None:
    demands, rosters = search.problem.demands, search.own_shortlist()[1]

    def gaps(roster: Cells) -> int:
        return int(np.maximum(0, demands.minimum - search.problem.on_duty(roster)).sum())

    roster, bound = min(rosters, key=gaps), 0.0
    if gaps(roster):
        counts = np.arange(demands.kind_values.shape[1], dtype=float)
        shortfalls = np.maximum(0, demands.minimum[:, None] - counts)
        relaxation.aim(Goal(np.zeros_like(search.problem.weights)), roster, shortfalls)
        bound = converge(relaxation, MOST_SWEEPS, enough=gaps(roster) - 0.99)
    search.findings.prove_gaps(round_up(bound))


def prove_least(search: Search, relaxation: Relaxation, objective: int) -> None:
    values, rosters = search.own_shortlist()
    best, bound = values[:, objective].argmin(), 0.0
    weights = np.zeros_like(search.problem.weights)
    weights[objective] = 1
    if values[best, objective]:
        relaxation.aim(Goal(weights), rosters[best])
        enough = values[best, objective] - 0.99 * relaxation.least_step
        bound = converge(relaxation, MOST_SWEEPS, enough)
    search.findings.prove_objective(objective, relaxation.grain.round_up(bound, weights))
