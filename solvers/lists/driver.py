"""Runs a method on complete lists where a ward allows them, and on drawn lists elsewhere."""

import sys
from collections.abc import Iterator
from itertools import islice

from solvers.kernels.graph import weigh
from solvers.kernels.jit import Cells, Floats, Longs
from solvers.kernels.lines import new_counts
from solvers.lists.market import SWEEPS_FOR_A_LIST, Market
from solvers.lists.method import Method, Run
from solvers.lists.pace import Pace
from solvers.lists.store import LineLists, reprice, roster_of, slots_of
from solvers.lists.task import ROUNDING, Task, new_task, with_variances
from solvers.lists.tolls import find_tolls, restate
from solvers.lists.walk import complete_lists
from solvers.search.budget import BudgetSpentError
from solvers.search.search import Search

MOST_LINES_FOR_A_WEEK, MOST_LINES = 20_000, 1_000
"""In a complete list. Over a longer period, drawn lists soon do better."""
COUNTED_BATCH = 20


class Driver:
    def __init__(self, search: Search, method: Method) -> None:
        self._search, self._problem, self._budget = search, search.problem, search.budget
        self._method, self._parameters = method, method.parameters
        self._batches = self._budget.batches(COUNTED_BATCH if self._budget.iterations else 1)
        self._left_in_batch = 0
        self._helped_by = ""

    def run(self) -> None:
        """One run for each weighting, until the budget is spent."""
        weightings = islice(self._search.weightings(), self._parameters.runs)
        most = MOST_LINES_FOR_A_WEEK if self._problem.days <= 7 else MOST_LINES
        lists = complete_lists(self._problem, most, self._budget.check)
        if lists is None:
            # The drawing does most of the work, so every roster gives it the credit.
            self._helped_by = "drawing"
            self._run_on_drawn_lists(weightings)
        else:
            self._run_on_complete_lists(lists, weightings)

    def _run_on_complete_lists(self, lists: LineLists, weightings: Iterator[Floats]) -> None:
        problem = self._problem
        roster = roster_of(lists, self._search.generator.integers(lists.size))
        self._offer(roster)
        for run, weights in enumerate(weightings):
            pace = Pace(self._search, run)
            reprice(lists, problem.graph, weigh(problem.graph, weights), new_counts(problem.graph))
            on_duty = problem.on_duty(roster)
            task = with_variances(new_task(problem, lists, weights), problem, weights, on_duty)
            task = restate(task, *find_tolls(task, self._parameters.toll_steps, self._budget.check))
            roster = self._solve(task, sys.maxsize, pace)

    def _run_on_drawn_lists(self, weightings: Iterator[Floats]) -> None:
        market = Market(self._problem, self._search.generator, self._budget.check)
        lists = market.drawer.lists
        for run, weights in enumerate(weightings):
            market.drawer.weigh(weights)
            task = new_task(self._problem, lists, weights)
            if run == 0:
                market.open(task)
                self._offer(market.latest)
            pace, ripeness = Pace(self._search, run), 0.0
            while ripeness < 1:
                market.empty_lists()
                trials: list[Longs] = []
                while len(trials) < SWEEPS_FOR_A_LIST and ripeness < 1:
                    task = with_variances(task, self._problem, weights, market.on_duty)
                    ripeness = pace.next_sweep()
                    market.sweep(task, ripeness)
                    trials.append(slots_of(lists, market.latest))
                self._solve(restate(task, market.tolls, trials), self._parameters.round_iterations)

    def _solve(self, task: Task, most: int, pace: Pace | None = None) -> Cells:
        """Run the method for `most` iterations, to its stopping rule, or to the end of its turn."""
        run = Run(self._method, task)
        best, offered = run.best, run.best.cost[0]
        while most:
            self._left_in_batch = self._left_in_batch or next(self._batches, 0)
            if not self._left_in_batch:
                raise BudgetSpentError
            asked = min(most, self._left_in_batch)
            done = run.advance(asked)
            self._left_in_batch -= done
            most -= done
            if best.cost[0] < offered - ROUNDING:
                offered = best.cost[0]
                self._offer(roster_of(task.lists, best.choice))
            if done < asked or (pace and pace.share_spent >= 1):
                break
        return roster_of(task.lists, best.choice)

    def _offer(self, roster: Cells) -> None:
        self._search.offer(roster, self._helped_by)
        if (target := self._parameters.target_cost) is not None:
            values = self._problem.evaluate(roster)
            if values is not None and values @ self._problem.weights <= target + ROUNDING:
                raise BudgetSpentError
