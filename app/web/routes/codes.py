"""Giving a code, and setting up an authenticator app. Either can complete a sign-in."""

from datetime import timedelta

import segno
from fastapi import APIRouter, HTTPException, Response

from app.accounts import second_factor, sessions, throttle
from app.core.clock import now
from app.models.accounts import SessionRow, UserRow
from app.web.authentication import onward
from app.web.context import Context, RequestContext
from app.web.idempotency import Submission, submission_of
from app.web.urls import url

router = APIRouter(prefix="/sign-in/code")

FEW_CODES = 3


@router.get("")
def form(context: Context) -> Response:
    if not _session(context).awaits_code:
        return onward(context)
    return context.page("accounts/code.html")


@router.post("")
def submit(context: Context) -> Response:
    db, user = context.db, _session(context).user
    with context.attempt():
        with throttle.codes(db, user.id, context.settings.sign_in_attempts):
            factor = second_factor.of_user(db, user, lock=True)
            if _session(context).awaits_code:  # Else this is the second click of two.
                code = context.form.value("code")
                second_factor.use_code(db, user, code, context.settings.secret_key)
                _complete(context)
        has_few = factor and len(factor.recovery_hashes) <= FEW_CODES
        return onward(context, "Your recovery codes are running out. See Account." * bool(has_few))
    return form(context)


@router.get("/setup")
def setup_form(context: Context) -> Response:
    session = _session(context)
    if (secret := _new_secret(context, session)) is None:
        return context.redirect(url("second_factor.show"))
    app = second_factor.app_for(secret, session.user, context.settings.secret_key)
    address = app.provisioning_uri()
    return context.page(
        "accounts/code_setup.html",
        secret=app.secret,
        address=address,
        picture=segno.make(address).svg_inline(scale=5, omitsize=True, light="#fff"),
        is_signing_in=session.awaits_code,
    )


@router.post("/setup")
def set_up(context: Context) -> Response:
    db, user = context.db, _session(context).user
    with context.attempt():
        if (submission := submission_of(context)).is_first:
            db.refresh(user, with_for_update={"key_share": True})
            if (secret := _new_secret(context, session := _session(context))) is None:
                return setup_form(context)
            code = context.form.value("code")
            second_factor.turn_on(db, user, secret, code, context.settings.secret_key)
            sessions.end_others(db, user, context.token)
            session.new_secret = None
            _complete(context)
        return recovery_codes_page(context, user, submission)
    return setup_form(context)


def recovery_codes_page(context: RequestContext, user: UserRow, submission: Submission) -> Response:
    """Make a new set of recovery codes, and show it. A duplicate shows the same set."""
    numbers = range(second_factor.RECOVERY_CODES)
    codes = [second_factor.recovery_code(submission.secret(number)) for number in numbers]
    if submission.is_first:
        second_factor.set_recovery_codes(context.db, user, codes)
    return context.page("accounts/recovery_codes.html", codes=codes)


def _session(context: RequestContext) -> SessionRow:
    if (session := sessions.find(context.db, context.token)) is None:
        raise HTTPException(401)
    return session


def _new_secret(context: RequestContext, session: SessionRow) -> str | None:
    """The secret that a session may set up. A password alone never replaces an app."""
    if session.awaits_code:
        return None if second_factor.of_user(context.db, session.user) else session.new_secret
    return session.new_secret if sessions.is_verified(session) else None


def _complete(context: RequestContext) -> None:
    if (session := _session(context)).awaits_code:
        session.awaits_code = False
        session.expires_at = now() + timedelta(hours=context.settings.session_hours)
        context.remember_device(session.user)
