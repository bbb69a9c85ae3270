"""The ways in: signing in, an invitation, and a link for a new password. All open to strangers."""

from fastapi import APIRouter, HTTPException, Response

from app.accounts import guessing, links, service, sessions
from app.accounts.tables import LinkPurpose, LinkRow, UserRow
from app.nurses.tables import NurseRow
from app.wards.tables import WardRow
from app.web.visit import AnyVisit, Visit

router = APIRouter()

INVITATIONS: tuple[LinkPurpose, ...] = ("nurse", "manager", "administrator")


@router.get("/sign-in")
def sign_in_form(visit: AnyVisit) -> Response:
    return visit.page("accounts/sign_in.html")


@router.post("/sign-in")
def sign_in(visit: AnyVisit) -> Response:
    with visit.attempt():
        credentials = visit.form.parse(service.Credentials)
        with guessing.limited(visit, credentials.email):
            visit.sign_in(service.authenticate(visit.db, credentials))
        return visit.redirect("/")
    return sign_in_form(visit)


@router.post("/sign-out")
def sign_out(visit: AnyVisit) -> Response:
    sessions.end(visit.db, visit.token)
    return visit.redirect("/sign-in", "You have signed out.")


@router.get("/join/{token}")
def join_form(visit: AnyVisit, token: str) -> Response:
    link = _live_link(visit, token, *INVITATIONS)
    nurse = visit.db.get(NurseRow, link.nurse_id) if link.nurse_id else None
    ward = visit.db.get(WardRow, link.ward_id) if link.ward_id else None
    initial = {"name": nurse.name if nurse else link.name}
    return visit.page("accounts/join.html", initial, link=link, nurse=nurse, ward=ward)


@router.post("/join/{token}")
def join(visit: AnyVisit, token: str) -> Response:
    _live_link(visit, token, *INVITATIONS)
    with visit.attempt():
        account = visit.form.parse(service.NewAccount)
        with guessing.limited(visit, account.email):
            link = _live_link(visit, token, *INVITATIONS, lock=True)
            visit.sign_in(service.join(visit.db, link, account))
        if link.ward_id:
            visit.record(link.ward_id, "Joined as a manager.")
        return visit.redirect("/")
    return join_form(visit, token)


@router.get("/password/{token}")
def new_password_form(visit: AnyVisit, token: str) -> Response:
    account = visit.db.get_one(UserRow, _live_link(visit, token, "password").user_id)
    return visit.page("accounts/new_password.html", {"email": account.email}, account=account)


@router.post("/password/{token}")
def set_new_password(visit: AnyVisit, token: str) -> Response:
    account = visit.db.get_one(UserRow, _live_link(visit, token, "password", lock=True).user_id)
    with visit.attempt():
        service.require_admission(visit.db, account)
        service.change_password(visit.db, account, visit.form.parse(service.PasswordChange))
        guessing.forgive(visit.db, account.email)
        visit.sign_in(account)
        return visit.redirect("/", "Your new password is saved.")
    return new_password_form(visit, token)


def _live_link(visit: Visit, token: str, *purposes: LinkPurpose, lock: bool = False) -> LinkRow:
    link = links.find(visit.db, token, lock=lock)
    if link is None or link.purpose not in purposes:
        raise HTTPException(410, "It has been used or has expired. Sign in, or ask for a new one.")
    return link
