"""The page of a ward's managers, which its managers and the administrators share."""

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from app.access import ManagedOrAdministeredWard, User
from app.accounts import links
from app.accounts.link_page import show_invitation
from app.accounts.service import Named
from app.receipts.service import sending_of
from app.wards import managers
from app.web.visit import AnyVisit, RowId

router = APIRouter(prefix="/wards/{ward_id}/managers")


class Appointment(BaseModel):
    person: int = Field(ge=0, lt=2**31)


@router.get("")
def managers_page(visit: AnyVisit, user: User, ward: ManagedOrAdministeredWard) -> Response:
    candidates = managers.candidates(visit.db, ward, user)
    return visit.page(
        "wards/managers.html",
        ward=ward,
        managers=managers.of_ward(visit.db, ward),
        candidates=[(str(each.id), f"{each.name} ({each.email})") for each in candidates],
        invitations=links.waiting(visit.db, "manager", ward.id),
    )


@router.post("")
def appoint(visit: AnyVisit, user: User, ward: ManagedOrAdministeredWard) -> Response:
    with visit.attempt():
        if person := managers.appoint(visit.db, ward, user, visit.form.parse(Appointment).person):
            visit.record(ward.id, f"Made {person.name} a manager.", about=person)
        return visit.redirect(f"/wards/{ward.id}/managers", "The manager is added.")
    return managers_page(visit, user, ward)


@router.post("/invitations")
def invite(visit: AnyVisit, user: User, ward: ManagedOrAdministeredWard) -> Response:
    with visit.attempt():
        name, sending = visit.form.parse(Named).name, sending_of(visit)
        if sending.is_first:
            days = visit.settings.link_days
            links.invite_manager(visit.db, user, ward, name, days, sending.secret())
            visit.record(ward.id, "Made a link for a new manager.")
        return show_invitation(visit, name, sending.secret(), back=f"/wards/{ward.id}/managers")
    return managers_page(visit, user, ward)


@router.post("/invitations/cancel")
def cancel_invitation(visit: AnyVisit, ward: ManagedOrAdministeredWard) -> Response:
    links.cancel(visit.db, "manager", ward_id=ward.id, name=visit.form.value("name"))
    return visit.redirect(f"/wards/{ward.id}/managers", "The link no longer works.")


@router.post("/{user_id}/remove")
def remove(
    visit: AnyVisit, user: User, ward: ManagedOrAdministeredWard, user_id: RowId
) -> Response:
    with visit.attempt():
        if person := managers.remove(visit.db, ward, user_id):
            visit.record(ward.id, f"Removed {person.name} as a manager.", about=person)
        if person is user and not user.is_admin:
            return visit.redirect("/", f"You no longer manage {ward.name}.")
        return visit.redirect(f"/wards/{ward.id}/managers", "The manager is removed.")
    return managers_page(visit, user, ward)
