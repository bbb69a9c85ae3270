"""One nurse's swaps, open shifts, free days and messages, for their export."""

from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.models.accounts import UserRow
from app.models.messages import MessageRow
from app.models.nurses import NurseRow
from app.models.swaps import OpenShiftRow, SwapPartRow, SwapRow, VolunteerRow
from app.swaps import free_days


def swap_record(db: Session, post: NurseRow) -> dict[str, Any]:
    """Gather the nurse's own part of each swap, and what they have offered to work."""
    parts = select(SwapRow, SwapPartRow).join(SwapPartRow).filter_by(nurse_id=post.id)
    offers = select(OpenShiftRow, VolunteerRow).join(VolunteerRow).filter_by(nurse_id=post.id)
    return {
        "swaps": [
            {"at": swap.created_at, "state": swap.state, "asked_for_it": swap.asker_id == post.id}
            | {"changes": part.cells, "accepts": part.accepts}
            for swap, part in db.execute(parts.order_by(SwapRow.id))
        ],
        "volunteered_for": [
            {"at": own.created_at, "date": shift.date, "code": shift.code, "given": own.is_chosen}
            for shift, own in db.execute(offers.order_by(OpenShiftRow.id))
        ],
        "free_days": free_days.of_nurse(db, post),
    }


def message_record(db: Session, account: UserRow, ward_id: int | None) -> list[dict[str, Any]]:
    """List an account's messages from one ward, or from none. Their words may name colleagues."""
    query = select(MessageRow).filter_by(user_id=account.id, ward_id=ward_id)
    fields = "kind", "first", "last", "created_at", "read_at"
    return [
        {name: value for name in fields if (value := getattr(message, name))}
        for message in db.scalars(query.order_by(MessageRow.id))
    ]
