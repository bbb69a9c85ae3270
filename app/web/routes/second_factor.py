"""A person's own second factor, and an administrator's reset of someone else's."""

from fastapi import APIRouter, Response

from app.accounts import second_factor
from app.core.errors import Refusal
from app.wards import resets
from app.web.access import AdministeredPerson, User
from app.web.authentication import confirm, confirm_for_next_step, confirmation
from app.web.context import Context
from app.web.idempotency import submission_of
from app.web.queues import waits_for
from app.web.routes.codes import recovery_codes_page
from app.web.routes.people import log_action
from app.web.urls import url

router = APIRouter()

OWN = "/account/second-factor"


@router.get(OWN)
def show(context: Context, user: User) -> Response:
    return context.page(
        "accounts/second_factor.html",
        factor=second_factor.of_user(context.db, user),
        is_required=second_factor.is_required(context.db, user, context.settings.second_factor),
        **confirmation(context, user),
    )


@router.post(OWN)
@waits_for("passwords")
def start(context: Context, user: User) -> Response:
    with context.attempt():
        secret = second_factor.new_secret(context.settings.secret_key)
        confirm_for_next_step(context, user, new_secret=secret)
        return context.redirect(url("codes.setup_form"))
    return show(context, user)


@router.post(OWN + "/recovery-codes")
@waits_for("passwords")
def renew_codes(context: Context, user: User) -> Response:
    with context.attempt():
        confirm(context, user)
        return recovery_codes_page(context, user, submission_of(context))
    return show(context, user)


@router.post(OWN + "/off")
@waits_for("passwords")
def turn_off(context: Context, user: User) -> Response:
    with context.attempt():
        if second_factor.is_required(context.db, user, context.settings.second_factor):
            raise Refusal("Your hospital requires a second factor, so it cannot be turned off.")
        confirm(context, user)
        second_factor.remove(context.db, user, is_reset=False)
        return context.redirect(url("account.show"), "Your second factor is off.")
    return show(context, user)


@router.post("/people/{user_id}/second-factor/reset")
def reset(context: Context, user: User, person: AdministeredPerson) -> Response:
    if person is user:  # Else whoever found her signed in could remove it with no password.
        raise Refusal("You cannot reset your own second factor here. Change it under Account.")
    if resets.reset_second_factor(context.db, person, user):
        log_action("Second factor reset", user, person)
    notice = f"{person.name} has no second factor now, and has been told."
    return context.redirect(url("people.show", user_id=person.id), notice)
