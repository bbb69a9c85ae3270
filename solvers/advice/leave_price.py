"""What a spell of leave costs in gaps: the fewest with it, less the fewest without it.

Each of the two is known only between a bound and a roster, so a price says just what those prove.
"""

import datetime as dt
from collections.abc import Iterator
from typing import Literal, NamedTuple, Self

from solvers.model.requests import Request
from solvers.model.shifts import Roster
from solvers.search.result import Result
from solvers.ward import Ward

MIN_WEEKS, MAX_WEEKS = 4, 13
MAX_DAYS_MOVED = 28


class Dates(NamedTuple):
    """The days from `first` to `last`."""

    first: dt.date
    last: dt.date

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def each(self) -> list[dt.date]:
        return [self.first + dt.timedelta(day) for day in range(self.days)]

    def holds(self, date: dt.date) -> bool:
        return self.first <= date <= self.last

    def overlaps(self, other: "Dates") -> bool:
        return self.first <= other.last and other.first <= self.last

    def moved(self, days: int) -> "Dates":
        return Dates(self.first + dt.timedelta(days), self.last + dt.timedelta(days))


class FewestGaps(NamedTuple):
    """What is known of the fewest gaps that a ward from `gaps_only` can have."""

    at_least: int = 0
    found: int | None = None
    roster: Roster | None = None
    """One that has `found` gaps."""

    @property
    def is_exact(self) -> bool:
        return self.at_least == self.found

    def tightened(self, result: Result) -> Self:
        known = self._replace(at_least=max(self.at_least, round(result.bound or 0)))
        for each in result.rosters:
            if known.found is None or each.score.gaps < known.found:
                known = known._replace(found=each.score.gaps, roster=each.roster)
        return known


class Price(NamedTuple):
    verdict: Literal["no_gap", "gaps", "unsettled"]
    gaps: int = 0
    """How many it adds at least."""


def price_of(without: FewestGaps, with_it: FewestGaps) -> Price:
    if with_it.found is not None and with_it.found <= without.at_least:
        return Price("no_gap")
    if without.found is not None and with_it.at_least > without.found:
        return Price("gaps", with_it.at_least - without.found)
    return Price("unsettled")


def with_leave(ward: Ward, key: str, spell: Dates) -> Ward:
    """Give a nurse leave, in place of any cell that is fixed on those days."""
    context = ward.contexts[ward.index_of(key)]
    dates = {date for date in spell.each if ward.day_of(date) not in context.absent}
    leave = [*ward.requests, *(Request(nurse=key, date=date, kind="leave") for date in dates)]
    return ward.replace(
        requests=sorted(leave, key=lambda request: (request.nurse, request.date)),
        fixed=[cell for cell in ward.fixed if cell.nurse != key or cell.date not in dates],
    )


def weeks_around(spell: Dates, week_start: int) -> Dates | None:
    """At least four whole weeks with the spell in their middle, unless it is too long to price."""
    first = spell.first - dt.timedelta((spell.first.weekday() - week_start) % 7)
    touched = (spell.last - first).days // 7 + 1
    if (weeks := max(MIN_WEEKS, touched)) > MAX_WEEKS:
        return None
    first -= dt.timedelta(weeks=(weeks - touched) // 2)
    return Dates(first, first + dt.timedelta(weeks=weeks, days=-1))


def moves_nearest_first() -> Iterator[int]:
    """Yield the numbers of days by which to try moving a spell."""
    for days in range(1, MAX_DAYS_MOVED + 1):
        yield from (days, -days)
