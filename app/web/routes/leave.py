"""One nurse's leave: their year, and asking for, entering and cancelling a spell."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.accounts import roles
from app.core.clock import today
from app.leave import entitlement, records, spells
from app.models.nurses import NurseRow
from app.wards.audit import differences
from app.web.access import ManagedNurse, OwnOrManagedNurse, User, signed_in
from app.web.context import Context, RequestContext
from app.web.urls import url
from solvers.wording import counted

router = APIRouter(prefix="/nurses/{nurse_id}/leave")

Year = Annotated[int | None, Query(ge=2000, le=2300)]


@router.get("")
def of_nurse(context: Context, nurse: OwnOrManagedNurse, year: Year = None) -> Response:
    policy = nurse.ward.leave_policy
    this_year = entitlement.year_of(policy, today())
    dates = entitlement.dates_of(policy, year := year or this_year)
    needed = entitlement.dates_needed(policy, year)
    record = records.of_nurses(context.db, [nurse], needed)[nurse.id]
    # This year's page also lists what lies beyond it, or a spell could seem to have gone missing.
    listed = dates._replace(last=needed.last) if year == this_year else dates
    return context.page(
        "leave/nurse.html",
        {"kind": "annual", **dict(entitlement.terms_of(nurse, year))},
        ward=nurse.ward,
        nurse=nurse,
        as_manager=_as_manager(context, nurse),
        year=year,
        dates=dates,
        account=entitlement.account_of(record, year),
        spells=[(s, record.minutes_of(s)) for s in record.spells if s.dates.overlaps(listed)],
    )


@router.post("")
def book(context: Context, user: User, nurse: OwnOrManagedNurse) -> Response:
    as_manager = _as_manager(context, nurse)
    with context.attempt():
        booking = context.form.parse(spells.Booking)
        spells.book(context.db, nurse, booking, user, as_manager=as_manager)
        notice = "The leave is entered." if as_manager else "Your manager will see your request."
        return _back(context, nurse, booking, notice)
    return of_nurse(context, nurse)


@router.post("/cancel")
def cancel(context: Context, user: User, nurse: OwnOrManagedNurse) -> Response:
    with context.attempt():
        asked, as_manager = context.form.parse(spells.Range), _as_manager(context, nurse)
        days = spells.cancel(context.db, nurse, asked.dates, user, as_manager=as_manager)
        return _back(context, nurse, asked, f"{counted(days, 'day')} of leave cancelled.")
    return of_nurse(context, nurse)


@router.post("/terms")
def save_terms(context: Context, nurse: ManagedNurse, year: Year = None) -> Response:
    with context.attempt():
        context.require_version(nurse.version)
        typed = context.form.parse(entitlement.OwnTerms)
        changed = differences(dict(entitlement.terms_of(nurse, typed.year)), dict(typed))
        entitlement.set_terms(nurse, typed)
        context.record(nurse.ward_id, f"Changed the nurse {nurse.name}: leave {changed}.")
        page = url("leave.of_nurse", nurse_id=nurse.id, year=typed.year)
        return context.redirect(page, "The entitlement is saved.")
    return of_nurse(context, nurse, year)


def _as_manager(context: RequestContext, nurse: NurseRow) -> bool:
    return roles.manages(context.db, signed_in(context), nurse.ward_id)


def _back(context: RequestContext, nurse: NurseRow, about: spells.Range, notice: str) -> Response:
    year = entitlement.year_of(nurse.ward.leave_policy, about.first)
    return context.redirect(url("leave.of_nurse", nurse_id=nurse.id, year=year), notice)
