"""The master problem: a mix of whole lines for each nurse, against convex costs of cover.

It is a linear programme, solved by the method of multipliers. Each row's cost is smoothed about a
dual price, nurses take turns to shift weight from their dearest line to their cheapest, and then
the prices move. Unlike the simplex method this does not stall, and it starts warm from any change.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.colgen.goal import CAPS, Cap
from solvers.kernels.cover import Demands
from solvers.kernels.jit import Cells, Flags, Floats, Ints, Longs, inlined, kernel
from solvers.kernels.layers import NONE
from solvers.kernels.lines import copy_line

COLUMNS = 40
STEPS_IN_A_TURN = 3
NEGLIGIBLE = 1e-9


class Rows(NamedTuple):
    """One for each demand, and then one for each cap, whose load is 1 when the cap is just met."""

    costs: Floats
    """[row, count]"""
    slopes: Floats
    """[row, count]: the cost of the step up to that count."""
    dual: Floats
    load: Floats
    """How many nurses the mix puts on the row."""
    price: Floats
    """The slope of the smoothed cost at that load."""
    corner: Ints
    """The whole count that the load is drawn to."""
    unloaded: Floats
    """The load with no lines at all."""
    stiffness: Floats
    """[1]: how far a price moves for each nurse of load."""


class Columns(NamedTuple):
    lines: Cells
    """[nurse, column, day]"""
    cost: Floats
    capped: Floats
    """[nurse, column, cap]: the load that it puts on each cap's row."""
    share: Floats
    rows: Ints
    """[nurse, column, k]: the rows that the line counts towards."""
    row_count: Ints
    size: Ints
    """[nurse]"""


def new_rows(cover_costs: Floats, caps: Sequence[Cap], stiffness: float) -> Rows:
    costs = np.vstack([cover_costs, np.zeros((CAPS, cover_costs.shape[1]))])
    dual, load, price, unloaded = np.zeros((4, len(costs)))
    for row, cap in enumerate(caps, len(cover_costs)):
        costs[row] = cap.penalty * np.maximum(0, np.arange(costs.shape[1]) - 1)
        unloaded[row] = 1 - cap.most / cap.step
    corner = np.zeros(len(costs), np.int32)
    return Rows(costs, slopes_of(costs), dual, load, price, corner, unloaded, np.array([stiffness]))


def slopes_of(costs: Floats) -> Floats:
    """Linear beyond both ends, which keeps every price finite."""
    steps = np.diff(costs, axis=1)
    return np.ascontiguousarray(np.hstack([steps[:, :1], steps, steps[:, -1:]]))


def new_columns(demands: Demands) -> Columns:
    nurses, days, _, depth = demands.rows.shape
    return Columns(
        lines=np.zeros((nurses, COLUMNS, days), np.int8),
        cost=np.zeros((nurses, COLUMNS)),
        capped=np.zeros((nurses, COLUMNS, CAPS)),
        share=np.zeros((nurses, COLUMNS)),
        rows=np.zeros((nurses, COLUMNS, days * depth), np.int32),
        row_count=np.zeros((nurses, COLUMNS), np.int32),
        size=np.zeros(nurses, np.int32),
    )


@inlined
def reprice(rows: Rows, row: int) -> None:
    stiffness, corner = rows.stiffness[0], rows.corner[row]
    price = rows.dual[row] + stiffness * (rows.load[row] - corner)
    while corner < rows.costs.shape[1] - 1 and price - stiffness > rows.slopes[row, corner + 1]:
        corner, price = corner + 1, price - stiffness
    while corner > 0 and price + stiffness < rows.slopes[row, corner]:
        corner, price = corner - 1, price + stiffness
    rows.corner[row] = corner
    rows.price[row] = min(max(price, rows.slopes[row, corner]), rows.slopes[row, corner + 1])


