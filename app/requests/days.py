"""A nurse's requests, laid out and worded for the calendar."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass

from sqlalchemy import func, or_, select
from sqlalchemy.orm import Session

from app.access import CalendarAccess
from app.nurses.tables import NurseRow
from app.requests.tables import RequestRow
from app.setup.tones import tones
from solvers.model.shifts import OFF_CODE
from solvers.setup import Setup

LEAVE_NOTES = {"pending": "asked", "approved": "agreed", "declined": "declined"}


@dataclass(frozen=True)
class Day:
    date: dt.date
    employed: bool
    words: str
    """Empty for no preference."""
    tone: str
    important: bool
    others_off: int
    """How many colleagues have asked for this day off, or have leave. Never who, or which."""


def days_of(
    db: Session, calendar: CalendarAccess, requests: list[RequestRow]
) -> dict[dt.date, Day]:
    setup, others_off = calendar.period.ward.setup, _others_off(db, calendar)
    shift_tones = tones(setup)
    by_date = defaultdict(list)
    for request in requests:
        by_date[request.date].append(request)
    return {
        date: Day(
            date,
            employed=calendar.nurse.employed_between(date, date),
            words=words_of(setup, by_date[date]),
            tone=_tone(shift_tones, by_date[date][0]) if by_date[date] else "none",
            important=any(request.important for request in by_date[date]),
            others_off=others_off.get(date, 0),
        )
        for date in calendar.period.dates
    }


def words_of(setup: Setup, requests: list[RequestRow]) -> str:
    return ", ".join(_words(setup, request) for request in requests)


def _others_off(db: Session, calendar: CalendarAccess) -> dict[dt.date, int]:
    counts = db.execute(
        select(RequestRow.date, func.count(RequestRow.nurse_id.distinct()))
        .filter_by(period_id=calendar.period.id)
        .join(NurseRow)
        .where(RequestRow.kind.in_(("off", "leave")), NurseRow.id != calendar.nurse.id)
        .where(or_(NurseRow.end.is_(None), NurseRow.end >= RequestRow.date))
        .group_by(RequestRow.date)
    )
    return dict(counts.all())


def _words(setup: Setup, request: RequestRow) -> str:
    if request.kind == "hours":
        return f"{request.start:%H:%M} to {request.end:%H:%M}"
    if request.approval:
        return f"Leave {LEAVE_NOTES[request.approval]}"
    shift = setup.label_of(setup.value_of(request.shift or OFF_CODE))
    words = {"shift": shift, "not_shift": f"Not {shift}", "off": "Day off", "work": "Any shift"}
    return words[request.kind]


def _tone(shift_tones: dict[str, str], request: RequestRow) -> str:
    if request.kind == "shift" and request.shift:
        return shift_tones[request.shift]
    if request.approval:
        return "off" if request.approval == "declined" else "leave"
    return {"off": "off", "not_shift": "not"}.get(request.kind, "hours")
