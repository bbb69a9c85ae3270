"""Decides how pricing will follow each of a nurse's counters.

The widest become the *axis* of a dense table, as many as follow one another in time. The tightest
of the rest are folded into the graph while the work stays in budget. A beam keeps the others.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.kernels.folding import fold
from solvers.kernels.graph import Graph
from solvers.kernels.jit import Flags, Floats, Ints, kernel
from solvers.kernels.lanes import LANES
from solvers.kernels.layers import NONE, Layers, NurseGraph

MOST_TABLE_ENTRIES = 40_000_000
SPARE = -1
"""The counter that never moves: the axis of a nurse who needs none."""


class Pricer(NamedTuple):
    graph: Graph
    axis: Ints
    """[nurse, day]: the counter on the table's axis."""
    closes: Flags
    """[nurse, day]: whether that counter is judged after this day, and the next starts at 0."""
    need: Ints
    """[node]: the lowest count on the axis from which the line can still be legal."""
    room: Ints
    """[node]: the highest."""
    loose: Ints
    """[nurse, k]: the counters that are left to the beam."""
    loose_counters: Ints
    axis_entries: int
    """The longest that a row can be."""
    table_entries: int


@dataclass(frozen=True)
class Reach:
    """How far a counter can go, and the days on which it moves."""

    counter: int
    most: int
    typical: float
    """On a random walk through the graph."""
    first_day: int
    last_day: int


@dataclass(frozen=True)
class NursePlan:
    graph: NurseGraph
    axes: list[Reach]
    loose: list[int]


