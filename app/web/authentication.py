"""What the ways in share: checking a password, starting a session, and asking again who it is."""

import re
from contextlib import AbstractContextManager
from datetime import timedelta
from typing import Any

from fastapi import Response

from app.accounts import devices, passwords, second_factor, sessions, throttle, users
from app.core.clock import now
from app.core.errors import Refusal
from app.models.accounts import UserRow
from app.web.context import DEVICE_COOKIE, RequestContext
from app.web.urls import url

RETURN_COOKIE = "rotafront_return"
"""The message that a mail's link was for, kept while its reader signs in."""
NO_PASSWORDS = "Passwords are turned off here. Use your hospital's sign-in."

_LOCAL_PATH = re.compile(r"/(?!/)[\w./?=&%-]{0,500}", re.ASCII)


def local_path(address: str) -> str:
    """Return an address if it is a path of this site, and otherwise that of the home page."""
    return address if _LOCAL_PATH.fullmatch(address) else url("wards.home")


def require_passwords(context: RequestContext) -> None:
    if not context.settings.passwords:
        raise Refusal(NO_PASSWORDS)


def throttled(context: RequestContext, email: str) -> AbstractContextManager[None]:
    """Count the block as a wrong password from this client, unless it ends well."""
    db, device = context.db, context.request.cookies.get(DEVICE_COOKIE, "")
    if not devices.is_known(db, email, device):
        device = context.token if context.user and context.user.email == email else ""
    return throttle.passwords(db, email, context.host, context.settings.sign_in_attempts, device)


def owner_of(context: RequestContext, email: str, password: str) -> UserRow | None:
    """Find the account with an address and a password. It commits, to hold no lock meanwhile."""
    db = context.db
    user = users.with_email(db, email)
    stored = user.password_hash if user else ""
    db.commit()
    if (kept := passwords.verified(stored, password)) is None or user is None:
        return None
    user = db.get(UserRow, user.id, populate_existing=True, with_for_update={"key_share": True})
    if user is None or user.password_hash != stored:
        return owner_of(context, email, password)
    user.password_hash = kept
    return user


def hash_of(context: RequestContext, password: str) -> str:
    """Hash a new password. It commits, to hold no lock meanwhile."""
    context.db.commit()
    return passwords.hash_of(password)


def admit(context: RequestContext, user: UserRow, notice: str = "", **state: object) -> Response:
    """Sign in someone who has given a password or used a link, or else ask them for a code."""
    db, settings = context.db, context.settings
    users.require_admission(db, user)
    has_one = second_factor.of_user(db, user) is not None
    if has_one or second_factor.is_required(db, user, settings.second_factor):
        secret = None if has_one else second_factor.new_secret(settings.secret_key)
        hours = sessions.VERIFIED_FOR / timedelta(hours=1)
        context.begin_session(user, hours, awaits_code=True, new_secret=secret, **state)
        return context.redirect(url("codes.form" if has_one else "codes.setup_form"), notice)
    context.begin_session(user, settings.session_hours, **state)
    context.remember_device(user)
    return onward(context, notice)


def onward(context: RequestContext, notice: str = "") -> Response:
    """Send someone who has just signed in home, or to the message that they opened."""
    wanted = context.request.cookies.get(RETURN_COOKIE)
    response = context.redirect(local_path(wanted or ""), notice)
    if wanted:
        response.delete_cookie(RETURN_COOKIE)
    return response


def asks_provider(context: RequestContext, user: UserRow) -> bool:
    """Whether it is the identity provider that confirms who this is, and not a password."""
    return not (context.settings.passwords and user.password_hash)


def confirm(context: RequestContext, user: UserRow) -> None:
    """Ask again who it is before an account is changed, as ward computers are shared."""
    if asks_provider(context, user):
        if not sessions.is_verified(sessions.find(context.db, context.token)):
            raise Refusal("First confirm that it is you, with your hospital's sign-in.")
        return
    with throttled(context, user.email):
        if owner_of(context, user.email, context.form.value("password")) is None:
            raise Refusal(password="That is not your password.")


def confirm_for_next_step(context: RequestContext, user: UserRow, **state: object) -> None:
    """Confirm who it is, and note that on the session for a change that takes a further page."""
    confirm(context, user)
    if (session := sessions.find(context.db, context.token)) is None:
        raise Refusal("Your sign-in has ended.")
    for name, value in {"verified_at": now(), **state}.items():
        setattr(session, name, value)


def confirmation(context: RequestContext, user: UserRow) -> dict[str, Any]:
    """What a form that calls `confirm` needs, to show a password field or the provider's link."""
    by_provider = asks_provider(context, user)
    is_due = by_provider and not sessions.is_verified(sessions.find(context.db, context.token))
    link = url("sso.confirm", next=context.request.url.path) if is_due else None
    return {"asks_password": not by_provider, "confirm_url": link}
