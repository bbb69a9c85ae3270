"""A nurse's requests, laid out and worded for the calendar."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from sqlalchemy import bindparam, func, or_, select
from sqlalchemy.orm import Session

from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.requests import RequestRow, Wish
from app.wards.colours import colours
from solvers.advice.contradictions import open_values
from solvers.model.agreements import BINDING, Agreement, DayTerm, Preferences
from solvers.model.requests import Request
from solvers.setup import Setup
from solvers.wording import listed

LEAVE_NOTES = {"pending": "asked", "approved": "agreed", "declined": "declined"}
_ABSENCE_CODES = {"annual": "AL", "sickness": "Si", "study": "St", "parental": "Pa", "other": "Ab"}
_STANDING_WORDS = {
    "never": ("Agreed off", "Never"),
    "always": ("Always works", "Always"),
    "rather": ("Rather work", "Rather"),
    "rather_not": ("Rather off", "Rather not"),
}
"""For a whole day, and before the names of shifts."""

OTHERS_OFF = (
    select(func.count(RequestRow.nurse_id.distinct()))
    .join_from(RequestRow, NurseRow)
    .where(RequestRow.period_id == bindparam("period"), NurseRow.id != bindparam("nurse"))
    .where(or_(RequestRow.kind == "off", RequestRow.kind == "leave"))
    .where(or_(NurseRow.end.is_(None), NurseRow.end >= RequestRow.date))
)


@dataclass(frozen=True)
class CalendarAccess:
    """One nurse's calendar for one period, and whether a manager has it open."""

    period: PeriodRow
    nurse: NurseRow
    as_manager: bool


@dataclass(frozen=True)
class Day:
    date: dt.date
    setup: Setup
    wishes: list[Wish]
    others_off: int
    """How many colleagues have asked for this day off, or have leave. Never who, or which."""
    other_important_days: int
    agreements: tuple[Agreement, ...]
    preferences: tuple[Preferences, ...]

    @cached_property
    def terms(self) -> list[DayTerm]:
        """What the nurse's agreements and standing preferences say of this day."""
        date = self.date
        cycles = [each for each in (*self.agreements, *self.preferences) if each.holds_on(date)]
        terms = [term for cycle in cycles for term in cycle.terms_on(date)]
        whole_day = [term for term in terms if term.stance == "never" and not term.shifts]
        return whole_day or terms

    @property
    def standing_words(self) -> str:
        return ", ".join(dict.fromkeys(_standing_words(self.setup, term) for term in self.terms))

    @property
    def is_agreed(self) -> bool:
        return any(term.stance in BINDING for term in self.terms)

    @property
    def is_ruled_out(self) -> bool:
        """Whether an agreement leaves no way to grant a request. Leave overrides agreements."""
        if not self.agreements:
            return False
        allowed = open_values(self.setup, self.agreements, self.date)
        asked = (wish._asdict() for wish in self.wishes if wish.kind != "leave")
        return any(not allowed & self.setup.granting(Request.model_construct(**w)) for w in asked)

    @property
    def words(self) -> str:
        """The day's requests in words, or nothing for no preference."""
        return ", ".join(_words(self.setup, wish) for wish in self.wishes)

    @property
    def code(self) -> str:
        """The day's first request in a few letters, for a manager's grid."""
        if not self.wishes:
            return ""
        wish = self.wishes[0]
        if wish.approval and wish.approval != "declined":
            return _ABSENCE_CODES[wish.absence] + "?" * (wish.approval == "pending")
        shifts = "/".join(wish.shifts)
        codes = {
            "shift": shifts,
            "not_shift": f"\N{MULTIPLICATION SIGN}{shifts}",
            "hours": "Hrs",
            "work": "Any",
        }
        return codes.get(wish.kind, "Off")

    @property
    def colour(self) -> str:
        return _colour(self.setup, self.wishes[0]) if self.wishes else "none"

    @property
    def important(self) -> bool:
        return any(wish.important for wish in self.wishes)

    @property
    def important_days(self) -> int:
        """How many days of the whole calendar are marked as important."""
        return self.other_important_days + self.important

    @property
    def summary(self) -> str:
        return (self.words or "no preference") + ", important" * self.important


def days_of(db: Session, calendar: CalendarAccess, requests: list[RequestRow]) -> list[Day]:
    by_date = OTHERS_OFF.add_columns(RequestRow.date).group_by(RequestRow.date)
    counts = db.execute(by_date, {"period": calendar.period.id, "nurse": calendar.nurse.id})
    others_off = {date: count for count, date in counts}
    wishes = defaultdict(list)
    for request in requests:
        wishes[request.date].append(request.wish)
    setup = calendar.period.ward.setup
    starred = {request.date for request in requests if request.important}
    standing = calendar.nurse.agreements, calendar.nurse.preferences
    return [
        Day(date, setup, wishes[date], others_off.get(date, 0), len(starred - {date}), *standing)
        for date in calendar.period.dates
    ]


def _words(setup: Setup, wish: Wish) -> str:
    if wish.kind == "hours":
        return f"{wish.start:%H:%M} to {wish.end:%H:%M}"
    if wish.approval:
        return f"Leave {LEAVE_NOTES[wish.approval]}"
    shift = _labels(setup, wish.shifts)
    words = {"shift": shift, "not_shift": f"Not {shift}", "off": "Day off", "work": "Any shift"}
    return words[wish.kind]


def _standing_words(setup: Setup, term: DayTerm) -> str:
    whole_day, opening = _STANDING_WORDS[term.stance]
    return f"{opening} {_labels(setup, term.shifts)}" if term.shifts else whole_day


def _labels(setup: Setup, codes: tuple[str, ...]) -> str:
    shifts = {shift.code: shift.label for shift in setup.shifts}
    return listed([shifts.get(code, code) for code in codes], "or")


def _colour(setup: Setup, wish: Wish) -> str:
    if wish.kind == "shift" and wish.shift and not wish.other_shifts:
        return colours(setup)[wish.shift]
    if wish.approval:
        return "off" if wish.approval == "declined" else "leave"
    return {"off": "off", "not_shift": "not"}.get(wish.kind, "hours")
