"""A person's own account: its details, password, hospital sign-in, devices and API tokens."""

from fastapi import APIRouter, Response

from app.accounts import api_tokens, identities, second_factor, sessions, users
from app.accounts.roles import managed_by, posts_of
from app.core.clock import now
from app.core.errors import Refusal
from app.models.accounts import UserRow
from app.web.access import User
from app.web.api import routes as api
from app.web.authentication import (
    asks_provider,
    confirm,
    confirm_for_next_step,
    confirmation,
    hash_of,
)
from app.web.context import Context, RequestContext, RowId
from app.web.idempotency import submission_of
from app.web.queues import waits_for
from app.web.urls import url

router = APIRouter(prefix="/account")


@router.get("")
def show(context: Context, user: User) -> Response:
    return context.page(
        "accounts/account.html",
        managed=managed_by(context.db, user),
        posts=posts_of(context.db, user),
        other_sessions=sessions.count(context.db, user) - 1,
        tokens=api_tokens.of_user(context.db, user),
        now=now(),
        uses_password=not asks_provider(context, user),
        factor=second_factor.of_user(context.db, user),
        is_connected=bool(identities.of_user(context.db, user)),
    )


@router.get("/details")
def details_form(context: Context, user: User) -> Response:
    initial = {"name": user.name, "email": user.email}
    return context.page("accounts/details.html", initial, **confirmation(context, user))


@router.post("/details")
@waits_for("passwords")
def save_details(context: Context, user: User) -> Response:
    with context.attempt():
        details = context.form.parse(users.Details)
        confirm(context, user)
        users.change_details(context.db, user, details)
        return context.redirect(url("account.show"), "Your details are saved.")
    return details_form(context, user)


@router.get("/password")
def password_form(context: Context) -> Response:
    return context.page("accounts/password.html")


@router.post("/password")
@waits_for("passwords")
def change_password(context: Context, user: User) -> Response:
    with context.attempt():
        _require_password(context, user)
        new_hash = hash_of(context, context.form.parse(users.PasswordChange).new_password)
        confirm(context, user)
        session = sessions.find(context.db, context.token)
        by_provider = bool(session and session.by_provider)
        users.change_password(context.db, user, new_hash)
        context.begin_session(user, context.settings.session_hours, by_provider=by_provider)
        context.remember_device(user)
        return context.redirect(url("account.show"), "Your new password is saved.")
    return password_form(context)


@router.post("/sign-out-elsewhere")
def sign_out_elsewhere(context: Context, user: User) -> Response:
    sessions.end_others(context.db, user, context.token)
    return context.redirect(url("account.show"), "You are signed out everywhere else.")


@router.get("/tokens/new")
def token_form(context: Context, user: User) -> Response:
    return context.page("accounts/new_token.html", {"days": 90}, **confirmation(context, user))


@router.post("/tokens/new")
@waits_for("passwords")
def create_token(context: Context, user: User) -> Response:
    with context.attempt():
        new = context.form.parse(api_tokens.NewToken)
        confirm(context, user)
        submission = submission_of(context)
        secret = api_tokens.PREFIX + submission.secret()
        if submission.is_first:
            api_tokens.create(context.db, user, new, secret)
        return context.page(
            "accounts/token.html",
            secret=secret,
            name=new.name,
            api=context.site + api.PREFIX,
            back=url("account.show"),
        )
    return token_form(context, user)


@router.post("/tokens/{token_id}/revoke")
def revoke_token(context: Context, user: User, token_id: RowId) -> Response:
    api_tokens.revoke(context.db, user, token_id)
    return context.redirect(url("account.show"), "The token no longer works.")


@router.get("/sso")
def sso_form(context: Context, user: User) -> Response:
    return context.page(
        "accounts/sso.html",
        is_connected=bool(identities.of_user(context.db, user)),
        is_ready=sessions.is_verified(sessions.find(context.db, context.token)),
        **confirmation(context, user),
    )


@router.post("/sso")
@waits_for("passwords")
def prepare_to_connect(context: Context, user: User) -> Response:
    with context.attempt():
        confirm_for_next_step(context, user)
        return context.redirect(url("account.sso_form"))
    return sso_form(context, user)


@router.post("/sso/disconnect")
@waits_for("passwords")
def disconnect(context: Context, user: User) -> Response:
    with context.attempt():
        _require_password(context, user)
        confirm(context, user)
        identities.disconnect(context.db, user)
        sessions.end_others(context.db, user, context.token)
        return context.redirect(url("account.show"), "Your hospital sign-in is disconnected.")
    return sso_form(context, user)


def _require_password(context: RequestContext, user: UserRow) -> None:
    if asks_provider(context, user):
        raise Refusal("This account signs in only with your hospital's sign-in.")
