"""The administrators' pages of accounts, and a manager's way to reset a nurse's password."""

import logging

from fastapi import APIRouter, Response

from app.access import AdministeredPerson, Administrator, ManagedNurse, User
from app.accounts import api_tokens, links, sessions
from app.accounts.link_page import show_invitation, show_password_link
from app.accounts.roles import may_reset_password
from app.accounts.service import Named, shut_out
from app.accounts.tables import UserRow
from app.nurses.service import posts_of
from app.people import service
from app.receipts.service import sending_of
from app.refusal import Refusal
from app.wards.service import managed_by
from app.web.forms import cleaned
from app.web.visit import AnyVisit

logger = logging.getLogger(__name__)
router = APIRouter()


@router.get("/people")
def people(visit: AnyVisit, _: Administrator, find: str = "") -> Response:
    listings, has_more = service.search(visit.db, cleaned(find))
    return visit.page(
        "people/list.html",
        {"find": cleaned(find)},
        listings=listings,
        has_more=has_more,
        invitations=links.waiting(visit.db, "administrator"),
    )


@router.post("/people/invitations")
def invite_administrator(visit: AnyVisit, user: Administrator) -> Response:
    with visit.attempt():
        name, sending = visit.form.parse(Named).name, sending_of(visit)
        if sending.is_first:
            days = visit.settings.link_days
            links.invite_administrator(visit.db, user, name, days, sending.secret())
        return show_invitation(visit, name, sending.secret(), back="/people")
    return people(visit, user)


@router.post("/people/invitations/cancel")
def cancel_invitation(visit: AnyVisit, _: Administrator) -> Response:
    links.cancel(visit.db, "administrator", name=visit.form.value("name"))
    return visit.redirect("/people", "The link no longer works.")


@router.get("/people/{user_id}")
def person_page(visit: AnyVisit, person: AdministeredPerson) -> Response:
    return visit.page(
        "people/person.html",
        person=person,
        managed=managed_by(visit.db, person),
        posts=posts_of(visit.db, person),
        sessions=sessions.count(visit.db, person),
        tokens=api_tokens.of_user(visit.db, person),
    )


@router.post("/people/{user_id}/administrator")
def set_administrator(visit: AnyVisit, user: User, person: AdministeredPerson) -> Response:
    service.set_administrator(visit.db, user, person, visit.form.value("to") == "yes")
    _log("Administrator made" if person.is_admin else "Administrator removed", user, person)
    state = "now" if person.is_admin else "no longer"
    return visit.redirect(f"/people/{person.id}", f"{person.name} is {state} an administrator.")


@router.post("/people/{user_id}/suspended")
def set_suspended(visit: AnyVisit, user: User, person: AdministeredPerson) -> Response:
    service.set_suspended(visit.db, user, person, visit.form.value("to") == "yes")
    _log("Account suspended" if person.is_suspended else "Suspension lifted", user, person)
    state = "is suspended" if person.is_suspended else "can sign in again"
    return visit.redirect(f"/people/{person.id}", f"{person.name} {state}.")


@router.post("/people/{user_id}/sign-out")
def sign_out(visit: AnyVisit, person: AdministeredPerson) -> Response:
    shut_out(visit.db, person)
    return visit.redirect(f"/people/{person.id}", f"{person.name} is signed out everywhere.")


@router.post("/people/{user_id}/password-link")
def reset_password(visit: AnyVisit, user: User, person: AdministeredPerson) -> Response:
    if (sending := sending_of(visit)).is_first:
        links.for_new_password(visit.db, user, person, sending.secret())
        _log("Password link made", user, person)
    return show_password_link(visit, person, sending.secret(), back=f"/people/{person.id}")


@router.post("/nurses/{nurse_id}/password-link")
def reset_nurses_password(visit: AnyVisit, user: User, nurse: ManagedNurse) -> Response:
    if nurse.user_id is None:
        raise Refusal(f"{nurse.name} has no account yet. Send them an invitation.")
    account = visit.db.get_one(UserRow, nurse.user_id)
    if not may_reset_password(visit.db, user, account):
        raise Refusal(
            f"{nurse.name} is not only a nurse on your wards, "
            "so an administrator must make this link."
        )
    if (sending := sending_of(visit)).is_first:
        links.for_new_password(visit.db, user, account, sending.secret())
        visit.record(nurse.ward_id, f"Made a password link for {nurse.name}.")
    return show_password_link(
        visit, account, sending.secret(), back=f"/wards/{nurse.ward_id}/nurses"
    )


def _log(event: str, administrator: UserRow, person: UserRow) -> None:
    """These belong to no ward, so they go to the server's log."""
    logger.info(event, extra={"by": administrator.id, "account": person.id})
