"""What the engine does, in order. Every step ends with a dive or a proof."""

from collections.abc import Iterator

from solvers.colgen.aims import Aims
from solvers.colgen.descent import Descent
from solvers.colgen.goal import Goal
from solvers.colgen.proofs import prove_fewest_gaps, prove_least
from solvers.colgen.relaxation import Relaxation
from solvers.colgen.root import approach, converge
from solvers.model.frozen import Frozen
from solvers.search.search import Search

ROOT_SWEEPS = 160
ROOT_SHARE = 0.4
"""The most of the time left that the first root may take."""
FEWEST_ROOT_SWEEPS = 16
SWEEPS_FOR_A_POINT = 20
DIVES_FOR_A_POINT = 4
DIVES_BETWEEN_BOUNDS = 20


def run(search: Search) -> None:
    """An iteration is one dive."""
    search.parameters(Frozen)
    for _ in steps(search):
        search.budget.spent += 1
        if not search.budget.running():
            return


def steps(search: Search) -> Iterator[None]:
    """Never ends, but pauses often, so that other algorithms can take turns."""
    engine = Engine(search)
    return engine.cheapest() if search.options.goal == "best" else engine.front()


class Engine:
    def __init__(self, search: Search) -> None:
        self._search = search
        self._relaxation = Relaxation(search)
        self._aims = Aims(search, self._relaxation.grain)
        self._own = Goal(search.problem.weights)
        self._roster = self._relaxation.first_roster()
        search.offer(self._roster)
        self._respond()

    def cheapest(self) -> Iterator[None]:
        descent = self._open()
        if (goal := self._aims.within_floor(self._own.weights)).caps:
            descent = self._aim_at(goal, ROOT_SWEEPS // 3)
        while True:
            yield from self._dives(descent, DIVES_BETWEEN_BOUNDS)
            if self._is_mine(0):
                self._tighten_bound(descent)
            if self._search.findings.fewest_gaps is None and self._can_prove(1):
                prove_fewest_gaps(self._search, Relaxation(self._search))

    def front(self) -> Iterator[None]:
        aims = self._aims
        if self._is_mine(0):
            descent = self._open()
            if (goal := aims.within_floor(self._own.weights)).caps:
                descent = self._aim_at(goal)
            yield from self._dives(descent, 2 * DIVES_FOR_A_POINT)
        for job, objective in enumerate(aims.traded, 1):
            if self._is_mine(job):
                yield from self._dives(self._aim_at(aims.end(objective)), DIVES_FOR_A_POINT)
        if self._can_prove(1):
            prove_fewest_gaps(self._search, self._relaxation)
        for objective in range(len(self._search.problem.ward.objectives)):
            if self._can_prove(objective):
                prove_least(self._search, self._relaxation, objective)
        while True:
            goal = aims.widest_gap(self._search.own_shortlist()[0])
            yield from self._dives(self._aim_at(goal), DIVES_FOR_A_POINT)

    def _can_prove(self, job: int) -> bool:
        return self._is_mine(job) and self._can_afford_a_root

    def _is_mine(self, job: int) -> bool:
        return job % self._search.options.threads == self._search.thread

    @property
    def _can_afford_a_root(self) -> bool:
        return self._affordable(FEWEST_ROOT_SWEEPS) == FEWEST_ROOT_SWEEPS

    def _affordable(self, sweeps: int) -> int:
        return int(min(sweeps, ROOT_SHARE * self._relaxation.sweeps_left))

    def _open(self) -> Descent:
        """Solve the root under the ward's own weights, for a bound."""
        relaxation = self._relaxation
        rooted = self._can_afford_a_root
        if rooted:
            self._prove(converge(relaxation, self._affordable(ROOT_SWEEPS)))
        return Descent(self._search, relaxation, self._roster, rooted)

    def _respond(self) -> None:
        """Best responses are quick but soon stall: one round, unless nothing else is affordable.

        A round also times the pricing, by which all later effort is planned.
        """
        self._relaxation.aim(self._own, self._roster)
        first = self._relaxation.respond(self._roster)
        self._search.offer(self._roster)
        while not self._can_afford_a_root:
            saving = self._relaxation.respond(self._roster)
            self._search.offer(self._roster)
            if saving <= first / 50:
                break

    def _tighten_bound(self, descent: Descent) -> None:
        """Work on the root again while its value is high enough to prove the best roster best."""
        relaxation = self._relaxation
        if self._search.findings.bound is None or relaxation.goal is not self._own:
            return
        relaxation.restore(descent.root)
        relaxation.free_all(descent.roster)
        enough = self._own.costs(self._search.findings.shortlist()[0]).min() - relaxation.least_step
        if approach(relaxation, 1) > enough:
            self._prove(converge(relaxation, ROOT_SWEEPS // 5, enough + relaxation.least_step / 50))
            descent.root = relaxation.save()

    def _prove(self, bound: float) -> None:
        self._search.findings.prove_cost(self._relaxation.grain.round_up(bound, self._own.weights))

    def _aim_at(self, goal: Goal, sweeps: int = SWEEPS_FOR_A_POINT) -> Descent:
        """The columns of the last goal carry over, so a few sweeps will do."""
        values, rosters = self._search.own_shortlist()
        roster = rosters[goal.costs(values).argmin()]
        self._relaxation.aim(goal, roster)
        rooted = self._can_afford_a_root
        if rooted:
            approach(self._relaxation, self._affordable(sweeps))
        return Descent(self._search, self._relaxation, roster, rooted)

    def _dives(self, descent: Descent, count: int) -> Iterator[None]:
        for _ in range(count):
            descent.step()
            yield
