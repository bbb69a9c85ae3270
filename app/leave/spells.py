"""Asking for, entering, deciding and cancelling leave, one spell of consecutive days at a time.

Whoever changes any holds the ward's lock, so no period can open or close meanwhile.
"""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel, Field, ValidationInfo, field_validator
from sqlalchemy import Select, select
from sqlalchemy.orm import Session, contains_eager

from app.core.clock import today
from app.core.errors import Refusal
from app.core.wording import full_date, span
from app.messages.inbox import tell_nurses
from app.models.accounts import UserRow
from app.models.messages import Kind
from app.models.nurses import NurseRow
from app.models.requests import AbsenceKind, Approval, RequestRow
from app.wards import audit, periods
from solvers.advice.leave_price import Dates
from solvers.wording import counted

HORIZON = dt.timedelta(days=550)
"""At least 18 months, whichever months they are."""


@dataclass(frozen=True)
class Spell:
    """Days of leave in a row, of one kind and at one stage."""

    nurse: NurseRow
    dates: Dates
    approval: Approval | None
    kind: AbsenceKind


class Range(BaseModel):
    first: dt.date = Field(ge=dt.date(2000, 1, 1), le=dt.date(2300, 1, 1))
    last: dt.date | None = Field(default=None, le=dt.date(2300, 1, 1))

    @field_validator("last")
    @classmethod
    def _follows_first(cls, last: dt.date | None, others: ValidationInfo) -> dt.date | None:
        if last and last < others.data.get("first", last):
            raise ValueError("The last day cannot be before the first day.")
        return last

    @property
    def dates(self) -> Dates:
        return Dates(self.first, self.last or self.first)


class Booking(Range):
    kind: AbsenceKind = "annual"


class Decision(BaseModel):
    nurse_id: int = Field(ge=0, lt=2**31)
    first: dt.date
    last: dt.date
    approval: Literal["approved", "declined"]
    move_by: int | None = Field(default=None, ge=-366, le=366)
    """With a refusal, suggests the same spell so many days later."""

    def outcome(self, days: int) -> str:
        if not days:
            return "That leave was not waiting."
        return f"{counted(days, 'day')} of leave {self.approval}."


def rows_of_ward(ward_id: int) -> Select[RequestRow]:
    """Select a ward's leave, by nurse and date, with each row's nurse."""
    query = select(RequestRow).filter_by(kind="leave").join(NurseRow).filter_by(ward_id=ward_id)
    ordered = query.order_by(RequestRow.nurse_id, RequestRow.date, RequestRow.id)
    return ordered.options(contains_eager(RequestRow.nurse))


def grouped(rows: Iterable[RequestRow]) -> list[Spell]:
    """Join rows, given by nurse and date, into spells in order of their first days."""
    spells: list[Spell] = []
    for row in rows:
        first, last = row.date, spells[-1] if spells else None
        is_alike = last and last == Spell(row.nurse, last.dates, row.approval, row.absence)
        if last and is_alike and (row.date - last.dates.last).days <= 1:
            first = spells.pop().dates.first
        spells.append(Spell(row.nurse, Dates(first, row.date), row.approval, row.absence))
    return sorted(spells, key=lambda spell: spell.dates.first)


def awaiting_approval(db: Session, ward_id: int, touching: Dates | None = None) -> list[Spell]:
    """The waiting spells that touch some dates, or else all those that are not yet over."""
    spells = grouped(db.scalars(rows_of_ward(ward_id).where(RequestRow.approval == "pending")))
    return [each for each in spells if each.dates.overlaps(touching or Dates(today(), dt.date.max))]


