"""The list of shifts and the form for one."""

from fastapi import APIRouter, Response

from app.access import ManagedWard
from app.audit.differences import differences
from app.refusal import Refusal
from app.setup import shifts
from app.setup.entries import ALREADY_GONE, GONE_MEANWHILE, entry_at, position_now
from app.wards.tables import WardRow
from app.web.visit import AnyVisit, RowId, Visit

router = APIRouter(prefix="/wards/{ward_id}/shifts")


@router.get("")
def shift_list(visit: AnyVisit, ward: ManagedWard) -> Response:
    return visit.page("setup/shifts.html", ward=ward)


@router.get("/new")
def new_form(visit: AnyVisit, ward: ManagedWard) -> Response:
    return visit.page("setup/shift.html", ward=ward, shift=None, position="new")


@router.post("/new")
def add(visit: AnyVisit, ward: ManagedWard) -> Response:
    with visit.attempt():
        shift = shifts.save(ward, len(ward.setup.shifts), visit.form.parse(shifts.ShiftDetails))
        visit.record(ward.id, f"Added the shift {shift.label}.")
        notice = f"{shift.label} is added. Say how many nurses it needs under Cover."
        return visit.redirect(f"/wards/{ward.id}/shifts", notice)
    return new_form(visit, ward)


@router.get("/{position}")
def edit_form(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    shift = entry_at(ward.setup.shifts, position)
    initial = {**dict(shift), "paid_hours": round(shift.minutes / 60, 2)}
    return visit.page("setup/shift.html", initial, ward=ward, shift=shift, position=position)


@router.post("/{position}")
def save(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    at = _position_now(visit, ward, position)
    with visit.attempt():
        if at is None:
            raise Refusal(GONE_MEANWHILE)
        visit.require_version(ward.version)
        # The code stays, because requests, cover and rules refer to it.
        old = entry_at(ward.setup.shifts, at)
        shift = shifts.save(ward, at, visit.form.parse(shifts.ShiftDetails, code=old.code))
        changed = differences(dict(old), dict(shift))
        visit.record(ward.id, f"Changed the shift {shift.label}: {changed}.")
        return visit.redirect(f"/wards/{ward.id}/shifts", f"{shift.label} is saved.")
    return new_form(visit, ward) if at is None else edit_form(visit, ward, at)


@router.post("/{position}/remove")
def remove(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    if (at := _position_now(visit, ward, position)) is None:
        return visit.redirect(f"/wards/{ward.id}/shifts", ALREADY_GONE)
    with visit.attempt():
        visit.require_version(ward.version)
        shift = entry_at(ward.setup.shifts, at)
        shifts.remove(visit.db, ward, shift)
        visit.record(ward.id, f"Removed the shift {shift.label}.")
        return visit.redirect(f"/wards/{ward.id}/shifts", f"{shift.label} is removed.")
    return edit_form(visit, ward, at)


def _position_now(visit: Visit, ward: WardRow, position: int) -> int | None:
    codes = [shift.code for shift in ward.setup.shifts]
    return position_now(ward, visit.form, position, field="code", names=codes)
