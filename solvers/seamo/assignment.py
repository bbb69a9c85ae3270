"""Assigns one nurse's shifts in turn, and repairs those that break a rule on patterns."""

import numpy as np

from solvers.kernels.jit import Cells, Ints, inlined, kernel
from solvers.model.shifts import OFF
from solvers.seamo.agenda import UNLISTED, Agenda, Coins, choose, has_room
from solvers.seamo.draft import BREAKS_TOTAL, FITS, Draft, settle
from solvers.seamo.genes import Genes, index
from solvers.seamo.guide import DAY, HOURS, ROOM_FOR_TWO, VALUE, Guide
from solvers.seamo.needs import Needs

MOST_REPAIRS = 8
"""For one gene. With three shifts that is every choice there is."""
LONGEST_RUN = 7


@kernel
def write_inherited(
    facts: Ints, needs: Needs, nurse: int, genes: Genes, coins: Coins, inherited: Cells, line: Cells
) -> float:
    """Write the choices for the leading genes that the first parent worked, to be judged at once.

    Returns the least that cover gains by one of them, or infinity if the line is the parent's own.
    """
    for day in range(len(line)):
        line[day] = OFF
    least, unchanged = np.inf, True
    for place in range(len(genes)):
        gene = index(genes[place])
        day = index(facts[gene, DAY])
        if inherited[day] != facts[gene, VALUE]:
            break
        chosen, gain = choose(facts, needs, index(nurse), gene, coins)
        line[day] = facts[chosen, VALUE] * (gain > 0)
        least = min(least, gain if gain > 0 else np.inf)
    for day in range(len(line)):
        unchanged &= line[day] == inherited[day]
    return np.inf if unchanged else least


@kernel
def assign_shifts(
    guide: Guide, draft: Draft, agenda: Agenda, nurse: int, turns: int, tolerance: float
) -> None:
    """Try each gene alone, and then with each repair, left-most first.

    A repair is another shift for the same day (the paper's Succession), or a second shift on a day
    beside it (MinDaysOn). Soft rules may charge `tolerance` times what cover gains.
    """
    nurse, line, graph, prices = index(nurse), draft.line, guide.graph, guide.prices
    facts, shifts = guide.facts[nurse], graph.target.shape[1] - 1
    for turn in range(turns):
        gene = other = index(agenda.genes[turn])
        if not has_room(facts, draft, gene) & (agenda.turn[gene] == turn):
            continue
        day, others_turn = index(facts[gene, DAY]), turn
        for _ in range(1 + MOST_REPAIRS):
            beside = index(facts[other, DAY])
            line[day], line[beside] = facts[gene, VALUE], facts[other, VALUE]
            worth = (agenda.gain[other] + (beside != day) * agenda.gain[gene]) * tolerance
            verdict = settle(graph, prices, draft, nurse, min(day, beside), max(day, beside), worth)
            if verdict == FITS:
                break
            line[day] = line[beside] = OFF
            if verdict == BREAKS_TOTAL and other == gene:
                break
            others_turn = _next_repair(facts, draft, agenda, gene, shifts, others_turn)
            if others_turn == UNLISTED:
                break
            other = index(agenda.genes[others_turn])
        if line[day] == OFF and draft.counts[facts[gene, HOURS]] <= facts[gene, ROOM_FOR_TWO]:
            _try_long_run(guide, draft, agenda, nurse, gene, tolerance)


@inlined
def _next_repair(
    facts: Ints, draft: Draft, agenda: Agenda, gene: int, shifts: int, after: int
) -> int:
    """The next turn of any gene on this gene's day or a free day beside it, or UNLISTED."""
    line, day = draft.line, index(facts[gene, DAY])
    pairs = draft.counts[index(facts[gene, HOURS])] <= facts[gene, ROOM_FOR_TWO]
    before, behind = max(day - 1, 0), min(day + 1, len(line) - 1)
    first = before if pairs & (line[before] == OFF) else day
    last = behind if pairs & (line[behind] == OFF) else day
    least, other = UNLISTED, first * shifts
    while other < (last + 1) * shifts:
        turn = agenda.turn[index(other)]
        least, other = min(least, turn + UNLISTED * (turn <= after)), other + 1
    return least


@inlined
def _try_long_run(
    guide: Guide, draft: Draft, agenda: Agenda, nurse: int, gene: int, tolerance: float
) -> None:
    """Repeat the shift on the days after it, for rules that want more than two days in a row."""
    graph, prices, facts = guide.graph, guide.prices, guide.facts[nurse]
    line, shifts = draft.line, graph.target.shape[1] - 1
    first = last = index(facts[gene, DAY])
    line[first], worth = facts[gene, VALUE], agenda.gain[gene] * tolerance
    while last + 1 < min(len(line), first + LONGEST_RUN):
        gene += shifts
        if agenda.turn[gene] == UNLISTED or not has_room(facts, draft, gene):
            break
        last, worth = last + 1, worth + agenda.gain[gene] * tolerance
        line[last] = line[first]
        if last > first + 1 and settle(graph, prices, draft, nurse, first, last, worth) == FITS:
            return
    for day in range(first, last + 1):
        line[day] = OFF
