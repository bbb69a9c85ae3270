"""Runs an algorithm on its threads, and watches over it from the caller's."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed, wait

import numpy as np

from solvers.errors import NoLegalLineError
from solvers.kernels.problem import Problem
from solvers.model.shifts import Roster
from solvers.scoring import Scorer
from solvers.search.budget import Budget, BudgetSpentError, Deadline
from solvers.search.catalogue import ALGORITHMS
from solvers.search.options import Options
from solvers.search.result import Ending, Found, Result
from solvers.search.search import Search
from solvers.search.shared_state import SharedState
from solvers.ward import Ward

WATCH_SECONDS = 0.05
ASK_SECONDS = 0.2
REPORT_SECONDS = 1.0
BUILD_SECONDS = 10.0
"""So much of building the model is off the clock. The rest counts, which bounds a huge ward."""
FAILED = (
    "The method “{}” met a fault in the software and ended early. The rosters that were found are "
    "kept, and the log has the details."
)


class Supervisor:
    def __init__(self, ward: Ward, options: Options, known: Sequence[Roster] = ()) -> None:
        self._began = time.monotonic()
        self._ward, self._options, self._known = ward, options, known
        self._limit = self._began + BUILD_SECONDS + (options.time_limit or np.inf)
        self._deadline = Deadline(self._limit)
        self._shared: SharedState | None = None
        self._stopped = False

    @property
    def failures(self) -> dict[str, Exception]:
        """The unexpected errors so far, by algorithm."""
        return dict(self._shared.failures) if self._shared else {}

    def run(
        self,
        on_progress: Callable[[Result], None] | None = None,
        should_stop: Callable[[], bool] | None = None,
    ) -> Result:
        """Search, and return what was found. A failure is raised only if there is no roster."""
        with ThreadPoolExecutor(1) as pool:
            searching = pool.submit(self._search)
            try:
                self._watch(
                    lambda: bool(wait([searching], WATCH_SECONDS).done), on_progress, should_stop
                )
            finally:
                self._deadline.stop.set()
        try:
            searching.result()
        except BudgetSpentError:
            pass
        except NoLegalLineError as error:
            return self._result("impossible" if error.proved else "budget", str(error))
        if self._shared and self._shared.proved:
            return self._result("proved")
        return self._result("stopped" if self._stopped else "budget")

    def _search(self) -> None:
        options = self._options
        scorer = Scorer(self._ward, self._deadline.check)
        problem = Problem(self._ward, scorer.lowered, options.threads, self._deadline.check)
        self._start_clock(problem)
        shared = self._shared = SharedState(problem, scorer, options, self._deadline.stop.set)
        for roster in self._known:
            shared.adopt(roster)
        searches = [
            Search(
                options.algorithm,
                options,
                shared,
                Budget(self._deadline, options.iterations),
                generator,
                thread,
                options.parameters,
            )
            for thread, generator in enumerate(
                np.random.default_rng(options.seed).spawn(options.threads)
            )
        ]
        with shared.isolating(options.algorithm), ThreadPoolExecutor(options.threads) as pool:
            try:
                for finished in as_completed([pool.submit(search.run) for search in searches]):
                    finished.result()
            finally:
                self._deadline.stop.set()

    def _start_clock(self, problem: Problem) -> None:
        """Finish building the model, and count the time limit from then."""
        _ = problem.pricer
        from_now = time.monotonic() + (self._options.time_limit or np.inf)
        self._deadline.at = self._limit = min(self._limit, from_now)

    def _watch(
        self,
        wait_for_end: Callable[[], bool],
        on_progress: Callable[[Result], None] | None,
        should_stop: Callable[[], bool] | None,
    ) -> None:
        asked = reported = -np.inf
        has_roster = False
        while not wait_for_end():
            now, shared = time.monotonic(), self._shared
            if now >= asked + ASK_SECONDS:
                asked = now
                if should_stop and not self._stopped and should_stop():
                    self._stopped = True
                    self._deadline.stop.set()
                if shared:
                    self._deadline.at = self._limit - shared.seconds_to_score
            # The first roster is scored at once, which also times the scorer.
            first_roster = not has_roster and shared is not None and shared.improvements > 0
            if first_roster or (on_progress and now >= reported + REPORT_SECONDS):
                result = self._result("running")
                has_roster = bool(result.rosters)
                if on_progress:
                    on_progress(result)
                reported = time.monotonic()

    def _result(self, ending: Ending, cause: str = "") -> Result:
        shared = self._shared
        rosters = shared.scored() if shared else ()
        notes = (cause,) if cause and not rosters else self._notes(ending, rosters)
        if ending != "running" and (failures := self.failures):
            if not rosters and ending != "impossible":
                raise next(iter(failures.values()))
            notes += tuple(FAILED.format(ALGORITHMS[name].title) for name in failures)
        if shared and rosters and ending != "running":
            notes += tuple(each.message for each in shared.problem.lowered.concessions)
        seconds = time.monotonic() - self._began
        if shared is None:
            return Result(rosters, ending, seconds, notes=notes)
        return Result(
            rosters,
            ending,
            seconds,
            shared.bound,
            dict(shared.objective_bounds),
            shared.fewest_gaps,
            notes,
            shared.contributions(),
        )

    def _notes(self, ending: Ending, rosters: tuple[Found, ...]) -> tuple[str, ...]:
        if ending == "running":
            return ()
        if not rosters:
            cause = "The search was stopped" if ending == "stopped" else "Time ran out"
            return (f"{cause} before a legal roster was found. A longer search may find one.",)
        limits = self._shared and self._shared.limits
        if limits and all(limits.excess(np.array(each.roster)) for each in rosters):
            return ("No roster was found that keeps all the limits.",)
        floor, best = self._options.request_floor, max(f.score.satisfaction for f in rosters)
        if floor and best < floor - 1e-9:
            return (
                f"No roster was found that grants {floor:.0%} of requests; the most is {best:.1%}.",
            )
        return ()
