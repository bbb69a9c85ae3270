"""Finds a nurse's cheapest legal line, given a cost for each cell on top of the rules' own."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.beam import Beam, least_owed, new_beam, search_beam
from solvers.kernels.chance import Dice, uniform
from solvers.kernels.graph import Prices
from solvers.kernels.jit import Cells, Floats, Ints, inlined, kernel
from solvers.kernels.lines import copy_line, count_cost, line_cost, new_counts
from solvers.kernels.plan import Pricer
from solvers.kernels.table import CostToGo, fill_table, new_cost_to_go, take_arc

WIDEST_BEAM = 512
ATTEMPTS = 24
LARGEST_STRIDE = 1e5
SINGLE_PRECISION = 2.0**-23


class Workspace(NamedTuple):
    """All that one thread needs for pricing."""

    togo: CostToGo
    beam: Beam
    counts: Ints
    relaxed: Cells
    strides: Floats
    """[nurse, counter]: the last change to each multiplier."""


def new_workspace(pricer: Pricer) -> Workspace:
    counts = new_counts(pricer.graph)
    return Workspace(
        new_cost_to_go(pricer),
        new_beam(pricer, WIDEST_BEAM),
        counts,
        np.zeros(pricer.axis.shape[1], np.int8),
        np.zeros(pricer.graph.lowest.shape),
    )


@kernel
def cheapest_line(
    pricer: Pricer,
    prices: Prices,
    work: Workspace,
    nurse: int,
    cell_costs: Floats,
    cutoff: float,
    width: int,
    line: Cells,
) -> tuple[float, float]:
    """Look for a legal line that costs under `cutoff`, with a beam of `width` where one is needed.

    Returns its cost (infinity, with `line` untouched, if none was found) and a cost that no legal
    line is under. `prices` must be those of `pricer.graph`.
    """
    togo = work.togo
    constant = fill_table(pricer, prices, togo, nurse, cell_costs)
    owed = least_owed(pricer, prices, togo, work.beam, nurse)
    relaxed = togo.table[togo.origin[0]] + owed
    if relaxed == np.inf:
        return np.inf, np.inf
    rounding = _rounding(pricer, togo, nurse, 0.0)
    cutoff -= constant
    best, bound = np.inf, relaxed
    if relaxed < cutoff:
        _follow_table(pricer, prices, togo, nurse, work.relaxed)
        cost = line_cost(pricer.graph, prices, nurse, work.relaxed, work.counts)
        for day in range(len(line)):
            cost += togo.cell[day, work.relaxed[day]]
        if cost < cutoff:
            best = cost
            copy_line(work.relaxed, line)
        if cost > relaxed + rounding and pricer.loose_counters[nurse]:
            limit = min(best, cutoff) - rounding
            found, dropped = search_beam(
                pricer, prices, togo, work.beam, nurse, owed, limit, width, line
            )
            best = min(best, found)
            bound = max(relaxed, min(best, limit, dropped))
            if bound < np.inf:
                _steer(pricer, prices, work, nurse, min(best, cutoff) - relaxed)
    if bound < np.inf:
        bound -= _rounding(pricer, togo, nurse, bound - relaxed)
    return best + constant, bound + constant


@kernel
def legal_line(
    pricer: Pricer, prices: Prices, work: Workspace, nurse: int, cell_costs: Floats, line: Cells
) -> tuple[float, float]:
    """As `cheapest_line`, but tries harder until it has a line or knows that there is none."""
    cost, bound = np.inf, -np.inf
    for attempt in range(ATTEMPTS):
        width = min(WIDEST_BEAM, 8 << attempt // 3)
        cost, bound = cheapest_line(pricer, prices, work, nurse, cell_costs, np.inf, width, line)
        if cost < np.inf or bound == np.inf:
            break
    return cost, bound


@kernel
def draw_line(
    pricer: Pricer,
    prices: Prices,
    work: Workspace,
    nurse: int,
    noise: float,
    dice: Dice,
    line: Cells,
) -> float:
    """A random line from the table that the last pricing of this nurse left.

    Each day's choice is off the cheapest by less than `noise`. Returns the line's own cost, without
    the cells', or infinity if the draw broke a loose counter.
    """
    graph = pricer.graph
    for counter in range(graph.counters[nurse]):
        work.counts[counter] = 0
    loose = pricer.loose[nurse, : pricer.loose_counters[nurse]]
    node, count = graph.first[nurse, 0], 0
    for day in range(len(line)):
        least, next_count = np.inf, 0
        for value in range(graph.target.shape[1]):
            cost, onward, after = take_arc(
                pricer, prices, work.togo, nurse, day, node, count, value
            )
            cost += onward + noise * uniform(dice)
            for counter in loose:
                step = graph.effect_steps[graph.effect[node, value], counter]
                if work.counts[counter] + step > graph.highest[nurse, counter]:
                    cost = np.inf
            if cost < least:
                least, next_count, line[day] = cost, after, value
        if least == np.inf:
            return np.inf
        for counter in loose:
            work.counts[counter] += graph.effect_steps[graph.effect[node, line[day]], counter]
        node, count = graph.target[node, line[day]], next_count
    return line_cost(graph, prices, nurse, line, work.counts)


@inlined
def _rounding(pricer: Pricer, togo: CostToGo, nurse: int, dearer: float) -> float:
    """The most that single precision can add to a path that is `dearer` than the table's best."""
    size = abs(togo.table[togo.origin[0]]) + dearer
    for counter in pricer.loose[nurse, : pricer.loose_counters[nurse]]:
        size += 2 * max(0, -togo.multipliers[nurse, counter]) * pricer.graph.highest[nurse, counter]
    return float((len(togo.cell) + 2) * SINGLE_PRECISION * size + 1e-9)


