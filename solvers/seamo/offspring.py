"""The offspring being made, and how it gets its genes."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.chance import Dice, below, shuffle, uniform
from solvers.kernels.jit import Cells, Flags, Floats, Ints, Longs, kernel
from solvers.kernels.layers import NONE
from solvers.kernels.problem import Problem
from solvers.kernels.rosters import copy_roster
from solvers.model.shifts import OFF
from solvers.seamo.genes import Genes, cycle_crossover, randomise
from solvers.seamo.population import Population

MATINGS, FIRST, SECOND, IDLE = range(4)
"""The entries of `Offspring.record`.

FIRST and SECOND are the parents, or a vacancy and NONE. IDLE counts offspring since one was kept.
"""


class Offspring(NamedTuple):
    genome: Genes
    order: Ints
    tolerance: Floats
    roster: Cells
    """Until a line is decoded, it is the first parent's."""
    values: Floats
    marks: Floats
    record: Longs


def new_offspring(problem: Problem, population: Population) -> Offspring:
    return Offspring(
        genome=np.zeros_like(population.genomes[0]),
        order=np.arange(problem.nurses, dtype=np.int32),
        tolerance=np.zeros(1),
        roster=problem.new_roster(),
        values=np.zeros(len(problem.weights)),
        marks=np.zeros_like(population.best_so_far),
        record=np.zeros(IDLE + 1, np.int64),
    )


@kernel
def fill_vacancy(vacant: Flags, child: Offspring, most_tolerance: float, dice: Dice) -> bool:
    """Make the child at random for the first vacancy. False if there is none."""
    for member in range(len(vacant)):
        if vacant[member]:
            child.record[FIRST], child.record[SECOND] = member, NONE
            randomise(dice, child.genome)
            shuffle(dice, child.order)
            for line in child.roster:
                for day in range(len(line)):
                    line[day] = OFF
            child.tolerance[0] = most_tolerance * uniform(dice) ** 4
            return True
    return False


@kernel
def mate(population: Population, child: Offspring, longest: int, places: Genes, dice: Dice) -> None:
    """Cross the next member in turn with any other."""
    record, genomes, order = child.record, population.genomes, child.order
    first = record[MATINGS] % len(genomes)
    second = (first + 1 + below(dice, len(genomes) - 1)) % len(genomes)
    record[MATINGS], record[FIRST], record[SECOND] = record[MATINGS] + 1, first, second
    for nurse in range(len(order)):
        genes, start = child.genome[nurse], below(dice, len(places))
        cycle_crossover(
            genomes[first, nurse], genomes[second, nurse], start, longest, places, genes
        )
        order[nurse] = population.orders[first, nurse]
    one, other = below(dice, len(order)), below(dice, len(order))
    order[one], order[other] = order[other], order[one]
    copy_roster(population.rosters[first], child.roster)
    child.tolerance[0] = population.tolerances[first]


@kernel
def replace(population: Population, member: int, child: Offspring) -> None:
    for nurse in range(len(child.genome)):
        population.orders[member, nurse] = child.order[nurse]
        for place in range(child.genome.shape[1]):
            population.genomes[member, nurse, place] = child.genome[nurse, place]
    copy_roster(child.roster, population.rosters[member])
    for row in range(len(child.marks)):
        population.marks[member, row] = child.marks[row]
    population.tolerances[member] = child.tolerance[0]
    population.vacant[member], population.unseen[member] = False, True
