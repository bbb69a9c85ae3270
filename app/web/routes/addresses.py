"""Confirming an e-mail address, and asking for a password link to be sent to one."""

from fastapi import APIRouter, Response

from app.accounts import addresses
from app.core.errors import Refusal
from app.models.accounts import LINK_PATHS, UserRow
from app.web.authentication import require_passwords
from app.web.context import Context
from app.web.routes.sign_in import live_link
from app.web.urls import url

router = APIRouter()

NO_MAIL = "This Rotafront sends no e-mail."


@router.get("/forgotten-password")
def forgotten_form(context: Context) -> Response:
    return context.page("accounts/forgotten.html")


@router.post("/forgotten-password")
def send_password_link(context: Context) -> Response:
    with context.attempt():
        require_passwords(context)
        email = context.form.parse(addresses.Addressed).email
        if not context.settings.smtp_url:
            raise Refusal(f"{NO_MAIL} Ask your ward manager for a link.")
        addresses.send_password_link(context.db, email, context.host)
        notice = "If that is the confirmed address of an account, a link is on its way to it."
        return context.redirect(url("sign_in.form"), notice)
    return forgotten_form(context)


@router.get(LINK_PATHS["confirmation"])
def confirm_form(context: Context, token: str) -> Response:
    account = context.db.get_one(UserRow, live_link(context, token, "confirmation").user_id)
    return context.page("accounts/confirm.html", account=account)


@router.post(LINK_PATHS["confirmation"])
def confirm(context: Context, token: str) -> Response:
    addresses.confirm(context.db, live_link(context, token, "confirmation", lock=True))
    then = "account.show" if context.user else "sign_in.form"
    return context.redirect(url(then), "Your e-mail address is confirmed.")
