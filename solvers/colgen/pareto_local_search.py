"""Pareto local search: it tries every known line in place of each line of a roster of the front.

That takes far less time than a dive. It finds the near neighbours that a whole scalarisation would
otherwise be spent on, such as one more request for one more gap.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from solvers.colgen.columns import Columns
from solvers.kernels.archive import Archive, admit, new_archive
from solvers.kernels.cover import Demands, add_variances
from solvers.kernels.evaluation import add_line_values, copy_line, new_counts
from solvers.kernels.graph import Graph
from solvers.kernels.jit import Cells, Flags, Floats, Ints, inlined, kernel
from solvers.kernels.layers import NONE
from solvers.search.pareto_archive import MAX_ROSTERS
from solvers.search.search import Search
from solvers.search.weight_vectors import MAX_WEIGHT_RATIO

MAX_LINES = 2048
"""For each nurse."""
MAX_CELLS = 2_000_000
"""Of all the lines together."""
MAX_CHANGES = 8
"""A line that differs in more cells upsets cover too much to be worth scoring."""
MAX_EXPLORATIONS = 6
"""After each scalarisation."""
HASH_BASE, HASH_MODULUS = 1_000_003, 2**31 - 1


class LineTable(NamedTuple):
    """A hash table of each nurse's lines. A new line replaces the one in its slot."""

    lines: Cells
    """[nurse, slot, day]"""
    values: Floats
    """[nurse, slot, objective]: what the line charges, without cover."""
    used: Flags
    """[nurse, slot]"""
    counts: Ints
    """[resource]: scratch space."""
    own: Cells
    """[day]: scratch space."""


class ParetoLocalSearch:
    def __init__(self, search: Search) -> None:
        self._search, problem = search, search.problem
        slots = int(np.clip(MAX_CELLS // (problem.nurses * problem.days), 1, MAX_LINES))
        self._table = LineTable(
            lines=np.zeros((problem.nurses, slots, problem.days), np.int8),
            values=np.zeros((problem.nurses, slots, len(problem.weights))),
            used=np.zeros((problem.nurses, slots), bool),
            counts=new_counts(problem.graph),
            own=problem.new_roster()[0],
        )
        self._found = new_archive(2 * MAX_ROSTERS, problem.nurses, problem.days, problem.weights)
        self._visits: Counter[bytes] = Counter()
        # This finds nothing. It lets a second process compile the kernel while the first is busy.
        self._offer_neighbours(problem.new_roster(), problem.weights, np.empty((0, 1)))

    def remember(self, columns: Columns) -> None:
        _remember(self._search.problem.graph, columns, self._table)

    def explore(self) -> None:
        """Offer the neighbours of the cheapest new rosters, and of one that was explored before."""
        for _ in range(MAX_EXPLORATIONS):
            front, rosters = self._search.own_front()
            visits = np.array([self._visits[values.tobytes()] for values in front])
            row = np.lexsort((front @ self._search.problem.weights, visits))[0]
            self._visits[front[row].tobytes()] += 1
            self._offer_neighbours(rosters[row], front[row], front)
            if visits[row]:
                return

    def _offer_neighbours(self, roster: Cells, values: Floats, front: Floats) -> None:
        problem, found = self._search.problem, self._found
        # Only the values are needed, to tell what is new.
        found.values[: len(front)], found.size[0] = front, len(front)
        on_duty, scratch = problem.on_duty(roster), np.tile(values, (3, 1))
        _explore(problem.graph, problem.demands, self._table, roster, on_duty, scratch, found)
        self._search.offer_new(found)
        found.tags[:] = 0


@kernel
def _remember(graph: Graph, columns: Columns, table: LineTable) -> None:
    for nurse in range(len(columns.size)):
        for column in range(columns.size[nurse]):
            line, code = columns.lines[nurse, column], 0
            for value in line:
                code = (code * HASH_BASE + value + 1) % HASH_MODULUS
            slot = code % table.used.shape[1]
            if not table.used[nurse, slot] or _changes(line, table.lines[nurse, slot]):
                values = table.values[nurse, slot]
                _clear(values)
                table.used[nurse, slot] = add_line_values(graph, nurse, line, table.counts, values)
                copy_line(line, table.lines[nurse, slot])


@kernel
def _explore(
    graph: Graph,
    demands: Demands,
    table: LineTable,
    roster: Cells,
    on_duty: Ints,
    scratch: Floats,
    found: Archive,
) -> None:
    """Admit to `found`, with a tag, each roster that has one line from the table instead.

    `roster` and its `on_duty` are changed and then put back. Each row of `scratch` [3, objective]
    starts as its values.
    """
    before, rest, values, line = scratch[0], scratch[1], scratch[2], table.own
    add_variances(demands, on_duty, -1, rest)
    for nurse in range(len(roster)):
        copy_line(roster[nurse], line)
        _clear(values)
        add_line_values(graph, nurse, line, table.counts, values)
        for column in range(len(values)):
            rest[column] -= values[column]
        for slot in range(table.used.shape[1]):
            other = table.lines[nurse, slot]
            if table.used[nurse, slot] and 0 < _changes(line, other) <= MAX_CHANGES:
                _replace(demands, nurse, other, roster, on_duty, rest)
                for column in range(len(values)):
                    values[column] = rest[column] + table.values[nurse, slot, column]
                add_variances(demands, on_duty, 1, values)
                if _is_fair_trade(values, before, found.weights):
                    admit(found, values, roster, 1 + nurse)
        _replace(demands, nurse, line, roster, on_duty, rest)
        add_line_values(graph, nurse, line, table.counts, rest)


@inlined
def _is_fair_trade(values: Floats, before: Floats, weights: Floats) -> bool:
    """Whether what is gained could outweigh what is lost, under weights that a front may use."""
    total = 0.0
    for column in range(len(values)):
        rise = weights[column] * (values[column] - before[column])
        total += rise if rise > 0 else MAX_WEIGHT_RATIO * rise
    return total <= 0


@inlined
def _replace(
    demands: Demands, nurse: int, line: Cells, roster: Cells, on_duty: Ints, values: Floats
) -> None:
    """Write a line into the roster, and add to `values` the change in what its rows charge."""
    for day in range(len(line)):
        if line[day] != roster[nurse, day]:
            _count(demands, demands.rows[nurse, day, roster[nurse, day]], -1, on_duty, values)
            _count(demands, demands.rows[nurse, day, line[day]], 1, on_duty, values)
            roster[nurse, day] = line[day]


@inlined
def _count(demands: Demands, rows: Ints, sign: int, on_duty: Ints, values: Floats) -> None:
    for row in rows:
        if row == NONE:
            break
        charges, before = demands.kind_values[demands.kind[row]], on_duty[row]
        on_duty[row] += sign
        for column in range(len(values)):
            values[column] += charges[before + sign, column] - charges[before, column]


@inlined
def _changes(first: Cells, second: Cells) -> int:
    changes = 0
    for day in range(len(first)):
        changes += first[day] != second[day]
    return changes


@inlined
def _clear(values: Floats) -> None:
    for column in range(len(values)):
        values[column] = 0
