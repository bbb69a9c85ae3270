"""What one tap on a nurse's calendar does.

Whoever calls holds the nurse's lock, which comes with the access to the calendar. Else two quick
taps could leave two requests on a day.
"""

import datetime as dt
import math
from typing import Literal

from pydantic import BaseModel
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.errors import Refusal
from app.core.wording import full_date
from app.models.accounts import UserRow
from app.models.requests import AnswerRow, Approval, RequestRow, Wish
from app.wards import audit, stored_days
from app.wards.request_days import CalendarAccess, Day
from solvers.wording import counted


class Mark(BaseModel):
    date: dt.date
    kind: Literal["off", "leave", "shift", "not_shift", "hours", "important", "clear"]
    shift: str | None
    other_shifts: tuple[str, ...] = ()
    start: dt.time | None
    end: dt.time | None
    to: Literal["yes", "no"] | None = None
    """Whether an `important` mark sets the star or clears it. With neither, it toggles."""


def requests_of(db: Session, calendar: CalendarAccess) -> list[RequestRow]:
    query = select(RequestRow).filter_by(period_id=calendar.period.id, nurse_id=calendar.nurse.id)
    # Taps are written past the session, so rows that it still holds may be out of date.
    fresh = query.execution_options(populate_existing=True)
    return list(db.scalars(fresh.order_by(RequestRow.date, RequestRow.id)))


def record_answer(db: Session, calendar: CalendarAccess) -> None:
    _require_open(calendar)
    db.merge(AnswerRow(period_id=calendar.period.id, nurse_id=calendar.nurse.id))


def apply(db: Session, calendar: CalendarAccess, mark: Mark, by: UserRow) -> Day:
    """Make the change, and return the day as it then is. A manager's goes into the audit log."""
    on_staff = calendar.nurse.employed_between(mark.date, mark.date)
    if not (on_staff and calendar.period.start <= mark.date <= calendar.period.end):
        raise Refusal("That day is outside the period or the dates of employment.")
    _require_open(calendar)
    stored = stored_days.read(db, calendar, mark.date)
    wishes = _wishes(calendar, stored.day, mark)
    if not calendar.as_manager and _counts(wishes) and not _counts(stored.day.wishes):
        _require_one_to_spare(db, calendar)
    day = stored_days.write(db, calendar, stored, wishes)
    if calendar.as_manager and day != stored.day:
        what = f"Entered for {calendar.nurse.name} on {full_date(day.date)}: {day.summary}."
        audit.record(db, calendar.nurse.ward_id, by, what)
    return day


def _require_open(calendar: CalendarAccess) -> None:
    period = calendar.period
    if not (period.is_open or calendar.as_manager):
        raise Refusal(f"{period.closing}. Speak to your manager.")


def request_limit(calendar: CalendarAccess) -> int | None:
    """The period's limit on requests, in proportion to the nurse's contract."""
    period = calendar.period
    if period.request_limit is None:
        return None
    hours = calendar.nurse.as_nurse().hours_on(period.start)
    return math.ceil(
        round(period.request_limit * hours / period.ward.leave_policy.full_time_hours, 6)
    )


def _counts(wishes: list[Wish]) -> bool:
    return any(wish.kind != "leave" for wish in wishes)


def _require_one_to_spare(db: Session, calendar: CalendarAccess) -> None:
    if (limit := request_limit(calendar)) is not None:
        used = {row.date for row in requests_of(db, calendar) if row.kind != "leave"}
        if len(used) >= limit:
            raise Refusal(
                f"You have {counted(limit, 'request')} in this period. Clear a day first."
            )


def _wishes(calendar: CalendarAccess, day: Day, mark: Mark) -> list[Wish]:
    """What the day holds after the tap."""
    if not calendar.as_manager and any(wish.approval == "approved" for wish in day.wishes):
        raise Refusal("This leave is approved, so only your manager can change it.")
    if mark.kind == "important":
        return _set_importance(day, mark, calendar.period.important_limit)
    if mark.kind == "clear":
        return []
    wish = _wish(calendar, day, mark)
    return [wish._replace(important=day.important and wish.approval != "approved")]


def _set_importance(day: Day, mark: Mark, limit: int) -> list[Wish]:
    if mark.to and day.important == (mark.to == "yes"):
        return day.wishes
    if not day.wishes:
        raise Refusal("Ask for something on that day first, then mark it as important.")
    if not day.important and day.other_important_days >= limit:
        raise Refusal(f"Only {counted(limit, 'request')} can be important. Tap a star to free it.")
    return [wish._replace(important=not day.important) for wish in day.wishes]


def _wish(calendar: CalendarAccess, day: Day, mark: Mark) -> Wish:
    if mark.kind in ("shift", "not_shift"):
        codes = tuple(dict.fromkeys((mark.shift or "", *mark.other_shifts)))
        if not {shift.code for shift in day.setup.shifts if not shift.duty}.issuperset(codes):
            raise Refusal("The ward no longer has that shift. Reload the page.")
        return Wish(mark.kind, shift=codes[0], other_shifts=codes[1:])
    if mark.kind == "hours":
        if mark.start is None or mark.end is None or mark.start == mark.end:
            raise Refusal("Enter the hours, from and to, before you tap the day.")
        return Wish(mark.kind, start=mark.start, end=mark.end)
    if mark.kind == "leave":
        approval: Approval = "approved" if calendar.as_manager else "pending"
        kinds = (wish.absence for wish in day.wishes)
        return Wish(mark.kind, approval=approval, absence=next(kinds, "annual"))
    return Wish(mark.kind)