@inlined
def _follow_table(pricer: Pricer, prices: Prices, togo: CostToGo, nurse: int, line: Cells) -> None:
    node, count = pricer.graph.first[nurse, 0], 0
    for day in range(len(line)):
        least, next_count = np.inf, 0
        for value in range(pricer.graph.target.shape[1]):
            cost, onward, after = take_arc(pricer, prices, togo, nurse, day, node, count, value)
            if cost + onward < least:
                least, next_count, line[day] = cost + onward, after, value
        node, count = pricer.graph.target[node, line[day]], next_count


@inlined
def _steer(pricer: Pricer, prices: Prices, work: Workspace, nurse: int, gap: float) -> None:
    """Move each multiplier to bring the table's own best line towards that counter's limits.

    The stride grows while the direction holds, and halves when it turns (as in Rprop).
    """
    graph, multipliers, strides = pricer.graph, work.togo.multipliers[nurse], work.strides[nurse]
    for k in range(pricer.loose_counters[nurse]):
        counter, begun = pricer.loose[nurse, k], work.beam.begun[k]
        before, stride = multipliers[counter], strides[counter]
        # Of the counts that the toll makes cheapest, take the nearest to the line's.
        cheapest, excess = work.beam.owed[graph.first_count[nurse, counter] + begun] + 1e-9, np.inf
        for count in range(begun, graph.highest[nurse, counter] + 1):
            net = count_cost(graph, prices, nurse, counter, count) - before * count
            if net <= cheapest and abs(work.counts[counter] - count) < abs(excess):
                excess = work.counts[counter] - count
        # Until there is a legal line, only the limits that are broken matter.
        legal = count_cost(graph, prices, nurse, counter, work.counts[counter]) < np.inf
        if excess == 0 or (gap == np.inf and legal):
            continue
        # No change of more than this could be needed to close the gap.
        enough = gap / abs(excess) if gap < np.inf else max(1.0, abs(before))
        size = abs(stride) * (1.4 if stride * excess > 0 else 0.5) if stride else enough / 2
        if gap == np.inf and stride * excess > 0:
            size = enough
        strides[counter] = np.sign(excess) * min(max(size, enough / 16), enough, LARGEST_STRIDE)
        # Zero is a corner of the relaxation, and often its top: do not step over it.
        after = before + strides[counter]
        multipliers[counter] = after if after * before >= 0 else 0.0
