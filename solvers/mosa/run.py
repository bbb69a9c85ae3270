"""MOSA's runs: each builds a roster that meets the cover, and then anneals it."""

import math
from collections.abc import Callable

from solvers.errors import NoLegalLineError
from solvers.kernels.archive import admit, new_archive
from solvers.kernels.chance import new_dice
from solvers.kernels.cover import cover_costs
from solvers.kernels.graph import Prices, weigh
from solvers.kernels.jit import Cells, Floats
from solvers.lists.drawing import Drawer
from solvers.mosa.allocation import Allocation
from solvers.mosa.annealing import UNSEEN, Climate, anneal
from solvers.mosa.cooling import Cooling, smallest_price
from solvers.mosa.parameters import Parameters
from solvers.mosa.patterns import first_patterns, more_patterns
from solvers.mosa.repair import repair_cover
from solvers.mosa.schedule import load, new_schedule
from solvers.mosa.wheel import turn_wheel
from solvers.search.budget import BATCH_SECONDS, Budget
from solvers.search.search import Search

RUNS = {"best": 3, "front": 12}
SHORTEST_RUN_SECONDS = 1.0
WHEEL_SHARE, BUILDING_SHARE = 0.4, 0.6
"""How much of a run may have passed when the wheel must stop, and when repair must."""
ROUNDS = 20
"""Patterns are generated in this many rounds, with the wheel after each."""
MOST_LISTED_CELLS = 100_000_000
ARCHIVE_SIZE = 100
COUNTED_BATCH = 2000


def weighted(search: Search) -> None:
    Mosa(search, by_dominance=False).run()


def pareto(search: Search) -> None:
    Mosa(search, by_dominance=True).run()


class Mosa:
    def __init__(self, search: Search, by_dominance: bool) -> None:
        self._search, self._by_dominance = search, by_dominance
        self._parameters = search.parameters(Parameters)
        problem = search.problem
        room = max(1, MOST_LISTED_CELLS // (problem.nurses * problem.days))
        self._patterns = min(self._parameters.patterns, room)
        self._drawer = Drawer(problem, self._patterns, search.generator)
        self._schedule = new_schedule(problem)
        self._dice = new_dice(search.generator)

    def run(self) -> None:
        budget, weightings, roster = self._search.budget, self._search.weightings(), None
        while budget.running():
            weights, start, share = next(weightings), budget.progress, self._share_of_budget()
            prices = weigh(self._search.problem.graph, weights)
            try:
                roster = self._build(weights, prices, start, share)
            except NoLegalLineError:
                # Pricing is a heuristic on the tightest rules, and may miss a line it once found.
                if roster is None:
                    raise
            self._anneal(roster, weights, prices, start + share)

    def _share_of_budget(self) -> float:
        budget = self._search.budget
        share = 1 / (self._parameters.runs or RUNS[self._search.options.goal])
        if not self._parameters.runs:
            seconds = max(budget.elapsed + budget.seconds_left, SHORTEST_RUN_SECONDS)
            share = max(share, SHORTEST_RUN_SECONDS / seconds)
        left = 1 - budget.progress
        return left if left < 1.5 * share else share

    def _build(self, weights: Floats, prices: Prices, start: float, share: float) -> Cells:
        """Generate patterns, allocate them with the wheel, and repair the cover."""
        search, drawer, budget = self._search, self._drawer, self._search.budget

        def wheel_has_time() -> bool:
            return budget.running() and budget.progress < start + WHEEL_SHARE * share

        def repair_has_time() -> bool:
            return budget.running() and budget.progress < start + BUILDING_SHARE * share

        drawer.weigh(weights)
        allocation = Allocation(search.problem, drawer.lists, weights)
        first_patterns(drawer, allocation, search.generator, budget.check)
        search.offer(allocation.roster)
        for _ in range(ROUNDS):
            for nurse in search.generator.permutation(search.problem.nurses).tolist():
                if wheel_has_time():
                    more_patterns(drawer, allocation, nurse, max(1, self._patterns // ROUNDS))
            turn_wheel(allocation, self._parameters.mutation_rate, search.generator, wheel_has_time)
            search.offer(allocation.roster)
            if allocation.cover_cost == 0 or not wheel_has_time():
                break
        roster = allocation.roster
        costs = allocation.cover_costs
        repair_cover(search.problem, prices, costs, roster, repair_has_time, at_any_price=True)
        search.offer(roster)
        return roster

    def _anneal(self, roster: Cells, weights: Floats, prices: Prices, end: float) -> None:
        """Anneal until the budget's progress reaches `end`, repairing cover at each cooling."""
        search, schedule, parameters = self._search, self._schedule, self._parameters
        problem, budget = search.problem, search.budget
        graph, demands = problem.graph, problem.demands
        costs = cover_costs(demands, weights)
        archive = new_archive(ARCHIVE_SIZE, problem.nurses, problem.days, weights)
        smallest_rise = 1.0 if self._by_dominance else smallest_price(prices)
        cooling = Cooling(parameters.initial_temperature, parameters.cooling_rate, smallest_rise)
        start, last_step = budget.progress, -1
        for moves in budget.batches(COUNTED_BATCH if budget.iterations else 100):
            step = cooling.step_at((budget.progress - start) / max(end - start, 1e-9))
            if step > last_step:
                has_time = _for_a_moment(budget)
                repair_cover(problem, prices, costs, roster, has_time, at_any_price=False)
            load(graph, demands, schedule, roster)
            admit(archive, schedule.values, roster, UNSEEN)
            # The weighted sum would never leave the archive if it went back there so often.
            jumps = moves if self._by_dominance else min(moves, step - last_step)
            chance = parameters.replacement_rate * jumps / moves
            climate = Climate(self._by_dominance, cooling.temperature(step), chance)
            anneal(graph, prices, demands, schedule, archive, climate, self._dice, moves)
            search.offer_new(archive)
            if budget.progress >= end:
                return
            roster, last_step = schedule.roster, step


def _for_a_moment(budget: Budget) -> Callable[[], bool]:
    """Keeps repair from crowding out the swaps on a large ward, unless the run must repeat."""
    until = math.inf if budget.iterations else budget.elapsed + BATCH_SECONDS / 2
    return lambda: budget.running() and budget.elapsed < until
