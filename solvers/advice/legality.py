"""Whether a small change to a published roster may be made.

A change must keep the hard rules of the ward as it was published, of the ward as it is now, and of
the periods that are published after it. It may open no gap, and leave no shift without a nurse in
charge. A fault that the roster already has does not count, unless the change makes it worse.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Sequence
from functools import cache
from typing import Literal, NamedTuple

from solvers.advice.carry import history_after
from solvers.advice.moves import Move, applied
from solvers.model.shifts import OFF, Line, Roster
from solvers.rules.base import NurseRule
from solvers.rules.context import NurseContext
from solvers.rules.primitives import Demand, Limit
from solvers.scoring import Scorer
from solvers.ward import Ward

Cells = tuple[tuple[int, int], ...]
"""New values in one nurse's line, each after its day, in order of day."""


class Obstacle(NamedTuple):
    kind: Literal["settled", "rule", "gap", "in_charge"]
    """A cell is `settled` if its shift has begun, or if its nurse or its shift has gone."""
    nurse: int | None = None
    rule: str = ""
    """The wording of the nurse's rule, which is not for their colleagues to see."""


def by_nurse(move: Move) -> dict[int, Cells]:
    cells = defaultdict[int, Cells](tuple)
    for (nurse, day), value in sorted(move.items()):
        cells[nurse] += ((day, value),)
    return dict(cells)


class View:
    """A roster of the ward `base` in the terms of another, whose nurses and shifts may differ."""

    def __init__(self, scorer: Scorer, base: Ward, roster: Roster) -> None:
        self.scorer, self.ward, self._base_roster = scorer, scorer.ward, roster
        ward, codes = self.ward, map(base.code_of, sorted(base.any_value))
        self._values = {v: ward.value_of(c) for v, c in enumerate(codes) if ward.knows_code(c)}
        own = {nurse.id: position for position, nurse in enumerate(ward.nurses)}
        self.positions = {at: own[n.id] for at, n in enumerate(base.nurses) if n.id in own}
        """By a nurse's position in `base`."""
        lines = [(OFF,) * ward.days] * len(ward.nurses)
        for nurse, position in self.positions.items():
            absent = ward.contexts[position].absent
            lines[position] = tuple(
                OFF if day in absent else self._values.get(value, OFF)
                for day, value in enumerate(roster[nurse])
            )
        self.roster: Roster = tuple(lines)
        """Without the shifts of those who are absent."""
        self._needs: defaultdict[int, list[Demand]] = defaultdict(list)
        for demand in scorer.lowered.demands:
            if demand.minimum or demand.shortfall:
                self._needs[demand.day].append(demand)
        self._hard_limits = cache(self._hard_limits_of)

    def translated(self, move: Move) -> Move:
        """Restate a move to whose lines there is no obstacle."""
        return {(self.positions[n], day): self._values[value] for (n, day), value in move.items()}

    def line_obstacle(self, nurse: int, cells: Cells) -> Obstacle | None:
        if (position := self.positions.get(nurse)) is None:
            return Obstacle("settled", nurse)
        old = self.roster[position]
        new = list(old)
        for day, value in cells:
            is_lost = old[day] == OFF != self._base_roster[nurse][day]
            if is_lost or value not in self._values:
                return Obstacle("settled", nurse)
            new[day] = self._values[value]
        line = tuple(new)
        for limit in self._hard_limits(position):
            if _is_worse(limit, old, line):
                return Obstacle("rule", nurse, limit.wording)
        return None

    def cover_obstacle(self, move: Move) -> Obstacle | None:
        after = applied(self.roster, self.translated(move))
        for demand in (demand for day in {day for _, day in move} for demand in self._needs[day]):
            on_duty = self.ward.on_duty(demand, after)
            if on_duty < (demand.minimum or 1) and on_duty < self.ward.on_duty(demand, self.roster):
                return Obstacle("in_charge" if demand.shortfall else "gap")
        return None

    def _hard_limits_of(self, position: int) -> list[Limit]:
        hard = (each for each in self.scorer.lowered.limits[position] if each.band.charge is None)
        # Contracted hours rule out most changes, so they are tried first.
        return sorted(hard, key=lambda limit: not limit.elastic)


