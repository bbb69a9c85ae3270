"""What one tap on a nurse's calendar does."""

import datetime as dt
from typing import Literal

from pydantic import BaseModel
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.access import CalendarAccess
from app.accounts.tables import UserRow
from app.refusal import Refusal
from app.requests import log
from app.requests.tables import AnswerRow, RequestRow
from solvers.wording import counted, day_name


class Mark(BaseModel):
    date: dt.date
    kind: Literal["off", "leave", "shift", "not_shift", "hours", "important", "clear"]
    shift: str | None
    start: dt.time | None
    end: dt.time | None


def requests_of(db: Session, calendar: CalendarAccess) -> list[RequestRow]:
    query = select(RequestRow).filter_by(period_id=calendar.period.id, nurse_id=calendar.nurse.id)
    return list(db.scalars(query.order_by(RequestRow.date, RequestRow.id)))


def record_answer(db: Session, calendar: CalendarAccess) -> None:
    period = calendar.period
    if not (period.is_open or calendar.as_manager):
        raise Refusal(f"Requests closed on {day_name(period.closes_on)}. Speak to your manager.")
    # One change at a time for each nurse, or two quick taps could leave two requests on a day.
    db.refresh(calendar.nurse, with_for_update=True)
    db.merge(AnswerRow(period_id=period.id, nurse_id=calendar.nurse.id))


def apply(db: Session, calendar: CalendarAccess, mark: Mark, by: UserRow) -> None:
    """Make the change. A manager's goes into the audit log."""
    on_staff = calendar.nurse.employed_between(mark.date, mark.date)
    if not on_staff or mark.date not in calendar.period.dates:
        raise Refusal("That day is outside the period or the dates of employment.")
    record_answer(db, calendar)
    requests = requests_of(db, calendar)
    on_the_day = [request for request in requests if request.date == mark.date]
    if not calendar.as_manager and any(request.approval == "approved" for request in on_the_day):
        raise Refusal("This leave is approved, so only your manager can change it.")
    if mark.kind == "important":
        _switch_importance(on_the_day, requests, calendar.period.important_limit)
    else:
        on_the_day = _replace(db, calendar, mark, on_the_day)
    if calendar.as_manager:
        log.entered(db, by, calendar.nurse, mark.date, on_the_day)


def important_days(requests: list[RequestRow]) -> int:
    return len({request.date for request in requests if request.important})


def _switch_importance(day: list[RequestRow], requests: list[RequestRow], limit: int) -> None:
    if not day:
        raise Refusal("Ask for something on that day first, then mark it as important.")
    important = not any(request.important for request in day)
    if important and important_days(requests) >= limit:
        raise Refusal(f"Only {counted(limit, 'request')} can be important. Tap a star to free it.")
    for request in day:
        request.important = important


def _replace(
    db: Session, calendar: CalendarAccess, mark: Mark, day: list[RequestRow]
) -> list[RequestRow]:
    for request in day:
        db.delete(request)
    if mark.kind == "clear":
        return []
    new = _request(calendar, mark)
    new.important = new.approval != "approved" and any(old.important for old in day)
    db.add(new)
    return [new]


def _request(calendar: CalendarAccess, mark: Mark) -> RequestRow:
    request = RequestRow(
        period_id=calendar.period.id, nurse_id=calendar.nurse.id, date=mark.date, kind=mark.kind
    )
    if mark.kind in ("shift", "not_shift"):
        shifts = calendar.period.ward.setup.shifts
        if mark.shift not in {shift.code for shift in shifts if not shift.duty}:
            raise Refusal("The ward no longer has that shift. Reload the page.")
        request.shift = mark.shift
    elif mark.kind == "hours":
        if mark.start is None or mark.end is None or mark.start == mark.end:
            raise Refusal("Enter the hours, from and to, before you tap the day.")
        request.start, request.end = mark.start, mark.end
    elif mark.kind == "leave":
        request.approval = "approved" if calendar.as_manager else "pending"
    return request
