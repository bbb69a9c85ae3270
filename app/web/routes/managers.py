"""The page of a ward's managers, which its managers and the administrators share."""

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from app.accounts import links
from app.accounts.users import Named
from app.wards import managers
from app.web.access import ManagedOrAdministeredWard, User
from app.web.context import Context, RowId
from app.web.idempotency import submission_of
from app.web.routes.people import deliver_invitation
from app.web.urls import url

router = APIRouter(prefix="/wards/{ward_id}/managers")


class Appointment(BaseModel):
    person: int = Field(ge=0, lt=2**31)


@router.get("")
def index(context: Context, user: User, ward: ManagedOrAdministeredWard) -> Response:
    candidates = managers.candidates(context.db, ward, user)
    return context.page(
        "wards/managers.html",
        ward=ward,
        managers=managers.of_ward(context.db, ward),
        candidates=[(str(each.id), f"{each.name} ({each.email})") for each in candidates],
        invitations=links.waiting(context.db, "manager", ward.id),
    )


@router.post("")
def appoint(context: Context, user: User, ward: ManagedOrAdministeredWard) -> Response:
    with context.attempt():
        if person := managers.appoint(
            context.db, ward, user, context.form.parse(Appointment).person
        ):
            context.record(ward.id, f"Made {person.name} a manager.", about=person)
        return context.redirect(url("managers.index", ward_id=ward.id), "The manager is added.")
    return index(context, user, ward)


@router.post("/invitations")
def invite(context: Context, user: User, ward: ManagedOrAdministeredWard) -> Response:
    with context.attempt():
        name, submission = context.form.parse(Named).name, submission_of(context)
        days, link = context.settings.link_days, None
        if submission.is_first:
            link = links.invite_manager(context.db, user, ward, name, days, submission.secret())
            context.record(ward.id, "Made a link for a new manager.")
        back = url("managers.index", ward_id=ward.id)
        return deliver_invitation(context, link, name, submission.secret(), back)
    return index(context, user, ward)


@router.post("/invitations/cancel")
def cancel_invitation(context: Context, ward: ManagedOrAdministeredWard) -> Response:
    links.cancel(context.db, "manager", ward_id=ward.id, name=context.form.value("name"))
    return context.redirect(url("managers.index", ward_id=ward.id), "The link no longer works.")


@router.post("/{user_id}/remove")
def remove(
    context: Context, user: User, ward: ManagedOrAdministeredWard, user_id: RowId
) -> Response:
    with context.attempt():
        if person := managers.remove(context.db, ward, user_id):
            context.record(ward.id, f"Removed {person.name} as a manager.", about=person)
        if person is user and not user.is_admin:
            return context.redirect(url("wards.home"), f"You no longer manage {ward.name}.")
        return context.redirect(url("managers.index", ward_id=ward.id), "The manager is removed.")
    return index(context, user, ward)
