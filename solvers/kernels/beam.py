"""A beam search along the graph that keeps the loose counters exactly, guided by the table."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.chance import scramble
from solvers.kernels.graph import Prices
from solvers.kernels.jit import Cells, Floats, Ints, Longs, inlined, kernel
from solvers.kernels.lines import count_cost
from solvers.kernels.plan import Pricer
from solvers.kernels.table import CostToGo, take_arc

NODE, AXIS, PARENT, VALUE = range(4)
COST, OWED, ESTIMATE = range(3)


class Beam(NamedTuple):
    """Labels are partial lines. Index 0 of the first axis holds today's, and 1 their extensions."""

    places: Ints
    """[2, label, NODE | AXIS | PARENT | VALUE]"""
    costs: Floats
    """[2, label, COST | OWED | ESTIMATE]"""
    keys: Longs
    """[2, label]: a hash of the loose counts."""
    counts: Ints
    """[day % 2, label, k]"""
    trail: Ints
    """[day, label, parent | value]"""
    slots: Longs
    """[slot, hash | label | stamp]: today's extensions, to merge those in the same state."""
    stamp: Longs
    ranking: Floats
    owed: Floats
    """[count row]: the least that a loose counter at this count will cost, net of its toll."""
    begun: Ints
    """[k]: a label's counts include the forced steps of the days still to come."""
    effect_keys: Longs


def new_beam(pricer: Pricer, widest: int) -> Beam:
    graph = pricer.graph
    extensions = widest * graph.target.shape[1]
    salts = np.random.default_rng(0).integers(0, 2**63, graph.lowest.shape[1:])
    effect_keys = np.zeros(len(graph.effect_steps), np.int64)
    for nurse, (loose, size) in enumerate(zip(pricer.loose, pricer.loose_counters, strict=True)):
        own = slice(*graph.first_effect[nurse : nurse + 2])
        effect_keys[own] = graph.effect_steps[own][:, loose[:size]] @ salts[:size]
    return Beam(
        places=np.zeros((2, extensions, 4), np.int32),
        costs=np.zeros((2, extensions, 3)),
        keys=np.zeros((2, extensions), np.int64),
        counts=np.zeros((2, widest, len(salts)), np.int32),
        trail=np.zeros((pricer.axis.shape[1], widest, 2), np.int32),
        slots=np.zeros((2 << extensions.bit_length(), 3), np.int64),
        stamp=np.zeros(1, np.int64),
        ranking=np.zeros(extensions),
        owed=np.zeros(len(graph.count_values)),
        begun=np.zeros(len(salts), np.int32),
        effect_keys=effect_keys,
    )


@kernel
def least_owed(pricer: Pricer, prices: Prices, togo: CostToGo, beam: Beam, nurse: int) -> float:
    """Fill `beam.owed`, and return its sum for a line not yet begun."""
    graph, total = pricer.graph, 0.0
    for k in range(pricer.loose_counters[nurse]):
        counter, forced = pricer.loose[nurse, k], 0
        least, toll = np.inf, togo.multipliers[nurse, counter]
        for count in range(graph.highest[nurse, counter], -1, -1):
            least = min(least, count_cost(graph, prices, nurse, counter, count) - toll * count)
            beam.owed[graph.first_count[nurse, counter] + count] = least
        for day in range(len(togo.forced)):
            forced += togo.forced[day, k]
        if forced > graph.highest[nurse, counter]:
            return np.inf
        beam.begun[k] = forced
        total += beam.owed[graph.first_count[nurse, counter] + forced]
    return total


@kernel
def search_beam(
    pricer: Pricer,
    prices: Prices,
    togo: CostToGo,
    beam: Beam,
    nurse: int,
    owed: float,
    cutoff: float,
    width: int,
    line: Cells,
) -> tuple[float, float]:
    """The cost of the best line found under `cutoff`, and the least estimate of a dropped label.

    `line` is written only if one is found.
    """
    graph, days = pricer.graph, len(line)
    beam.places[0, 0, NODE], beam.places[0, 0, AXIS] = graph.first[nurse, 0], 0
    beam.costs[0, 0, COST], beam.costs[0, 0, OWED], beam.keys[0, 0] = 0.0, owed, 0
    for k in range(pricer.loose_counters[nurse]):
        beam.counts[0, 0, k] = beam.begun[k]
    labels, dropped = 1, np.inf
    for day in range(days):
        extensions = _extend(pricer, prices, togo, beam, nurse, day, labels, cutoff)
        labels, least_dropped = _keep_best(pricer, togo, beam, nurse, day, extensions, width)
        dropped = min(dropped, least_dropped)

    best, best_cost = -1, cutoff
    for label in range(labels):
        cost = beam.costs[0, label, COST]
        for k in range(pricer.loose_counters[nurse]):
            counter, count = pricer.loose[nurse, k], beam.counts[days % 2, label, k]
            cost += count_cost(graph, prices, nurse, counter, count)
            cost -= togo.multipliers[nurse, counter] * count
        if cost < best_cost:
            best, best_cost = label, cost
    if best < 0:
        return np.inf, dropped
    for day in range(days - 1, -1, -1):
        best, line[day] = beam.trail[day, best, 0], beam.trail[day, best, 1]
    return best_cost, dropped


