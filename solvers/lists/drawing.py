"""Fills lists with cheap legal lines, for nurses who have too many to list them all."""

import numpy as np

from solvers.kernels.chance import new_dice
from solvers.kernels.graph import weigh
from solvers.kernels.jit import Cells, Floats
from solvers.kernels.lines import line_cost
from solvers.kernels.pricing import cheapest_line, draw_line, new_workspace
from solvers.kernels.problem import Problem
from solvers.lists.store import enlist, new_lists, reprice

BEAM_WIDTH = 8


class Drawer:
    """One thread's lists, and its means of adding to them."""

    def __init__(self, problem: Problem, capacity: int, generator: np.random.Generator) -> None:
        self.lists = new_lists(problem, capacity)
        self._problem = problem
        self._pricer = problem.pricer
        self._work = new_workspace(self._pricer)
        self._dice = new_dice(generator)
        self._line = np.zeros(problem.days, np.int8)
        self.weigh(problem.weights)

    def weigh(self, weights: Floats) -> None:
        """Cost the lines in the lists, and those to come, by another weighting."""
        self._prices = weigh(self._pricer.graph, weights)
        reprice(self.lists, self._pricer.graph, self._prices, self._work.counts)

    def begin(self, nurse: int, cell_costs: Floats) -> Cells:
        """Make the nurse's cheapest line the whole list, or raise `NoLegalLineError`."""
        self._problem.require_line(self._prices, self._work, nurse, cell_costs, self._line)
        self.lists.size[nurse] = 0
        return self._enlist_line(nurse)

    def add_cheapest(self, nurse: int, cell_costs: Floats) -> Cells | None:
        """Add the cheapest line that a quick look finds. Infinite costs forbid their cells."""
        pricing = self._pricer, self._prices, self._work, nurse
        cost, _ = cheapest_line(*pricing, cell_costs, np.inf, BEAM_WIDTH, self._line)
        return self._enlist_line(nurse) if cost < np.inf else None

    def add_near(self, nurse: int, draws: int, noise: float) -> None:
        """Add random lines whose every day is within `noise` of the cheapest choice.

        They come from the table of the last `begin` or `add_cheapest`, which must be this nurse's.
        """
        pricing = self._pricer, self._prices, self._work, nurse
        for _ in range(draws):
            cost = draw_line(*pricing, noise, self._dice, self._line)
            if cost < np.inf:
                enlist(self.lists, nurse, self._line, cost)

    def keep_only(self, nurse: int, slot: int) -> None:
        """Empty the nurse's list but for one line, which moves to slot 0."""
        lines, costs, size = self.lists
        lines[nurse, 0], costs[nurse, 0], size[nurse] = lines[nurse, slot], costs[nurse, slot], 1

    def _enlist_line(self, nurse: int) -> Cells:
        cost = line_cost(self._pricer.graph, self._prices, nurse, self._line, self._work.counts)
        enlist(self.lists, nurse, self._line, cost)
        return self._line.copy()
