"""The exact front of a small problem, by dynamic programming over the nurses.

A *state* is how many of the nurses so far are on each row of cover, with what their lines charge.
Weights cannot reach every trade-off between two objectives of cover, such as gaps against a
variance. Listing the states does, and so proves the front complete.
"""

from typing import NamedTuple

import numpy as np

from solvers.front.dominance import non_dominated
from solvers.kernels.archive import TOLERANCE
from solvers.kernels.cover import Demands
from solvers.kernels.jit import Cells, Floats, Ints
from solvers.kernels.layers import NONE
from solvers.kernels.problem import Problem
from solvers.scoring import DECIMALS
from solvers.search.search import Search

MAX_LINES = 4_000
MAX_NUMBERS = 6_000_000
"""In the states after any nurse, before equal ones are merged. It takes a second or so."""


class States(NamedTuple):
    rosters: Cells
    """[state, nurse so far, day]"""
    on_duty: Ints
    """[state, row]"""
    values: Floats
    """[state, objective]: what the lines charge, without cover."""


def settle_by_enumeration(search: Search) -> None:
    """Offer the whole front and prove that there is no more, unless the problem is too large."""
    if (states := _all_states(search)) is None:
        return
    shared, demands = search.shared, search.problem.demands
    values = states.values + _cover_values(demands, states.on_duty)
    shared.prove_gaps(int(np.maximum(0, demands.minimum - states.on_duty).sum(axis=1).min()))
    shared.prove_cost(round(float((values @ search.problem.weights).min()), DECIMALS))
    for objective, least in enumerate(values.min(axis=0)[:-1].tolist()):
        shared.prove_objective(objective, round(least, DECIMALS))
    front = non_dominated(values.round(DECIMALS))
    for state in front:
        search.offer(states.rosters[state])
    for box in shared.region.boxes:
        if not (values[front] <= box + TOLERANCE).all(axis=1).any():
            shared.prove_empty(box)


def _all_states(search: Search) -> States | None:
    problem, states = search.problem, None
    for nurse in range(problem.nurses):
        search.budget.check()
        if (own := _lines(problem, nurse)) is None:
            return None
        if states is None:
            states = own
            continue
        width = own.on_duty.shape[1] + own.values.shape[1]
        if len(states.values) * len(own.values) * width > MAX_NUMBERS:
            return None
        old, new = np.indices((len(states.values), len(own.values))).reshape(2, -1)
        on_duty, values = (
            states.on_duty[old] + own.on_duty[new],
            states.values[old] + own.values[new],
        )
        kept = _distinct(on_duty, values)
        rosters = np.hstack([states.rosters[old[kept]], own.rosters[new[kept]]])
        states = States(rosters, on_duty[kept], values[kept])
    return states


def _lines(problem: Problem, nurse: int) -> States | None:
    """List a nurse's feasible lines as states, by following every path a day at a time."""
    graph = problem.graph
    nodes, lines = graph.first[nurse, :1], np.zeros((1, 0), np.int8)
    counts, values = np.zeros_like(graph.lowest[:1]), np.zeros((1, len(problem.weights)))
    for _ in range(problem.days):
        path, value = np.nonzero(graph.target[nodes] != NONE)
        if len(path) > MAX_LINES:
            return None
        effects, nodes = graph.effect[nodes[path], value], graph.target[nodes[path], value]
        lines = np.column_stack([lines[path], value.astype(np.int8)])
        counts = counts[path] + graph.effect_steps[effects]
        values = values[path] + graph.effect_values[effects]
    feasible = ((graph.lowest[nurse] <= counts) & (counts <= graph.highest[nurse])).all(axis=1)
    lines, final = lines[feasible], graph.first_count[nurse] + counts[feasible]
    rows = problem.demands.rows[nurse, np.arange(problem.days), lines].reshape(len(lines), -1)
    # The row NONE is counted at the end, and cut off.
    on_duty = np.zeros((len(lines), len(problem.demands.kind) + 1), np.int32)
    np.add.at(on_duty, (np.arange(len(lines))[:, None], rows), 1)
    values = values[feasible] + graph.count_values[final].sum(axis=1)
    return States(lines[:, None], on_duty[:, :-1], values)


def _distinct(on_duty: Ints, values: Floats) -> Ints:
    """Find one state of each kind."""
    rows = np.hstack([on_duty, values.round(DECIMALS)])
    _, firsts = np.unique(rows.view(f"V{rows.itemsize * rows.shape[1]}"), return_index=True)
    return firsts.astype(np.int32)


def _cover_values(demands: Demands, on_duty: Ints) -> Floats:
    """[state, objective]: what cover and the variances charge."""
    values = np.zeros((len(on_duty), demands.kind_values.shape[2]))
    for kind, counts in zip(demands.kind, on_duty.T, strict=True):
        values += demands.kind_values[kind, counts]
    for spread, charge in enumerate(demands.spread_values):
        values += (on_duty - demands.wanted)[:, demands.spread == spread].var(axis=1)[
            :, None
        ] * charge
    return values
