"""A person's messages and their choice of e-mail, and the administrators' view of the outbox."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, Field

from app.accounts import addresses
from app.core.errors import Refusal
from app.messages import inbox, outbox, wording
from app.models.messages import MessageRow
from app.web.access import Administrator, User
from app.web.context import Context, RowId
from app.web.routes.addresses import NO_MAIL
from app.web.urls import url

router = APIRouter()

PAGE_SIZE = 50


class Seen(BaseModel):
    up_to: int = Field(ge=0, lt=2**31)
    """The id of the latest row that the page showed."""


@router.get("/messages")
def index(
    context: Context, user: User, before: Annotated[int | None, Query(ge=0, lt=2**31)] = None
) -> Response:
    messages = inbox.of_user(context.db, user, before, PAGE_SIZE + 1)
    return context.page(
        "messages/list.html",
        messages=[(each, wording.of_message(each)) for each in messages[:PAGE_SIZE]],
        has_more=len(messages) > PAGE_SIZE,
    )


@router.post("/messages/read")
def mark_read(context: Context, user: User) -> Response:
    inbox.mark_read(context.db, user, context.form.parse(Seen).up_to)
    return Response(status_code=204) if context.is_htmx else context.redirect(url("messages.index"))


@router.get(outbox.MESSAGE_PATH)
def follow(context: Context, user: User, message_id: RowId) -> Response:
    """Go to the page that a message is about, or to the list if it is not this person's."""
    own = inbox.of_user(context.db, user, message_id + 1, 1)
    is_theirs = own and own[0].id == message_id
    return context.redirect(_page_of(own[0]) if is_theirs else url("messages.index"))


def _page_of(message: MessageRow) -> str:
    nurse_id, period_id = message.nurse_id, message.period_id
    if message.swap_id:
        return url("swaps.show", swap_id=message.swap_id)
    if message.version:
        return url("versions.shifts_page", period_id=message.version.period_id, nurse_id=nurse_id)
    match message.kind:
        case "requests_open" | "reminder":
            return url("requests.calendar_page", period_id=period_id, nurse_id=nurse_id)
        case "leave_approved" | "leave_declined" | "leave_suggested" | "leave_cancelled":
            return url("leave.of_nurse", nurse_id=nurse_id)
        case "volunteered":
            return url("open_shifts.of_period", period_id=period_id)
        case "open_shifts" | "open_shift_closed":
            return url("open_shifts.for_nurse", nurse_id=nurse_id)
    return url("wards.home" if message.ward_id else "account.show")


@router.get("/account/confirm-email")
def confirmation_form(context: Context) -> Response:
    return context.page("accounts/confirm_email.html")


@router.post("/account/confirm-email")
def send_confirmation(context: Context, user: User) -> Response:
    with context.attempt():
        if not context.settings.smtp_url:
            raise Refusal(NO_MAIL)
        addresses.send_confirmation(context.db, user)
        notice = "A link is on its way to your address. Open it to confirm."
        return context.redirect(url("account.show"), notice)
    return confirmation_form(context)


@router.get("/account/mail")
def topics_form(context: Context, user: User) -> Response:
    wanted = [topic for topic in inbox.OPTIONAL if topic not in user.muted]
    return context.page("accounts/mail.html", {"topics": wanted})


@router.post("/account/mail")
def save_topics(context: Context, user: User) -> Response:
    user.muted = tuple(each for each in inbox.OPTIONAL if each not in context.form.chosen("topics"))
    return context.redirect(url("account.show"), "Your choice of e-mail is saved.")


@router.get("/outbox")
def show_outbox(context: Context, _: Administrator) -> Response:
    mails, total = outbox.waiting(context.db, PAGE_SIZE)
    return context.page("messages/outbox.html", mails=mails, total=total)


@router.post("/outbox/retry")
def retry(context: Context, _: Administrator) -> Response:
    outbox.retry(context.db)
    return context.redirect(url("messages.show_outbox"), "What had failed is being sent again.")


@router.post("/outbox/discard")
def discard(context: Context, _: Administrator) -> Response:
    outbox.discard(context.db, context.form.parse(Seen).up_to)
    return context.redirect(url("messages.show_outbox"), "That mail will not be sent.")
