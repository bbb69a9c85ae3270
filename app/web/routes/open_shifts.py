"""Open shifts: the manager offers and gives them, and nurses volunteer or mark free days."""

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from app.core.errors import Refusal
from app.core.validation import from_json
from app.models.periods import PeriodRow
from app.swaps import free_days, gaps, open_shifts
from app.swaps.in_force import in_force
from app.web.access import (
    ManagedOpenShift,
    ManagedPeriod,
    OpenShiftForNurse,
    OwnOrManagedNurse,
    User,
)
from app.web.context import Context, RequestContext
from app.web.urls import url
from solvers.wording import counted

router = APIRouter()


class Pick(BaseModel):
    nurse_id: int = Field(ge=0, lt=2**31)


@router.get("/periods/{period_id}/open-shifts")
def of_period(context: Context, period: ManagedPeriod) -> Response:
    roster, shifts = in_force(context.db, period), open_shifts.of_period(context.db, period)
    return context.page(
        "open_shifts/period.html",
        {"places": 1},
        ward=period.ward,
        period=period,
        version=open_shifts.version_of(shifts),
        gaps=gaps.unoffered(roster, shifts),
        offered=gaps.candidates(context.db, roster, [each for each in shifts if each.is_open]),
        closed=[each for each in shifts if not each.is_open],
        groups=sorted({cover.group for cover in period.ward.setup.cover} - {""}),
    )


@router.post("/periods/{period_id}/open-shifts")
def offer(context: Context, user: User, period: ManagedPeriod) -> Response:
    """Offer the gaps that were ticked, or one shift that was typed."""
    form = context.form
    with context.attempt():
        context.require_version(open_shifts.version_of(open_shifts.of_period(context.db, period)))
        if "code" in form.values:
            offers = [form.parse(open_shifts.Offer)]
        elif not (offers := [from_json(open_shifts.Offer, each) for each in form.chosen("gaps")]):
            raise Refusal("Tick the gaps to offer.")
        told = open_shifts.offer(context.db, in_force(context.db, period), offers, user)
        return _back_to(context, period, f"Offered, and {counted(told, 'nurse')} told.")
    return of_period(context, period)


@router.post("/open-shifts/{shift_id}/give")
def give(context: Context, user: User, shift: ManagedOpenShift) -> Response:
    with context.attempt():
        nurse = open_shifts.give(context.db, shift, context.form.parse(Pick).nurse_id, user)
        return _back_to(context, shift.period, f"{nurse.name} has the shift, and it is published.")
    return of_period(context, shift.period)


@router.post("/open-shifts/{shift_id}/withdraw")
def withdraw(context: Context, user: User, shift: ManagedOpenShift) -> Response:
    open_shifts.withdraw(context.db, shift, user)
    return _back_to(context, shift.period, "The shift is no longer offered.")


def _back_to(context: RequestContext, period: PeriodRow, notice: str) -> Response:
    return context.redirect(url("open_shifts.of_period", period_id=period.id), notice)


@router.get("/nurses/{nurse_id}/open-shifts")
def for_nurse(context: Context, nurse: OwnOrManagedNurse) -> Response:
    shifts = open_shifts.for_nurse(context.db, nurse)
    return context.page("open_shifts/nurse.html", nurse=nurse, shifts=shifts)


@router.post("/open-shifts/{shift_id}/volunteer")
def volunteer(context: Context, user: User, asking: OpenShiftForNurse) -> Response:
    (shift, nurse), wants = asking, context.form.value("to") == "yes"
    with context.attempt():
        open_shifts.volunteer(context.db, shift, nurse, wants, user)
        notice = "Thank you. You will be told if the shift is yours." if wants else "That is saved."
        return context.redirect(url("open_shifts.for_nurse", nurse_id=nurse.id), notice)
    return for_nurse(context, nurse)


@router.get("/nurses/{nurse_id}/free-days")
def free_days_form(context: Context, nurse: OwnOrManagedNurse) -> Response:
    initial = {"dates": free_days.of_nurse(context.db, nurse)}
    dates = free_days.coming_dates()
    return context.page("open_shifts/free_days.html", initial, nurse=nurse, dates=dates)


@router.post("/nurses/{nurse_id}/free-days")
def save_free_days(context: Context, nurse: OwnOrManagedNurse) -> Response:
    with context.attempt():
        free_days.save(context.db, nurse, context.form.parse(free_days.FreeDays))
        page = url("open_shifts.free_days_form", nurse_id=nurse.id)
        return context.redirect(page, "The free days are saved.")
    return free_days_form(context, nurse)
