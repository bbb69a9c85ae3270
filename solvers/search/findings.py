"""What all the threads of a search have found and proved so far."""

import math
import time
from collections import Counter
from threading import Lock

import numpy as np

from solvers.kernels.archive import Archive, admit, new_archive
from solvers.kernels.jit import Cells, Floats
from solvers.kernels.problem import Problem
from solvers.scoring import DECIMALS, Scorer
from solvers.search.options import Options
from solvers.search.result import Contribution, Found

MOST_ROSTERS = 200


class Shortlist:
    """The non-dominated rosters among those that do best at what is never traded."""

    def __init__(self, archive: Archive) -> None:
        self.archive = archive
        self.rank: tuple[float, ...] = (math.inf,)

    def add(self, rank: tuple[float, ...], values: Floats, roster: Cells, tag: int) -> bool:
        if rank < self.rank:
            self.rank, self.archive.size[0] = rank, 0
        return rank == self.rank and admit(self.archive, values, roster, tag)

    @property
    def values(self) -> Floats:
        return self.archive.values[: self.archive.size[0]]


class Findings:
    def __init__(self, problem: Problem, scorer: Scorer, options: Options) -> None:
        self.problem = problem
        self.goal = options.goal
        self.requests = scorer.requests
        floor = options.request_floor or 0
        self.most_refusals = math.floor(self.requests * (1 - floor) + 1e-9)
        self.bound: float | None = None
        self.objective_bounds: dict[str, float] = {}
        self.fewest_gaps: int | None = None
        self.proved = False
        self.admitted: Counter[str] = Counter()
        """How often each algorithm has improved the shortlist."""
        self.seconds_to_score = 0.0
        self._scorer = scorer
        self._essential = [i for i, o in enumerate(problem.ward.objectives) if o.essential]
        self._best = Shortlist(
            new_archive(MOST_ROSTERS, problem.nurses, problem.days, problem.weights)
        )
        self._own: dict[str, Shortlist] = {}
        self._effort: dict[str, tuple[float, int]] = {}
        self._finders: list[str] = []
        """By tag."""
        self._scored: dict[int, Found] = {}
        self._lock = Lock()

    def offer(self, roster: Cells, algorithm: str, found_by: str) -> bool:
        """Whether it made the shortlist. An illegal roster never does."""
        values = self.problem.evaluate(roster)
        if values is None:
            return False
        rank = self._rank(values)
        with self._lock:
            if algorithm not in self._own:
                vectors_only = new_archive(MOST_ROSTERS, 0, 0, self.problem.weights)
                self._own[algorithm] = Shortlist(vectors_only)
            self._own[algorithm].add(rank, values, roster[:0], 0)
            if not self._best.add(rank, values, roster, len(self._finders)):
                return False
            self._finders.append(found_by)
            self.admitted[algorithm] += 1
            return True

    def _rank(self, values: Floats) -> tuple[float, ...]:
        under_floor = max(0, values[-1] - self.most_refusals)
        if self.goal == "best":
            return under_floor, round(float(values @ self.problem.weights), DECIMALS)
        return (*np.round(values[self._essential], DECIMALS), under_floor)

    def shortlist(self) -> tuple[Floats, Cells]:
        """Copies of the values and rosters."""
        with self._lock:
            values = self._best.values.copy()
            return values, self._best.archive.rosters[: len(values)].copy()

    @property
    def unscored(self) -> int:
        archive = self._best.archive
        return sum(tag not in self._scored for tag in archive.tags[: archive.size[0]].tolist())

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
        """The shortlist through the plain scorer, cheapest first. For one thread only."""
        with self._lock:
            archive, size = self._best.archive, len(self._best.values)
            rosters = dict(
                zip(archive.tags[:size].tolist(), archive.rosters[:size].copy(), strict=True)
            )
        self._scored = {
            tag: self._scored.get(tag) or self._score(tag, rosters[tag]) for tag in rosters
        }
        return tuple(sorted(self._scored.values(), key=lambda f: (f.score.cost, f.score.vector)))

    def _score(self, tag: int, cells: Cells) -> Found:
        began = time.thread_time()
        roster = tuple(map(tuple, cells.tolist()))
        score = self._scorer.score(roster)
        if not score.legal:
            raise AssertionError(f"The kernels passed a roster that the scorer forbids: {score}")
        self.seconds_to_score = time.thread_time() - began
        return Found(roster, score, self._finders[tag])
