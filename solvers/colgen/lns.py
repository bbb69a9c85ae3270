"""Large neighbourhood search under one scalarisation: free part of a roster, and dive on it."""

import math

import numpy as np

from solvers.colgen.dive import DIVE_PENALTY_FACTOR, dive, fix_cells
from solvers.colgen.neighbourhoods import Neighbourhood, all_neighbourhoods, windows_only
from solvers.colgen.relaxation import Relaxation
from solvers.kernels.jit import Cells, Flags, Floats
from solvers.search.search import Search

MIN_FIXING_RATE = 0.02
"""The fixing rate of a dive when there is time."""
FULL_DIVE_RATE = 0.05
SWEEPS_PER_NEIGHBOURHOOD = 6
DIVES_PER_CORE = 16
"""After so many dives with no new incumbent, the core is selected again to hold its lines."""
RESTART_AFTER = 100
"""Dives without a new incumbent before a restart."""
RESTART_FIXED_SHARE = 0.05
"""The share of cells that a restart fixes, from lines of the root solution picked at random."""
TIE = 1e-6
"""Costs within this share of the smallest step differ only by rounding."""
MEAN_SHIFT = 1.5
"""In shifts worked over the period."""
ACCEPTANCE_THRESHOLD = 0.002
"""A roster this much costlier than the incumbent may become the current one, to leave a plateau."""


