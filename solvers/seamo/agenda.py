"""The shifts that the decoder will try for one nurse, in the order of the permutation.

Choosing them all in one pass with no branches is what makes decoding quick.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.chance import Dice, bits
from solvers.kernels.jit import Floats, Ints, kernel
from solvers.seamo.genes import Genes, index
from solvers.seamo.guide import PREFERRED, WELCOME
from solvers.seamo.needs import Needs

UNLISTED = 2**30
TOKEN_GAIN = 1e-12
"""Lists a welcome gene where cover neither gains nor loses by it."""
STRIDE = 6364136223846793005
"""Multiplying by this turns one random word into many, well enough for tossing coins."""


class Agenda(NamedTuple):
    """Arrays by gene end with a spare entry, which stands for a day off and is never listed."""

    genes: Ints
    """[turn]"""
    turn: Ints
    """[gene]: its first turn, or UNLISTED."""
    gain: Floats
    """[gene]: how much the cost of cover falls if the nurse works it."""


def new_agenda(genes: int) -> Agenda:
    listed, turn = np.zeros((2, genes + 1), np.int32)
    return Agenda(listed, turn, np.full(genes + 1, -np.inf))


@kernel
def draw_up(
    agenda: Agenda, facts: Ints, needs: Needs, nurse: int, genes: Genes, chance: float, dice: Dice
) -> int:
    """List each gene or, with this `chance`, the nurse's request for its day. Returns how many.

    A shift is left out if its cover is already met.
    """
    rows, gain = needs.rows[nurse], agenda.gain
    for gene in range(len(genes)):
        agenda.turn[gene], gain[gene] = UNLISTED, facts[gene, WELCOME] * TOKEN_GAIN
    for k in range(len(rows)):
        for gene in range(len(genes)):
            gain[gene] += needs.saving[index(rows[k, gene])]
    size, coin, odds = 0, bits(dice) | np.uint64(1), np.uint64(chance * 2**32)
    for place in range(len(genes)):
        coin *= np.uint64(STRIDE)
        gene = index(genes[place])
        gene = index(gene + (facts[gene, PREFERRED] - gene) * (coin >> np.uint64(32) < odds))
        needed = gain[gene] > 0
        agenda.genes[index(size)] = gene
        agenda.turn[gene] = min(agenda.turn[gene], size + UNLISTED * (not needed))
        size += needed
    return size