def plan_nurse(graph: NurseGraph, work_budget: int) -> NursePlan:
    """`work_budget` is in vector operations for one pass over the table."""
    reaches = [_reach(graph, counter) for counter in range(len(graph.counters))]
    reaches = [reach for reach in reaches if len(_free_counts(graph, reach)) <= reach.most]
    axes: list[Reach] = []
    for reach in sorted(reaches, key=lambda reach: -_width(graph, reach)):
        apart = all(reach.last_day < a.first_day or a.last_day < reach.first_day for a in axes)
        if apart and len(graph.layers.target) * _width(graph, reach) <= MOST_TABLE_ENTRIES:
            axes.append(reach)
    # About a third of the axis is within reach of a node, and an arc costs as much as two vectors.
    width = max((_width(graph, axis) for axis in axes), default=1)
    arcs_per_node = np.mean(graph.layers.target != NONE) * graph.layers.target.shape[1]
    most_nodes = int(work_budget / (arcs_per_node * (2 + width / 24)))
    most_nodes = min(most_nodes, MOST_TABLE_ENTRIES // width)

    loose = []
    rest = [reach for reach in reaches if reach not in axes]
    for reach in sorted(rest, key=lambda r: math.log(_growth(graph, r)) / _tightness(graph, r)):
        folded = None
        if not graph.is_empty and len(graph.layers.target) * _growth(graph, reach) < 2 * most_nodes:
            folded = fold(graph, reach.counter, reach.last_day, 4 * most_nodes)
        if folded is not None and len(folded.layers.target) <= most_nodes:
            graph = folded
        else:
            loose.append(reach.counter)
    return NursePlan(graph, sorted(axes, key=lambda axis: axis.first_day), loose)


def _reach(graph: NurseGraph, counter: int) -> Reach:
    days = len(graph.layers.first) - 2
    to_come, moves = _steps_to_come(graph, counter, 0, days)
    moving = np.flatnonzero(moves) if moves.any() else [0]
    _, typical, most = to_come[0]
    return Reach(counter, int(most), float(typical), int(moving[0]), int(moving[-1]))


def _width(graph: NurseGraph, reach: Reach) -> int:
    return min(reach.most + 1, len(graph.counters[reach.counter].values))


def _free_counts(graph: NurseGraph, reach: Reach) -> Ints:
    counter = graph.counters[reach.counter]
    free = np.flatnonzero(~counter.values[: reach.most + 1].any(axis=1)).astype(np.int32)
    return free[free >= counter.lowest]


def _tightness(graph: NurseGraph, reach: Reach) -> float:
    """Roughly the chance that a line picked with no care has a forbidden or charged count."""
    counts = np.arange(reach.most + 1)
    likelihood = np.exp(-((counts - reach.typical) ** 2) / (2 * reach.typical + 1))
    return max(1e-3, 1 - float(likelihood[_free_counts(graph, reach)].sum() / likelihood.sum()))


def _growth(graph: NurseGraph, reach: Reach) -> float:
    """About how many times larger the graph will be with this counter folded in."""
    counts = min(_width(graph, reach), 2 + _free_counts(graph, reach).max(initial=0))
    share = (reach.last_day - reach.first_day + 1) / (len(graph.layers.first) - 2)
    return float(1 + share * 0.6 * (counts - 1))


def join_plans(plans: Sequence[NursePlan], graph: Graph) -> Pricer:
    """`graph` is the plans' graphs, joined."""
    nurses, days = len(plans), graph.first.shape[1] - 2
    axis = np.full((nurses, days), SPARE, np.int32)
    closes = np.zeros((nurses, days), bool)
    need, room = np.zeros((2, len(graph.target)), np.int32)
    loose = np.zeros_like(graph.lowest)
    longest = entries = 1
    for nurse, plan in enumerate(plans):
        layers, root = plan.graph.layers, graph.first[nurse, 0]
        starts = [0, *(reach.first_day for reach in plan.axes[1:]), days]
        for reach, start, stop in zip(plan.axes, starts, starts[1:], strict=False):
            least, _, most = _steps_to_come(plan.graph, reach.counter, start, stop)[0].T
            own = np.arange(layers.first[start], layers.first[stop])
            need[root + own] = graph.lowest[nurse, reach.counter] - most[own]
            room[root + own] = graph.highest[nurse, reach.counter] - least[own]
            axis[nurse, start:stop], closes[nurse, stop - 1] = reach.counter, True
        closes[nurse, -1] = True
        loose[nurse, : len(plan.loose)] = plan.loose
        rows = [_width(plan.graph, a) + plan.graph.steps(a.counter).max() for a in plan.axes]
        longest = max(longest, int(max(rows, default=1)))
        entries = max(entries, len(layers.target) * int(max(rows, default=1)))
    entries += days * longest + 2 * LANES
    axis %= graph.lowest.shape[1]
    counts = np.array([len(plan.loose) for plan in plans], np.int32)
    return Pricer(graph, axis, closes, need, room, loose, counts, longest, entries)


def _steps_to_come(graph: NurseGraph, counter: int, start: int, stop: int) -> tuple[Floats, Flags]:
    """[node, least | typical | most] that a counter will yet move before `stop`; and when."""
    to_come, moves = np.zeros((len(graph.layers.target), 3)), np.zeros(stop, bool)
    _sum_steps_backwards(graph.layers, graph.steps(counter), start, to_come, moves)
    return to_come, moves


@kernel
def _sum_steps_backwards(
    layers: Layers, steps: Ints, start: int, to_come: Floats, moves: Flags
) -> None:
    for day in range(len(moves) - 1, start - 1, -1):
        for node in range(layers.first[day], layers.first[day + 1]):
            least, total, most, arcs = np.inf, 0.0, 0.0, 0
            for value in range(layers.target.shape[1]):
                target = layers.target[node, value]
                if target != NONE:
                    step = steps[layers.effect[node, value]]
                    least = min(least, step + to_come[target, 0])
                    total, arcs = total + step + to_come[target, 1], arcs + 1
                    most = max(most, step + to_come[target, 2])
                    moves[day] |= step > 0
            to_come[node, 0], to_come[node, 1], to_come[node, 2] = least, total / arcs, most
