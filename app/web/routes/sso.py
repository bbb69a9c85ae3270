"""Single sign-on: the ways to set out for the identity provider, and the way back.

Each sets out by a link, since the content security policy lets no form lead to another site.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Response

from app.accounts import identities, links, provider, sessions, users
from app.accounts.provider import Claims, ProviderDownError
from app.core.clock import now
from app.core.errors import Refusal, found
from app.models.accounts import INVITATION_PATH, LINK_PATHS, LinkRow, UserRow
from app.models.sign_in import FlowPurpose, FlowRow
from app.web.access import User, signed_in
from app.web.authentication import RETURN_COOKIE, local_path
from app.web.context import Context, RequestContext
from app.web.queues import waits_for
from app.web.routes.sign_in import AFRESH_COOKIE, INVITATIONS, live_link, log_joining, require_live
from app.web.urls import url

router = APIRouter()

ReturnTo = Annotated[str, Query(alias="next")]

DOWN = (
    "Your hospital's sign-in is not answering. Try again in a few minutes. "
    "Anyone who is already signed in stays so."
)
UNKNOWN = (
    "Your hospital sign-in is not connected to an account here. Open your invitation, or ask your "
    "ward manager for a link. If you have a password, sign in with it and connect under Account."
)


@router.get("/sign-in/sso")
@waits_for("provider")
def start(context: Context, return_to: ReturnTo = "") -> Response:
    return _set_out(context, "sign_in", return_to or context.request.cookies.get(RETURN_COOKIE, ""))


@router.get(INVITATION_PATH + "/sso")
@waits_for("provider")
def join(context: Context, token: str) -> Response:
    return _set_out(context, "use_link", link=live_link(context, token, *INVITATIONS))


@router.get(LINK_PATHS["password"] + "/sso")
@waits_for("provider")
def recover(context: Context, token: str) -> Response:
    link = live_link(context, token, "password")
    return _set_out(context, "use_link", link=found(None if context.settings.passwords else link))


@router.get("/account/sso/connect")
@waits_for("provider")
def connect(context: Context, _: User) -> Response:
    if not sessions.is_verified(sessions.find(context.db, context.token)):
        return context.redirect(url("account.sso_form"))
    return _set_out(context, "connect", url("account.show"))


@router.get("/account/sso/confirm")
@waits_for("provider")
def confirm(context: Context, _: User, return_to: ReturnTo = "") -> Response:
    return _set_out(context, "confirm", return_to)


@router.get("/sign-in/sso/callback")
@waits_for("provider")
def callback(context: Context, state: str = "", code: str = "") -> Response:
    flow = identities.end_flow(context.db, context.token, state)
    if not code:
        context.db.commit()
        raise Refusal("Your hospital's sign-in was cancelled, or did not let you in.")
    with _calling_provider(context):
        claims = provider.redeem(context.settings, _callback(context), flow, code)
    if flow.purpose == "connect":
        identities.connect(context.db, signed_in(context), claims)
        return context.redirect(flow.return_to, "Your hospital sign-in is connected.")
    if flow.purpose == "confirm":
        if identities.owner(context.db, claims) is not signed_in(context):
            raise Refusal("That hospital sign-in is not this account's.")
        found(sessions.find(context.db, context.token)).verified_at = now()
        return context.redirect(flow.return_to)
    user = _account_for(context, flow, claims)
    users.require_admission(context.db, user)
    context.begin_session(user, context.settings.session_hours, by_provider=True)
    response = context.redirect(flow.return_to)
    for cookie in (RETURN_COOKIE, AFRESH_COOKIE):
        response.delete_cookie(cookie)
    return response


def _account_for(context: RequestContext, flow: FlowRow, claims: Claims) -> UserRow:
    db = context.db
    if flow.purpose == "sign_in":
        if (user := identities.owner(db, claims)) is None:
            raise Refusal(UNKNOWN)
        return user
    link = require_live(links.with_hash(db, flow.link_hash, lock=True), *INVITATIONS, "password")
    if link.purpose == "password":
        return identities.recover(db, link, claims)
    log_joining(context, link, user := identities.join(db, link, claims))
    return user


def _set_out(
    context: RequestContext, purpose: FlowPurpose, return_to: str = "", link: LinkRow | None = None
) -> Response:
    if not context.settings.oidc_issuer:
        raise Refusal("This Rotafront has no single sign-on.")
    flow, state = identities.start_flow(
        context.db, context.token, purpose, local_path(return_to), link
    )
    # On a shared computer, the provider may still know whoever was there before.
    afresh = purpose != "sign_in" or AFRESH_COOKIE in context.request.cookies
    with _calling_provider(context):
        settings, back = context.settings, _callback(context)
        address = provider.authorization_url(settings, back, flow, state, afresh=afresh)
    return context.redirect(address)


@contextmanager
def _calling_provider(context: RequestContext) -> Iterator[None]:
    """Commit first, to hold no lock or connection while the provider takes its time."""
    context.db.commit()
    try:
        yield
    except ProviderDownError:
        raise HTTPException(503, DOWN) from None


def _callback(context: RequestContext) -> str:
    return context.site + url("sso.callback")