@kernel
def recount(rows: Rows, columns: Columns) -> None:
    """Work the loads and prices out afresh from the shares."""
    for row in range(len(rows.load)):
        rows.load[row] = rows.unloaded[row]
    for nurse in range(len(columns.size)):
        for column in range(columns.size[nurse]):
            if columns.share[nurse, column] > 0:
                for row in columns.rows[nurse, column, : columns.row_count[nurse, column]]:
                    rows.load[row] += columns.share[nurse, column]
                for cap in range(CAPS):
                    capped = columns.capped[nurse, column, cap]
                    rows.load[cap - CAPS] += columns.share[nurse, column] * capped
    for row in range(len(rows.load)):
        reprice(rows, row)


@inlined
def worth(prices: Floats, columns: Columns, nurse: int, column: int) -> float:
    total = columns.cost[nurse, column]
    for cap in range(CAPS):
        total += prices[cap - CAPS] * columns.capped[nurse, column, cap]
    for k in range(columns.row_count[nurse, column]):
        total += prices[np.uint32(columns.rows[nurse, column, k])]
    return float(total)


@kernel
def add_column(
    demands: Demands, rows: Rows, columns: Columns, nurse: int, line: Cells, amounts: Floats
) -> None:
    """`amounts` are its cost and its load on each cap.

    A nurse's first column takes the whole share. In a full pool, the least useful makes way.
    """
    column = int(np.int64(columns.size[nurse]))
    if column < COLUMNS:
        columns.size[nurse] += 1
        columns.share[nurse, column] = column == 0
    else:
        column, dearest = 0, -np.inf
        for other in range(COLUMNS):
            share, least = columns.share[nurse, other], columns.share[nurse, column]
            if share <= least:
                dearness = worth(rows.price, columns, nurse, other)
                if share < least or dearness > dearest:
                    column, dearest = other, dearness
        _load(rows, columns, nurse, column, -columns.share[nurse, column])
    copy_line(line, columns.lines[nurse, column])
    set_amounts(columns, nurse, column, amounts)
    size = 0
    for day in range(len(line)):
        for row in demands.rows[nurse, day, line[day]]:
            if row != NONE:
                columns.rows[nurse, column, size] = row
                size += 1
    columns.row_count[nurse, column] = size
    _load(rows, columns, nurse, column, columns.share[nurse, column])


@inlined
def set_amounts(columns: Columns, nurse: int, column: int, amounts: Floats) -> None:
    columns.cost[nurse, column] = amounts[0]
    for cap in range(CAPS):
        columns.capped[nurse, column, cap] = amounts[1 + cap]


@inlined
def _load(rows: Rows, columns: Columns, nurse: int, column: int, share: float) -> None:
    if share:
        _load_rows(rows, columns.rows[nurse, column, : columns.row_count[nurse, column]], share)
        _load_caps(rows, columns.capped[nurse, column], share)


@kernel
def take_turn(demands: Demands, rows: Rows, columns: Columns, nurse: int) -> None:
    """Shift share from the nurse's dearest lines in use to the cheapest (pairwise Frank-Wolfe)."""
    share, lines, capped = columns.share[nurse], columns.lines[nurse], columns.capped[nurse]
    for step in range(STEPS_IN_A_TURN):
        cheapest, dearest, least, most = 0, 0, np.inf, -np.inf
        for column in range(columns.size[nurse]):
            if step == 0 or share[column] > 0:
                cost = worth(rows.price, columns, nurse, column)
                if cost < least:
                    cheapest, least = column, cost
                if cost > most and share[column] > 0:
                    dearest, most = column, cost
        if most - least < NEGLIGIBLE:
            return
        differing = 0.0
        for cap in range(CAPS):
            differing += (capped[cheapest, cap] - capped[dearest, cap]) ** 2
        for day in range(lines.shape[1]):
            if lines[cheapest, day] != lines[dearest, day]:
                for k in range(demands.rows.shape[3]):
                    differing += demands.rows[nurse, day, lines[cheapest, day], k] != NONE
                    differing += demands.rows[nurse, day, lines[dearest, day], k] != NONE
        moved = min(share[dearest], (most - least) / (rows.stiffness[0] * differing + NEGLIGIBLE))
        share[dearest] -= moved
        share[cheapest] += moved
        _load_caps(rows, capped[cheapest], moved)
        _load_caps(rows, capped[dearest], -moved)
        for day in range(lines.shape[1]):
            if lines[cheapest, day] != lines[dearest, day]:
                _load_rows(rows, demands.rows[nurse, day, lines[cheapest, day]], moved)
                _load_rows(rows, demands.rows[nurse, day, lines[dearest, day]], -moved)


