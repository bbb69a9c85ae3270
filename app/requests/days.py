"""A nurse's requests, laid out and worded for the calendar."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass

from app.access import CalendarAccess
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


def days_of(calendar: CalendarAccess, requests: list[RequestRow]) -> dict[dt.date, Day]:
    setup = calendar.period.ward.setup
    shift_tones = tones(setup)
    by_date = defaultdict(list)
    for request in requests:
        by_date[request.date].append(request)
    return {
        date: Day(
            date,
            employed=calendar.nurse.employed_between(date, date),
            words=", ".join(_words(setup, request) for request in by_date[date]),
            tone=_tone(shift_tones, by_date[date][0]) if by_date[date] else "none",
            important=any(request.important for request in by_date[date]),
        )
        for date in calendar.period.dates
    }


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
