"""The shifts that the decoder will try for one nurse, in the order of the permutation.

They are listed in passes with no branches, which would be mispredicted half of the time.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.chance import Dice, bits, scramble
from solvers.kernels.jit import Floats, Ints, inlined, kernel
from solvers.model.shifts import OFF
from solvers.seamo.draft import Draft
from solvers.seamo.genes import Genes, index
from solvers.seamo.guide import DAY, HOURS, PREFERRED, ROOM, WELCOME
from solvers.seamo.needs import Needs

UNLISTED = 2**30
TOKEN_GAIN = 1e-12
"""Lists a welcome gene where cover neither gains nor loses by it."""


class Agenda(NamedTuple):
    """Arrays by gene end with a spare entry, which stands for a day off and is never listed."""

    genes: Ints
    """[turn]"""
    turn: Ints
    """[gene]: its first turn, or UNLISTED."""
    gain: Floats
    """[gene]: if it is listed, how much the cost of cover falls when the nurse works it."""


class Coins(NamedTuple):
    """One toss for each gene of a line, which falls the same way however often it is read."""

    seed: np.uint64
    odds: np.uint64


def new_agenda(genes: int) -> Agenda:
    listed, turn = np.zeros((2, genes + 1), np.int32)
    return Agenda(listed, turn, np.zeros(genes + 1))


@inlined
def toss(dice: Dice, request_probability: float) -> Coins:
    return Coins(bits(dice), np.uint64(request_probability * 2**32))


@inlined
def choose(facts: Ints, needs: Needs, nurse: int, gene: int, coins: Coins) -> tuple[int, float]:
    """The gene or, by its coin, the nurse's request for its day; and what cover gains by that."""
    asks = scramble(coins.seed + np.uint64(gene)) >> np.uint64(32) < coins.odds
    gene = index(gene + (facts[gene, PREFERRED] - gene) * asks)
    gain = facts[gene, WELCOME] * TOKEN_GAIN
    for k in range(needs.rows.shape[2]):
        gain += needs.saving[index(needs.rows[nurse, gene, k])]
    return gene, gain


@kernel
def draw_up(
    agenda: Agenda, facts: Ints, needs: Needs, draft: Draft, nurse: int, genes: Genes, coins: Coins
) -> int:
    """List the choices that the draft has room for and cover needs. Returns how many."""
    listed, open_genes, size = agenda.genes, 0, 0
    for place in range(len(genes)):
        gene = listed[index(open_genes)] = index(genes[place])
        open_genes += has_room(facts, draft, gene)
    for gene in range(len(genes)):
        agenda.turn[gene] = UNLISTED
    for position in range(open_genes):
        gene, gain = choose(facts, needs, index(nurse), index(listed[position]), coins)
        listed[index(size)], agenda.gain[gene] = gene, gain
        size += gain > 0
    for turn in range(size - 1, -1, -1):
        agenda.turn[index(listed[index(turn)])] = turn
    return size


@inlined
def has_room(facts: Ints, draft: Draft, gene: int) -> bool:
    """Whether its day is free and the nurse has the hours for it."""
    free = draft.line[index(facts[gene, DAY])] == OFF
    return bool(free & (draft.counts[index(facts[gene, HOURS])] <= facts[gene, ROOM]))
