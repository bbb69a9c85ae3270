"""Scores a whole roster."""

from solvers.kernels.cover import Demands, add_cover_values, count_on_duty
from solvers.kernels.graph import Graph
from solvers.kernels.jit import Cells, Floats, Ints, inlined, kernel
from solvers.kernels.lines import add_line_values, copy_line


@kernel
def roster_values(
    graph: Graph, demands: Demands, roster: Cells, counts: Ints, on_duty: Ints, values: Floats
) -> bool:
    """Fill `values` and `on_duty`. False if the roster is illegal."""
    for column in range(len(values)):
        values[column] = 0
    for nurse in range(len(roster)):
        if not add_line_values(graph, nurse, roster[nurse], counts, values):
            return False
    count_on_duty(demands, roster, on_duty)
    add_cover_values(demands, on_duty, values)
    return True


@inlined
def copy_roster(source: Cells, target: Cells) -> None:
    for nurse in range(len(source)):
        copy_line(source[nurse], target[nurse])
