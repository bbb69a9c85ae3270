"""What happens after publishing: swaps, open shifts, free days and messages. These only read."""

import datetime as dt
from typing import Annotated

from fastapi import APIRouter, Query

from app.messages import inbox, wording
from app.models.swaps import SwapStatus
from app.swaps import free_days, open_shifts, swaps
from app.web.access import ManagedPeriod, ManagedWard, OwnOrManagedNurse, User
from app.web.api.shapes import ResponseBody
from app.web.context import Context

router = APIRouter(tags=["swaps"])

MAX_MESSAGES = 100


class SwappedCell(ResponseBody):
    date: dt.date
    before: str
    """A shift's code, or `-` for a day off."""
    after: str


class SwapPart(ResponseBody):
    nurse_id: int
    cells: list[SwappedCell]
    extra_minutes: int
    """What the swap adds to the nurse's hours; negative for fewer."""
    accepts: bool | None
    """Null until they answer."""


class Swap(ResponseBody):
    id: int
    period_id: int
    asker_id: int
    state: SwapStatus
    """`asked` waits for the nurses, and `agreed` for a manager. The others are final."""
    created_at: dt.datetime
    lapses_at: dt.datetime
    parts: list[SwapPart]


class Volunteer(ResponseBody):
    nurse_id: int
    is_chosen: bool


class OpenShift(ResponseBody):
    id: int
    date: dt.date
    code: str
    groups: list[str]
    """A volunteer must be in all of them."""
    places: int
    """How many are still to be given."""
    is_open: bool
    volunteers: list[Volunteer]


class Message(ResponseBody):
    id: int
    kind: str
    ward_id: int | None
    created_at: dt.datetime
    read_at: dt.datetime | None
    subject: str
    lines: list[str]


@router.get("/wards/{ward_id}/swaps")
def list_swaps(context: Context, ward: ManagedWard) -> list[Swap]:
    """Those that wait, and then the rest, latest first."""
    return [Swap.model_validate(each) for each in swaps.of_ward(context.db, ward.id, limit=None)]


@router.get("/periods/{period_id}/open-shifts")
def list_open_shifts(context: Context, period: ManagedPeriod) -> list[OpenShift]:
    return [OpenShift.model_validate(each) for each in open_shifts.of_period(context.db, period)]


@router.get("/nurses/{nurse_id}/free-days")
def list_free_days(context: Context, nurse: OwnOrManagedNurse) -> list[dt.date]:
    """The days on which one of the bank staff has said that they could work."""
    return free_days.of_nurse(context.db, nurse)


@router.get("/messages")
def list_messages(
    context: Context, user: User, before: Annotated[int | None, Query(ge=0, lt=2**31)] = None
) -> list[Message]:
    """Your latest 100 messages, or the 100 that are older than the one with the id `before`."""
    stored = Message.model_fields.keys() - set(wording.Words._fields)
    return [
        Message(
            **{name: getattr(each, name) for name in stored}, **wording.of_message(each)._asdict()
        )
        for each in inbox.of_user(context.db, user, before, MAX_MESSAGES)
    ]
