"""The search for the roster of least weighted cost: dives to find it, and a tree to prove it."""

from collections.abc import Iterator

from solvers.colgen.bounds import prove_cost, prove_fewest_gaps, run_sweeps, solve_root
from solvers.colgen.branching import BranchAndPrice
from solvers.colgen.engine import ROOT_SWEEPS, Engine
from solvers.colgen.lns import LargeNeighbourhoodSearch
from solvers.colgen.relaxation import Relaxation
from solvers.search.search import Search

DIVES_BETWEEN_BOUNDS = 20
DIVES_BEFORE_BRANCHING = 40
"""Dives find rosters sooner than a tree does, so it waits until so many have found no better."""
NARROW_TREE = 32
"""A tree with more open nodes than this is unlikely to close."""
NARROW_SHARE, WIDE_SHARE = 3.0, 0.15
"""The effort that one thread gives to branching, for each unit that it spent on fruitless dives."""


class CheapestSearch:
    def __init__(self, search: Search, engine: Engine) -> None:
        self._search, self._engine, self._relaxation = search, engine, engine.relaxation
        self._tree: BranchAndPrice | None = None
        self._branching_credit = 0.0

    def steps(self) -> Iterator[None]:
        """Minimise the weighted cost, and between dives raise the bound."""
        search, engine = self._search, self._engine
        lns, fruitless = engine.search_own_weights(), 0
        while True:
            effort, cost = self._relaxation.effort, self._least_cost
            for _ in range(DIVES_BETWEEN_BOUNDS):
                lns.step()
                yield
            if engine.is_mine(0) and self._can_raise_bound:
                self._tighten_bound(lns)
            fruitless = fruitless + DIVES_BETWEEN_BOUNDS if self._least_cost == cost else 0
            if engine.is_mine(1) and self._can_raise_bound and fruitless >= DIVES_BEFORE_BRANCHING:
                self._branch(lns, self._relaxation.effort - effort)
            if engine.is_mine(1) and search.shared.fewest_gaps is None and engine.can_afford_a_root:
                prove_fewest_gaps(search, Relaxation(search))

    @property
    def _can_raise_bound(self) -> bool:
        is_own = self._relaxation.scalarisation is self._engine.own
        return self._search.shared.bound is not None and is_own

    @property
    def _least_cost(self) -> float:
        return self._search.shared.least_cost(self._engine.own.costs)

    def _tighten_bound(self, lns: LargeNeighbourhoodSearch) -> None:
        """Work on the root again while its value is high enough to prove the incumbent optimal."""
        relaxation = self._relaxation
        relaxation.restore(lns.root)
        relaxation.free_all(lns.roster)
        target = self._least_cost - relaxation.min_step
        if run_sweeps(relaxation, 1) > target:
            bound = solve_root(relaxation, ROOT_SWEEPS // 5, target + relaxation.min_step / 50)
            prove_cost(self._search, bound)
            lns.root = relaxation.save()

    def _branch(self, lns: LargeNeighbourhoodSearch, effort: float) -> None:
        """Solve nodes in return for `effort`. What one overruns is taken from the next turn."""
        relaxation = self._relaxation
        tree = self._tree or BranchAndPrice(self._search, relaxation, lns.root, lns.roster)
        self._tree, self._branching_credit = tree, self._branching_credit + effort
        while self._branching_credit > 0 and tree.open_nodes:
            share = NARROW_SHARE if tree.open_nodes <= NARROW_TREE else WIDE_SHARE
            before = relaxation.effort
            tree.step()
            self._search.shared.prove_cost(tree.bound)
            self._branching_credit -= (relaxation.effort - before) / share
