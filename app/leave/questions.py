"""The problems whose answers price a spell of leave, from a snapshot of the ward."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from pydantic import ValidationError
from sqlalchemy.orm import Session

from app.core.clock import today
from app.core.errors import Refusal
from app.core.fingerprint import fingerprint
from app.leave.spells import HORIZON, rows_of_ward
from app.models.requests import RequestRow
from app.models.versions import latest_version
from app.models.wards import WardRow
from app.wards import nurses, periods
from solvers.advice.leave_price import MAX_DAYS_MOVED, MIN_WEEKS, Dates, weeks_around, with_leave
from solvers.advice.reductions import gaps_only
from solvers.model.shifts import OFF, Roster
from solvers.ward import Ward

REACH = dt.timedelta(days=MAX_DAYS_MOVED, weeks=MIN_WEEKS)
"""How far from a spell the weeks around any of its nearest dates can lie."""


@dataclass(frozen=True)
class Problem:
    ward: Ward

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.ward.model_dump_json())


class Question(NamedTuple):
    gaps_opened: int = 0
    """In published rosters, before anyone covers them."""
    weeks: Dates | None = None
    """Those around the days that are not published, if there are any and they can be searched."""
    problems: tuple[Problem, ...] = ()
    """Those weeks with the leave, and without it."""
    is_all_published: bool = False


class Questions:
    """All that bears on some spells. Once made, it needs the database no more."""

    def __init__(self, db: Session, ward: WardRow, spells: Sequence[Dates]) -> None:
        reach = Dates(min(s.first for s in spells) - REACH, max(s.last for s in spells) + REACH)
        self._setup = ward.setup
        self._nurses = {each.key: each.as_nurse() for each in nurses.of_ward(db, ward)}
        approved = RequestRow.approval == "approved", RequestRow.date.between(*reach)
        rows = db.scalars(rows_of_ward(ward.id).where(*approved))
        self._leave = [row.as_request(row.nurse.key) for row in rows]
        self._open: dict[Dates, Ward] = {}
        self._published: dict[Dates, tuple[Ward, Roster]] = {}
        for period in periods.of_ward(db, ward):
            if not (dates := Dates(period.start, period.end)).overlaps(reach):
                continue
            if version := latest_version(db, period):
                self._published[dates] = version.problem, version.cells
            else:
                with suppress(Refusal):
                    self._open[dates] = periods.problem_of(db, period)
        self._without = cache(self._problem_for)
        self.of = cache(self._question)
        """Takes a nurse's key and some dates."""

    def could_ask_for(self, key: str, dates: Dates) -> bool:
        """Whether the dates are still to come, and the nurse would otherwise be at work."""
        has_leave = any(each.nurse == key and dates.holds(each.date) for each in self._leave)
        is_ahead = today() < dates.first and dates.last <= today() + HORIZON
        return is_ahead and not has_leave and all(map(self._nurses[key].employed_on, dates))

    def _question(self, key: str, dates: Dates) -> Question:
        opened = sum(self._gaps_opened(key, dates, *each) for each in self._published.values())
        rest = [on for on in dates.each if not any(each.holds(on) for each in self._published)]
        if not rest:
            return Question(opened, is_all_published=True)
        spell = Dates(rest[0], rest[-1])
        period = next((each for each in self._open if all(map(each.holds, spell))), None)
        weeks = period or weeks_around(spell, self._setup.week_start)
        without = self._without(weeks) if weeks and today() <= dates.last else None
        if without is None or all(nurse.id != key for nurse in without.ward.nurses):
            return Question(opened)
        return Question(opened, weeks, (Problem(with_leave(without.ward, key, spell)), without))

    def _problem_for(self, weeks: Dates) -> Problem | None:
        if weeks in self._open:
            return Problem(gaps_only(self._open[weeks]))
        staff = {k: n for k, n in self._nurses.items() if any(map(n.employed_on, weeks.each))}
        leave = [each for each in self._leave if weeks.holds(each.date) and each.nurse in staff]
        period = {"start": weeks.first, "days": weeks.days, "nurses": [*staff.values()]}
        try:
            return Problem(gaps_only(Ward.of(self._setup, requests=leave, **period)))
        except ValidationError:  # Nobody works in those weeks, or the ward is too large.
            return None

    def _gaps_opened(self, key: str, dates: Dates, ward: Ward, roster: Roster) -> int:
        """Count against the roster less all approved leave, which may have come since."""
        away = {(each.nurse, each.date) for each in self._leave if dates.holds(each.date)}
        demands = [each for each in ward.cover_demands if dates.holds(ward.dates[each.day])]

        def gaps(absent: set[tuple[str, dt.date]]) -> int:
            lines = tuple(
                tuple(OFF if (n.id, ward.dates[d]) in absent else v for d, v in enumerate(line))
                for n, line in zip(ward.nurses, roster, strict=True)
            )
            return sum(max(0, each.minimum - ward.on_duty(each, lines)) for each in demands)

        return gaps(away | {(key, date) for date in dates.each}) - gaps(away) if demands else 0
