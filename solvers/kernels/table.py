"""The dense table of pricing: the least cost from each node, at each count on the axis, to the end.

It is exact for the graph and the axis. Loose counters enter it only through a multiplier on each
of their steps, which keeps it a lower bound (a Lagrangian relaxation) and steers it towards them.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.graph import Prices
from solvers.kernels.jit import Floats, Ints, inlined, kernel
from solvers.kernels.lanes import Table, clear, least_of
from solvers.kernels.layers import NONE
from solvers.kernels.lines import count_cost
from solvers.kernels.plan import Pricer

UNREACHED = 2**30


class CostToGo(NamedTuple):
    """One thread's table, for the nurse last priced. Nodes are counted from that nurse's root."""

    table: Table
    origin: Ints
    """[node]: where in `table` the entry for a count of 0 would be."""
    low: Ints
    """[node]: the lowest count on the axis with which it is reached."""
    high: Ints
    first_arc: Ints
    """[node]: where its arcs begin among those that the cell costs leave open."""
    arc_cost: Table
    arc_effect: Ints
    arc_onward: Ints
    """[arc]: its target node at first, and then where in `table` to read from."""
    forced: Ints
    """[day, k]: the step that a loose counter must take that day."""
    cell: Floats
    """[day, value]: the caller's costs, less each day's least."""
    effect: Floats
    """[effect]: its price, with the multipliers' toll on its steps."""
    multipliers: Floats
    """[nurse, counter]. They are kept from one call to the next."""


def new_cost_to_go(pricer: Pricer) -> CostToGo:
    graph = pricer.graph
    nodes = int((graph.first[:, -1] - graph.first[:, 0]).max())
    arcs = nodes * graph.target.shape[1]
    return CostToGo(
        table=np.zeros(pricer.table_entries, np.float32),
        origin=np.zeros(nodes, np.int32),
        first_arc=np.zeros(nodes + 1, np.int32),
        arc_cost=np.zeros(arcs, np.float32),
        arc_effect=np.zeros(arcs, np.int32),
        arc_onward=np.zeros(arcs, np.int32),
        forced=np.zeros((pricer.axis.shape[1], pricer.loose.shape[1]), np.int32),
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
    _sweep_forwards(pricer, togo, nurse)
    _find_forced_steps(pricer, togo, nurse)
    _sweep_backwards(pricer, prices, togo, nurse)
    return constant


@inlined
def _sweep_forwards(pricer: Pricer, togo: CostToGo, nurse: int) -> None:
    """List the open arcs, and find which counts on the axis reach each node.

    Indexes are unsigned here, which spares a test for a negative one at every step.
    """
    graph, root = pricer.graph, pricer.graph.first[nurse, 0]
    for index in range(graph.first[nurse, -1] - root):
        togo.low[index], togo.high[index] = UNREACHED, -1
    togo.low[0] = togo.high[0] = 0
    arcs = np.uint32(0)
    for day in range(len(togo.cell)):
        axis, keeps = np.uint32(pricer.axis[nurse, day]), not pricer.closes[nurse, day]
        for index in range(graph.first[nurse, day], graph.first[nurse, day + 1]):
            node, own = np.uint32(index), np.uint32(index - root)
            low, high = (
                max(togo.low[own], pricer.need[node]),
                min(togo.high[own], pricer.room[node]),
            )
            togo.first_arc[own] = first = arcs
            if low > high:
                continue
            for value in range(graph.target.shape[1]):
                effect, target = np.uint32(graph.effect[node, value]), graph.target[node, value]
                cost = togo.cell[day, value] + togo.effect[effect]
                togo.arc_cost[arcs], togo.arc_effect[arcs] = cost, effect
                togo.arc_onward[arcs] = target - root
                arcs = np.uint32(arcs + np.uint32((target != NONE) & (cost < np.inf)))
            for arc in range(first, arcs):
                onward = np.uint32(togo.arc_onward[arc])
                step = graph.effect_steps[np.uint32(togo.arc_effect[arc]), axis]
                togo.low[onward] = min(togo.low[onward], (low + step) * keeps)
                togo.high[onward] = max(togo.high[onward], (high + step) * keeps)
    togo.first_arc[graph.first[nurse, -2] - root] = arcs


@inlined
def _find_forced_steps(pricer: Pricer, togo: CostToGo, nurse: int) -> None:
    """So that the beam does not spend early what fixed cells will need later."""
    graph, root = pricer.graph, pricer.graph.first[nurse, 0]
    for day in range(len(togo.cell)):
        first = togo.first_arc[graph.first[nurse, day] - root]
        stop = togo.first_arc[graph.first[nurse, day + 1] - root]
        for k in range(pricer.loose_counters[nurse]):
            least = UNREACHED if first < stop else 0
            for arc in range(first, stop):
                least = min(least, graph.effect_steps[togo.arc_effect[arc], pricer.loose[nurse, k]])
                if least == 0:
                    break
            togo.forced[day, k] = least


@inlined
def _sweep_backwards(pricer: Pricer, prices: Prices, togo: CostToGo, nurse: int) -> None:
    """Each row goes after the last, so what a block writes past its end lands on nothing."""
    graph, table, root = pricer.graph, togo.table, pricer.graph.first[nurse, 0]
    togo.origin[graph.first[nurse, -2] - root], table[0], end = 0, 0, 1
    for day in range(len(togo.cell) - 1, -1, -1):
        axis, closes = np.uint32(pricer.axis[nurse, day]), pricer.closes[nurse, day]
        verdicts = end
        if closes:
            for count in range(pricer.axis_entries):
                table[verdicts + count] = count_cost(
                    graph, prices, nurse, pricer.axis[nurse, day], count
                )
            end += pricer.axis_entries
        for index in range(graph.first[nurse, day], graph.first[nurse, day + 1]):
            node, own = np.uint32(index), np.uint32(index - root)
            first, last = togo.low[own], togo.high[own]
            if first > last:
                continue
            row = togo.origin[own] = end - first
            end += last - first + 1
            low = min(max(first, pricer.need[node]), last + 1)
            high = max(min(last, pricer.room[node]), low - 1)
            arcs, stop = togo.first_arc[own], togo.first_arc[index - root + 1]
            for arc in range(np.uint32(arcs), np.uint32(stop)):
                onward = togo.origin[np.uint32(togo.arc_onward[arc])]
                if closes:
                    togo.arc_cost[arc] += table[onward]
                    onward = verdicts
                step = graph.effect_steps[np.uint32(togo.arc_effect[arc]), axis]
                togo.arc_onward[arc] = onward + low + step
            clear(table, row + first, low - first)
            least_of(table, row + low, high - low + 1, togo.arc_onward, togo.arc_cost, arcs, stop)
            clear(table, row + high + 1, last - high)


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
    cost = togo.cell[day, value] + togo.effect[graph.effect[node, value]]
    if graph.target[node, value] == NONE or cost == np.inf:
        return np.inf, np.inf, 0
    axis = pricer.axis[nurse, day]
    count += graph.effect_steps[graph.effect[node, value], axis]
    if pricer.closes[nurse, day]:
        cost, count = cost + count_cost(graph, prices, nurse, axis, count), 0
    row = togo.origin[graph.target[node, value] - graph.first[nurse, 0]]
    return cost, float(togo.table[row + count]), count
