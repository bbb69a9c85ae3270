"""The master problem under one weighting, with the pricing that feeds it."""

import copy
import time
from collections.abc import Iterator

import numpy as np

from solvers.colgen import master, sweeps
from solvers.colgen.goal import CAPS, Goal
from solvers.colgen.grain import Grain
from solvers.colgen.master import Columns, Rows
from solvers.kernels.cover import add_line, cover_costs, marginal_costs, new_on_duty
from solvers.kernels.graph import weigh
from solvers.kernels.jit import Cells, Flags, Floats, Longs
from solvers.kernels.pricing import new_workspace
from solvers.search.search import Search

BEAM = 12
ROUNDS = 8
PACE = 0.2
STIFFNESS = 0.3
"""As a share of the typical dual price."""
CALL_SECONDS = 0.1

State = tuple[Rows, Columns]


class Relaxation:
    def __init__(self, search: Search) -> None:
        problem = self.problem = search.problem
        self._budget, self._generator = search.budget, search.generator
        self.goal = Goal(problem.weights)
        self.everyone: Longs = np.arange(problem.nurses)
        graph = problem.pricer.graph
        self.pricing = sweeps.Pricing(
            pricer=problem.pricer,
            effect_amounts=np.zeros((1 + CAPS, len(graph.effect_values))),
            count_amounts=np.zeros((1 + CAPS, len(graph.count_values))),
            prices=weigh(graph, problem.weights),
            amounts=np.zeros(1 + CAPS),
            work=new_workspace(problem.pricer),
            demands=problem.demands,
            allowed=np.ones((problem.nurses, problem.days, problem.values), bool),
            cell_costs=problem.new_cell_costs(),
            line=problem.new_roster()[0],
        )
        self.plain_costs = cover_costs(problem.demands, problem.weights)
        """Of cover, without the variances."""
        self.rows = master.new_rows(self.plain_costs, (), 1.0)
        self.columns = master.new_columns(problem.demands)
        self._free = self.everyone
        self.grain = Grain(problem)
        self.least_step = self.grain.least(problem.weights)
        self._seconds_for_a_nurse = CALL_SECONDS

    @property
    def sweeps_left(self) -> float:
        """About how often there is still time to price every nurse with no cell fixed."""
        return self._budget.seconds_left / (self._seconds_for_a_nurse * len(self.everyone))

    def first_roster(self) -> Cells:
        """Each nurse in turn takes the best line for the cover that is still missing."""
        problem, pricing = self.problem, self.pricing
        roster, on_duty = problem.new_roster(), new_on_duty(problem.demands)
        for nurse in self._generator.permutation(problem.nurses).tolist():
            self._budget.check()
            marginal_costs(problem.demands, self.plain_costs, nurse, on_duty, pricing.cell_costs)
            problem.require_line(
                pricing.prices, pricing.work, nurse, pricing.cell_costs, roster[nurse]
            )
            add_line(problem.demands, nurse, roster[nurse], 1, on_duty)
        return roster

    def aim(self, goal: Goal, roster: Cells, costs: Floats | None = None) -> None:
        """Keep the columns, at new costs. `costs` stands in for the weighted costs of cover."""
        self.goal, weights = goal, goal.weights
        measures = np.zeros((1 + CAPS, len(weights)))
        measures[0] = weights
        for measure, cap in zip(measures[1:], goal.caps, strict=False):
            measure[cap.column] = 1 / cap.step
        for which, measure in enumerate(measures):
            amounts = weigh(self.pricing.pricer.graph, measure)
            self.pricing.effect_amounts[which], self.pricing.count_amounts[which] = amounts
        self.pricing.work.togo.multipliers[:] = self.pricing.work.strides[:] = 0
        sweeps.recost(self.pricing, self.columns)
        self.plain_costs = cover_costs(self.problem.demands, weights) if costs is None else costs
        self.least_step = self.grain.least(weights)
        steepest = np.abs(np.diff(self.plain_costs[:, :2])).max(initial=0)
        self.rows = master.new_rows(
            self.plain_costs, goal.caps, max(self.least_step, STIFFNESS * steepest)
        )
        self.free_all(roster)
        self.retune()

    def retune(self) -> None:
        """Follow the size of the duals, and the mean that each variance has in the mix."""
        rows = self.rows
        if (self.problem.demands.spread_values @ self.goal.weights).any():
            cover = cover_costs(self.problem.demands, self.goal.weights, rows.load[:-CAPS])
            costs = np.vstack([cover, rows.costs[-CAPS:]])
            self.rows = rows = rows._replace(costs=costs, slopes=master.slopes_of(costs))
        typical = np.sqrt(np.mean(rows.dual**2))
        wanted = max(self.least_step, STIFFNESS * typical)
        rows.stiffness[0] *= (wanted / rows.stiffness[0]) ** 0.2
        master.recount(rows, self.columns)

    def free_all(self, roster: Cells) -> None:
        self.restrict(np.ones_like(self.pricing.allowed), roster)

    def restrict(self, allowed: Flags, roster: Cells) -> None:
        """Allow only these cells. `roster` keeps to them, and so gives every nurse a column."""
        self.pricing.allowed[:] = allowed
        self._free = np.flatnonzero((allowed.sum(axis=2) > 1).any(axis=1))
        master.drop_barred(self.columns, self.pricing.allowed)
        sweeps.include(self.pricing, self.rows, self.columns, roster)
        master.recount(self.rows, self.columns)

    def improve(self) -> tuple[float, float]:
        """One sweep of pricing. Returns the estimate, and how much the new columns promised."""
        nurses = self._generator.permutation(self._free)
        self._settle(nurses)
        gain = sum(
            sweeps.generate(self.pricing, self.rows, self.columns, some, BEAM, False)[0]
            for some in self._in_calls(nurses)
        )
        self._settle(nurses)
        return master.estimate(self.rows, self.columns), gain

    def line_bounds(self, width: int) -> float:
        """The sum over the nurses of what no line costs less than, at the dual prices."""
        return sum(
            sweeps.generate(self.pricing, self.rows, self.columns, some, width, True)[1]
            for some in self._in_calls(self.everyone)
        )

    def respond(self, roster: Cells) -> float:
        """One round of best responses on `roster`, with no cell fixed. Returns the saving."""
        on_duty = self.problem.on_duty(roster)
        costs = cover_costs(self.problem.demands, self.goal.weights, on_duty)
        return sum(
            sweeps.respond(self.pricing, self.rows, costs, roster, on_duty, some, BEAM)
            for some in self._in_calls(self._generator.permutation(self.everyone))
        )

    def cell_shares(self) -> Floats:
        shares = np.zeros(self.pricing.allowed.shape)
        master.cell_shares(self.columns, shares)
        return shares

    def rounded(self) -> tuple[Cells, Floats]:
        """The roster most like the mix, and the share of the mix that agrees with each cell."""
        roster = self.problem.new_roster()
        support = np.zeros(roster.shape)
        master.most_typical(self.columns, self.cell_shares(), roster, support)
        return roster, support

    def save(self) -> State:
        return _copied((self.rows, self.columns))

    def restore(self, state: State) -> None:
        self.rows, self.columns = _copied(state)

    def _settle(self, nurses: Longs) -> None:
        master.settle(self.problem.demands, self.rows, self.columns, nurses, ROUNDS, PACE)

    def _in_calls(self, nurses: Longs) -> Iterator[Longs]:
        """The nurses in runs short enough for the clock to be heeded between them."""
        began, size = time.monotonic(), 1 + int(CALL_SECONDS / self._seconds_for_a_nurse)
        for first in range(0, len(nurses), size):
            self._budget.check()
            yield nurses[first : first + size]
        if len(nurses) and self.pricing.allowed.all():
            self._seconds_for_a_nurse = max(1e-6, (time.monotonic() - began) / len(nurses))


def _copied(state: State) -> State:
    rows, _ = state
    # Costs and slopes are replaced but never changed, so they can be shared.
    return copy.deepcopy(state, {id(rows.costs): rows.costs, id(rows.slopes): rows.slopes})
