"""Complete lists, by a depth-first walk of each nurse's graph."""

from collections.abc import Callable

import numpy as np

from solvers.errors import NoLegalLineError
from solvers.kernels.graph import Graph, weigh
from solvers.kernels.jit import Cells, Ints, kernel
from solvers.kernels.layers import NONE
from solvers.kernels.lines import copy_line, new_counts
from solvers.kernels.problem import Problem
from solvers.lists.store import LineLists, new_lists, reprice

STEPS_FOR_A_LINE = 200
"""Counters can make most paths dead ends, so the walk's length needs a limit of its own."""
TOO_MANY = -1


def complete_lists(problem: Problem, most: int, check_time: Callable[[], None]) -> LineLists | None:
    """Every legal line at the ward's own weights, or None if some nurse has over `most`."""
    graph = problem.graph
    room = np.zeros((most, problem.days), np.int8)
    line, nodes = np.zeros(problem.days, np.int8), np.zeros(problem.days + 1, np.int32)
    counts = np.zeros((problem.days + 1, graph.lowest.shape[1]), np.int32)
    found = []
    for nurse in range(problem.nurses):
        check_time()
        size = _walk(graph, nurse, line, nodes, counts, room)
        if size == TOO_MANY:
            return None
        if size == 0:
            raise NoLegalLineError(problem.ward.nurses[nurse].name, proved=True)
        found.append(room[:size].copy())
    lists = new_lists(problem, max(map(len, found)))
    for nurse, lines in enumerate(found):
        lists.lines[nurse, : len(lines)], lists.size[nurse] = lines, len(lines)
    reprice(lists, graph, weigh(graph, problem.weights), new_counts(graph))
    return lists


@kernel
def _walk(graph: Graph, nurse: int, line: Cells, nodes: Ints, counts: Ints, room: Cells) -> int:
    """Write the nurse's legal lines into `room`, and return how many there are.

    `nodes[day]` and `counts[day]` are where the line stands on the morning of that day.
    """
    size, day, last_day = 0, 0, len(line) - 1
    nodes[0], line[0] = graph.first[nurse, 0], -1
    for _ in range(STEPS_FOR_A_LINE * len(room)):
        line[day] += 1
        if line[day] == graph.target.shape[1]:
            if day == 0:
                return size
            day -= 1
            continue
        nodes[day + 1] = graph.target[nodes[day], line[day]]
        if nodes[day + 1] == NONE:
            continue
        effect, legal = graph.effect[nodes[day], line[day]], True
        for counter in range(graph.counters[nurse]):
            count = counts[day, counter] + graph.effect_steps[effect, counter]
            counts[day + 1, counter] = count
            too_few = day == last_day and count < graph.lowest[nurse, counter]
            if too_few or count > graph.highest[nurse, counter]:
                legal = False
        if legal and day < last_day:
            day += 1
            line[day] = -1
        elif legal:
            if size == len(room):
                break
            copy_line(line, room[size])
            size += 1
    return TOO_MANY
