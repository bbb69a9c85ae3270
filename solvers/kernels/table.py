"""The dense table of pricing: the least cost from each node, at each count on the axis, to the end.

It is exact for the graph and the axis. Loose counters enter it only through a multiplier on each
of their steps, which keeps it a lower bound (a Lagrangian relaxation) and steers it towards them.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.graph import Prices
from solvers.kernels.jit import Floats, Ints, Longs, inlined, kernel
from solvers.kernels.lanes import LANES, Table, clear, relax
from solvers.kernels.layers import NONE
from solvers.kernels.lines import count_cost
from solvers.kernels.plan import Pricer

UNREACHED = 2**30


class CostToGo(NamedTuple):
    """One thread's table, for the nurse last priced. Nodes are counted from that nurse's root."""

    table: Table
    origin: Longs
    """[node]: where in `table` the entry for a count of 0 would be."""
    low: Ints
    """[node]: the lowest count on the axis with which it is reached."""
    high: Ints
    cell: Floats
    """[day, value]: the caller's costs, less each day's least."""
    effect: Floats
    """[effect]: its price, with the multipliers' toll on its steps."""
    multipliers: Floats
    """[nurse, counter]. They are kept from one call to the next."""


def new_cost_to_go(pricer: Pricer) -> CostToGo:
    graph = pricer.graph
    nodes = int((graph.first[:, -1] - graph.first[:, 0]).max())
    return CostToGo(
        table=np.zeros(pricer.table_entries, np.float32),
        origin=np.zeros(nodes, np.int64),
        low=np.zeros(nodes, np.int32),
        high=np.zeros(nodes, np.int32),
        cell=np.zeros((pricer.axis.shape[1], graph.target.shape[1])),
        effect=np.zeros(len(graph.effect_values)),
        multipliers=np.zeros(graph.lowest.shape),
    )


@kernel
def fill_table(
    pricer: Pricer, prices: Prices, togo: CostToGo, nurse: int, cell_costs: Floats
) -> float:
    """Infinite `cell_costs` forbid their cells. Returns the constant that the table leaves out."""
    graph = pricer.graph
    for effect in range(graph.first_effect[nurse], graph.first_effect[nurse + 1]):
        cost = prices.effect[effect]
        for counter in pricer.loose[nurse, : pricer.loose_counters[nurse]]:
            cost += togo.multipliers[nurse, counter] * graph.effect_steps[effect, counter]
        togo.effect[effect] = cost
    constant = 0.0
    for day in range(len(cell_costs)):
        least = np.inf
        for cost in cell_costs[day]:
            least = min(least, cost)
        least = least if least < np.inf else 0.0
        for value in range(cell_costs.shape[1]):
            togo.cell[day, value] = cell_costs[day, value] - least
        constant += least
    _sweep_backwards(pricer, prices, togo, nurse, _lay_out(pricer, togo, nurse))
    return constant


@kernel
def _lay_out(pricer: Pricer, togo: CostToGo, nurse: int) -> int:
    """Find which counts reach each node, and give it a row. Returns where the rows end."""
    graph, root = pricer.graph, pricer.graph.first[nurse, 0]
    for node in range(graph.first[nurse, -1] - root):
        togo.low[node], togo.high[node] = UNREACHED, -1
    togo.low[0] = togo.high[0] = 0
    end = 0
    for day in range(len(togo.cell)):
        axis, closes = pricer.axis[nurse, day], pricer.closes[nurse, day]
        for node in range(graph.first[nurse, day], graph.first[nurse, day + 1]):
            low, high = togo.low[node - root], togo.high[node - root]
            if low > high:
                continue
            togo.origin[node - root] = end - low
            end += high - low + LANES
            low, high = max(low, pricer.need[node]), min(high, pricer.room[node])
            if low > high:
                continue
            for value in range(graph.target.shape[1]):
                if arc_cost(pricer, togo, node, day, value) < np.inf:
                    target = graph.target[node, value] - root
                    step = graph.effect_steps[graph.effect[node, value], axis]
                    togo.low[target] = 0 if closes else min(togo.low[target], low + step)
                    togo.high[target] = 0 if closes else max(togo.high[target], high + step)
    togo.origin[graph.first[nurse, -2] - root] = end
    togo.table[end] = 0
    return end + 1


@kernel
def _sweep_backwards(
    pricer: Pricer, prices: Prices, togo: CostToGo, nurse: int, verdicts: int
) -> None:
    """`verdicts` is a spare row, for what each final count on the axis costs."""
    graph, table, root = pricer.graph, togo.table, pricer.graph.first[nurse, 0]
    for day in range(len(togo.cell) - 1, -1, -1):
        axis, closes = pricer.axis[nurse, day], pricer.closes[nurse, day]
        judged = 0
        for node in range(graph.first[nurse, day], graph.first[nurse, day + 1]):
            first, last = togo.low[node - root], togo.high[node - root]
            if first > last:
                continue
            row = togo.origin[node - root]
            clear(table, row + first, last - first + 1)
            low, high = max(first, pricer.need[node]), min(last, pricer.room[node])
            if low > high:
                continue
            for value in range(graph.target.shape[1]):
                cost = arc_cost(pricer, togo, node, day, value)
                if cost == np.inf:
                    continue
                step = graph.effect_steps[graph.effect[node, value], axis]
                onward = togo.origin[graph.target[node, value] - root]
                if closes:
                    while judged <= high + step:
                        table[verdicts + judged] = count_cost(graph, prices, nurse, axis, judged)
                        judged += 1
                    cost, onward = cost + table[onward], verdicts
                relax(table, row + low, onward + low + step, high - low + 1, cost)
            # The last vector ran past `high`.
            clear(table, row + high + 1, last - high)


@inlined
def arc_cost(pricer: Pricer, togo: CostToGo, node: int, day: int, value: int) -> float:
    if pricer.graph.target[node, value] == NONE:
        return np.inf
    return float(togo.cell[day, value] + togo.effect[pricer.graph.effect[node, value]])


@inlined
def take_arc(
    pricer: Pricer,
    prices: Prices,
    togo: CostToGo,
    nurse: int,
    day: int,
    node: int,
    count: int,
    value: int,
) -> tuple[float, float, int]:
    """An arc's cost, the least cost after it, and the count on the axis after it."""
    graph = pricer.graph
    cost = arc_cost(pricer, togo, node, day, value)
    if cost == np.inf:
        return np.inf, np.inf, 0
    axis = pricer.axis[nurse, day]
    count += graph.effect_steps[graph.effect[node, value], axis]
    if pricer.closes[nurse, day]:
        cost, count = cost + count_cost(graph, prices, nurse, axis, count), 0
    row = togo.origin[graph.target[node, value] - graph.first[nurse, 0]]
    return cost, float(togo.table[row + count]), count
