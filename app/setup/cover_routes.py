"""The table of cover, the form for a usual week, and exceptions by date."""

import datetime as dt
from typing import Any

from fastapi import APIRouter, HTTPException, Response
from pydantic import BaseModel

from app.access import ManagedWard
from app.nurses.service import of_ward
from app.refusal import Refusal
from app.setup import cover, groups
from app.setup.entries import entry_at, spliced
from app.validation import validated
from app.wards.service import change_setup
from app.wards.tables import WardRow
from app.web.forms import Form
from app.web.visit import AnyVisit, RowId, Visit
from app.wording import full_date

router = APIRouter(prefix="/wards/{ward_id}/cover")


class Occasion(BaseModel):
    date: dt.date
    shift: str
    group: str = ""


@router.get("")
def table(visit: AnyVisit, ward: ManagedWard) -> Response:
    return visit.page(
        "setup/cover.html",
        ward=ward,
        weeks=cover.usual_weeks(ward.setup),
        exceptions=cover.exceptions(ward.setup),
        **_choices(visit, ward),
    )


@router.get("/week")
def week_form(visit: AnyVisit, ward: ManagedWard, shift: str, group: str = "") -> Response:
    _require_known(visit, ward, shift, group)
    initial = {
        f"{level}-{weekday}": getattr(entry, level)
        for weekday, entry in enumerate(cover.usual_week(ward.setup, group, shift))
        for level in cover.Levels.model_fields
        if entry
    }
    return visit.page(
        "setup/cover_week.html",
        initial,
        ward=ward,
        weekdays=cover.WEEKDAYS,
        shift=shift,
        group=group,
    )


@router.post("/week")
def save_week(visit: AnyVisit, ward: ManagedWard, shift: str, group: str = "") -> Response:
    _require_known(visit, ward, shift, group)
    with visit.attempt():
        visit.require_version(ward.version)
        week = _typed_week(visit.form)
        cover.set_week(ward, group, shift, week)
        days = [f"{day} {levels.words}" for day, levels in zip(cover.WEEKDAYS, week, strict=True)]
        visit.record(ward.id, f"Set the {_cover_name(ward, shift, group)}: {'; '.join(days)}.")
        return visit.redirect(f"/wards/{ward.id}/cover", "The cover is saved.")
    return week_form(visit, ward, shift, group)


@router.get("/exceptions/new")
def exception_form(visit: AnyVisit, ward: ManagedWard) -> Response:
    return visit.page("setup/cover_exception.html", ward=ward, **_choices(visit, ward))


@router.post("/exceptions/new")
def add_exception(visit: AnyVisit, ward: ManagedWard) -> Response:
    with visit.attempt():
        on, levels = visit.form.parse(Occasion), visit.form.parse(cover.Levels)
        _require_known(visit, ward, on.shift, on.group)
        if levels.is_blank:
            raise Refusal(minimum="Enter a number: 0 if nobody is needed.")
        cover.set_exception(ward, on.group, on.shift, on.date, levels)
        name = _cover_name(ward, on.shift, on.group)
        visit.record(ward.id, f"Set the {name} on {full_date(on.date)}: {levels.words}.")
        return visit.redirect(f"/wards/{ward.id}/cover", "The exception is saved.")
    return exception_form(visit, ward)


@router.post("/exceptions/{position}/remove")
def remove_exception(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    with visit.attempt():
        visit.require_version(ward.version)
        gone = entry_at(ward.setup.cover, position)
        change_setup(ward, cover=spliced(ward.setup.cover, position))
        when = f" on {full_date(gone.date)}" if gone.date else ""
        visit.record(ward.id, f"Removed the {_cover_name(ward, gone.shift, gone.group)}{when}.")
        return visit.redirect(f"/wards/{ward.id}/cover", "The exception is removed.")
    return table(visit, ward)


def _cover_name(ward: WardRow, shift: str, group: str) -> str:
    return f"cover of {ward.setup.label_of(ward.setup.value_of(shift))} by {group or 'all staff'}"


def _choices(visit: Visit, ward: WardRow) -> dict[str, Any]:
    return {
        "shifts": [(shift.code, shift.label) for shift in ward.setup.shifts if not shift.duty],
        "groups": groups.choices(ward, of_ward(visit.db, ward)),
    }


def _require_known(visit: Visit, ward: WardRow, shift: str, group: str) -> None:
    choices = _choices(visit, ward)
    known_groups = {name.casefold() for name, _ in choices["groups"]}
    if shift not in dict(choices["shifts"]) or group.casefold() not in known_groups:
        raise HTTPException(404)


def _typed_week(form: Form) -> list[cover.Levels]:
    week = []
    reasons: dict[str, str] = {}
    for weekday in range(len(cover.WEEKDAYS)):
        typed = {
            name: form.value(f"{name}-{weekday}") or None for name in cover.Levels.model_fields
        }
        try:
            week.append(validated(cover.Levels, typed))
        except Refusal as refusal:
            reasons |= {f"{name}-{weekday}": why for name, why in refusal.reasons.items()}
    if reasons:
        raise Refusal(**reasons)
    return week