@inlined
def _extend(
    pricer: Pricer,
    prices: Prices,
    togo: CostToGo,
    beam: Beam,
    nurse: int,
    day: int,
    labels: int,
    cutoff: float,
) -> int:
    graph, size = pricer.graph, 0
    beam.stamp[0] += 1
    for label in range(labels):
        node, count = beam.places[0, label, NODE], beam.places[0, label, AXIS]
        for value in range(graph.target.shape[1]):
            cost, onward, after = take_arc(pricer, prices, togo, nurse, day, node, count, value)
            cost += beam.costs[0, label, COST]
            owed = beam.costs[0, label, OWED]
            if cost + onward + owed >= cutoff:
                continue
            effect, target = graph.effect[node, value], graph.target[node, value]
            if beam.effect_keys[effect]:
                owed += _more_owed(pricer, togo, beam, nurse, day, label, effect)
                if cost + onward + owed >= cutoff:
                    continue
            key = beam.keys[0, label] + beam.effect_keys[effect]
            new = _place_of(beam, key ^ (np.int64(target) << 32 | after), size)
            if new == size:
                size += 1
            elif beam.costs[1, new, COST] <= cost:
                continue
            beam.places[1, new, NODE], beam.places[1, new, AXIS] = target, after
            beam.places[1, new, PARENT], beam.places[1, new, VALUE] = label, value
            beam.costs[1, new, COST], beam.costs[1, new, OWED] = cost, owed
            beam.costs[1, new, ESTIMATE], beam.keys[1, new] = cost + onward + owed, key
    return size


@inlined
def _more_owed(
    pricer: Pricer, togo: CostToGo, beam: Beam, nurse: int, day: int, label: int, effect: int
) -> float:
    graph, counts, more = pricer.graph, beam.counts[day % 2, label], 0.0
    for k in range(pricer.loose_counters[nurse]):
        counter = pricer.loose[nurse, k]
        step = graph.effect_steps[effect, counter] - togo.forced[day, k]
        if step:
            if counts[k] + step > graph.highest[nurse, counter]:
                return np.inf
            row = graph.first_count[nurse, counter] + counts[k]
            more += beam.owed[row + step] - beam.owed[row]
    return more


@inlined
def _place_of(beam: Beam, state: int, size: int) -> int:
    """The extension that is in this state already, or else `size`."""
    mask = len(beam.slots) - 1
    slot = int(np.int64(scramble(np.uint64(state)))) & mask
    while beam.slots[slot, 2] == beam.stamp[0]:
        if beam.slots[slot, 0] == state:
            return int(beam.slots[slot, 1])
        slot = (slot + 1) & mask
    beam.slots[slot, 0], beam.slots[slot, 1], beam.slots[slot, 2] = state, size, beam.stamp[0]
    return size


@inlined
def _keep_best(
    pricer: Pricer, togo: CostToGo, beam: Beam, nurse: int, day: int, extensions: int, width: int
) -> tuple[int, float]:
    """Make the best extensions the next labels. Returns how many, and the best estimate dropped."""
    graph = pricer.graph
    dropped, ties = np.inf, 0
    if extensions > width:
        for new in range(extensions):
            beam.ranking[new] = beam.costs[1, new, ESTIMATE]
        dropped, ties = _select(beam.ranking[:extensions], width), width
        for new in range(extensions):
            ties -= beam.costs[1, new, ESTIMATE] < dropped
    kept = 0
    for new in range(extensions):
        if beam.costs[1, new, ESTIMATE] >= dropped:
            if beam.costs[1, new, ESTIMATE] > dropped or ties == 0:
                continue
            ties -= 1
        parent, value = beam.places[1, new, PARENT], beam.places[1, new, VALUE]
        beam.trail[day, kept, 0], beam.trail[day, kept, 1] = parent, value
        effect = graph.effect[beam.places[0, parent, NODE], value]
        for k in range(pricer.loose_counters[nurse]):
            step = graph.effect_steps[effect, pricer.loose[nurse, k]] - togo.forced[day, k]
            beam.counts[1 - day % 2, kept, k] = beam.counts[day % 2, parent, k] + step
        # Today's labels are still being read, so the survivors move up among the extensions.
        for field in range(2):
            beam.places[1, kept, field] = beam.places[1, new, field]
            beam.costs[1, kept, field] = beam.costs[1, new, field]
        beam.keys[1, kept] = beam.keys[1, new]
        kept += 1
    for label in range(kept):
        for field in range(2):
            beam.places[0, label, field] = beam.places[1, label, field]
            beam.costs[0, label, field] = beam.costs[1, label, field]
        beam.keys[0, label] = beam.keys[1, label]
    return kept, dropped


@kernel
def _select(numbers: Floats, rank: int) -> float:
    """The number that would be at `rank` if they were sorted (Hoare's quickselect)."""
    low, high = 0, len(numbers) - 1
    while low < high:
        pivot, left, right = numbers[rank], low, high
        while left <= right:
            while numbers[left] < pivot:
                left += 1
            while numbers[right] > pivot:
                right -= 1
            if left <= right:
                numbers[left], numbers[right] = numbers[right], numbers[left]
                left, right = left + 1, right - 1
        if right < rank:
            low = left
        if rank < left:
            high = right
    return float(numbers[rank])
