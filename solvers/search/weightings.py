"""Weightings of the objectives, by which a single-objective method contributes to a front."""

from collections.abc import Iterator

import numpy as np

from solvers.kernels.jit import Floats
from solvers.kernels.problem import Problem
from solvers.search.findings import Findings

EMPHASIS = 30.0
"""How far a weighting may lean from the ward's own, as a factor."""


def front_weights(problem: Problem) -> Floats:
    """The ward's own, but on a front an objective counts even if the ward gives it no weight."""
    weights = problem.weights.copy()
    weights[:-1][weights[:-1] == 0] = 1
    return weights


def weightings(findings: Findings, generator: np.random.Generator) -> Iterator[Floats]:
    """The ward's own weights and, for a front, one lean to each objective and then random leans.

    Refusals get a price for as long as no roster has met the floor on requests.
    """
    own, traded = findings.problem.weights, findings.problem.traded
    ends = generator.permutation(traded).tolist()
    refusal_price = 0.0
    yield own
    while True:
        weights = own.copy()
        if findings.goal == "front":
            weights = front_weights(findings.problem)
            lean = EMPHASIS ** -generator.random(len(traded))
            if ends:
                lean = np.where(np.array(traded) == ends.pop(), 1, EMPHASIS**-1.5)
            # The heaviest traded weight stays as it was, so essential objectives stay ahead.
            leaning = weights[traded] * lean
            weights[traded] = leaning * weights[traded].max(initial=0) / leaning.max(initial=1e-300)
        refusals = findings.shortlist()[0][:, -1]
        if len(refusals) and refusals.min() > findings.most_refusals:
            refusal_price = max(4 * refusal_price, weights.max() / EMPHASIS)
        weights[-1] = min(refusal_price, EMPHASIS * weights.max())
        yield weights
