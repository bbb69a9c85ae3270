"""A front as the manager's priorities rank it, and the few rosters to lead with."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from sqlalchemy.orm import Session

from app.rosters.tables import RosterRow
from app.runs.front import Front, candidate, cells_of
from app.runs.tables import RunRow
from solvers.advice.choice import choose, compare
from solvers.advice.priorities import in_order
from solvers.advice.totals import NurseTotals, nurse_totals, worst_served
from solvers.front.dominance import spread_out
from solvers.front.similarity import similarity_matrix
from solvers.wording import counted

MOST_IN_MATRIX = 12
COMPROMISE = "Better on"
"""How `choose` starts the name of a roster that it adds only for variety."""


@dataclass(frozen=True)
class Offer:
    """A roster in ward words, set against the recommended one."""

    roster: RosterRow
    name: str
    """Empty unless it is one of the leading rosters."""
    gains: tuple[str, ...]
    losses: tuple[str, ...]
    worst_served: NurseTotals | None


class Shortlist:
    def __init__(self, db: Session, run: RunRow, front: Front) -> None:
        self._db, self._run, self.front = db, run, front
        order, self.limits = run.priorities.order, run.priorities.limits
        choice = choose(front.objectives, [*map(candidate, front.rosters)], order, self.limits)
        self.order = in_order(front.objectives, order)
        """The positions of the objectives, from the one that matters most."""
        self.ranking = [front.rosters[position] for position in choice.ranking]
        self.ruled_out = set(self.ranking[choice.within_limits :])
        names = {front.rosters[each.position]: each.name for each in choice.leading}
        self.names = {roster: names[roster] for roster in self.ranking if roster in names}
        """Of the leading rosters, best first."""
        for roster, name in self.names.items():
            if name.startswith(COMPROMISE):
                free = (n for n in self._plain_names(roster) if n not in self.names.values())
                self.names[roster] = next(free, name)
        self.reason, self.notes = choice.reason, choice.notes

    @property
    def recommended(self) -> RosterRow:
        return self.ranking[0]

    def rival_of(self, roster: RosterRow) -> RosterRow:
        """What to set it against, until the manager picks: the best other roster, if any."""
        return next((other for other in self.ranking if other != roster), roster)

    @cached_property
    def leading(self) -> list[Offer]:
        return self._offers(list(self.names))

    def offer(self, roster: RosterRow) -> Offer:
        return self._offers([roster])[0]

    def similarities(self) -> list[tuple[RosterRow, list[float]]]:
        """Every pair of the front or, if it is large, of the leading and the most varied."""
        varied = spread_out([roster.vector for roster in self.ranking], MOST_IN_MATRIX)
        wanted = dict.fromkeys([*self.names, *(self.ranking[position] for position in varied)])
        shown = sorted(list(wanted)[:MOST_IN_MATRIX], key=self.front.rosters.index)
        return list(zip(shown, similarity_matrix(cells_of(self._db, shown)).tolist(), strict=True))

    def _offers(self, rosters: Sequence[RosterRow]) -> list[Offer]:
        return [
            Offer(
                roster,
                self.names.get(roster, ""),
                *compare(self.front.objectives, roster.vector, self.recommended.vector),
                worst_served(nurse_totals(self._run.problem, cells)),
            )
            for roster, cells in zip(rosters, cells_of(self._db, rosters), strict=True)
        ]

    def _plain_names(self, roster: RosterRow) -> Iterator[str]:
        """For a compromise: what it gains in gaps or requests, or a best score that it equals."""
        front, recommended = self.front, self.recommended
        if roster.gaps < recommended.gaps:
            yield f"{counted(recommended.gaps - roster.gaps, 'gap')} fewer"
        if roster.granted > recommended.granted:
            yield f"{counted(roster.granted - recommended.granted, 'more request')} granted"
        for column, objective in enumerate(front.objectives):
            is_best = roster.vector[column] == front.best[column] < recommended.vector[column]
            if is_best and objective.strength:
                yield objective.strength
