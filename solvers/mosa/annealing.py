"""Annealing by block swaps, with both acceptance rules and an archive."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.archive import Archive, admit, dominates, no_worse
from solvers.kernels.chance import Dice, below, uniform
from solvers.kernels.cover import Demands
from solvers.kernels.graph import Graph, Prices
from solvers.kernels.jit import Cells, Floats, inlined, kernel
from solvers.mosa.schedule import Schedule, load
from solvers.mosa.swaps import add_line_change, adopt, recount, swap_cover, walk

UNSEEN = 1


class Climate(NamedTuple):
    by_dominance: bool
    temperature: float
    replacement_chance: float
    """At each move, of going on from a random roster of the archive."""


@kernel
def anneal(
    graph: Graph,
    prices: Prices,
    demands: Demands,
    schedule: Schedule,
    archive: Archive,
    climate: Climate,
    dice: Dice,
    moves: int,
) -> None:
    """`prices` must be those of the archive's weights."""
    roster, paths, staffing, values, trial = schedule
    for _ in range(moves):
        if uniform(dice) < climate.replacement_chance:
            load(graph, demands, schedule, archive.rosters[below(dice, archive.size[0])])
        pair, first, stop = _random_swap(roster, dice)
        if first == stop:
            continue
        # Accepting with the chance exp(-rise / T) is accepting any rise under this limit.
        limit = -climate.temperature * np.log(1 - uniform(dice))
        rise, ends = _try_lines(graph, prices, schedule, pair, first, stop)
        lines_decide = staffing.team[pair[0]] == staffing.team[pair[1]] and not climate.by_dominance
        if rise == np.inf or (lines_decide and rise > limit):
            continue

        for column in range(len(values)):
            trial[column] = values[column]
        for side in range(2):
            add_line_change(graph, paths, pair[side], len(roster) + side, first, ends[side], trial)
        swap_cover(demands, staffing, roster, pair, first, stop, trial)
        if energy_rise(archive, climate.by_dominance, values, trial) > limit:
            swap_cover(demands, staffing, roster, pair, first, stop, trial)
            continue

        for side in range(2):
            adopt(paths, pair[side], len(roster) + side, first, ends[side])
        if not no_worse(values, trial):
            admit(archive, trial, roster, int(np.int64(UNSEEN)))
        for column in range(len(values)):
            values[column] = trial[column]


@inlined
def _random_swap(roster: Cells, dice: Dice) -> tuple[tuple[int, int], int, int]:
    """Two nurses, and a block that is trimmed to start and end where their lines differ."""
    nurses, days = roster.shape
    one, other = below(dice, nurses), below(dice, nurses)
    length = 1 + below(dice, 1 + below(dice, 1 + below(dice, days)))
    first = below(dice, days + length - 1) - length + 1
    first, stop = max(0, first), min(days, first + length)
    while first < stop and roster[one, first] == roster[other, first]:
        first += 1
    while first < stop and roster[one, stop - 1] == roster[other, stop - 1]:
        stop -= 1
    return (one, other), first, stop


@inlined
def _try_lines(
    graph: Graph, prices: Prices, schedule: Schedule, pair: tuple[int, int], first: int, stop: int
) -> tuple[float, tuple[int, int]]:
    """The rise in the price of both lines, or infinity if one is illegal, and where they end."""
    roster, paths, rise, ends = schedule.roster, schedule.paths, 0.0, (0, 0)
    for side in range(2):
        nurse, giver, row = pair[side], pair[1 - side], len(roster) + side
        change, end = walk(graph, prices, paths, roster, nurse, giver, row, first, stop)
        rise, ends = rise + change, (ends[1], end)
        if rise == np.inf:
            return rise, ends
    for side in range(2):
        rise += recount(graph, prices, paths, pair[side], len(roster) + side, first, ends[side])
    return rise, ends


@kernel
def energy_rise(archive: Archive, by_dominance: bool, before: Floats, after: Floats) -> float:
    """The rise in the weighted sum, or in the number of archived rosters that dominate."""
    rise = 0.0
    if by_dominance:
        for slot in range(archive.size[0]):
            rise += dominates(archive.values[slot], after)
            rise -= dominates(archive.values[slot], before)
    else:
        for column in range(len(before)):
            rise += archive.weights[column] * (after[column] - before[column])
    return rise