@inlined
def _load_rows(rows: Rows, some: Ints, share: float) -> None:
    for row in some:
        if row != NONE:
            rows.load[row] += share
            reprice(rows, row)


@inlined
def _load_caps(rows: Rows, capped: Floats, share: float) -> None:
    for cap in range(CAPS):
        if capped[cap]:
            rows.load[cap - CAPS] += share * capped[cap]
            reprice(rows, len(rows.load) - CAPS + cap)


@kernel
def settle(
    demands: Demands, rows: Rows, columns: Columns, nurses: Longs, rounds: int, pace: float
) -> None:
    """Improve the mix of the columns at hand. After each round the duals move `pace` of the way."""
    for _ in range(rounds):
        for nurse in nurses:
            if columns.size[nurse] > 1:
                take_turn(demands, rows, columns, nurse)
        for row in range(len(rows.dual)):
            rows.dual[row] += pace * (rows.price[row] - rows.dual[row])
            reprice(rows, row)


@kernel
def estimate(rows: Rows, columns: Columns) -> float:
    """The smoothed cost of the mix. It tends to the programme's value, but it is not a bound."""
    total = 0.0
    for nurse in range(len(columns.size)):
        for column in range(columns.size[nurse]):
            total += columns.cost[nurse, column] * columns.share[nurse, column]
    for row in range(len(rows.dual)):
        corner, price = rows.corner[row], rows.price[row]
        total += rows.costs[row, corner] + price * (rows.load[row] - corner)
        total -= (price - rows.dual[row]) ** 2 / (2 * rows.stiffness[0])
    return total


@kernel
def cell_shares(columns: Columns, shares: Floats) -> None:
    """[nurse, day, value]: how much of the mix holds that value. `shares` starts at zero."""
    for nurse in range(len(columns.size)):
        for column in range(columns.size[nurse]):
            if columns.share[nurse, column] > 0:
                for day, value in enumerate(columns.lines[nurse, column]):
                    shares[nurse, day, value] += columns.share[nurse, column]


@kernel
def drop_barred(columns: Columns, allowed: Flags) -> None:
    """Keep the columns whose cells are all allowed, and give them the share of the others."""
    for nurse in range(len(columns.size)):
        kept, total = 0, 0.0
        for column in range(columns.size[nurse]):
            fits = True
            for day, value in enumerate(columns.lines[nurse, column]):
                fits &= allowed[nurse, day, value]
            if fits:
                _move_column(columns, nurse, column, kept)
                kept, total = kept + 1, total + columns.share[nurse, column]
        columns.size[nurse] = kept
        for column in range(kept):
            share = columns.share[nurse, column]
            columns.share[nurse, column] = share / total if total > 0 else column == 0


@inlined
def _move_column(columns: Columns, nurse: int, source: int, target: int) -> None:
    if source != target:
        copy_line(columns.lines[nurse, source], columns.lines[nurse, target])
        columns.cost[nurse, target] = columns.cost[nurse, source]
        for cap in range(CAPS):
            columns.capped[nurse, target, cap] = columns.capped[nurse, source, cap]
        columns.share[nurse, target] = columns.share[nurse, source]
        columns.row_count[nurse, target] = columns.row_count[nurse, source]
        for k in range(columns.row_count[nurse, source]):
            columns.rows[nurse, target, k] = columns.rows[nurse, source, k]


@kernel
def most_typical(columns: Columns, shares: Floats, roster: Cells, support: Floats) -> None:
    """For each nurse the line that agrees most with the mix, and the share of each of its cells."""
    for nurse in range(len(columns.size)):
        typical, most = 0, -1.0
        for column in range(columns.size[nurse]):
            agreement = 0.0
            for day, value in enumerate(columns.lines[nurse, column]):
                agreement += shares[nurse, day, value]
            if agreement > most:
                typical, most = column, agreement
        for day, value in enumerate(columns.lines[nurse, typical]):
            roster[nurse, day], support[nurse, day] = value, shares[nurse, day, value]
