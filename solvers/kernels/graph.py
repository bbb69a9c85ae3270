"""Every nurse's graph in one set of arrays, and its costs under a weighting of the objectives."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.kernels.jit import Floats, Ints
from solvers.kernels.layers import NONE, NurseGraph
from solvers.kernels.tallies import Counter


class Graph(NamedTuple):
    """A line is legal if it is a path from `first[nurse, 0]` and every counter ends in range.

    Its values are those of the effects on the path, plus those of each counter's final count.
    Each nurse has at least one spare counter, which never moves.
    """

    first: Ints
    """[nurse, day]: the first node of that day's layer."""
    target: Ints
    """[node, value]: the next node, or NONE."""
    effect: Ints
    """[node, value]"""
    first_effect: Ints
    """[nurse]"""
    effect_values: Floats
    """[effect, objective], with the number of refused requests as one more column."""
    effect_steps: Ints
    """[effect, counter]"""
    counters: Ints
    """[nurse]: how many are in use."""
    lowest: Ints
    """[nurse, counter]: the lowest legal count."""
    highest: Ints
    first_count: Ints
    """[nurse, counter]: the row of `count_values` for a count of 0."""
    count_values: Floats


class Prices(NamedTuple):
    effect: Floats
    final_count: Floats


def weigh(graph: Graph, weights: Floats) -> Prices:
    """`weights` has one entry for each objective, and a last one for each refused request."""
    return Prices(
        (graph.effect_values * weights).sum(axis=1), (graph.count_values * weights).sum(axis=1)
    )


def join(graphs: Sequence[NurseGraph], columns: int) -> Graph:
    width = max(len(graph.counters) for graph in graphs) + 1
    spare = Counter(np.zeros((1, columns)), 0)
    counters = [c for g in graphs for c in [*g.counters, *[spare] * (width - len(g.counters))]]
    first_node = _offsets([len(graph.layers.target) for graph in graphs])
    first_effect = _offsets([len(graph.effects) for graph in graphs])

    shape = first_node[-1], graphs[0].layers.target.shape[1]
    target, effect = np.empty(shape, np.int32), np.empty(shape, np.int32)
    steps = np.zeros((first_effect[-1], width), np.int32)
    for nurse, graph in enumerate(graphs):
        nodes = slice(*first_node[nurse : nurse + 2])
        own = graph.layers.target
        target[nodes] = np.where(own == NONE, own, own + first_node[nurse])
        effect[nodes] = graph.layers.effect + first_effect[nurse]
        effects = slice(*first_effect[nurse : nurse + 2])
        steps[effects, : len(graph.counters)] = graph.effects[:, columns:]

    sizes = [len(counter.values) for counter in counters]
    return Graph(
        first=np.array([graph.layers.first for graph in graphs]) + first_node[:-1, None],
        target=target,
        effect=effect,
        first_effect=first_effect,
        effect_values=np.concatenate([graph.effects[:, :columns] for graph in graphs]),
        effect_steps=steps,
        counters=np.array([len(graph.counters) for graph in graphs], np.int32),
        lowest=np.array([counter.lowest for counter in counters], np.int32).reshape(-1, width),
        highest=np.array(sizes, np.int32).reshape(-1, width) - 1,
        first_count=_offsets(sizes)[:-1].reshape(-1, width),
        count_values=np.concatenate([counter.values for counter in counters]),
    )


def _offsets(sizes: Sequence[int]) -> Ints:
    return np.cumsum([0, *sizes], dtype=np.int32)
