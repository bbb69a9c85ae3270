"""Looks for the cheapest roster under one weighting: a dive, then dives on parts of the result."""

import math

import numpy as np

from solvers.colgen.dive import dive, only
from solvers.colgen.neighbourhoods import all_neighbourhoods, windows_only
from solvers.colgen.relaxation import Relaxation
from solvers.kernels.jit import Cells, Flags, Floats
from solvers.search.search import Search

CAREFUL = 0.02
"""The haste of a dive when there is time."""
DIVE_STIFFNESS = 2.0
FRESH_DIVES = 0.05
SWEEPS_FOR_A_PART = 6
PATIENCE = 100
"""Dives without a better roster before the descent starts again somewhere else."""
SCATTER = 0.05
"""The share of cells that a new start takes from lines of the mix picked at random."""
DRIFT = 0.002
"""A roster this much dearer than the best may replace the current one, to get off a plateau."""


class Descent:
    """`relaxation` is at its root, or, if not `rooted`, the ward is too large to get it there."""

    def __init__(self, search: Search, relaxation: Relaxation, roster: Cells, rooted: bool) -> None:
        self._search, self._relaxation, self._rooted = search, relaxation, rooted
        self.root = relaxation.save()
        self._shares = relaxation.cell_shares()
        self._neighbourhoods = all_neighbourhoods() if rooted else windows_only(len(roster[0]))
        self._dived = self._on_its_own = False
        self._stale = 0
        self.roster, self.cost, self.best_cost = roster, math.inf, math.inf
        self._consider(roster)

    def step(self) -> None:
        """One dive. Until it starts again, a descent takes over what other threads do better."""
        generator, relaxation = self._search.generator, self._relaxation
        values, rosters = self._search.own_shortlist()
        costs = relaxation.goal.costs(values)
        if not self._on_its_own and costs.min() < self.best_cost - relaxation.least_step / 100:
            self._consider(rosters[costs.argmin()])
        self._stale += 1
        if self._rooted and not self._dived:
            self._dived = True
            self._dive_without_cutoff(np.ones(self.roster.shape, bool))
        elif self._rooted and self._stale > PATIENCE:
            self._start_again()
        elif self._rooted and generator.random() < FRESH_DIVES:
            self._start_dive(np.ones(self.roster.shape, bool))
            self._consider(dive(relaxation, generator, self._haste(), self._cutoff))
        else:
            self._solve_a_part()

    def _solve_a_part(self) -> None:
        generator, relaxation = self._search.generator, self._relaxation
        neighbourhood = self._neighbourhoods[generator.integers(len(self._neighbourhoods))]
        agreement = np.take_along_axis(self._shares, self.roster[:, :, None].astype(int), 2)
        self._start_dive(neighbourhood.choose(agreement[:, :, 0], neighbourhood.share, generator))
        estimate = self._settle_part()
        roster = None
        if estimate < self._cutoff:
            roster = dive(relaxation, generator, self._haste(), self._cutoff)
        if estimate > self.cost - relaxation.least_step / 2:
            neighbourhood.resize(too_easy=True)
        elif roster is None:
            neighbourhood.resize(too_easy=False)
        self._consider(roster)

    @property
    def _cutoff(self) -> float:
        """What a roster may cost and still be taken."""
        return self.best_cost * (1 + DRIFT) + self._relaxation.least_step / 2

    def _haste(self) -> float:
        """Enough for a dive to end well within the time: it takes about 6 / haste half sweeps."""
        return float(np.clip(8 / (1 + self._relaxation.sweeps_left), CAREFUL, 0.5))

    def _start_dive(self, free: Flags) -> None:
        relaxation = self._relaxation
        if self._rooted:
            relaxation.restore(self.root)
            relaxation.rows.stiffness[0] *= DIVE_STIFFNESS
        relaxation.restrict(only(self.roster, ~free, self._shares.shape[2]), self.roster)

    def _start_again(self) -> None:
        generator, columns = self._search.generator, self.root[1]
        picks = (columns.share * generator.random(columns.share.shape)).argmax(axis=1)
        self.roster = columns.lines[np.arange(len(picks)), picks]
        self.best_cost, self._on_its_own = math.inf, True
        self._dive_without_cutoff(generator.random(self.roster.shape) > SCATTER)

    def _dive_without_cutoff(self, free: Flags) -> None:
        """It may end on a roster that single nurses can improve, so they are given the chance."""
        relaxation = self._relaxation
        self._start_dive(free)
        relaxation.improve()
        roster = dive(relaxation, self._search.generator, self._haste(), math.inf)
        self._consider(roster)
        if roster is not None:
            roster = roster.copy()
            relaxation.free_all(roster)
            relaxation.respond(roster)
            self._consider(roster)

    def _settle_part(self) -> float:
        relaxation = self._relaxation
        for sweep in range(SWEEPS_FOR_A_PART * (1 if self._rooted else 3)):
            estimate, gain = relaxation.improve()
            if sweep >= 2 and gain < relaxation.least_step / 3:
                break
        return estimate

    def _consider(self, roster: Cells | None) -> None:
        values: Floats | None = None if roster is None else self._search.problem.evaluate(roster)
        if roster is None or values is None:
            return
        self._search.offer(roster)
        cost = float(self._relaxation.goal.costs(values[None])[0])
        if cost <= self._cutoff:
            self.roster, self.cost = roster, cost
        if cost < self.best_cost:
            self.best_cost, self._stale = cost, 0
