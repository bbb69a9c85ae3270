"""The form for a group of nurses. The groups are listed with the nurses."""

from fastapi import APIRouter, Response

from app.access import ManagedWard
from app.audit.differences import differences
from app.nurses.service import distinct, of_ward
from app.setup import groups
from app.setup.entries import entry_at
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
    with visit.attempt():
        visit.require_version(ward.version)
        old = entry_at(ward.setup.groups, position)
        group = visit.form.parse(Group, name=old.name)
        groups.save(ward, position, group)
        changed = differences(dict(old), dict(group))
        visit.record(ward.id, f"Changed the group {group.name}: {changed}.")
        return visit.redirect(f"/wards/{ward.id}/nurses", "The group is saved.")
    return edit_form(visit, ward, position)


@router.post("/{position}/remove")
def remove(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    with visit.attempt():
        visit.require_version(ward.version)
        group = entry_at(ward.setup.groups, position)
        groups.remove(ward, group)
        visit.record(ward.id, f"Removed the group {group.name}.")
        return visit.redirect(f"/wards/{ward.id}/nurses", "The group is removed.")
    return edit_form(visit, ward, position)


def _form(visit: Visit, ward: WardRow, group: Group | None, position: str) -> Response:
    tags = distinct([*(group.tags if group else ()), *groups.tags(ward, of_ward(visit.db, ward))])
    initial = dict(group) if group else {"min_hours": 0}
    return visit.page(
        "setup/group.html", initial, ward=ward, group=group, position=position, tags=tags
    )
