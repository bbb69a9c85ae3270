"""Leave: a nurse's year and spells, and what waits for approval."""

import datetime as dt
from typing import Annotated, Literal

from fastapi import APIRouter, Query

from app.core.clock import today
from app.leave import entitlement, records
from app.leave.prices import waiting_with_prices
from app.models.requests import AbsenceKind, Approval
from app.web.access import ManagedWard, OwnOrManagedNurse
from app.web.api.shapes import ResponseBody
from app.web.context import Context

router = APIRouter(tags=["leave"])


class LeaveAccount(ResponseBody):
    """Annual leave, in minutes."""

    total: float
    taken: float
    booked: float
    asked: float
    left: float


class Spell(ResponseBody):
    first: dt.date
    last: dt.date
    kind: AbsenceKind
    approval: Approval | None


class LeaveYear(ResponseBody):
    first: dt.date
    last: dt.date
    account: LeaveAccount | None
    """Null if the nurse has no entitlement."""
    spells: list[Spell]


class WaitingSpell(Spell):
    nurse_id: int
    price: Literal["no_gap", "gaps", "unsettled"]
    """Of its days that are not published."""
    gaps: int
    """How many it is proved to add at least."""
    published_gaps: int
    """How many it opens in a published roster, before any cover is found."""


@router.get("/nurses/{nurse_id}/leave")
def get_leave(
    context: Context,
    nurse: OwnOrManagedNurse,
    year: Annotated[int | None, Query(ge=2000, le=2300)] = None,
) -> LeaveYear:
    """The leave year that begins in `year`, or else the present one."""
    policy = nurse.ward.leave_policy
    dates = entitlement.dates_of(policy, year := year or entitlement.year_of(policy, today()))
    record = records.of_nurses(context.db, [nurse], entitlement.dates_needed(policy, year))[
        nurse.id
    ]
    account = entitlement.account_of(record, year)
    return LeaveYear(
        **dates._asdict(),
        account=LeaveAccount.model_validate(account) if account else None,
        spells=[
            Spell(**each.dates._asdict(), kind=each.kind, approval=each.approval)
            for each in record.spells
            if each.dates.overlaps(dates)
        ],
    )


@router.get("/wards/{ward_id}/leave")
def list_waiting_leave(context: Context, ward: ManagedWard) -> list[WaitingSpell]:
    return [
        WaitingSpell(
            **spell.dates._asdict(),
            kind=spell.kind,
            approval=spell.approval,
            nurse_id=spell.nurse.id,
            price=quote.price.verdict,
            gaps=quote.price.gaps,
            published_gaps=quote.question.gaps_opened,
        )
        for spell, quote in waiting_with_prices(context.db, ward)
    ]
