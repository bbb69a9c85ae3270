"""What makes one roster better than another in the population."""

import math
from typing import NamedTuple

import numpy as np

from solvers.kernels.archive import TOLERANCE
from solvers.kernels.jit import Floats, inlined
from solvers.kernels.problem import Problem
from solvers.search.search import Search
from solvers.search.weightings import front_weights

DEFAULT_FLOOR = 0.9
TARGETS = 2
"""A roster's *marks* start with its essential objectives, and whether it is under the floor.

These are compared first, in turn. The marks after them are compared by dominance.
"""


class Criteria(NamedTuple):
    blend: Floats
    """[mark, objective]"""
    most_refusals: int
    floor_binds: bool
    """Otherwise the floor only steers the decoder."""


def new_criteria(search: Search) -> Criteria:
    problem, floor = search.problem, search.options.request_floor
    share = DEFAULT_FLOOR if floor is None else floor
    most_refusals = math.floor(search.findings.requests * (1 - share) + TOLERANCE)
    targets = np.zeros((TARGETS, len(problem.weights)))
    if search.options.goal == "best":
        return Criteria(np.vstack([targets, problem.weights]), most_refusals, floor is not None)
    targets[0, problem.essential] = 1
    traded = np.diag(decoding_weights(search) > 0)
    return Criteria(np.vstack([targets, traded[traded.any(axis=1)]]), most_refusals, True)


def decoding_weights(search: Search) -> Floats:
    """The ward's weights. For a front every objective counts, except one of requests alone."""
    if search.options.goal == "best":
        return search.problem.weights
    weights = front_weights(search.problem)
    weights[_request_objectives(search.problem)] = 0
    return weights


def _request_objectives(problem: Problem) -> list[int]:
    lowered = problem.lowered
    limits = [limit for own in lowered.limits for limit in own]
    others = {limit.band.charge for limit in limits if not limit.request}
    others |= {band.charge for demand in lowered.demands for band in demand.bands}
    others |= {spread.charge for spread in lowered.spreads}
    keys = {limit.band.charge.objective for limit in limits if limit.request and limit.band.charge}
    keys -= {charge.objective for charge in others if charge}
    return [i for i, objective in enumerate(problem.ward.objectives) if objective.key in keys]


@inlined
def mark(criteria: Criteria, values: Floats, marks: Floats) -> None:
    for row in range(len(marks)):
        marks[row] = 0
        for column in range(len(values)):
            marks[row] += criteria.blend[row, column] * values[column]
    marks[1] = criteria.floor_binds and values[-1] > criteria.most_refusals


@inlined
def target_lead(first: Floats, second: Floats) -> int:
    """1 if `first` is nearer the targets, -1 if `second` is, and otherwise 0."""
    for row in range(TARGETS):
        if abs(first[row] - second[row]) > TOLERANCE:
            return 1 if first[row] < second[row] else -1
    return 0


@inlined
def beats(first: Floats, second: Floats) -> bool:
    lead = target_lead(first, second)
    if lead != 0:
        return lead > 0
    better = False
    for row in range(TARGETS, len(first)):
        if first[row] > second[row] + TOLERANCE:
            return False
        better |= first[row] < second[row] - TOLERANCE
    return better
