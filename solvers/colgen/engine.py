"""What a thread needs for either goal: a first roster, and roots to dive from."""

import numpy as np

from solvers.colgen.bounds import prove_cost, run_sweeps, solve_root
from solvers.colgen.lns import LargeNeighbourhoodSearch
from solvers.colgen.long_period import Handover
from solvers.colgen.relaxation import Relaxation
from solvers.colgen.scalarisation import Scalarisation
from solvers.colgen.scalariser import Scalariser
from solvers.colgen.warm_starts import WarmStarts
from solvers.colgen.window_search import WindowsAsNeighbourhoods, is_long
from solvers.kernels.archive import TOLERANCE
from solvers.kernels.jit import Cells
from solvers.search.search import Search

ROOT_SWEEPS = 160
ROOT_SHARE = 0.4
"""The most of the time left that a root may take."""
MIN_ROOT_SWEEPS = 16
COLD_SWEEPS = 20
"""For a root with no earlier one to start from."""


class Engine:
    """Offers a first roster as it is made, unless windows of a long period hand one over."""

    def __init__(self, search: Search, handover: Handover | None = None) -> None:
        self._search = search
        # A front may cap each objective of the lines, and either goal may have a floor on requests.
        caps = search.shared.granularity.of_lines[:-1].sum() * (search.options.goal == "front")
        self.relaxation = Relaxation(search, constraints=1 + int(caps))
        self.scalariser, self.warm_starts = Scalariser(search), WarmStarts()
        self.own = Scalarisation(search.problem.weights)
        self._roster, self._roots_converge = handover or (self.relaxation.first_roster(), True)
        search.offer(self._roster)
        self._best_responses()

    def is_mine(self, job: int) -> bool:
        """Whether this thread does a numbered job, which one thread alone should."""
        return job % self._search.options.threads == self._search.thread

    @property
    def can_afford_a_root(self) -> bool:
        return self._roots_converge and self.affordable(MIN_ROOT_SWEEPS) == MIN_ROOT_SWEEPS

    def affordable(self, sweeps: int) -> int:
        return int(min(sweeps, ROOT_SHARE * self.relaxation.sweeps_left))

    def search_own_weights(self) -> LargeNeighbourhoodSearch:
        """Solve the root under the ward's own weights, for a bound, and then add any floor."""
        if root_solved := self.can_afford_a_root:
            prove_cost(self._search, solve_root(self.relaxation, self.affordable(ROOT_SWEEPS)))
        if (with_floor := self.scalariser.with_floor(self.own.weights)).constraints:
            return self.search_under(with_floor, ROOT_SWEEPS // 3)
        return self._search_from(self._roster, root_solved)

    def search_under(self, scalarisation: Scalarisation, sweeps: int) -> LargeNeighbourhoodSearch:
        """Start a search under another scalarisation, from the nearest root and roster."""
        relaxation, (values, roster) = self.relaxation, self._search.own_best(scalarisation.costs)
        spans = np.ptp(self._search.own_front()[0], axis=0) + TOLERANCE
        if nearest := self.warm_starts.nearest(values, spans):
            relaxation.restore(nearest)
        else:
            sweeps = max(sweeps, COLD_SWEEPS)
        relaxation.set_objective(scalarisation, roster, warm=nearest is not None)
        if root_solved := self.can_afford_a_root:
            run_sweeps(relaxation, self.affordable(sweeps))
        return self._search_from(roster, root_solved)

    def _search_from(self, roster: Cells, root_solved: bool) -> LargeNeighbourhoodSearch:
        """Search by dives on the whole period, or by windows if it is long and has no root."""
        if is_long(self._search.problem) and not root_solved:
            return WindowsAsNeighbourhoods(self._search, self.relaxation, roster)
        return LargeNeighbourhoodSearch(self._search, self.relaxation, roster, root_solved)

    def _best_responses(self) -> None:
        """Improve the first roster by best responses: one round, or more if no root is affordable.

        They are quick but soon stall. A round also times pricing, by which later effort is planned.
        """
        self.relaxation.set_objective(self.own, self._roster)
        first = self.relaxation.best_responses(self._roster)
        self._search.offer(self._roster)
        while not self.can_afford_a_root:
            saving = self.relaxation.best_responses(self._roster)
            self._search.offer(self._roster)
            if saving <= first / 50:
                break
