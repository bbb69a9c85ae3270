"""Mends a line that the decoder could not make legal, such as one short of contracted hours."""

from functools import cached_property

import numpy as np

from solvers.errors import NoLegalLineError
from solvers.kernels.cover import cover_costs, marginal_costs
from solvers.kernels.graph import Prices, weigh
from solvers.kernels.jit import Cells, Floats, Ints
from solvers.kernels.pricing import Workspace, new_workspace
from solvers.kernels.problem import Problem
from solvers.model.shifts import OFF


class Mender:
    """Many wards need no mending, so nothing is prepared for pricing until it is first used."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._cover_costs: Floats = cover_costs(problem.demands, problem.weights)
        self._loyalty = max(1.0, np.abs(np.diff(self._cover_costs)[:, :1]).max(initial=0))
        """What keeping a decoded shift is worth: as much as filling an empty shift."""
        self._cell_costs = problem.new_cell_costs()
        self._last_mended: dict[int, Cells] = {}

    @cached_property
    def _pricing(self) -> tuple[Prices, Workspace]:
        pricer = self._problem.pricer
        return weigh(pricer.graph, self._problem.weights), new_workspace(pricer)

    def mend(self, nurse: int, on_duty: Ints, line: Cells) -> None:
        """Change `line` into the cheapest legal one, with a reward for each shift that it keeps."""
        problem, cell_costs = self._problem, self._cell_costs
        marginal_costs(problem.demands, self._cover_costs, nurse, on_duty, cell_costs)
        worked = np.flatnonzero(line != OFF)
        cell_costs[worked, line[worked]] -= self._loyalty
        try:
            problem.require_line(*self._pricing, nurse, cell_costs, line)
        except NoLegalLineError:
            # Pricing is a heuristic on the tightest rules, and may miss a line that it once found.
            if nurse not in self._last_mended:
                raise
            line[:] = self._last_mended[nurse]
        self._last_mended[nurse] = line.copy()
