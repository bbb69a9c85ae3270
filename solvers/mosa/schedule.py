"""The roster being annealed, with all that makes the effect of a swap quick to find."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.cover import Demands, new_on_duty
from solvers.kernels.graph import Graph
from solvers.kernels.jit import Cells, Floats, Ints, kernel
from solvers.kernels.layers import NONE
from solvers.kernels.lines import copy_line
from solvers.kernels.problem import Problem
from solvers.kernels.rosters import roster_values


class Paths(NamedTuple):
    """After a row for each nurse come two for the lines of a swap on trial."""

    nodes: Ints
    """[row, day]: the node before that day."""
    effects: Ints
    counts: Ints
    """[row, counter]"""


class Staffing(NamedTuple):
    on_duty: Ints
    surplus: Ints
    """[spread]: the total over its rows."""
    spread_size: Ints
    team: Ints
    """[nurse]: the same for nurses who count towards the same cover."""


class Schedule(NamedTuple):
    roster: Cells
    paths: Paths
    staffing: Staffing
    values: Floats
    trial_values: Floats


def new_schedule(problem: Problem) -> Schedule:
    demands, rows = problem.demands, problem.nurses + 2
    nodes, effects = np.zeros((2, rows, problem.days + 1), np.int32)
    counts = np.zeros((rows, problem.graph.lowest.shape[1]), np.int32)
    sizes = np.bincount(demands.spread[demands.spread != NONE]).astype(np.int32)
    teams: dict[bytes, int] = {}
    team = np.array([teams.setdefault(own.tobytes(), len(teams)) for own in demands.rows], np.int32)
    return Schedule(
        roster=problem.new_roster(),
        paths=Paths(nodes, effects, counts),
        staffing=Staffing(new_on_duty(demands), np.zeros_like(sizes), sizes, team),
        values=np.zeros(len(problem.weights)),
        trial_values=np.zeros(len(problem.weights)),
    )


@kernel
def load(graph: Graph, demands: Demands, schedule: Schedule, roster: Cells) -> None:
    """Make a legal roster the current one."""
    paths, staffing = schedule.paths, schedule.staffing
    roster_values(graph, demands, roster, paths.counts[-1], staffing.on_duty, schedule.values)
    for nurse in range(len(roster)):
        copy_line(roster[nurse], schedule.roster[nurse])
        node = paths.nodes[nurse, 0] = graph.first[nurse, 0]
        for counter in range(paths.counts.shape[1]):
            paths.counts[nurse, counter] = 0
        for day, value in enumerate(roster[nurse]):
            effect, node = graph.effect[node, value], graph.target[node, value]
            paths.effects[nurse, day], paths.nodes[nurse, day + 1] = effect, node
            for counter in range(graph.counters[nurse]):
                paths.counts[nurse, counter] += graph.effect_steps[effect, counter]
    for spread in range(len(staffing.surplus)):
        staffing.surplus[spread] = 0
    for row, spread in enumerate(demands.spread):
        if spread != NONE:
            staffing.surplus[spread] += staffing.on_duty[row] - demands.wanted[row]
