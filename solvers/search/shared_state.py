"""What all the threads of a search have found and proved so far."""

import logging
import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from threading import Lock
from typing import NamedTuple, TypeVar, cast

import numpy as np

from solvers.errors import InputError, NoLegalLineError
from solvers.front.hull import depths
from solvers.kernels.jit import Cells, Flags, Floats
from solvers.kernels.problem import Problem
from solvers.model.shifts import Roster
from solvers.scoring import DECIMALS, Scorer, require_shape
from solvers.search.budget import BudgetSpentError
from solvers.search.granularity import Granularity
from solvers.search.limits import Limits
from solvers.search.lower_bound_set import UNLIMITED, LowerBoundSet
from solvers.search.options import Options
from solvers.search.pareto_archive import ParetoArchive
from solvers.search.result import KNOWN, Contribution, Found
from solvers.search.scored_rosters import ScoredRosters
from solvers.search.search_region import SearchRegion

logger = logging.getLogger(__name__)

MAX_DEPTH = 0.5
"""How far inside the hull of a front a roster may lie, unless it has been polished."""

Made = TypeVar("Made")


class Offered(NamedTuple):
    tags: list[int]
    rosters: Cells
    proved: list[bool]


class SharedState:
    """The archives and lower bounds of one search. Any thread may add to them.

    `on_proved` is called when the bounds show that nothing better can exist.
    """

    def __init__(
        self,
        problem: Problem,
        scorer: Scorer,
        options: Options,
        on_proved: Callable[[], None] = lambda: None,
    ) -> None:
        self._on_proved = on_proved
        self.problem, self._ward = problem, scorer.ward
        self.goal = options.goal
        self.requests = scorer.requests
        floor = options.request_floor or 0
        self.max_refusals = math.floor(self.requests * (1 - floor) + 1e-9)
        self.granularity = Granularity(problem)
        self.limits = Limits(scorer, options.limits) if options.limits else None
        self.box = np.full(len(problem.weights), self.limits.box if self.limits else UNLIMITED)
        """[column]: the rosters that are wanted lie in it."""
        if self.max_refusals < self.requests:
            self.box[-1] = min(self.box[-1], self.max_refusals)
        self.lower_bounds = LowerBoundSet(self.granularity.units)
        self.region = SearchRegion(self.box, self.granularity.units, self.lower_bounds)
        self.polishes: Counter[bytes] = Counter()
        """How often the engine has tried to beat the roster with each vector of values."""
        self.bound: float | None = None
        self.objective_bounds: dict[str, float] = {}
        self.fewest_gaps: int | None = None
        self.proved = False
        self.failures: dict[str, Exception] = {}
        """The first unexpected error of each algorithm that had one."""
        self._best = ParetoArchive(problem, keeps_poor_trades=bool(self.limits))
        self._own: dict[str, ParetoArchive] = {}
        self._effort: dict[str, tuple[float, int]] = {}
        self._finders: list[str] = []
        """[tag]: the `found_by` of each roster that entered the archive."""
        self._scored = ScoredRosters(scorer, self._finders)
        self._lock = Lock()
        self._made: dict[type, object] = {}
        self._making = Lock()

    def offer(self, roster: Cells, algorithm: str, found_by: str) -> bool:
        """Add a roster to the archives, and return whether the overall one took it.

        An infeasible roster is ignored.
        """
        roster = self.problem.restated.best_marked(roster)
        values = self.problem.evaluate(roster)
        if values is None:
            return False
        rank = self._rank(values)
        is_outside = self.limits is not None and self.limits.excess(roster) > 0
        with self._lock:
            if algorithm not in self._own:
                self._own[algorithm] = ParetoArchive(self.problem, bool(self.limits))
            self._own[algorithm].add(rank, values, roster, 0)
            if self.goal == "front" and values[-1] <= self.max_refusals and not is_outside:
                self._narrow_region(values)
            # A new roster outside the limits is taken only in place of a worse one.
            if is_outside and found_by != KNOWN and not self._best.is_improved_by(values):
                return False
            if is_taken := self._best.add(rank, values, roster, len(self._finders)):
                self._finders.append(found_by)
            self._stop_if_proved()
            return is_taken

    def _narrow_region(self, values: Floats) -> None:
        for column in self.problem.essential[:1]:
            self.region.limit(column, values[column])
        self.region.remove_dominated(values)

    def adopt(self, roster: Roster) -> None:
        """Add a roster from an earlier search, for column generation to start from."""
        require_shape(self._ward, roster)
        cells = self.problem.new_roster()
        cells[: len(roster)] = roster
        self.offer(cells, "colgen", KNOWN)

    def once(self, kind: type[Made], *arguments: object) -> Made:
        """Return the search's one object of a class. The first thread to ask makes it."""
        with self._making:
            if kind not in self._made:
                self._made[kind] = kind(*arguments)
            return cast(Made, self._made[kind])

    @contextmanager
    def isolating(self, algorithm: str) -> Iterator[None]:
        """Log and record an unexpected error in the block, so that the search goes on."""
        try:
            yield
        except (BudgetSpentError, InputError, NoLegalLineError):
            raise
        except Exception as error:
            logger.exception("An algorithm failed", extra={"algorithm": algorithm})
            self.failures.setdefault(algorithm, error)

    def prove_cost(self, bound: float) -> None:
        with self._lock:
            self.bound = max(bound, self.bound or 0)
        self.prove_cut(self.problem.weights, bound)

    def prove_objective(self, objective: int, bound: float) -> None:
        key = self._ward.objectives[objective].key
        with self._lock:
            self.objective_bounds[key] = max(bound, self.objective_bounds.get(key, 0))
        self.prove_cut(np.eye(len(self.box))[objective], bound)

    def prove_cut(self, weights: Floats, bound: float) -> None:
        """Record that no roster costs less than `bound` under `weights`."""
        with self._lock:
            self.lower_bounds.add_cut(weights, bound)
            self.region.remove_excluded()
            self._stop_if_proved()

    def prove_empty(self, box: Floats) -> None:
        with self._lock:
            self.lower_bounds.add_empty(box)
            self.region.remove_excluded()
            self._stop_if_proved()

    def least_cost(self, costs: Callable[[Floats], Floats]) -> float:
        """Return the least of the `costs` of the archived rosters' values."""
        with self._lock:
            return float(costs(self._best.values).min())

    def is_efficient(self, values: Floats) -> bool:
        """Whether it is proved that no roster dominates one with these values."""
        with self._lock:
            return bool(self.lower_bounds.are_efficient(values[None])[0])

    def prove_gaps(self, gaps: int) -> None:
        with self._lock:
            self.fewest_gaps = max(gaps, self.fewest_gaps or 0)

    def _stop_if_proved(self) -> None:
        """Stop once a roster within the floor meets the bound, or no more of a front can exist."""
        values = self._best.values
        if len(values) and values[0, -1] > self.max_refusals:
            return
        cost = round(float((values @ self.problem.weights).min(initial=np.inf)), DECIMALS)
        is_cheapest = cost <= (self.bound or 0) + 10**-DECIMALS
        if is_cheapest if self.goal == "best" else self.region.is_empty:
            self.proved = True
            if is_cheapest or self._is_whole_front:
                self.bound = cost
            self._on_proved()

    @property
    def _is_whole_front(self) -> bool:
        """Whether a settled front holds the cheapest of all rosters."""
        return bool((self.box == UNLIMITED).all()) and not self.problem.essential

    def _rank(self, values: Floats) -> tuple[float, ...]:
        """Return what is compared before dominance, lexicographically. Lower is better."""
        under_floor = max(0, values[-1] - self.max_refusals)
        if self.goal == "best":
            return under_floor, round(float(values @ self.problem.weights), DECIMALS)
        return (*np.round(values[self.problem.essential], DECIMALS), under_floor)

    def front(self, algorithm: str = "") -> tuple[Floats, Cells]:
        """Copy the archived values and rosters: of all the algorithms, or of the one named."""
        with self._lock:
            chosen = self._own[algorithm] if algorithm else self._best
            return chosen.values.copy(), chosen.archive.rosters[: len(chosen.values)].copy()

    def share_beaten(self, algorithm: str, by: str) -> float:
        """Return the share of one algorithm's rosters that another's beat."""
        with self._lock:
            own, rival = self._own.get(algorithm), self._own.get(by)
            return own.share_beaten_by(rival) if own and rival else 0.0

    @property
    def improvements(self) -> int:
        """How many rosters have entered the overall archive."""
        return len(self._finders)

    @property
    def seconds_to_score(self) -> float:
        """About how long it will take to score the new rosters among those to offer."""
        return self._scored.missing(self._offered().tags) * self._scored.seconds_each

    def record_effort(self, algorithm: str, seconds: float, iterations: int) -> None:
        with self._lock:
            before = self._effort.get(algorithm, (0.0, 0))
            self._effort[algorithm] = before[0] + seconds, before[1] + iterations

    def contributions(self) -> tuple[Contribution, ...]:
        with self._lock:
            vectors = {
                name: tuple(map(tuple, own.values[:, :-1].round(DECIMALS).tolist()))
                for name, own in self._own.items()
            }
            return tuple(
                Contribution(name, *self._effort.get(name, (0.0, 0)), vectors.get(name, ()))
                for name in sorted(vectors.keys() | self._effort.keys())
            )

    def scored(self) -> tuple[Found, ...]:
        """Return the rosters to offer, as the plain scorer has them, cheapest first.

        For one thread only.
        """
        tags, rosters, proofs = self._offered()
        found = (
            replace(each, proved=proved)
            for each, proved in zip(self._scored.of(tags, rosters), proofs, strict=True)
        )
        return tuple(sorted(found, key=lambda f: (f.score.cost, f.score.vector)))

    def _offered(self) -> Offered:
        """Copy the archived rosters that are proved or finished."""
        with self._lock:
            tags, values = np.array(self._best.tags, int), self._best.values.copy()
            rosters = self._best.archive.rosters[: len(tags)].copy()
            proved = self.lower_bounds.are_efficient(values)
        kept = proved | ~self._unfinished(values)
        return Offered(tags[kept].tolist(), rosters[kept], proved[kept].tolist())

    def _unfinished(self, front: Floats) -> Flags:
        """Mark the rosters that lie deep inside the front's hull and have never been polished.

        Most of those are beaten by far. Nothing is marked unless the engine polishes, nor in a
        search that adds to known rosters or keeps to limits.
        """
        if not self.polishes or self.proved or self.limits or KNOWN in self._finders[:1]:
            return np.zeros(len(front), bool)
        traded, weights = self.problem.traded, self.problem.weights
        deep = depths(front[:, traded], weights[traded], self.granularity.steps[traded]) > MAX_DEPTH
        return deep & [not self.polishes[values.tobytes()] for values in front]
