"""Merges what a run's tasks have found into one front, and picks the rosters to lead with."""

from dataclasses import dataclass
from functools import cached_property

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.rosters.tables import RosterRow
from app.runs.tables import RunRow, TaskRow
from solvers.front.dominance import non_dominated, spread_out
from solvers.front.similarity import similarity_matrix
from solvers.model.objectives import Objective

LEADING = 4
MOST_IN_MATRIX = 12


@dataclass(frozen=True)
class Front:
    objectives: tuple[Objective, ...]
    rosters: list[RosterRow]
    """Mutually non-dominated, ranked by the objectives in the ward's order."""

    def number(self, roster: RosterRow) -> int | None:
        return self.rosters.index(roster) + 1 if roster in self.rosters else None

    @cached_property
    def best(self) -> list[float]:
        """The least value of each objective."""
        return [min(column) for column in zip(*(r.vector for r in self.rosters), strict=True)]

    def spread(self, count: int) -> list[RosterRow]:
        vectors = [roster.vector for roster in self.rosters]
        return (
            [self.rosters[position] for position in spread_out(vectors, count)] if vectors else []
        )

    def leading(self) -> list[tuple[str, RosterRow]]:
        """The recommended roster and a few unlike it, each named for what it is good at."""
        named: list[tuple[str, RosterRow]] = []
        for roster in self.spread(LEADING):
            names = self._strengths(roster) if named else ["Recommended"]
            unused = [name for name in names if name not in dict(named)]
            named.append((unused[0] if unused else "A compromise", roster))
        return named

    def similarities(self) -> list[tuple[RosterRow, list[float]]]:
        """Every pair of the front, or of its most varied rosters if it is large."""
        shown = self.rosters
        if len(shown) > MOST_IN_MATRIX:
            shown = sorted(self.spread(MOST_IN_MATRIX), key=self.rosters.index)
        matrix = similarity_matrix([roster.cells for roster in shown])
        return list(zip(shown, matrix.tolist(), strict=True))

    def _strengths(self, roster: RosterRow) -> list[str]:
        """Where it is the best of all, and better than the recommended one."""
        return [
            objective.strength or f"Least: {objective.label}"
            for position, objective in enumerate(self.objectives)
            if roster.vector[position] == self.best[position] < self.rosters[0].vector[position]
        ]


def front_of(db: Session, run: RunRow) -> Front:
    current = select(RosterRow).filter_by(superseded_at=None).order_by(RosterRow.id)
    found = db.scalars(current.join(TaskRow).where(TaskRow.run_id == run.id)).all()
    floor = run.request_floor or 0
    enough = [roster for roster in found if roster.granted >= floor * roster.requests - 1e-9]
    candidates, objectives = enough or found, run.problem.objectives
    kept = non_dominated([roster.vector for roster in candidates], objectives)
    rosters = sorted((candidates[position] for position in kept), key=lambda roster: roster.vector)
    return Front(objectives, rosters)
