"""Searches one box of the search region: it finds a roster there, or proves that there is none.

This is the epsilon-constraint method. Each limited objective of the lines is a constraint, and the
limited objectives of cover are minimised. If every roster costs more under that scalarisation than
the box's own corner does, the box is empty.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from solvers.colgen.bounds import MAX_PROOF_SWEEPS, prove_cut, solve_root
from solvers.colgen.branching import BranchAndPrice
from solvers.colgen.lns import LargeNeighbourhoodSearch
from solvers.colgen.relaxation import Relaxation
from solvers.colgen.scalarisation import EpsilonConstraint, Scalarisation
from solvers.kernels.archive import TOLERANCE
from solvers.kernels.jit import Floats
from solvers.search.granularity import with_margin
from solvers.search.lower_bound_set import UNLIMITED
from solvers.search.search import Search

DIVES = 3
CANDIDATES = 16
COVER_SPREAD = 8.0
"""How far the weight of one step of cover may be over 1, as a factor."""
VIOLATION_COSTS = 4.0, 16.0, 64.0
MAX_NODES = 256


class BoxSearch:
    """One thread's attempts. A box that resists gets a larger tree each time that it is tried."""

    def __init__(self, search: Search, relaxation: Relaxation) -> None:
        self._search, self._relaxation, self._shared = search, relaxation, search.shared
        self._tries: Counter[bytes] = Counter()

    def attempt(self) -> Iterator[None]:
        """Work on one of the boxes that have been tried least. Yields after each dive or node."""
        if not len(boxes := self._search.generator.permutation(self._shared.region.boxes)):
            return
        box = min(boxes, key=lambda each: self._tries[each.tobytes()])
        nodes = min(MAX_NODES, 4 ** self._tries[box.tobytes()] - 1)
        self._tries[box.tobytes()] += 1
        for _ in self._steps(box, nodes):
            yield
            if not (self._shared.region.boxes == box).all(axis=1).any():
                return

    def _steps(self, box: Floats, nodes: int) -> Iterator[None]:
        search, relaxation = self._search, self._relaxation
        scalarisation = self._separating(box, search.own_front()[0])
        corner = float(scalarisation.costs(box[None])[0]) + TOLERANCE
        _, roster = search.own_best(scalarisation.costs)
        relaxation.set_objective(scalarisation, roster)
        if with_margin(solve_root(relaxation, MAX_PROOF_SWEEPS, corner)) > corner:
            self._shared.prove_empty(box)
            prove_cut(search, relaxation)
        yield
        lns = LargeNeighbourhoodSearch(search, relaxation, roster, root_solved=True)
        for _ in range(DIVES):
            lns.step()
            yield
        tree = BranchAndPrice(search, relaxation, lns.root, lns.roster, corner)
        for _ in range(nodes if lns.incumbent_cost > corner else 0):
            tree.step()
            if tree.bound > corner:
                self._shared.prove_empty(box)
            yield
            if not tree.open_nodes:
                return

    def _separating(self, box: Floats, front: Floats) -> Scalarisation:
        """Try to draw a scalarisation under which every known roster costs more than `box`."""
        for _ in range(CANDIDATES):
            scalarisation = self._draw(box)
            if scalarisation.costs(front).min() > scalarisation.costs(box[None])[0] + TOLERANCE:
                break
        return scalarisation

    def _draw(self, box: Floats) -> Scalarisation:
        granularity, generator = self._shared.granularity, self._search.generator
        limited = (box < UNLIMITED) & granularity.used
        noise = COVER_SPREAD ** generator.uniform(0, 1, len(box))
        weights = np.where(limited & ~granularity.of_lines, noise / granularity.steps, 0)
        cost = generator.choice(VIOLATION_COSTS) * max(1, granularity.weighted_steps(weights).max())
        constraints = (
            EpsilonConstraint(column, box[column], granularity.steps[column], cost)
            for column in np.flatnonzero(limited & granularity.of_lines).tolist()
        )
        return Scalarisation(weights, tuple(constraints))
