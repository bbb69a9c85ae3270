"""Prices nurses in turn: to find columns, to prove a bound, or to improve a roster."""

from typing import NamedTuple

import numpy as np

from solvers.colgen.goal import CAPS
from solvers.colgen.master import Columns, Rows, add_column, set_amounts, take_turn, worth
from solvers.kernels.cover import Demands, add_line, marginal_costs
from solvers.kernels.graph import Prices
from solvers.kernels.jit import Cells, Flags, Floats, Ints, Longs, inlined, kernel
from solvers.kernels.layers import NONE
from solvers.kernels.lines import copy_line, line_cost
from solvers.kernels.plan import Pricer
from solvers.kernels.pricing import Workspace, cheapest_line

WORTH_ADDING = 1e-6


class Pricing(NamedTuple):
    pricer: Pricer
    effect_amounts: Floats
    """[1 + cap, effect]: the cost, and the load on each cap."""
    count_amounts: Floats
    prices: Prices
    """The cost plus the price of those loads, for the nurse in hand."""
    amounts: Floats
    work: Workspace
    demands: Demands
    allowed: Flags
    """[nurse, day, value]"""
    cell_costs: Floats
    line: Cells


@kernel
def generate(
    pricing: Pricing, rows: Rows, columns: Columns, nurses: Longs, width: int, bounding: bool
) -> tuple[float, float]:
    """Add each nurse's cheapest line. Returns the sums of their gains and of their bounds.

    Prices respond to each nurse before the next is priced, so no two chase the same gap. When
    `bounding` they hold still, as the Lagrangian bound needs.
    """
    gain = bounds = 0.0
    prices = rows.dual if bounding else rows.price
    for nurse in nurses:
        _price_cells(pricing, prices, nurse)
        _price_rules(pricing, prices, nurse)
        least = np.inf
        for column in range(columns.size[nurse]):
            least = min(least, worth(prices, columns, nurse, column))
        cost, bound = _price(pricing, nurse, least - WORTH_ADDING, width)
        bounds += bound
        if cost < np.inf:
            gain += least - cost
            _measure(pricing, nurse, pricing.line)
            add_column(pricing.demands, rows, columns, nurse, pricing.line, pricing.amounts)
            if not bounding:
                take_turn(pricing.demands, rows, columns, nurse)
    return gain, bounds


@kernel
def respond(
    pricing: Pricing,
    rows: Rows,
    costs: Floats,
    roster: Cells,
    on_duty: Ints,
    nurses: Longs,
    width: int,
) -> float:
    """Give each nurse in turn the best line for what the others work. Returns the saving."""
    demands, saving = pricing.demands, 0.0
    for nurse in nurses:
        line = roster[nurse]
        add_line(demands, nurse, line, -1, on_duty)
        marginal_costs(demands, costs, nurse, on_duty, pricing.cell_costs)
        _price_rules(pricing, rows.dual, nurse)
        own = line_cost(pricing.pricer.graph, pricing.prices, nurse, line, pricing.work.counts)
        before = own + _cells_cost(pricing, line)
        cost, _ = _price(pricing, nurse, before - WORTH_ADDING, width)
        if cost < np.inf:
            saving += before - cost
            copy_line(pricing.line, line)
        add_line(demands, nurse, line, 1, on_duty)
    return saving


@kernel
def include(pricing: Pricing, rows: Rows, columns: Columns, roster: Cells) -> None:
    """Make sure that each line of `roster` is a column."""
    for nurse in range(len(roster)):
        line, known = roster[nurse], False
        for column in range(columns.size[nurse]):
            differing = 0
            for day in range(len(line)):
                differing += columns.lines[nurse, column, day] != line[day]
            known |= differing == 0
        if not known:
            _measure(pricing, nurse, line)
            add_column(pricing.demands, rows, columns, nurse, line, pricing.amounts)


@kernel
def recost(pricing: Pricing, columns: Columns) -> None:
    for nurse in range(len(columns.size)):
        for column in range(columns.size[nurse]):
            _measure(pricing, nurse, columns.lines[nurse, column])
            set_amounts(columns, nurse, column, pricing.amounts)


@kernel
def _measure(pricing: Pricing, nurse: int, line: Cells) -> None:
    graph, counts = pricing.pricer.graph, pricing.work.counts
    for which in range(1 + CAPS):
        prices = Prices(pricing.effect_amounts[which], pricing.count_amounts[which])
        pricing.amounts[which] = line_cost(graph, prices, nurse, line, counts)


@inlined
def _price_rules(pricing: Pricing, row_prices: Floats, nurse: int) -> None:
    graph, prices = pricing.pricer.graph, pricing.prices
    for effect in range(graph.first_effect[nurse], graph.first_effect[nurse + 1]):
        prices.effect[effect] = _priced(pricing.effect_amounts, effect, row_prices)
    for row in range(graph.first_count[nurse, 0], graph.first_count[nurse, -1] + 1):
        prices.final_count[row] = _priced(pricing.count_amounts, row, row_prices)


@inlined
def _priced(amounts: Floats, item: int, row_prices: Floats) -> float:
    total = amounts[0, item]
    for cap in range(CAPS):
        total += row_prices[cap - CAPS] * amounts[1 + cap, item]
    return float(total)


@inlined
def _price(pricing: Pricing, nurse: int, cutoff: float, width: int) -> tuple[float, float]:
    p = pricing
    return cheapest_line(p.pricer, p.prices, p.work, nurse, p.cell_costs, cutoff, width, p.line)


@inlined
def _price_cells(pricing: Pricing, prices: Floats, nurse: int) -> None:
    for day in range(pricing.cell_costs.shape[0]):
        for value in range(pricing.cell_costs.shape[1]):
            cost = 0.0 if pricing.allowed[nurse, day, value] else np.inf
            for row in pricing.demands.rows[nurse, day, value]:
                if row != NONE:
                    cost += prices[row]
            pricing.cell_costs[day, value] = cost


@inlined
def _cells_cost(pricing: Pricing, line: Cells) -> float:
    cost = 0.0
    for day in range(len(line)):
        cost += pricing.cell_costs[day, line[day]]
    return cost
