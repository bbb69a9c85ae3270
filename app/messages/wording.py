"""The words of each message, and of the mail that carries a link.

The same words go in the app and in e-mail, so none says why anyone is away.
"""

import datetime as dt
from collections.abc import Callable, Sequence
from typing import NamedTuple

from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.wording import moment, span
from app.models.accounts import LinkRow
from app.models.messages import Kind, MessageRow
from app.models.nurses import NurseRow
from app.models.swaps import SwappedCell, SwapStatus
from app.models.versions import DAY_OFF_WORDS
from app.models.wards import WardRow
from solvers.model.shifts import OFF_CODE
from solvers.setup import Setup
from solvers.wording import day_name

SWAP_STATES: dict[SwapStatus, str] = {
    "asked": "It is waiting for the nurses to accept",
    "agreed": "It is waiting for a manager",
    "made": "It is in the published roster",
    "declined": "One of the nurses declined it",
    "refused": "A manager turned it down",
    "withdrawn": "It was withdrawn",
    "lapsed": "It was not agreed in time",
    "overtaken": "The roster or the rules changed, so it no longer works",
}


class Words(NamedTuple):
    subject: str
    lines: Sequence[str]


def of_message(message: MessageRow) -> Words:
    words = _WORDINGS[message.kind](message)
    return (
        words._replace(subject=f"{message.ward.name}: {words.subject}") if message.ward else words
    )


def of_link(db: Session, link: LinkRow) -> Words:
    lasts = f"The link works once, until {moment(link.expires_at)}."
    unasked = "If you did not ask for this, ignore it. Nothing has changed."
    if link.purpose == "password":
        return Words("Choose a new password", ["Use this link to choose one.", lasts, unasked])
    if link.purpose == "confirmation":
        why = "Use this link to have Rotafront's messages sent to this address."
        return Words("Confirm your e-mail address", [why, lasts, unasked])
    if link.nurse_id:
        role = f"join {db.get_one(NurseRow, link.nurse_id).ward.name}"
    else:
        role = (
            f"manage {db.get_one(WardRow, link.ward_id).name}"
            if link.ward_id
            else "look after Rotafront"
        )
    return Words(f"You are invited to {role}", ["Use this link to create your account.", lasts])


def cell_label(setup: Setup, code: str) -> str:
    """Name what a cell holds, even if the ward no longer has that shift."""
    labels = {OFF_CODE: DAY_OFF_WORDS} | {shift.code: shift.label for shift in setup.shifts}
    return labels.get(code, code)


def swapped(setup: Setup, cell: SwappedCell) -> str:
    return _change(cell.date, cell_label(setup, cell.before), cell_label(setup, cell.after))


def _change(date: dt.date, before: str, after: str) -> str:
    return f"{day_name(date)}: {after} instead of {before}"


def _dates(message: MessageRow) -> str:
    return span(found(message.first), found(message.last or message.first))


def _requests(opening: str) -> Callable[[MessageRow], Words]:
    def words(message: MessageRow) -> Words:
        period = found(message.period)
        nothing = "With nothing to ask for, just press Done."
        return Words(f"{opening} {period.title}", [f"{period.closing}. {nothing}"])

    return words


def _of_account(subject: str) -> Callable[[MessageRow], Words]:
    warning = "If you did not ask for this, tell whoever looks after Rotafront at once."
    return lambda _: Words(subject, [warning])


def _published(message: MessageRow) -> Words:
    version, nurse = found(message.version), found(message.nurse)
    if version.number == 1:
        return Words(f"The roster for {version.period.title} is published", [])
    changes = [_change(c.date, c.before, c.after) for c in version.changes_of_shift(nurse.key)]
    return Words(f"Your shifts for {version.period.title} have changed", changes)


def _swap_asked(message: MessageRow) -> Words:
    swap = found(message.swap)
    own = (cell for part in swap.parts if part.nurse is message.nurse for cell in part.cells)
    changes = [swapped(swap.period.ward.setup, cell) for cell in own]
    lapses = f"It lapses on {moment(swap.lapses_at)}."
    return Words(f"{swap.asker.name} asks you to swap", [*changes, lapses])


def _swap_agreed(message: MessageRow) -> Words:
    swap = found(message.swap)
    return Words(
        f"Swap {swap.id} needs your approval",
        [f"The nurses have all accepted it. It lapses on {moment(swap.lapses_at)}."],
    )


def _swap_ended(message: MessageRow) -> Words:
    swap = found(message.swap)
    subject = f"The swap from {day_name(swap.first_date)} will not go ahead"
    return Words(subject, [f"{SWAP_STATES[swap.state]}. It has changed nobody's shifts."])


_WORDINGS: dict[Kind, Callable[[MessageRow], Words]] = {
    "requests_open": _requests("Requests are open for"),
    "reminder": _requests("You have not yet made your requests for"),
    "leave_approved": lambda m: Words(f"Your time off is approved: {_dates(m)}", []),
    "leave_declined": lambda m: Words(f"Your time off is declined: {_dates(m)}", []),
    "leave_suggested": lambda m: Words(
        f"Your manager suggests other dates: {_dates(m)}", ["Ask for them if they suit you."]
    ),
    "leave_cancelled": lambda m: Words(f"Your time off is cancelled: {_dates(m)}", []),
    "published": _published,
    "swap_asked": _swap_asked,
    "swap_agreed": _swap_agreed,
    "swap_ended": _swap_ended,
    "second_factor_on": _of_account("An authenticator app was set up for your account"),
    "second_factor_off": _of_account("Your second factor was turned off"),
    "second_factor_reset": _of_account("Your second factor was reset by an administrator"),
    "identity_connected": _of_account("A hospital sign-in was connected to your account"),
    "open_shifts": lambda m: Words(f"Open shifts that you could work: {_dates(m)}", []),
    "volunteered": lambda m: Words(f"Someone has volunteered for {_dates(m)}", []),
    "open_shift_closed": lambda m: Words(
        f"You are not needed for the open shift on {_dates(m)}", ["Thank you for volunteering."]
    ),
}
