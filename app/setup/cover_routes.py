"""The table of cover, the form for a usual week, and exceptions by date."""

import datetime as dt
from typing import Any

from fastapi import APIRouter, HTTPException, Response
from pydantic import BaseModel

from app.access import ManagedWard, found
from app.fingerprint import fingerprint
from app.nurses.service import of_ward
from app.refusal import Refusal
from app.setup import cover, groups
from app.validation import validated
from app.wards.tables import WardRow
from app.web.forms import Form
from app.web.visit import AnyVisit, RowId, Visit
from app.wording import full_date
from solvers.model.cover import Cover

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
    if _unknown(visit, ward, shift, group):
        raise HTTPException(404)
    return _week_page(visit, ward, shift, group)


@router.post("/week")
def save_week(visit: AnyVisit, ward: ManagedWard, shift: str, group: str = "") -> Response:
    with visit.attempt():
        if reasons := _unknown(visit, ward, shift, group):
            raise Refusal(" ".join(reasons.values()))
        visit.require_version(ward.version)
        week = _typed_week(visit.form)
        cover.set_week(ward, group, shift, week)
        days = [f"{day} {levels.words}" for day, levels in zip(cover.WEEKDAYS, week, strict=True)]
        title = cover.title(ward.setup, shift, group)
        visit.record(ward.id, f"Set the cover for “{title}”: {'; '.join(days)}.")
        return visit.redirect(f"/wards/{ward.id}/cover", "The cover is saved.")
    return _week_page(visit, ward, shift, group)


@router.get("/exceptions/new")
def exception_form(visit: AnyVisit, ward: ManagedWard) -> Response:
    return visit.page("setup/cover_exception.html", ward=ward, **_choices(visit, ward))


@router.post("/exceptions/new")
def add_exception(visit: AnyVisit, ward: ManagedWard) -> Response:
    with visit.attempt():
        on, levels = visit.form.parse(Occasion), visit.form.parse(cover.Levels)
        if reasons := _unknown(visit, ward, on.shift, on.group):
            raise Refusal(**reasons)
        if levels.is_blank:
            raise Refusal(minimum="Enter a number: 0 if nobody is needed.")
        _require_seen(visit, cover.exception_for(ward.setup, on.group, on.shift, on.date))
        cover.set_exception(ward, on.group, on.shift, on.date, levels)
        what = f"“{cover.title(ward.setup, on.shift, on.group)}” on {full_date(on.date)}"
        visit.record(ward.id, f"Set the cover for {what}: {levels.words}.")
        return visit.redirect(f"/wards/{ward.id}/cover", "The exception is saved.")
    return exception_form(visit, ward)


@router.post("/exceptions/{position}/remove")
def remove_exception(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    with visit.attempt():
        visit.require_version(ward.version)
        gone = cover.remove_exception(ward, position)
        title, date = cover.title(ward.setup, gone.shift, gone.group), found(gone.date)
        visit.record(ward.id, f"Removed the exception for “{title}” on {full_date(date)}.")
        return visit.redirect(f"/wards/{ward.id}/cover", "The exception is removed.")
    return table(visit, ward)


def _week_page(visit: Visit, ward: WardRow, shift: str, group: str) -> Response:
    initial = {
        f"{name}-{weekday}": level
        for weekday, entry in enumerate(cover.usual_week(ward.setup, group, shift))
        if entry
        for name, level in cover.Levels.of(entry)
    }
    title = cover.title(ward.setup, shift, group)
    return visit.page(
        "setup/cover_week.html", initial, ward=ward, weekdays=cover.WEEKDAYS, title=title
    )


def _require_seen(visit: Visit, replaced: Cover | None) -> None:
    """An exception takes the place of another only once the manager has been shown that one."""
    if replaced and visit.form.value("replacing") != fingerprint(replaced):
        visit.form.values["replacing"] = [fingerprint(replaced)]
        words = cover.Levels.of(replaced).words
        raise Refusal(f"That date already has an exception: {words}. Save again to replace it.")


def _choices(visit: Visit, ward: WardRow) -> dict[str, Any]:
    return {
        "shifts": [(shift.code, shift.label) for shift in ward.setup.shifts if not shift.duty],
        "groups": groups.choices(ward, of_ward(visit.db, ward)),
    }


def _unknown(visit: Visit, ward: WardRow, shift: str, group: str) -> dict[str, str]:
    """A reason for the shift, and for the group, if the ward does not have it."""
    choices, reasons = _choices(visit, ward), {}
    if shift not in dict(choices["shifts"]):
        reasons["shift"] = f"The ward no longer has the shift {shift}."
    if group.casefold() not in {name.casefold() for name, _ in choices["groups"]}:
        reasons["group"] = f"The ward no longer has the group {group}."
    return reasons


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