def _is_worse(limit: Limit, old: Line, new: Line) -> bool:
    if not (miss := limit.band.miss(limit.count(new))):
        return False
    if limit.each_match_is_a_breach:
        return any({*p.matches(new)} - {*p.matches(old)} for p in limit.patterns)
    return miss > limit.band.miss(limit.count(old))


class Legality:
    """Judges moves on `roster`, whose nurses and values are those of `published`.

    `following` holds the published periods that come straight after it, in order. `begun` holds
    each day and value whose shift is too near to change.
    """

    def __init__(
        self,
        published: Scorer,
        roster: Roster,
        present: Scorer,
        following: Sequence[tuple[Ward, Roster]] = (),
        begun: Container[tuple[int, int]] = (),
    ) -> None:
        self.ward, self.roster = published.ward, roster
        self.present = View(present, self.ward, roster)
        self._views = self.present, View(published, self.ward, roster)
        self._following, self._begun = following, begun
        self.line_obstacle = cache(self._line_obstacle)
        """Takes a nurse and their `Cells`, and looks at this period alone."""
        self._later_misses = cache(self._misses_after)

    def obstacle(self, move: Move) -> Obstacle | None:
        """Find something that stands in the way of a move, if anything does."""
        return self.obstacle_in_period(move) or self.later_obstacle(move)

    def obstacle_in_period(self, move: Move) -> Obstacle | None:
        lines = (self.line_obstacle(*each) for each in by_nurse(move).items())
        return next(filter(None, lines), None) or self.cover_obstacle(move)

    def cover_obstacle(self, move: Move) -> Obstacle | None:
        """Look at the cover on the days of a move to whose lines there is no obstacle."""
        return next(filter(None, (view.cover_obstacle(move) for view in self._views)), None)

    def later_obstacle(self, move: Move) -> Obstacle | None:
        """Look at the following periods, which takes far longer than the other checks."""
        after = applied(self.roster, move)
        for nurse in by_nurse(move) if self._following else ():
            old, new = (self._later_misses(nurse, each[nurse]) for each in (self.roster, after))
            for _, wording in new - old:
                return Obstacle("rule", nurse, wording)
        return None

    def _line_obstacle(self, nurse: int, cells: Cells) -> Obstacle | None:
        for day, value in cells:
            if (day, value) in self._begun or (day, self.roster[nurse][day]) in self._begun:
                return Obstacle("settled", nurse)
        return next(filter(None, (view.line_obstacle(nurse, cells) for view in self._views)), None)

    def _misses_after(self, nurse: int, line: Line) -> Counter[tuple[int, str]]:
        """By following period and hard rule, how far it is missed after a nurse works `line`."""
        context, misses = self.ward.contexts[nurse], Counter[tuple[int, str]]()
        for number, (ward, roster) in enumerate(self._following):
            if all(each.id != context.nurse.id for each in ward.nurses):
                break
            position = ward.index_of(context.nurse.id)
            context = _with_history(ward, position, history_after(context, line, ward))
            line = roster[position]
            for rule, limit in _firm_limits(context):
                if miss := limit.band.miss(limit.count(line)):
                    misses[number, rule.wording(ward)] += miss
        return misses


def _with_history(ward: Ward, position: int, history: tuple[str, ...]) -> NurseContext:
    nurse = ward.nurses[position]
    requests = [request for request in ward.requests if request.nurse == nurse.id]
    fixed = [cell for cell in ward.fixed if cell.nurse == nurse.id]
    return NurseContext(ward, nurse.replace(history=history), requests, fixed)


def _firm_limits(context: NurseContext) -> Iterator[tuple[NurseRule, Limit]]:
    for rule in context.ward.rules_for(context.nurse):
        if rule.hard and context.ward.days_of(rule):
            yield from ((rule, limit) for limit in rule.limits(context) if not limit.elastic)
