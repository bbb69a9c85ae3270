"""The self-adaptive decoder, which turns an offspring's permutations into a roster.

It can pause between any two lines, for a look at the clock or for a line to be mended.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.chance import Dice
from solvers.kernels.jit import Floats, Longs, inlined
from solvers.kernels.layers import NONE
from solvers.kernels.lines import copy_line
from solvers.kernels.problem import Problem
from solvers.seamo.agenda import Agenda, draw_up, new_agenda, toss
from solvers.seamo.assignment import assign_shifts, write_inherited
from solvers.seamo.draft import (
    Draft,
    add_draft_values,
    meets_minimums,
    new_draft,
    trace,
    write_forced,
)
from solvers.seamo.genes import Genes, index, self_mutate
from solvers.seamo.guide import Guide
from solvers.seamo.needs import Needs, add_shift, new_needs
from solvers.seamo.offspring import Offspring

GENES_BETWEEN_PAUSES = 50_000

LINES, UNMENDED = range(2)
"""The entries of `Decoder.progress`: how many lines are done, and a nurse to mend or NONE."""


class Decoder(NamedTuple):
    draft: Draft
    needs: Needs
    agenda: Agenda
    scratch: Genes
    request_probability: Floats
    """One number, which the floor on requests steers."""
    progress: Longs


def new_decoder(problem: Problem, weights: Floats, request_probability: float) -> Decoder:
    genes = problem.days * (problem.values - 1)
    return Decoder(
        draft=new_draft(problem.graph, problem.days),
        needs=new_needs(problem.demands, weights),
        agenda=new_agenda(genes),
        scratch=np.zeros((2, genes), np.uint16),
        request_probability=np.array([request_probability], float),
        progress=np.array([0, NONE]),
    )


@inlined
def decode(guide: Guide, decoder: Decoder, child: Offspring, dice: Dice) -> bool:
    """Decode the lines that remain, and add up their values. False for a pause.

    After a pause for mending, the draft must hold the mended line.
    """
    graph, prices, needs = guide.graph, guide.prices, decoder.needs
    draft, agenda, progress = decoder.draft, decoder.agenda, decoder.progress
    for _ in range(1 + GENES_BETWEEN_PAUSES // child.genome.shape[1]):
        nurse = index(child.order[progress[LINES]])
        genes, facts, tolerance = child.genome[nurse], guide.facts[nurse], child.tolerance[0]
        fresh, gain = progress[UNMENDED] == NONE, np.inf
        coins = toss(dice, decoder.request_probability[0])

        # Begin from the inherited shifts or, if they do not fit together, from the forced ones.
        if fresh:
            gain = write_inherited(
                facts, needs, nurse, genes, coins, child.roster[nurse], draft.line
            )
        price = trace(graph, prices, draft, nurse)
        if price == np.inf or (gain < np.inf and price > gain * tolerance):
            write_forced(graph, nurse, draft.line, dice)
            price = trace(graph, prices, draft, nurse)

        # Read the permutation for whatever else the line has room for.
        if fresh and price < np.inf:
            turns = draw_up(agenda, facts, needs, draft, nurse, genes, coins)
            assign_shifts(guide, draft, agenda, nurse, turns, tolerance)
        if price == np.inf or not meets_minimums(graph, draft, nurse):
            progress[UNMENDED] = nurse
            return False

        # The line is legal: let the genes learn it, and add it to the roster.
        for place in range(self_mutate(genes, draft.line, decoder.scratch)):
            add_shift(needs, nurse, genes[place])
        copy_line(draft.line, child.roster[nurse])
        add_draft_values(graph, draft, nurse, guide.line_columns, child.values)
        progress[LINES], progress[UNMENDED] = (progress[LINES] + 1) % len(child.order), NONE
        if progress[LINES] == 0:
            return True
    return False