def book(db: Session, nurse: NurseRow, booking: Booking, by: UserRow, *, as_manager: bool) -> None:
    """Put leave in place of whatever was asked of some days. A manager's is approved at once.

    A nurse cannot change approved days. A manager who enters them again changes only their kind.
    """
    dates = booking.dates
    _require_within_reach(nurse, dates, as_manager)
    held = _locked_rows(db, nurse, dates)
    approved = {row.date: row for row in held if row.approval == "approved"}
    if not as_manager and len(approved) == dates.days:
        raise Refusal("You already have leave on those days.")
    for row in held:
        if row.approval != "approved":
            db.delete(row)
        elif as_manager:
            row.absence = booking.kind
    period_ids = {on: each.id for each in periods.of_ward(db, nurse.ward) for on in each.dates}
    fields = {"approval": "approved" if as_manager else "pending", "absence": booking.kind}
    db.add_all(
        RequestRow(period_id=period_ids.get(date), nurse=nurse, date=date, kind="leave", **fields)
        for date in dates.each
        if date not in approved
    )
    if as_manager:
        audit.record(db, nurse.ward_id, by, f"Entered leave for {nurse.name}: {span(*dates)}.")


def cancel(db: Session, nurse: NurseRow, dates: Dates, by: UserRow, *, as_manager: bool) -> int:
    """Delete the leave on some days, and return how many there were."""
    rows = [row for row in _locked_rows(db, nurse, dates) if row.kind == "leave"]
    if not as_manager and any(row.approval == "approved" for row in rows):
        raise Refusal("This leave is approved, so only your manager can change it.")
    for row in rows:
        db.delete(row)
    if rows and as_manager:
        first, last = rows[0].date, rows[-1].date
        what = f"Cancelled leave for {nurse.name}: {span(first, last)}."
        audit.record(db, nurse.ward_id, by, what)
        tell_nurses(db, [nurse], "leave_cancelled", first=first, last=last)
    return len(rows)


def decide(
    db: Session, ward_id: int, decision: Decision, by: UserRow, period_id: int | None = None
) -> int:
    """Approve or decline the days that are still waiting, and return how many there were.

    Approved leave is certain, so it no longer counts among the nurse's important days.
    """
    nurse = db.get(NurseRow, decision.nurse_id)
    if nurse is None or nurse.ward_id != ward_id:
        return 0
    held = _locked_rows(db, nurse, Dates(decision.first, decision.last))
    rows = [r for r in held if r.approval == "pending" and period_id in (None, r.period_id)]
    if not rows:
        return 0
    is_approved, dates = decision.approval == "approved", Dates(rows[0].date, rows[-1].date)
    for row in rows:
        row.approval, row.important = decision.approval, row.important and not is_approved
    what = f"{decision.approval.title()} leave for {nurse.name}: {span(*dates)}."
    audit.record(db, ward_id, by, what)
    kind: Kind = "leave_approved" if is_approved else "leave_declined"
    tell_nurses(db, [nurse], kind, **dates._asdict())
    if decision.move_by and not is_approved:
        tell_nurses(db, [nurse], "leave_suggested", **dates.moved(decision.move_by)._asdict())
    return len(rows)


def _require_within_reach(nurse: NurseRow, dates: Dates, as_manager: bool) -> None:
    earliest, latest = today() - HORIZON * as_manager, today() + HORIZON
    if dates.first < earliest:
        raise Refusal(first=f"The first day cannot be before {full_date(earliest)}.")
    if dates.last > latest:
        raise Refusal(last=f"Leave can be booked up to {full_date(latest)}, 18 months ahead.")
    if not all(nurse.employed_between(date, date) for date in dates):
        raise Refusal("Some of those days are outside the dates of employment.")


def _locked_rows(db: Session, nurse: NurseRow, dates: Dates) -> list[RequestRow]:
    """Load all that a nurse has asked of some days, after taking the lock that a tap takes."""
    db.execute(select(NurseRow.id).filter_by(id=nurse.id).with_for_update(key_share=True))
    query = select(RequestRow).filter_by(nurse_id=nurse.id).where(RequestRow.date.between(*dates))
    return list(db.scalars(query.order_by(RequestRow.date)))
