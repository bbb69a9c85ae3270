"""The administrators' pages of accounts, and a manager's way to reset a nurse's password."""

import logging

from fastapi import APIRouter, HTTPException, Response

from app.accounts import addresses, api_tokens, links, people, second_factor, sessions
from app.accounts.roles import managed_by, may_reset_password, posts_of
from app.accounts.users import Named, revoke_access
from app.core.errors import Refusal
from app.core.validation import cleaned
from app.models.accounts import LinkRow, UserRow
from app.web.access import AdministeredPerson, Administrator, ManagedNurse, User, signed_in
from app.web.context import Context, RequestContext
from app.web.idempotency import submission_of
from app.web.urls import url

logger = logging.getLogger(__name__)
router = APIRouter()


@router.get("/people")
def index(context: Context, _: Administrator, find: str = "") -> Response:
    listings, has_more = people.search(context.db, cleaned(find))
    return context.page(
        "accounts/people.html",
        {"find": cleaned(find)},
        listings=listings,
        has_more=has_more,
        invitations=links.waiting(context.db, "administrator"),
    )


@router.post("/people/invitations")
def invite_administrator(context: Context, user: Administrator) -> Response:
    with context.attempt():
        name, submission = context.form.parse(Named).name, submission_of(context)
        days, link = context.settings.link_days, None
        if submission.is_first:
            link = links.invite_administrator(context.db, user, name, days, submission.secret())
        return deliver_invitation(context, link, name, submission.secret(), url("people.index"))
    return index(context, user)


@router.post("/people/invitations/cancel")
def cancel_invitation(context: Context, _: Administrator) -> Response:
    links.cancel(context.db, "administrator", name=context.form.value("name"))
    return context.redirect(url("people.index"), "The link no longer works.")


@router.get("/people/{user_id}")
def show(context: Context, person: AdministeredPerson) -> Response:
    return context.page(
        "accounts/person.html",
        person=person,
        managed=managed_by(context.db, person),
        posts=posts_of(context.db, person),
        sessions=sessions.count(context.db, person),
        factor=second_factor.of_user(context.db, person),
        tokens=api_tokens.of_user(context.db, person),
    )


@router.post("/people/{user_id}/administrator")
def set_administrator(context: Context, user: User, person: AdministeredPerson) -> Response:
    people.set_administrator(context.db, user, person, context.form.value("to") == "yes")
    log_action("Administrator made" if person.is_admin else "Administrator removed", user, person)
    state = "now" if person.is_admin else "no longer"
    return context.redirect(
        url("people.show", user_id=person.id), f"{person.name} is {state} an administrator."
    )


@router.post("/people/{user_id}/suspended")
def set_suspended(context: Context, user: User, person: AdministeredPerson) -> Response:
    people.set_suspended(context.db, user, person, context.form.value("to") == "yes")
    log_action("Account suspended" if person.is_suspended else "Suspension lifted", user, person)
    state = "is suspended" if person.is_suspended else "can sign in again"
    return context.redirect(url("people.show", user_id=person.id), f"{person.name} {state}.")


@router.post("/people/{user_id}/sign-out")
def sign_out(context: Context, person: AdministeredPerson) -> Response:
    revoke_access(context.db, person)
    return context.redirect(
        url("people.show", user_id=person.id), f"{person.name} is signed out everywhere."
    )


@router.post("/people/{user_id}/password-link")
def reset_password(context: Context, user: User, person: AdministeredPerson) -> Response:
    if (submission := submission_of(context)).is_first:
        links.for_new_password(context.db, user, person, submission.secret())
        log_action("Password link made", user, person)
    return _show_password_link(
        context, person, submission.secret(), back=url("people.show", user_id=person.id)
    )


@router.post("/nurses/{nurse_id}/password-link")
def reset_nurses_password(context: Context, user: User, nurse: ManagedNurse) -> Response:
    if nurse.user_id is None:
        raise Refusal(f"{nurse.name} has no account yet. Send them an invitation.")
    account = context.db.get_one(UserRow, nurse.user_id)
    if not may_reset_password(context.db, user, account):
        raise Refusal(
            f"{nurse.name} is not only a nurse on your wards, "
            "so an administrator must make this link."
        )
    if (submission := submission_of(context)).is_first:
        links.for_new_password(context.db, user, account, submission.secret())
        context.record(nurse.ward_id, f"Made a password link for {nurse.name}.")
    return _show_password_link(
        context, account, submission.secret(), back=url("nurses.index", ward_id=nurse.ward_id)
    )


def log_action(event: str, administrator: UserRow, person: UserRow) -> None:
    """Write an administrator's action to the server's log, as it belongs to no ward."""
    logger.info(event, extra={"by": administrator.id, "account": person.id})


def deliver_invitation(
    context: RequestContext, link: LinkRow | None, name: str, token: str, back: str
) -> Response:
    """E-mail a link if an address was typed, or else show it. A duplicate has made no `link`."""
    if context.settings.smtp_url and (email := context.form.parse(addresses.MaybeAddressed).email):
        if link:
            addresses.send_invitation(context.db, signed_in(context), link, email)
        return context.page("accounts/mailed.html", name=name, email=email, back=back)
    _require_live(context, token)
    path = links.invitation_path(token)
    return _show_link(context, name, path, context.settings.link_days, back, resets=False)


def _show_password_link(
    context: RequestContext, account: UserRow, token: str, back: str
) -> Response:
    _require_live(context, token)
    path = links.password_path(token)
    return _show_link(context, account.name, path, links.PASSWORD_LINK_DAYS, back, resets=True)


def _require_live(context: RequestContext, token: str) -> None:
    """Refuse to show a link that no longer works, as on a reload long after it was made."""
    if links.find(context.db, token) is None:
        raise HTTPException(410, "It has been used, cancelled or replaced since it was made.")


def _show_link(
    context: RequestContext, name: str, path: str, days: int, back: str, *, resets: bool
) -> Response:
    link = context.site + path
    return context.page(
        "accounts/link.html", name=name, secret=link, days=days, back=back, resets=resets
    )
