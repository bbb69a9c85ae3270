"""The buttons for messages, swaps and open shifts."""

from unittest.mock import ANY

from sqlalchemy import select

from app.core.tokens import hashed, new_token
from app.models.accounts import LinkRow, UserRow
from tests.app.site import day
from tests.races.buttons import EDITED, LOGGED, OWN, RUN, SPENT, Button, P, W
from tests.races.hospital import Ward

SWAP, OPEN_SHIFT = "/swaps/{swap_id}", "/open-shifts/{shift_id}"
OPEN_SHIFTS = f"{P}/open-shifts"
MAILED = {"links": 1, "outbox": 1}


def _confirmed(ward):
    with ward.hospital.database.writing() as db:
        db.scalar(select(UserRow).filter_by(email=ward.ids["email"])).is_confirmed = True


def _confirmation_sent(ward):
    ward.do("/account/confirm-email")
    with ward.hospital.database.writing() as db:
        ward.ids["token"] = new_token()
        link = db.scalar(select(LinkRow).filter_by(email=ward.ids["email"]))
        link.token_hash = hashed(ward.ids["token"])


def _period_opened(ward):
    ward.all_joined()
    ward.ids["period_id"] = ward.do(f"{W}/periods/new").path.rpartition("/")[2]


def _told(count):
    return {"messages": count}


MESSAGES = [
    Button("/account/confirm-email", MAILED, **OWN),
    Button(
        "/confirm/{token}",
        {"links": -1, "outbox": -1},
        given=_confirmation_sent,
        answers=SPENT,
        by_stranger=True,
    ),
    Button(
        "/forgotten-password",
        MAILED,
        {"email": "{email}"},
        given=_confirmed,
        by_stranger=True,
        **OWN,
    ),
    Button("/account/mail", {}, **OWN),
    Button("/messages/read", {}, page="/messages", given=_period_opened, by_nurse="ann", **OWN),
    Button("/outbox/retry", {}, page="/outbox", given=_confirmation_sent),
    Button("/outbox/discard", {"outbox": ANY}, page="/outbox", given=_confirmation_sent),
    Button(f"{W}/invitations/mail", LOGGED | MAILED, {"email-{nurse_id}": "a@example.org"}, **OWN),
    Button(f"{P}/remind", _told(3), page=P, given=_period_opened),
]
SWAPS = [
    Button(f"{W}/swaps", LOGGED, {"swaps": "off"}),
    Button(
        f"{P}/swaps",
        LOGGED | _told(1) | {"swaps": 1, "swap_parts": 2},
        page=f"{P}/nurses/{{Ann}}/shifts/{day(0)}",
        given=Ward.in_force,
        by_nurse="ann",
        **OWN,
    ),
    Button(
        f"{SWAP}/answer",
        LOGGED | _told(2),
        {"to": "yes"},
        SWAP,
        Ward.swap_asked,
        by_nurse="cy",
        **OWN,
    ),
    Button(f"{SWAP}/decision", LOGGED | _told(2) | {"versions": 1}, {}, SWAP, Ward.swap_agreed),
    Button(
        OPEN_SHIFTS,
        LOGGED | _told(1) | {"open_shifts": 1},
        {"date": str(day(5))},
        given=Ward.in_force,
    ),
    Button(
        f"{OPEN_SHIFT}/volunteer",
        LOGGED | _told(2) | {"volunteers": 1},
        page="/nurses/{Ann}/open-shifts",
        given=Ward.shift_offered,
        by_nurse="ann",
        **OWN,
    ),
    Button(
        f"{OPEN_SHIFT}/give", LOGGED | _told(1) | {"versions": 1}, {}, OPEN_SHIFTS, Ward.volunteered
    ),
    Button(f"{OPEN_SHIFT}/withdraw", LOGGED | _told(1), {}, OPEN_SHIFTS, Ward.volunteered),
    Button("/nurses/{nurse_id}/free-days", {"free_days": 1}, {"dates": str(day(1))}),
    Button(
        f"{RUN}/repair/offer",
        EDITED | {"audit_entries": 2, "requests": 1, "open_shifts": 1},
        page=f"{RUN}/repair",
        given=Ward.repaired,
    ),
]
