"""The search for a Pareto front: many short searches, each under a scalarisation of its own."""

from collections.abc import Iterator

from solvers.colgen.bounds import prove_cut, prove_fewest_gaps, prove_objective, run_sweeps
from solvers.colgen.box_search import BoxSearch
from solvers.colgen.engine import COLD_SWEEPS, Engine
from solvers.colgen.enumeration import settle_by_enumeration
from solvers.colgen.lns import LargeNeighbourhoodSearch
from solvers.colgen.neighbourhoods import all_neighbourhoods
from solvers.colgen.pareto_local_search import ParetoLocalSearch
from solvers.colgen.scalariser import Move
from solvers.search.search import Search

WARM_SWEEPS = 7
PATIENCE, PATIENCE_FOR_THE_CHEAPEST = 3, 16
"""A scalarisation is left after so many dives in a row have not improved on its best roster."""
FRUITLESS_BEFORE_BOXES = 4
"""After so many scalarisations in a row have added nothing, the front may well be complete."""
ROSTERS_PER_FRUITLESS = 8
"""A larger front waits longer, by one scalarisation for each so many of its rosters."""
FRUITLESS_CUTS = 3
FIRST_SHARE = 0.5
"""Of the cells, for a neighbourhood. A small one seldom improves a roster of the front."""


class FrontSearch:
    def __init__(self, search: Search, engine: Engine) -> None:
        self._search, self._engine, self._relaxation = search, engine, engine.relaxation
        self._cut_credit = FRUITLESS_CUTS
        self._local_search = ParetoLocalSearch(search)
        self._local_search.remember(engine.relaxation.columns)

    def steps(self) -> Iterator[None]:
        """Find the front's ends, and then polish it, fill it in and try to prove it complete."""
        shared, engine = self._search.shared, self._engine
        boxes = BoxSearch(self._search, self._relaxation)
        neighbourhoods = all_neighbourhoods(FIRST_SHARE)
        if engine.is_mine(1):
            settle_by_enumeration(self._search)
        if not shared.limits:
            yield from self._ends()
            self._bound_each_objective()
        fruitless = 0
        while True:
            before = shared.improvements
            if (shared.limits or self._may_be_complete(fruitless)) and engine.can_afford_a_root:
                yield from boxes.attempt()
            move = engine.scalariser.next_move()
            lns = engine.search_under(engine.scalariser.for_move(move), WARM_SWEEPS)
            lns.continue_from(neighbourhoods, afresh=move is Move.JUMP)
            yield from self._dives(lns, PATIENCE)
            self._prove_efficient(lns)
            fruitless = fruitless + 1 if shared.improvements == before else 0

    def _may_be_complete(self, fruitless: int) -> bool:
        rosters = len(self._search.own_front()[0])
        return fruitless >= FRUITLESS_BEFORE_BOXES + rosters // ROSTERS_PER_FRUITLESS

    def _ends(self) -> Iterator[None]:
        """Search under the ward's own weights, and for each extreme point."""
        engine = self._engine
        if engine.is_mine(0):
            yield from self._dives(engine.search_own_weights(), PATIENCE_FOR_THE_CHEAPEST)
        for job, objective in enumerate(engine.scalariser.traded, 1):
            if engine.is_mine(job):
                lns = engine.search_under(engine.scalariser.extreme_point(objective), COLD_SWEEPS)
                yield from self._dives(lns, PATIENCE)

    def _bound_each_objective(self) -> None:
        search, engine = self._search, self._engine
        if engine.is_mine(1) and engine.can_afford_a_root:
            prove_fewest_gaps(search, self._relaxation)
        for objective in range(len(search.problem.ward.objectives)):
            if engine.is_mine(objective) and engine.can_afford_a_root:
                prove_objective(search, self._relaxation, objective)

    def _dives(self, lns: LargeNeighbourhoodSearch, patience: int) -> Iterator[None]:
        """Dive until so many in a row bring no new incumbent, and then explore with their lines."""
        self._local_search.remember(lns.root[1])
        while lns.stale < patience:
            lns.step()
            self._local_search.remember(self._relaxation.columns)
            yield
        self._local_search.explore()
        self._engine.warm_starts.add(lns.values, lns.root)

    def _prove_efficient(self, lns: LargeNeighbourhoodSearch) -> None:
        """Make a cut of a root that is near its best roster, for as long as such cuts prove any."""
        relaxation, shared = self._relaxation, self._search.shared
        is_near = lns.root_value > lns.incumbent_cost - relaxation.min_step
        if self._cut_credit and is_near and not shared.is_efficient(lns.values):
            relaxation.restore(lns.root)
            relaxation.free_all(lns.roster)
            run_sweeps(relaxation, WARM_SWEEPS)
            prove_cut(self._search, relaxation)
            self._cut_credit += 2 if shared.is_efficient(lns.values) else -1
