"""Signing in and out, and joining by link. These are the only pages open to a stranger."""

from fastapi import APIRouter, HTTPException, Response

from app.accounts import links, service, sessions
from app.accounts.tables import LinkRow
from app.nurses.tables import NurseRow
from app.web.visit import AnyVisit, Visit

router = APIRouter()


@router.get("/sign-in")
def sign_in_form(visit: AnyVisit) -> Response:
    return visit.page("accounts/sign_in.html")


@router.post("/sign-in")
def sign_in(visit: AnyVisit) -> Response:
    with visit.attempt():
        visit.sign_in(service.authenticate(visit.db, visit.form.parse(service.Credentials)))
        return visit.redirect("/")
    return sign_in_form(visit)


@router.post("/sign-out")
def sign_out(visit: AnyVisit) -> Response:
    sessions.end(visit.db, visit.token)
    return visit.redirect("/sign-in", "You have signed out.")


@router.get("/join/{token}")
def join_form(visit: AnyVisit, token: str) -> Response:
    link = _live_link(visit, token)
    nurse = None if link.nurse_id is None else visit.db.get_one(NurseRow, link.nurse_id)
    return visit.page("accounts/join.html", {"name": nurse and nurse.name}, nurse=nurse)


@router.post("/join/{token}")
def join(visit: AnyVisit, token: str) -> Response:
    link = _live_link(visit, token, lock=True)
    with visit.attempt():
        visit.sign_in(service.join(visit.db, link, visit.form.parse(service.NewAccount)))
        return visit.redirect("/")
    return join_form(visit, token)


def _live_link(visit: Visit, token: str, *, lock: bool = False) -> LinkRow:
    link = links.find(visit.db, token, lock=lock)
    if link is None:
        raise HTTPException(410, "It has been used or has expired. Sign in, or ask for a new one.")
    return link
