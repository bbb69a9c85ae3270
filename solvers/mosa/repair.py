"""Cover repair: small changes to single lines that remove surpluses and fill gaps."""

from collections.abc import Callable

import numpy as np

from solvers.kernels.archive import TOLERANCE
from solvers.kernels.cover import add_line, marginal_costs
from solvers.kernels.graph import Graph, Prices
from solvers.kernels.jit import Cells, Floats, Ints, kernel
from solvers.kernels.lines import line_cost, new_counts
from solvers.kernels.problem import Problem
from solvers.model.shifts import OFF

FURTHEST_MOVE = 35
"""In days. It keeps the work for one line in proportion on very long periods."""


def repair_cover(
    problem: Problem,
    prices: Prices,
    cover_costs: Floats,
    roster: Cells,
    has_time: Callable[[], bool],
    at_any_price: bool,
) -> None:
    """Change lines, keeping them legal, until no change brings cover nearer.

    Unless `at_any_price`, a change must also save more on cover than it adds to the line.
    """
    demands, cell_costs = problem.demands, problem.new_cell_costs()
    on_duty, counts = problem.on_duty(roster), new_counts(problem.graph)
    nurse = idle = 0
    while idle < problem.nurses and has_time():
        line = roster[nurse]
        add_line(demands, nurse, line, -1, on_duty)
        marginal_costs(demands, cover_costs, nurse, on_duty, cell_costs)
        changed = _repair_line(problem.graph, prices, nurse, cell_costs, line, counts, at_any_price)
        add_line(demands, nurse, line, 1, on_duty)
        nurse, idle = (nurse + 1) % problem.nurses, 0 if changed else idle + 1


@kernel
def _repair_line(
    graph: Graph,
    prices: Prices,
    nurse: int,
    cell_costs: Floats,
    line: Cells,
    counts: Ints,
    at_any_price: bool,
) -> bool:
    """Make the cheapest legal change that helps cover. False if there is none.

    A change gives a day a new value, and may also give it to the next day or clear another day.
    That adds or removes one shift or two in a row, or moves a shift to where it is short.
    """
    ceiling = np.inf if at_any_price else line_cost(graph, prices, nurse, line, counts) - TOLERANCE
    least, best = ceiling, (0, 0, 0, 0)
    for day in range(len(line)):
        for value in range(cell_costs.shape[1]):
            change = cell_costs[day, value] - cell_costs[day, line[day]]
            if change > -TOLERANCE:
                continue
            for other in range(max(0, day - FURTHEST_MOVE), min(len(line), day + FURTHEST_MOVE)):
                for others_value in (value, OFF):
                    if other == day:
                        both, allowed = change, others_value == value
                    else:
                        both = change + cell_costs[other, others_value]
                        both -= cell_costs[other, line[other]]
                        allowed = others_value == OFF or abs(other - day) == 1
                        allowed &= others_value != line[other]
                    if not allowed or both > -TOLERANCE:
                        continue
                    before = line[day], line[other]
                    line[day], line[other] = value, others_value
                    cost = both + line_cost(graph, prices, nurse, line, counts)
                    line[day], line[other] = before
                    if cost < least:
                        least, best = cost, (day, value, other, others_value)
    if least < ceiling:
        line[best[0]], line[best[2]] = best[1], best[3]
    return least < ceiling