class LargeNeighbourhoodSearch:
    """Improves `roster`, one dive at a time.

    `relaxation` must stand at its root solution, unless the ward is too large for that and
    `root_solved` is false.
    """

    def __init__(
        self, search: Search, relaxation: Relaxation, roster: Cells, root_solved: bool
    ) -> None:
        self._search, self._relaxation, self._root_solved = search, relaxation, root_solved
        self.root, self.root_value = relaxation.save(), relaxation.estimate if root_solved else 0.0
        self._shares = relaxation.cell_shares()
        self._neighbourhoods = all_neighbourhoods() if root_solved else windows_only(len(roster[0]))
        self._dived = self._restarted = False
        self.stale = 0
        """How many dives in a row have brought no new incumbent."""
        self.values = np.zeros(len(search.problem.weights))
        """The incumbent's."""
        self.roster, self.cost, self.incumbent_cost = roster, math.inf, math.inf
        self._consider(roster)

    def continue_from(self, neighbourhoods: list[Neighbourhood], *, afresh: bool) -> None:
        """Use neighbourhoods that are already sized. Only `afresh` begins with a whole dive."""
        if self._root_solved:
            self._neighbourhoods, self._dived = neighbourhoods, not afresh

    def step(self) -> None:
        """Make one dive. Until its first restart, it adopts better rosters from other threads."""
        values, roster = self._search.own_best(self._relaxation.scalarisation.costs)
        is_better = self._cost_of(values) < self.incumbent_cost - self._relaxation.min_step / 100
        if is_better and not self._restarted:
            self._consider(roster)
        self.stale += 1
        self._move()

    def _move(self) -> None:
        generator, relaxation = self._search.generator, self._relaxation
        if self._root_solved and relaxation.has_core and self.stale % DIVES_PER_CORE == 0:
            relaxation.restore(self.root)
            relaxation.free_all(self.roster)
            relaxation.select_core()
        if self._root_solved and not self._dived:
            self._dived = True
            self._dive_without_cutoff(np.ones(self.roster.shape, bool))
        elif self._root_solved and self.stale > RESTART_AFTER:
            self._restart()
        elif self._root_solved and generator.random() < FULL_DIVE_RATE:
            self._start_dive(np.ones(self.roster.shape, bool))
            self._consider(dive(relaxation, generator, self._fixing_rate(), self._cutoff))
        else:
            self._search_neighbourhood()

    def _search_neighbourhood(self) -> None:
        generator, relaxation = self._search.generator, self._relaxation
        neighbourhood = self._neighbourhoods[generator.integers(len(self._neighbourhoods))]
        agreement = np.take_along_axis(self._shares, self.roster[:, :, None].astype(int), 2)
        self._start_dive(neighbourhood.destroy(agreement[:, :, 0], neighbourhood.share, generator))
        estimate = self._optimise_neighbourhood()
        roster = None
        if estimate < self._cutoff:
            roster = dive(relaxation, generator, self._fixing_rate(), self._cutoff)
        if estimate > self.cost - relaxation.min_step / 2:
            neighbourhood.resize(too_easy=True)
        elif roster is None:
            neighbourhood.resize(too_easy=False)
        self._consider(roster)

    @property
    def _cutoff(self) -> float:
        """The most that a roster may cost and still be accepted."""
        slack = ACCEPTANCE_THRESHOLD * self._relaxation.at_stake(self.incumbent_cost)
        return self.incumbent_cost + slack + self._relaxation.min_step / 2

    def _fixing_rate(self) -> float:
        """Choose a rate at which a dive, of about 3 / rate sweeps, ends well within the time."""
        return float(np.clip(8 / (1 + self._relaxation.sweeps_left), MIN_FIXING_RATE, 0.5))

    def _start_dive(self, free: Flags) -> None:
        relaxation = self._relaxation
        if self._root_solved:
            relaxation.restore(self.root)
            relaxation.rows.penalty[:] *= DIVE_PENALTY_FACTOR
        if relaxation.has_variance:
            # A variance is exact only about the right mean, so try the means near the roster's.
            on_duty = relaxation.problem.on_duty(self.roster).astype(float)
            shift = round(self._search.generator.normal(0, MEAN_SHIFT))
            relaxation.centre_variances(on_duty + shift / relaxation.problem.days)
        free[relaxation.real_nurses :] = True
        relaxation.restrict(fix_cells(self.roster, ~free, self._shares.shape[2]), self.roster)

    def _restart(self) -> None:
        generator, columns = self._search.generator, self.root[1]
        picks = (columns.share * generator.random(columns.share.shape)).argmax(axis=1)
        self.roster = columns.lines[np.arange(len(picks)), picks]
        self.incumbent_cost, self._restarted = math.inf, True
        self._dive_without_cutoff(generator.random(self.roster.shape) > RESTART_FIXED_SHARE)

    def _dive_without_cutoff(self, free: Flags) -> None:
        """Dive to a roster at any cost, then let each nurse in turn improve on it."""
        relaxation = self._relaxation
        self._start_dive(free)
        relaxation.generate_columns()
        roster = dive(relaxation, self._search.generator, self._fixing_rate(), math.inf)
        self._consider(roster)
        if roster is not None:
            roster = roster.copy()
            relaxation.free_all(roster)
            relaxation.best_responses(roster)
            self._consider(roster)

    def _optimise_neighbourhood(self) -> float:
        relaxation = self._relaxation
        for sweep in range(SWEEPS_PER_NEIGHBOURHOOD * (1 if self._root_solved else 3)):
            estimate, gain = relaxation.generate_columns()
            if sweep >= 2 and gain < relaxation.min_step / 3:
                break
        return estimate

    def _cost_of(self, values: Floats) -> float:
        return float(self._relaxation.scalarisation.costs(values[None])[0])

    def _consider(self, roster: Cells | None) -> None:
        """Offer a roster to the search, and make it the current one if it is within the cutoff."""
        if roster is None:
            return
        roster = self._search.problem.restated.best_marked(roster)
        if (values := self._search.problem.evaluate(roster)) is None:
            return
        self._search.offer(roster)
        cost = self._cost_of(values)
        if cost <= self._cutoff:
            self.roster, self.cost = roster, cost
        if cost < self.incumbent_cost - TIE * self._relaxation.min_step:
            self.incumbent_cost, self.values, self.stale = cost, values, 0
