"""Cover as arrays. Each demand is a *row*, and `on_duty[row]` counts a roster's nurses on it."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from solvers.kernels.jit import Cells, Floats, Ints, inlined, kernel
from solvers.kernels.layers import NONE
from solvers.kernels.limits import band_values, value_columns
from solvers.lowering import Lowered
from solvers.rules.primitives import Band
from solvers.ward import Ward


class Demands(NamedTuple):
    rows: Ints
    """[nurse, day, value, k]: the rows that this cell counts towards, padded with NONE."""
    day: Ints
    """[row]"""
    members: Ints
    """[row]: how many nurses could count towards it."""
    minimum: Ints
    """[row]: the count under which there are gaps."""
    wanted: Ints
    """[row]: the count from which a variance measures the surplus."""
    kind: Ints
    """[row]: rows with the same bands share an index into `kind_values`."""
    kind_values: Floats
    """[kind, count, objective]"""
    spread: Ints
    """[row]: the variance that it is part of, or NONE."""
    spread_values: Floats
    """[spread, objective]: the charge for each unit of variance."""


def compile_demands(ward: Ward, lowered: Lowered) -> Demands:
    demands = list(lowered.demands)
    bands = [demand.bands for demand in demands]
    spread_of = [NONE] * len(demands)
    unclaimed = {id(demand): row for row, demand in enumerate(demands)}
    spread_values = np.zeros((len(lowered.spreads), value_columns(ward)))
    keys = [objective.key for objective in ward.objectives]
    for number, spread in enumerate(lowered.spreads):
        spread_values[number, keys.index(spread.charge.objective)] = spread.charge.weight
        for demand in spread.demands:
            if id(demand) in unclaimed:
                spread_of[unclaimed.pop(id(demand))] = number
            else:
                demands.append(demand)
                bands.append(())
                spread_of.append(number)

    shape = len(ward.nurses), ward.days, len(ward.any_value)
    used = np.zeros(shape, np.int32)
    members = {nurses: np.array(sorted(nurses), int) for nurses in {d.nurses for d in demands}}
    entries = []
    for row, demand in enumerate(demands):
        for value in ward.covering[demand.shift]:
            cells = members[demand.nurses], demand.day, value
            entries.append((*cells, used[cells], row))
            used[cells] += 1
        for nurse, value in ((nurse, value) for nurse, values in demand.also for value in values):
            cells = np.array([nurse]), demand.day, value
            entries.append((*cells, used[cells], row))
            used[cells] += 1
    rows = np.full((*shape, max(1, used.max())), NONE, np.int32)
    for nurses, day, value, position, row in entries:
        rows[nurses, day, value, position] = row

    kinds: dict[tuple[Band, ...], int] = {(): 0}
    kind = [kinds.setdefault(own, len(kinds)) for own in bands]
    counts = np.arange(len(ward.nurses) + 2, dtype=float)
    return Demands(
        rows=rows,
        day=np.array([demand.day for demand in demands], np.int32),
        members=np.array([len(demand.nurses) + len(demand.also) for demand in demands], np.int32),
        minimum=np.array(
            [d.minimum if b else 0 for d, b in zip(demands, bands, strict=True)], np.int32
        ),
        wanted=np.array([demand.wanted for demand in demands], np.int32),
        kind=np.array(kind, np.int32),
        kind_values=np.array([band_values(ward, own, counts) for own in kinds]),
        spread=np.array(spread_of, np.int32),
        spread_values=spread_values,
    )


def cover_costs(demands: Demands, weights: Floats, on_duty: Ints | Floats | None = None) -> Floats:
    """Weigh what cover charges, as a table [row, count] that is convex in the count.

    A variance is taken about the mean that it has in `on_duty`, so the costs are exact for any
    roster with that mean and too high for the others. With no `on_duty`, variances are left out.
    """
    costs: Floats = (demands.kind_values * weights).sum(axis=2)[demands.kind]
    if on_duty is not None:
        for spread, values in enumerate(demands.spread_values):
            rows = demands.spread == spread
            centres = demands.wanted[rows] + np.mean(on_duty[rows] - demands.wanted[rows])
            squares = (np.arange(costs.shape[1]) - centres[:, None]) ** 2
            costs[rows] += (values * weights).sum() * squares / rows.sum()
    return costs


def new_on_duty(demands: Demands) -> Ints:
    return np.zeros(len(demands.kind), np.int32)


@inlined
def add_cell(demands: Demands, nurse: int, day: int, value: int, sign: int, on_duty: Ints) -> None:
    for row in demands.rows[nurse, day, value]:
        if row == NONE:
            break
        on_duty[row] += sign


@inlined
def add_line(demands: Demands, nurse: int, line: Cells, sign: int, on_duty: Ints) -> None:
    """Count a line in `on_duty`, or with a `sign` of -1 take it out."""
    for day in range(len(line)):
        add_cell(demands, nurse, day, line[day], sign, on_duty)


@kernel
def count_on_duty(demands: Demands, roster: Cells, on_duty: Ints) -> None:
    for row in range(len(on_duty)):
        on_duty[row] = 0
    for nurse in range(len(roster)):
        add_line(demands, nurse, roster[nurse], 1, on_duty)


@inlined
def sum_over_rows(
    rows: Ints, amount: Callable[..., float], arguments: tuple[Any, ...], cells: Floats
) -> None:
    """Fill `cells` [day, value] with the sum of `amount(row, *arguments)` over each cell's rows."""
    for day in range(cells.shape[0]):
        for value in range(cells.shape[1]):
            total = 0.0
            for row in rows[day, value]:
                if row == NONE:
                    break
                total += amount(row, *arguments)
            cells[day, value] = total


