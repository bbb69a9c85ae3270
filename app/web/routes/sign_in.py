"""The ways in by password: signing in, an invitation, and a link. All open to strangers."""

from fastapi import APIRouter, HTTPException, Response

from app.accounts import links, sessions, throttle, users
from app.core.clock import now
from app.core.errors import Refusal
from app.models.accounts import INVITATION_PATH, LINK_PATHS, LinkPurpose, LinkRow, UserRow
from app.models.nurses import NurseRow
from app.models.wards import WardRow
from app.wards import audit
from app.web.authentication import admit, hash_of, owner_of, require_passwords, throttled
from app.web.context import Context, RequestContext
from app.web.queues import waits_for
from app.web.urls import url

router = APIRouter()

INVITATIONS: tuple[LinkPurpose, ...] = ("nurse", "manager", "administrator")
AFRESH_COOKIE = "rotafront_ask_afresh"
"""Set by signing out, so that the identity provider does not just let the same person back in."""


@router.get("/sign-in")
def form(context: Context) -> Response:
    return context.page("accounts/sign_in.html")


@router.post("/sign-in")
@waits_for("passwords")
def submit(context: Context) -> Response:
    with context.attempt():
        require_passwords(context)
        typed = context.form.parse(users.Credentials)
        with throttled(context, typed.email):
            if (user := owner_of(context, typed.email, typed.password)) is None:
                raise Refusal("That e-mail address and password do not match.")
            return admit(context, user)
    return form(context)


@router.post("/sign-out")
def sign_out(context: Context) -> Response:
    sessions.end(context.db, context.token)
    response = context.redirect(url("sign_in.form"), "You have signed out.")
    if context.settings.oidc_issuer:
        context.set_cookie(response, AFRESH_COOKIE, "yes")
    return response


@router.get(INVITATION_PATH)
def join_form(context: Context, token: str) -> Response:
    link = live_link(context, token, *INVITATIONS)
    nurse = context.db.get(NurseRow, link.nurse_id) if link.nurse_id else None
    ward = context.db.get(WardRow, link.ward_id) if link.ward_id else None
    initial = {"name": nurse.name if nurse else link.name, "email": link.email}
    return context.page(
        "accounts/join.html", initial, link=link, token=token, nurse=nurse, ward=ward
    )


@router.post(INVITATION_PATH)
@waits_for("passwords")
def join(context: Context, token: str) -> Response:
    live_link(context, token, *INVITATIONS)
    with context.attempt():
        require_passwords(context)
        typed = context.form.parse(users.NewAccount)
        with throttled(context, typed.email):
            user, new_hash = None, ""
            if users.with_email(context.db, typed.email) is None:
                new_hash = hash_of(context, typed.password)
            elif (user := owner_of(context, typed.email, typed.password)) is None:
                raise Refusal(password="This address already has an account. Enter its password.")
            link = live_link(context, token, *INVITATIONS, lock=True)
            user = user or users.create(context.db, typed, new_hash)
            users.join(context.db, link, user)
            log_joining(context, link, user)
            return admit(context, user)
    return join_form(context, token)


@router.get(LINK_PATHS["password"])
def new_password_form(context: Context, token: str) -> Response:
    link = live_link(context, token, "password")
    account = context.db.get_one(UserRow, link.user_id)
    template = (
        "accounts/new_password.html" if context.settings.passwords else "accounts/way_in.html"
    )
    return context.page(template, {"email": account.email}, account=account, link=link, token=token)


@router.post(LINK_PATHS["password"])
@waits_for("passwords")
def set_new_password(context: Context, token: str) -> Response:
    """Set a password and sign in. With passwords off, only the operator's link signs in."""
    link = live_link(context, token, "password")
    with context.attempt():
        if link.is_from_operator and not context.settings.passwords:
            account = _use_up(context, token)
            return admit(context, account, verified_at=now())
        require_passwords(context)
        new_hash = hash_of(context, context.form.parse(users.PasswordChange).new_password)
        account = _use_up(context, token)
        users.change_password(context.db, account, new_hash)
        throttle.forgive(context.db, account.email)
        return admit(context, account, "Your new password is saved.")
    return new_password_form(context, token)


def _use_up(context: RequestContext, token: str) -> UserRow:
    link = live_link(context, token, "password", lock=True)
    context.db.delete(link)
    return context.db.get_one(UserRow, link.user_id)


def log_joining(context: RequestContext, link: LinkRow, user: UserRow) -> None:
    if link.ward_id:
        audit.record(context.db, link.ward_id, user, "Joined as a manager.")


def live_link(
    context: RequestContext, token: str, *purposes: LinkPurpose, lock: bool = False
) -> LinkRow:
    return require_live(links.find(context.db, token, lock=lock), *purposes)


def require_live(link: LinkRow | None, *purposes: LinkPurpose) -> LinkRow:
    if link is None or link.purpose not in purposes:
        raise HTTPException(410, "It has been used or has expired. Sign in, or ask for a new one.")
    return link
