"""A line under construction, with its path through the nurse's graph.

The path of a changed line re-joins the old one within a few days, so a change is judged in a few
steps whatever the rules are. Minimum totals are left until the line is finished.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.chance import Dice, below
from solvers.kernels.graph import Graph, Prices
from solvers.kernels.jit import Cells, Floats, Ints, Longs, inlined, kernel
from solvers.kernels.layers import NONE
from solvers.kernels.lines import new_counts
from solvers.model.shifts import OFF
from solvers.seamo.genes import index

FITS, BREAKS_PATTERN, BREAKS_TOTAL = range(3)
NODE, EFFECT, TRIAL_NODE, TRIAL_EFFECT = range(4)


class Draft(NamedTuple):
    line: Cells
    path: Ints
    """[day, 4]: the node before the day and the day's effect, as adopted and as on trial."""
    counts: Ints
    trial_counts: Ints


def new_draft(graph: Graph, days: int) -> Draft:
    path = np.zeros((days + 1, 4), np.int32)
    return Draft(np.zeros(days, np.int8), path, new_counts(graph), new_counts(graph))


@kernel
def write_forced(graph: Graph, nurse: int, line: Cells, dice: Dice) -> None:
    """Write days off, but for the work that fixed cells and history force."""
    node = index(graph.first[nurse, 0])
    for day in range(len(line)):
        value = OFF
        while graph.target[node, value] == NONE:
            value = below(dice, graph.target.shape[1])
        line[day], node = value, index(graph.target[node, value])


@kernel
def trace(graph: Graph, prices: Prices, draft: Draft, nurse: int) -> float:
    """Follow the whole line. Returns its price, or infinity if it breaks a pattern or a maximum."""
    line, path, node, price = draft.line, draft.path, graph.first[nurse, 0], 0.0
    for day in range(len(line)):
        at, value = index(node), index(line[day])
        path[day, NODE], path[day, EFFECT] = node, graph.effect[at, value]
        node = graph.target[at, value]
        if node == NONE:
            return np.inf
        price += prices.effect[index(path[day, EFFECT])]
    path[len(line), NODE] = node
    for counter in range(graph.counters[nurse]):
        count = 0
        for day in range(len(line)):
            count += graph.effect_steps[index(path[day, EFFECT]), counter]
        if count > graph.highest[nurse, counter]:
            return np.inf
        draft.counts[counter] = count
        price += prices.final_count[graph.first_count[nurse, counter] + count]
    return price


@inlined
def settle(
    graph: Graph, prices: Prices, draft: Draft, nurse: int, first: int, last: int, worth: float
) -> int:
    """Judge what was written on the days `first` to `last`, and adopt it if it fits.

    It fits if it breaks no hard rule and the soft ones charge no more than `worth` for it.
    Otherwise the caller must rub it out.
    """
    path, counts, counters = draft.path, draft.trial_counts, graph.counters[nurse]
    node, end, price = path[first, NODE], first, 0.0
    while end <= last or node != path[index(end), NODE]:
        day, value = index(end), index(draft.line[index(end)])
        effect, node = graph.effect[index(node), value], graph.target[index(node), value]
        if node == NONE:
            return BREAKS_PATTERN
        price += prices.effect[index(effect)] - prices.effect[index(path[day, EFFECT])]
        path[day, TRIAL_EFFECT], path[day + 1, TRIAL_NODE] = effect, node
        end += 1
    charged = price > worth
    for counter in range(counters):
        count, day = index(draft.counts[counter]), first
        while day < end:
            count += graph.effect_steps[index(path[index(day), TRIAL_EFFECT]), counter]
            count -= graph.effect_steps[index(path[index(day), EFFECT]), counter]
            day += 1
        if count > graph.highest[nurse, counter]:
            return BREAKS_TOTAL
        counts[counter], row = count, graph.first_count[nurse, counter]
        price += prices.final_count[index(row + count)]
        price -= prices.final_count[index(row + draft.counts[counter])]
    if price > worth:
        return BREAKS_PATTERN if charged else BREAKS_TOTAL
    for counter in range(counters):
        draft.counts[counter] = counts[counter]
    for day in range(first, end):
        path[index(day), EFFECT] = path[index(day), TRIAL_EFFECT]
        path[index(day + 1), NODE] = path[index(day + 1), TRIAL_NODE]
    return FITS


@inlined
def meets_minimums(graph: Graph, draft: Draft, nurse: int) -> bool:
    met = True
    for counter in range(graph.counters[nurse]):
        met &= draft.counts[counter] >= graph.lowest[nurse, counter]
    return met


@inlined
def add_draft_values(
    graph: Graph, draft: Draft, nurse: int, columns: Longs, values: Floats
) -> None:
    """Add what the line charges to the objectives in `columns`."""
    for position in range(len(columns)):
        column = index(columns[position])
        total = 0.0
        for day in range(len(draft.line)):
            total += graph.effect_values[index(draft.path[day, EFFECT]), column]
        for counter in range(graph.counters[nurse]):
            row = graph.first_count[nurse, counter] + draft.counts[counter]
            total += graph.count_values[index(row), column]
        values[column] += total
