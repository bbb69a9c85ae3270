"""The form for a group of nurses. The groups are listed with the nurses."""

from fastapi import APIRouter, Response

from app.access import ManagedWard
from app.audit.differences import differences
from app.nurses.service import distinct, of_ward
from app.refusal import Refusal
from app.setup import groups
from app.setup.entries import ALREADY_GONE, GONE_MEANWHILE, entry_at, position_now
from app.wards.tables import WardRow
from app.web.visit import AnyVisit, RowId, Visit
from solvers.model.nurses import Group

router = APIRouter(prefix="/wards/{ward_id}/groups")


@router.get("/new")
def new_form(visit: AnyVisit, ward: ManagedWard) -> Response:
    return _form(visit, ward, None, "new")


@router.post("/new")
def add(visit: AnyVisit, ward: ManagedWard) -> Response:
    with visit.attempt():
        group = visit.form.parse(Group)
        groups.save(ward, len(ward.setup.groups), group)
        visit.record(ward.id, f"Added the group {group.name}.")
        return visit.redirect(f"/wards/{ward.id}/nurses", "The group is added.")
    return new_form(visit, ward)


@router.get("/{position}")
def edit_form(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    return _form(visit, ward, entry_at(ward.setup.groups, position), str(position))


@router.post("/{position}")
def save(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    at = _position_now(visit, ward, position)
    with visit.attempt():
        if at is None:
            raise Refusal(GONE_MEANWHILE)
        visit.require_version(ward.version)
        old = entry_at(ward.setup.groups, at)
        group = visit.form.parse(Group, name=old.name)
        groups.save(ward, at, group)
        changed = differences(dict(old), dict(group))
        visit.record(ward.id, f"Changed the group {group.name}: {changed}.")
        return visit.redirect(f"/wards/{ward.id}/nurses", "The group is saved.")
    return new_form(visit, ward) if at is None else edit_form(visit, ward, at)


@router.post("/{position}/remove")
def remove(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    if (at := _position_now(visit, ward, position)) is None:
        return visit.redirect(f"/wards/{ward.id}/nurses", ALREADY_GONE)
    with visit.attempt():
        visit.require_version(ward.version)
        group = entry_at(ward.setup.groups, at)
        groups.remove(ward, group)
        visit.record(ward.id, f"Removed the group {group.name}.")
        return visit.redirect(f"/wards/{ward.id}/nurses", "The group is removed.")
    return edit_form(visit, ward, at)


def _position_now(visit: Visit, ward: WardRow, position: int) -> int | None:
    names = [group.name for group in ward.setup.groups]
    return position_now(ward, visit.form, position, field="name", names=names)


def _form(visit: Visit, ward: WardRow, group: Group | None, position: str) -> Response:
    tags = distinct([*(group.tags if group else ()), *groups.tags(ward, of_ward(visit.db, ward))])
    initial = dict(group) if group else {"min_hours": 0}
    return visit.page(
        "setup/group.html", initial, ward=ward, group=group, position=position, tags=tags
    )
