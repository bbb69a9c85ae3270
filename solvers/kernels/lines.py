"""Scores one line by walking its path. `counts` is scratch space, a cell for each counter."""

import numpy as np

from solvers.kernels.graph import Graph, Prices
from solvers.kernels.jit import Cells, Floats, Ints, inlined
from solvers.kernels.layers import NONE


def new_counts(graph: Graph) -> Ints:
    return np.zeros(graph.lowest.shape[1], np.int32)


@inlined
def line_cost(graph: Graph, prices: Prices, nurse: int, line: Cells, counts: Ints) -> float:
    """The weighted cost, or infinity if the line is illegal."""
    counters = graph.counters[nurse]
    for counter in range(counters):
        counts[counter] = 0
    node, cost = graph.first[nurse, 0], 0.0
    for value in line:
        effect, node = graph.effect[node, value], graph.target[node, value]
        if node == NONE:
            return np.inf
        cost += prices.effect[effect]
        for counter in range(counters):
            counts[counter] += graph.effect_steps[effect, counter]
    for counter in range(counters):
        cost += count_cost(graph, prices, nurse, counter, counts[counter])
    return cost


@inlined
def count_cost(graph: Graph, prices: Prices, nurse: int, counter: int, count: int) -> float:
    if not graph.lowest[nurse, counter] <= count <= graph.highest[nurse, counter]:
        return np.inf
    return float(prices.final_count[graph.first_count[nurse, counter] + count])


@inlined
def add_line_values(graph: Graph, nurse: int, line: Cells, counts: Ints, values: Floats) -> bool:
    """Add what the line charges to each objective. False, with `values` spoilt, if illegal."""
    counters = graph.counters[nurse]
    for counter in range(counters):
        counts[counter] = 0
    node = graph.first[nurse, 0]
    for value in line:
        effect, node = graph.effect[node, value], graph.target[node, value]
        if node == NONE:
            return False
        for column in range(len(values)):
            values[column] += graph.effect_values[effect, column]
        for counter in range(counters):
            counts[counter] += graph.effect_steps[effect, counter]
    for counter in range(counters):
        if not graph.lowest[nurse, counter] <= counts[counter] <= graph.highest[nurse, counter]:
            return False
        row = graph.first_count[nurse, counter] + counts[counter]
        for column in range(len(values)):
            values[column] += graph.count_values[row, column]
    return True


@inlined
def copy_line(source: Cells, target: Cells) -> None:
    for day in range(len(source)):
        target[day] = source[day]
