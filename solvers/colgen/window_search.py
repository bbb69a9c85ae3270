"""The search of a long period: it takes a window, solves it, and merges the result."""

import math
import time

import numpy as np

from solvers.colgen.bounds import run_sweeps
from solvers.colgen.decomposition import Block, Decomposition
from solvers.colgen.dive import dive
from solvers.colgen.lns import LargeNeighbourhoodSearch
from solvers.colgen.relaxation import Relaxation
from solvers.colgen.resource_limits import out_of_range, totals
from solvers.colgen.scalarisation import Scalarisation
from solvers.colgen.slicing import Paths, trace
from solvers.colgen.subproblem import Subproblem
from solvers.kernels.jit import Cells, Flags
from solvers.kernels.problem import Problem
from solvers.search.budget import Budget
from solvers.search.search import Search

LONG_PERIOD = 91
"""A period of more days than this, which is a quarter, is searched a window at a time."""
SWEEPS = 8
"""Before a dive. They are few because the duals start warm, and a slow dive goes on improving."""
FIXING_RATE = 0.025
BEAM_WIDTH = 2
"""The multipliers start near their best, and a wider beam adds nothing but time."""


def is_long(problem: Problem) -> bool:
    return problem.days > LONG_PERIOD


class WindowSearch:
    """Improves `roster`, so that it is feasible by the end of `budget`.

    `whole` is a relaxation of the whole period, which mends lines whose totals are out of range.
    """

    def __init__(
        self,
        search: Search,
        whole: Relaxation,
        scalarisation: Scalarisation,
        roster: Cells,
        budget: Budget,
        relaxing: bool = True,
    ) -> None:
        self._search, self._whole, self._budget = search, whole, budget
        self.decomposition = Decomposition(search, scalarisation, roster, relaxing)
        self._master_penalty: float | None = None
        self._windows = self._days_since_mending = 0
        self._began = time.monotonic()

    def step(self) -> Cells | None:
        """Solve one window. Returns a feasible roster, or None while there is too much to mend."""
        block = self.decomposition.next_block(self._windows_left)
        self.decomposition.merge(block, self._solve(block))
        self._windows += 1
        roster = self.decomposition.paths.roster.copy()
        infeasible = self._infeasible(self.decomposition.paths)
        if not infeasible.any():
            return roster
        if block.penalty < math.inf:
            return None
        # No more days of lines are mended than have been solved.
        self._days_since_mending += len(block.window)
        if infeasible.mean() * roster.shape[1] > self._days_since_mending:
            return None
        self._days_since_mending = 0
        return self._mended(roster, infeasible)

    @property
    def _windows_left(self) -> float:
        budget, left = self._budget, math.inf
        if self._windows:
            left = budget.seconds_left * self._windows / max(1e-6, time.monotonic() - self._began)
        return left if budget.iterations is None else min(left, budget.iterations - budget.spent)

    def _solve(self, block: Block) -> Cells:
        """Solve a window's relaxation and dive. Returns its old cells if they cost less."""
        subproblem = Subproblem(
            self._search.problem, self.decomposition.paths, block.window, block.limits
        )
        relaxation = self._warm_start(subproblem)
        run_sweeps(relaxation, SWEEPS)
        self.decomposition.duals[subproblem.rows] = relaxation.rows.dual[: len(subproblem.rows)]
        self._master_penalty = float(np.median(relaxation.rows.penalty))
        cells = dive(relaxation, self._search.generator, FIXING_RATE, math.inf)
        if cells is None:
            return subproblem.roster
        relaxation.free_all(cells)
        relaxation.best_responses(cells)
        values = np.array([subproblem.evaluate(each) for each in (cells, subproblem.roster)])
        new, old = relaxation.scalarisation.costs(values)
        return cells if new <= old else subproblem.roster

    def _warm_start(self, subproblem: Subproblem) -> Relaxation:
        """Set up a window's relaxation, with the duals and multipliers that others have found."""
        state = self.decomposition
        scalarisation = subproblem.restate(state.scalarisation)
        relaxation = Relaxation(self._search, subproblem, max(1, len(scalarisation.constraints)))
        relaxation.set_objective(scalarisation, subproblem.roster)
        # The charges on totals come in any size, and are no measure of what matters.
        relaxation.min_step = self._whole.granularity.min_step(state.scalarisation.weights)
        relaxation.beam_width = BEAM_WIDTH
        multipliers = np.take_along_axis(state.multipliers.values, subproblem.resources, axis=1)
        relaxation.pricing.work.table.multipliers[:] = multipliers
        relaxation.rows.dual[: len(subproblem.rows)] = state.duals[subproblem.rows]
        if self._master_penalty is not None:
            relaxation.rows.penalty[:] = self._master_penalty
        return relaxation

    def _infeasible(self, paths: Paths) -> Flags:
        graph = self._search.problem.graph
        return out_of_range(graph, totals(graph, paths))

    def _mended(self, roster: Cells, infeasible: Flags) -> Cells:
        """Give each infeasible line's nurse a best response, or else their incumbent's line."""
        self._whole.pricing.work.table.multipliers[:] = self.decomposition.multipliers.values
        self._whole.best_responses(roster, np.flatnonzero(infeasible))
        _, incumbent = self._search.own_best(self.decomposition.scalarisation.costs)
        still = self._infeasible(trace(self._search.problem.graph, roster))
        return np.where(still[:, None], incumbent, roster)


class WindowsAsNeighbourhoods(LargeNeighbourhoodSearch):
    """Large neighbourhood search with no root, whose every move solves a window as it stands."""

    def __init__(self, search: Search, relaxation: Relaxation, roster: Cells) -> None:
        super().__init__(search, relaxation, roster, root_solved=False)
        self._windows = WindowSearch(
            search, relaxation, relaxation.scalarisation, roster, search.budget, relaxing=False
        )

    def _move(self) -> None:
        self._consider(self._windows.step())