@inlined
def sum_prices(rows: Ints, prices: Floats, cells: Floats) -> None:
    """Fill `cells` [day, value] with the sum of `prices` [row] over each cell's rows."""
    sum_over_rows(rows, _price_of, (prices,), cells)


@inlined
def _price_of(row: int, prices: Floats) -> float:
    return float(prices[row])


@inlined
def smoothed_price(
    slopes: Floats, dual: float, penalty: float, load: float, point: int
) -> tuple[int, float]:
    """Price one row in an augmented Lagrangian. Returns a breakpoint and the price.

        price = dual + penalty * (load - k),  for the k that minimises
        cost(k) + dual * (load - k) + penalty / 2 * (load - k) ** 2

    The cost is convex, with `slopes` [count] from each count to the next, and linear beyond its
    ends. The search for k walks from the breakpoint `point`, so a near one makes it quick.
    """
    last, price = len(slopes) - 1, dual + penalty * (load - point)
    while point <= last and price - penalty > slopes[point]:
        point, price = point + 1, price - penalty
    while point > 0 and price + penalty < slopes[point - 1]:
        point, price = point - 1, price + penalty
    return point, min(max(price, slopes[max(point - 1, 0)]), slopes[min(point, last)])


@kernel
def marginal_costs(
    demands: Demands, costs: Floats, nurse: int, on_duty: Ints, cell_costs: Floats
) -> None:
    """Fill `cell_costs` [day, value] with the change in cover cost if the nurse works each cell.

    The nurse must not be counted in `on_duty`.
    """
    sum_over_rows(demands.rows[nurse], _one_more, (costs, on_duty), cell_costs)


@inlined
def _one_more(row: int, costs: Floats, on_duty: Ints) -> float:
    return float(costs[row, on_duty[row] + 1] - costs[row, on_duty[row]])


@kernel
def add_cover_values(demands: Demands, on_duty: Ints, values: Floats) -> None:
    """Add what cover and the variances charge to each objective."""
    for column in range(len(values)):
        total = 0.0
        for row in range(len(on_duty)):
            total += demands.kind_values[demands.kind[row], on_duty[row], column]
        values[column] += total
    add_variances(demands, on_duty, 1, values)


@inlined
def add_variances(demands: Demands, on_duty: Ints, sign: int, values: Floats) -> None:
    """Add what the variances charge to each objective, or with a `sign` of -1 take it off."""
    for spread in range(len(demands.spread_values)):
        size = sums = squares = 0
        for row in range(len(on_duty)):
            if demands.spread[row] == spread:
                surplus = on_duty[row] - demands.wanted[row]
                size, sums, squares = size + 1, sums + surplus, squares + surplus * surplus
        variance = (size * squares - sums * sums) / (size * size)
        for column in range(len(values)):
            values[column] += sign * demands.spread_values[spread, column] * variance
