"""The shifts that the decoder will try for one nurse, in the order of the permutation.

Choosing them in a few passes with no branches is what makes decoding quick.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.chance import Dice, bits
from solvers.kernels.jit import Floats, Ints, inlined, kernel
from solvers.model.shifts import OFF
from solvers.seamo.draft import Draft
from solvers.seamo.genes import Genes, index
from solvers.seamo.guide import DAY, HOURS, PREFERRED, ROOM, WELCOME
from solvers.seamo.needs import Needs

UNLISTED = 2**30
TOKEN_GAIN = 1e-12
"""Lists a welcome gene where cover neither gains nor loses by it."""
STRIDE = 6364136223846793005
"""Multiplying by this turns one random word into many, well enough for tossing coins."""


class Agenda(NamedTuple):
    """Arrays by gene end with a spare entry, which stands for a day off and is never listed."""

    chosen: Ints
    """[place]: the gene there, or the request that stands in for it."""
    gain: Floats
    """[gene]: how much the cost of cover falls if the nurse works it."""
    genes: Ints
    """[turn]"""
    turn: Ints
    """[gene]: its first turn, or UNLISTED."""


def new_agenda(genes: int) -> Agenda:
    chosen, listed, turn = np.zeros((3, genes + 1), np.int32)
    return Agenda(chosen, np.full(genes + 1, -np.inf), listed, turn)


@kernel
def choose(
    agenda: Agenda, facts: Ints, needs: Needs, nurse: int, genes: Genes, chance: float, dice: Dice
) -> None:
    """Take each gene or, with this `chance`, the nurse's request for its day."""
    rows, gain = needs.rows[nurse], agenda.gain
    for gene in range(len(genes)):
        gain[gene] = facts[gene, WELCOME] * TOKEN_GAIN
    for k in range(len(rows)):
        for gene in range(len(genes)):
            gain[gene] += needs.saving[index(rows[k, gene])]
    coin, odds = bits(dice) | np.uint64(1), np.uint64(chance * 2**32)
    for place in range(len(genes)):
        coin *= np.uint64(STRIDE)
        gene = index(genes[place])
        asks = coin >> np.uint64(32) < odds
        agenda.chosen[place] = gene + (facts[gene, PREFERRED] - gene) * asks


@inlined
def draw_up(agenda: Agenda, facts: Ints, draft: Draft) -> int:
    """List the choices that cover needs and the draft has room for. Returns how many."""
    size = 0
    for gene in range(len(agenda.turn)):
        agenda.turn[gene] = UNLISTED * (
            1 - ((agenda.gain[gene] > 0) & has_room(facts, draft, gene))
        )
    for place in range(len(agenda.chosen) - 1):
        gene = agenda.genes[index(size)] = index(agenda.chosen[place])
        size += agenda.turn[gene] == 0
    for gene in range(len(agenda.turn)):
        agenda.turn[gene] = UNLISTED
    for turn in range(size - 1, -1, -1):
        agenda.turn[index(agenda.genes[index(turn)])] = turn
    return size


@inlined
def has_room(facts: Ints, draft: Draft, gene: int) -> bool:
    """Whether its day is free and the nurse has the hours for it."""
    free = draft.line[index(facts[gene, DAY])] == OFF
    return bool(free & (draft.counts[index(facts[gene, HOURS])] <= facts[gene, ROOM]))
