"""Weightings of the objectives, by which a single-objective method contributes to a front."""

from collections.abc import Iterator

import numpy as np

from solvers.kernels.jit import Floats
from solvers.search.findings import Findings

EMPHASIS = 30.0
"""How far a weighting may lean from the ward's own, as a factor."""


def weightings(findings: Findings, generator: np.random.Generator) -> Iterator[Floats]:
    """The ward's own weights and, for a front, one lean to each objective and then random leans.

    Refusals get a price for as long as no roster has met the floor on requests.
    """
    own = findings.problem.weights
    traded = [i for i, o in enumerate(findings.problem.ward.objectives) if not o.essential]
    ends = generator.permutation(traded).tolist()
    refusal_price = 0.0
    yield own
    while True:
        weights = own.copy()
        if findings.goal == "front":
            weights[:-1] = np.where(own[:-1] > 0, own[:-1], 1.0)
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
