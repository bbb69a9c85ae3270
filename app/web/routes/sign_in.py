"""The ways in: signing in, an invitation, and a link for a new password. All open to strangers."""

from contextlib import AbstractContextManager

from fastapi import APIRouter, HTTPException, Response

from app.accounts import links, sessions, throttle, users
from app.models.accounts import INVITATION_PATH, LINK_PATHS, LinkPurpose, LinkRow, UserRow
from app.models.nurses import NurseRow
from app.models.wards import WardRow
from app.web.context import Context, RequestContext
from app.web.urls import url

router = APIRouter()

INVITATIONS: tuple[LinkPurpose, ...] = ("nurse", "manager", "administrator")


@router.get("/sign-in")
def form(context: Context) -> Response:
    return context.page("accounts/sign_in.html")


@router.post("/sign-in")
def submit(context: Context) -> Response:
    with context.attempt():
        credentials = context.form.parse(users.Credentials)
        with throttled(context, credentials.email):
            context.sign_in(users.authenticate(context.db, credentials))
        return context.redirect(url("wards.home"))
    return form(context)


@router.post("/sign-out")
def sign_out(context: Context) -> Response:
    sessions.end(context.db, context.token)
    return context.redirect(url("sign_in.form"), "You have signed out.")


@router.get(INVITATION_PATH)
def join_form(context: Context, token: str) -> Response:
    link = live_link(context, token, *INVITATIONS)
    nurse = context.db.get(NurseRow, link.nurse_id) if link.nurse_id else None
    ward = context.db.get(WardRow, link.ward_id) if link.ward_id else None
    initial = {"name": nurse.name if nurse else link.name, "email": link.email}
    return context.page("accounts/join.html", initial, link=link, nurse=nurse, ward=ward)


@router.post(INVITATION_PATH)
def join(context: Context, token: str) -> Response:
    live_link(context, token, *INVITATIONS)
    with context.attempt():
        account = context.form.parse(users.NewAccount)
        with throttled(context, account.email):
            link = live_link(context, token, *INVITATIONS, lock=True)
            context.sign_in(users.join(context.db, link, account))
        if link.ward_id:
            context.record(link.ward_id, "Joined as a manager.")
        return context.redirect(url("wards.home"))
    return join_form(context, token)


@router.get(LINK_PATHS["password"])
def new_password_form(context: Context, token: str) -> Response:
    account = context.db.get_one(UserRow, live_link(context, token, "password").user_id)
    return context.page("accounts/new_password.html", {"email": account.email}, account=account)


@router.post(LINK_PATHS["password"])
def set_new_password(context: Context, token: str) -> Response:
    account = context.db.get_one(UserRow, live_link(context, token, "password", lock=True).user_id)
    with context.attempt():
        users.require_admission(context.db, account)
        users.change_password(context.db, account, context.form.parse(users.PasswordChange))
        throttle.forgive(context.db, account.email)
        context.sign_in(account)
        return context.redirect(url("wards.home"), "Your new password is saved.")
    return new_password_form(context, token)


def live_link(
    context: RequestContext, token: str, *purposes: LinkPurpose, lock: bool = False
) -> LinkRow:
    link = links.find(context.db, token, lock=lock)
    if link is None or link.purpose not in purposes:
        raise HTTPException(410, "It has been used or has expired. Sign in, or ask for a new one.")
    return link


def throttled(context: RequestContext, email: str) -> AbstractContextManager[None]:
    """Count the block as a wrong password from this client, unless it ends well."""
    return throttle.limited(context.db, email, context.host, context.settings.sign_in_attempts)
