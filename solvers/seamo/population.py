"""The population, its replacement strategies and its regeneration."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.archive import TOLERANCE
from solvers.kernels.chance import Dice, below, uniform
from solvers.kernels.jit import Cells, Flags, Floats, Ints, inlined, kernel
from solvers.kernels.layers import NONE
from solvers.kernels.problem import Problem
from solvers.seamo.criteria import TARGETS, beats, target_lead
from solvers.seamo.genes import Genes

MOST_GENES = 50_000_000
"""For a whole population, at two bytes each."""


class Population(NamedTuple):
    genomes: Genes
    """[member, nurse, place]"""
    orders: Ints
    """[member]: the nurses, in the order of decoding."""
    tolerances: Floats
    """[member]: what soft rules may charge for a shift, as a share of what cover gains."""
    rosters: Cells
    marks: Floats
    vacant: Flags
    """Members that are to be generated at random."""
    unseen: Flags
    """Members that are new since the search last looked."""
    best_so_far: Floats


def new_population(problem: Problem, size: int, marks: int) -> Population:
    genes = problem.days * (problem.values - 1)
    size = min(size, max(2, MOST_GENES // (problem.nurses * genes)))
    return Population(
        genomes=np.zeros((size, problem.nurses, genes), np.uint16),
        orders=np.zeros((size, problem.nurses), np.int32),
        tolerances=np.zeros(size),
        rosters=np.zeros((size, problem.nurses, problem.days), np.int8),
        marks=np.full((size, marks), np.inf),
        vacant=np.ones(size, bool),
        unseen=np.zeros(size, bool),
        best_so_far=np.full(marks, np.inf),
    )


@kernel
def choose_victim(
    population: Population, marks: Floats, first: int, second: int, widely: bool, dice: Dice
) -> int:
    """The member that an offspring of `first` and `second` replaces, or NONE.

    With `widely`, as in SEAMO2, that may be a member other than its parents. One made at
    random has no `second`, and fills the vacancy `first`.
    """
    members = population.marks
    improves_a_best = _record_bests(population, marks)
    if second == NONE:
        return first
    if improves_a_best:
        spare_first = _holds_a_best(population, first) and not beats(marks, members[first])
        return second if spare_first else first
    victim = NONE
    if beats(marks, members[first]):
        victim = first
    elif beats(marks, members[second]):
        victim = second
    elif widely and not beats(members[first], marks) and not beats(members[second], marks):
        start = below(dice, len(members))
        for member in range(start - len(members), start):
            if beats(marks, members[member]):
                victim = member % len(members)
    return NONE if victim == NONE or _is_duplicate(population, marks) else victim


@inlined
def _record_bests(population: Population, marks: Floats) -> bool:
    """Whether the marks improve on any best so far. Those further from the targets never do."""
    best = population.best_so_far
    lead, improved = target_lead(marks, best), False
    for row in range(len(marks)):
        if lead > 0 or (lead == 0 and marks[row] < best[row] - TOLERANCE):
            best[row], improved = marks[row], True
    return improved


@inlined
def _holds_a_best(population: Population, member: int) -> bool:
    holds = False
    for row in range(TARGETS, len(population.best_so_far)):
        holds |= population.marks[member, row] <= population.best_so_far[row] + TOLERANCE
    return holds


@inlined
def _is_duplicate(population: Population, marks: Floats) -> bool:
    for other in population.marks:
        distance = 0.0
        for row in range(len(marks)):
            distance += abs(other[row] - marks[row])
        if distance <= TOLERANCE:
            return True
    return False


@kernel
def is_dominated(population: Population, member: int) -> bool:
    dominated = False
    for other in range(len(population.marks)):
        dominated = dominated or beats(population.marks[other], population.marks[member])
    return dominated


@kernel
def regenerate(population: Population, probability: float, dice: Dice) -> None:
    for member in range(len(population.vacant)):
        population.vacant[member] = uniform(dice) < probability and is_dominated(population, member)
