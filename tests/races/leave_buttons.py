"""The buttons for leave and for what-ifs."""

from tests.app.site import day
from tests.races.buttons import EDITED, LOGGED, OWN, Button, N, P, W
from tests.races.hospital import Ward

TRIED = {"what_ifs": 1, "runs": 2, "tasks": 2}
WHAT_IF = f"{P}/what-if"


def _entitled(ward):
    ward.do(f"{W}/leave/settings", entitlement="200")


BUTTONS = [
    Button(
        f"{N}/leave",
        {"requests": 2},
        {"first": str(day(9)), "last": str(day(10))},
        given=Ward.all_joined,
        by_nurse="ann",
        **OWN,
    ),
    Button(
        f"{N}/leave/cancel",
        LOGGED | {"requests": -1, "messages": 1},
        page=f"{N}/leave",
        given=Ward.leave_asked,
    ),
    Button(f"{N}/leave/terms", LOGGED, {"adjustment": "5"}, f"{N}/leave", _entitled),
    Button(f"{W}/leave/settings", LOGGED, {"entitlement": "200"}),
    Button(f"{W}/leave", LOGGED | {"messages": 1}, given=Ward.leave_asked),
    Button(f"{WHAT_IF}/nurse", TRIED, page=WHAT_IF, **OWN),
    Button(f"{WHAT_IF}/rules/{{position}}", TRIED, page=WHAT_IF, **OWN),
    Button(f"{WHAT_IF}{N}", TRIED, {"shifts": "E"}, **OWN),
    Button(f"{WHAT_IF}/order", TRIED, page=WHAT_IF, **OWN),
    Button(
        "/what-ifs/{what_if_id}/draft",
        EDITED | {"drafts": 1},
        page="/what-ifs/{what_if_id}",
        given=Ward.order_found,
    ),
]
