"""Approving and declining leave, one spell of consecutive days at a time."""

import datetime as dt
from dataclasses import dataclass
from typing import Any, Literal, cast

from pydantic import BaseModel, Field
from sqlalchemy import CursorResult, select, update
from sqlalchemy.orm import Session, joinedload

from app.core.wording import span
from app.messages.inbox import tell_nurses
from app.models.accounts import UserRow
from app.models.messages import Kind
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.requests import RequestRow
from app.wards import audit


@dataclass
class Spell:
    """Days of leave in a row."""

    nurse: NurseRow
    dates: list[dt.date]


class Decision(BaseModel):
    nurse_id: int = Field(ge=0, lt=2**31)
    first: dt.date
    last: dt.date
    approval: Literal["approved", "declined"]


def awaiting_approval(db: Session, period: PeriodRow) -> list[Spell]:
    pending = select(RequestRow).filter_by(period_id=period.id, approval="pending")
    ordered = pending.order_by(RequestRow.nurse_id, RequestRow.date)
    spells: list[Spell] = []
    for request in db.scalars(ordered.options(joinedload(RequestRow.nurse))):
        eve = request.date - dt.timedelta(1)
        if spells and (spells[-1].nurse, spells[-1].dates[-1]) == (request.nurse, eve):
            spells[-1].dates.append(request.date)
        else:
            spells.append(Spell(request.nurse, [request.date]))
    return sorted(spells, key=lambda spell: spell.dates[0])


def decide(db: Session, period: PeriodRow, decision: Decision, by: UserRow) -> int:
    """Approve or decline the days that are still waiting, and return how many there were.

    Approved leave is certain, so it no longer counts among the nurse's important days.
    """
    stars = {"important": False} if decision.approval == "approved" else {}
    change = (
        update(RequestRow)
        .filter_by(period_id=period.id, nurse_id=decision.nurse_id, approval="pending")
        .where(RequestRow.date.between(decision.first, decision.last))
        .values(approval=decision.approval, **stars)
    )
    decided = cast(CursorResult[Any], db.execute(change)).rowcount
    if decided:
        nurse = db.get_one(NurseRow, decision.nurse_id)
        days = span(decision.first, decision.last)
        what = f"{decision.approval.title()} leave for {nurse.name}: {days}."
        audit.record(db, nurse.ward_id, by, what)
        kind: Kind = "leave_approved" if decision.approval == "approved" else "leave_declined"
        tell_nurses(db, [nurse], kind, first=decision.first, last=decision.last)
    return decided
