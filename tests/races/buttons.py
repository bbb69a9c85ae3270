"""Buttons that change something, and the rows that one press of each adds or removes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from unittest.mock import ANY

from solvers.formats.ward_file import write_ward_file
from tests.app.site import PASSWORD, day, small_ward
from tests.app.ward_sheets import grid
from tests.races.hospital import Ward

W, P, N = "/wards/{ward_id}", "/periods/{period_id}", "/nurses/{nurse_id}"
DRAFT, CALENDAR, RUN = f"{P}/draft", P + N, "/runs/{run_id}"
PERSON = "/people/{user_id}"
LOGGED = {"audit_entries": 1}
LAUNCHED = {"runs": 1, "tasks": 1}
SEARCHED_HERE = LAUNCHED | LOGGED | {"regions": 1}
EDITED = LOGGED | {"undos": 1}
NIGHT = {"code": "N", "name": "Night", "start": "20:00", "end": "08:00", "paid_hours": "11.5"}
BALANCE = f"{N}/balance"
OPENING = {"opening_hours": "12", "side": "over", "opening_reason": "From the old system"}
ADJUSTED = LOGGED | {"balance_adjustments": 1}
CELL = {"nurse": "Ann", "date": str(day(5))}


@dataclass(frozen=True)
class Button:
    route: str
    adds: dict[str, int]
    typed: dict[str, object] = field(default_factory=dict)
    page: str = ""
    """Where its form is, if not at the route itself."""
    given: Callable[[Ward], object] | None = None
    answers: frozenset[int] = frozenset({200})
    """The statuses of the pages that a double click may end on."""
    shared: bool = True
    """Whether two managers who press it are asking for the one same thing."""
    shows_secret: bool = False
    by_stranger: bool = False
    by_nurse: str = ""
    """The ward's browser that presses it, in place of a manager's."""

    def filled(self, ward, browser):
        ids = {"position": 0, "date": day(2)} | ward.ids
        browser = ward.hospital.browser() if self.by_stranger else browser
        browser = getattr(ward, self.by_nurse) if self.by_nurse else browser
        page = browser.get((self.page or self.route).format(**ids))
        route = self.route.format(**ids)
        typed = {
            name.format(**ids): value.format(**ids) if isinstance(value, str) else value
            for name, value in self.typed.items()
        }
        has_a_form = any(action.partition("?")[0].endswith(route) for action in page.forms)
        filled = browser.fill(page, **{"action" if has_a_form else "to": route})
        filled.fields |= typed
        return filled


def _exception(ward):
    ward.do(f"{W}/cover/exceptions/new", date=str(day(1)), minimum="2")
    ward.ids["position"] = 2


def _dates_named(ward):
    ward.do(f"{W}/dates/new", name="Clinics")


def _holidays_chosen(ward):
    ward.do(f"{W}/holidays", country="IE")


def _objective_added(ward):
    ward.do(f"{W}/objectives/new", label="Long weeks")
    ward.ids["position"] = 2


def _on_leave(ward):
    ward.chosen()
    ward.do(CALENDAR, to=f"{CALENDAR}/days/{day(5)}", mark="leave")


def _out_of_date(ward):
    ward.searched()
    ward.do(N, grade="Sister")


def _all_ruled_out(ward):
    ward.searched()
    ward.do(RUN, f"{RUN}/priorities", most_coverage="1", most_requests="1")


def _requests_previewed(ward):
    ward.previewing("requests", grid("Ann,,OFF", "Bea,,,AL"))


def _manager_invited(ward):
    ward.do(f"{W}/managers", f"{W}/managers/invitations", name="Olga")


def _administrator_invited(ward):
    ward.do("/people", "/people/invitations", name="Olga {ward_id}".format(**ward.ids))
    ward.ids["name"] = "Olga {ward_id}".format(**ward.ids)


def _token_made(ward):
    ward.do("/account/tokens/new", name="Payroll", password=PASSWORD)
    ward.note("token_id", r"/account/tokens/(\d+)", ward.mary.get("/account").html)


def _password_link_made(ward):
    ward.note("token", r"/password/([\w-]+)", ward.do(PERSON, f"{PERSON}/password-link").html)


def _with_a_nurse_in_charge(ward):
    ward.chosen()
    ward.do(f"{W}/rules/new?kind=nurse_in_charge")


def _balance_opened(ward):
    ward.do(BALANCE, f"{BALANCE}/opening", **OPENING)


TOLD = frozenset({200, 422})
"""The draft's script sends one edit at a time. Sent twice, the second is told that it is stale."""

SETTING_UP = [
    Button(f"{W}/details", LOGGED, {"name": "Oak"}),
    Button(f"{W}/shifts/new", LOGGED, NIGHT),
    Button(f"{W}/shifts/{{position}}", LOGGED, {"name": "Morning"}),
    Button(
        f"{W}/shifts/{{position}}/remove",
        LOGGED,
        page=f"{W}/shifts/0",
        given=lambda ward: ward.without_rule(2),
    ),
    Button(f"{W}/groups/new", LOGGED, {"name": "Mentors"}),
    Button(f"{W}/groups/{{position}}", LOGGED, {"min_hours": "20"}),
    Button(f"{W}/groups/{{position}}/remove", LOGGED, page=f"{W}/groups/0"),
    Button(f"{W}/cover/week", LOGGED, {"minimum-0": "2"}, f"{W}/cover/week?shift=E"),
    Button(f"{W}/cover/exceptions/new", LOGGED, {"date": str(day(1)), "minimum": "2"}),
    Button(f"{W}/cover/exceptions/{{position}}/remove", LOGGED, {}, f"{W}/cover", _exception),
    Button(f"{W}/rules/new", LOGGED, page=f"{W}/rules/new?kind=min_rest"),
    Button(f"{W}/rules/{{position}}", LOGGED, {"limit": "4"}),
    Button(f"{W}/rules/{{position}}/switch", LOGGED, page=f"{W}/rules"),
    Button(f"{W}/rules/{{position}}/remove", LOGGED, page=f"{W}/rules/0"),
    Button(f"{W}/rules/offers", LOGGED, page=f"{W}/rules"),
    Button(f"{W}/rules/reading", {}, page=f"{W}/rules/0"),
    Button(f"{W}/dates/new", LOGGED, {"name": "Clinics"}),
    Button(f"{W}/dates/{{position}}", LOGGED, {"first": str(day(1))}, given=_dates_named),
    Button(f"{W}/dates/{{position}}/remove", LOGGED, {}, f"{W}/dates/0", _dates_named),
    Button(f"{W}/holidays", LOGGED, {"country": "IE"}),
    Button(f"{W}/holidays/share", LOGGED, {}, f"{W}/dates", _holidays_chosen),
    Button(f"{W}/advanced", LOGGED, {"off_preferred": "requests"}),
    Button(f"{W}/grades", LOGGED, {"grades": "Sister"}),
    Button(f"{W}/objectives/new", LOGGED, {"label": "Long weeks"}),
    Button(f"{W}/objectives/{{position}}", LOGGED, {"weight": "5"}),
    Button(f"{W}/objectives/{{position}}/up", LOGGED, {}, f"{W}/advanced", _objective_added),
    Button(
        f"{W}/objectives/{{position}}/remove", LOGGED, {}, f"{W}/objectives/2", _objective_added
    ),
]
TUESDAYS = {"stance-0": "rather_not", "weekdays-0": "1"}


def _standing(path):
    def given(ward):
        ward.do(f"{path}/new", **TUESDAYS)

    return [
        Button(f"{path}/new", LOGGED, TUESDAYS),
        Button(f"{path}/{{position}}", LOGGED, {"weekdays-0": "2"}, given=given),
        Button(f"{path}/{{position}}/remove", LOGGED, page=f"{path}/0", given=given),
    ]


STAFF = [
    *_standing(f"{N}/agreements"),
    *_standing(f"{N}/preferences"),
    Button(f"{W}/nurses/new", LOGGED | {"nurses": 1}, {"name": "Dee"}),
    Button(N, LOGGED, {"grade": "Sister"}),
    Button(f"{N}/remove", LOGGED | {"nurses": -1, "requests": -1, "answers": -1}, page=N),
    Button(f"{N}/invitation", LOGGED | {"links": 1}, page=f"{W}/nurses", shows_secret=True),
    Button(
        f"{W}/invitations", {"audit_entries": 3, "links": 3}, page=f"{W}/nurses", shows_secret=True
    ),
    Button(f"{N}/calendar", LOGGED | {"feeds": 1}, shows_secret=True),
    Button(
        f"{N}/calendar/revoke",
        LOGGED | {"feeds": -1},
        page=f"{N}/calendar",
        given=lambda ward: ward.do(f"{N}/calendar"),
    ),
]
REQUESTS = [
    Button(f"{W}/periods/new", LOGGED | {"periods": 1}),
    Button(f"{P}/terms", LOGGED, {"important_limit": "1"}),
    Button(
        f"{P}/remove", LOGGED | {"periods": -1, "requests": -3, "answers": -3}, page=f"{P}/terms"
    ),
    Button(f"{CALENDAR}/days/{{date}}", LOGGED | {"requests": 1}, {"mark": "off"}, CALENDAR),
    Button(f"{CALENDAR}/done", {}, page=CALENDAR),
    Button(f"{P}/leave", LOGGED | {"messages": 1}, page=P, given=Ward.leave_asked),
    Button(f"{W}/import", {"uploads": 1}, {"kind": "staff", "pasted": "Name\nDee\n"}, shared=False),
    Button(
        "/imports/{upload_id}",
        LOGGED | {"nurses": 2, "vocabularies": 1},
        {"apply": "on"},
        given=Ward.previewing,
    ),
    Button(
        "/imports/{upload_id}",
        LOGGED | {"requests": 2, "vocabularies": 1},
        {"apply": "on"},
        given=_requests_previewed,
    ),
    Button(
        "/imports/{upload_id}/discard", {"uploads": -1}, {}, "/imports/{upload_id}", Ward.previewing
    ),
]
ROSTERING = [
    Button(f"{P}/runs", LAUNCHED, page=P),
    Button(f"{RUN}/stop", {}, page=RUN, given=Ward.searching),
    Button(f"{RUN}/again", LAUNCHED, page=RUN, given=_out_of_date),
    Button(f"{RUN}/priorities", {}, {"promote": "requests"}, RUN, Ward.searched),
    Button(f"{RUN}/search-here", SEARCHED_HERE, page=RUN, given=_all_ruled_out),
    Button(
        "/rosters/{roster_id}/search-here",
        SEARCHED_HERE,
        page="/rosters/{roster_id}/compare",
        given=Ward.searched,
    ),
    Button(
        "/rosters/{roster_id}/choose",
        EDITED | {"choices": 1, "drafts": 1},
        page="/rosters/{roster_id}",
        given=Ward.searched,
    ),
    Button(f"{DRAFT}/cell", EDITED | {"drafts": 1}, CELL | {"code": "E"}, DRAFT, answers=TOLD),
    Button(f"{DRAFT}/pin", EDITED | {"drafts": 1}, CELL | {"pinned": "on"}, DRAFT, answers=TOLD),
    Button(f"{DRAFT}/cancel-leave", EDITED | {"requests": -1}, CELL, DRAFT, _on_leave, TOLD),
    Button(
        f"{DRAFT}/in-charge",
        EDITED,
        CELL | {"date": str(day(1))},
        DRAFT,
        _with_a_nurse_in_charge,
        TOLD,
    ),
    Button(f"{DRAFT}/undo", LOGGED | {"undos": -1}, {}, DRAFT, Ward.chosen, TOLD),
    Button(f"{DRAFT}/solve", LAUNCHED, page=DRAFT),
    Button(f"{DRAFT}/bank", LOGGED | {"nurses": 1}, {"name": "Bank RN"}),
    Button(f"{DRAFT}/duty", LOGGED),
    Button(f"{P}/publish", LOGGED | {"versions": 1, "undos": -1}, given=Ward.chosen),
    Button(f"{P}/absence", LAUNCHED | {"repairs": 1}, {"nurse": "Ann"}, given=Ward.published),
    Button(f"{RUN}/repair", EDITED | {"requests": 1}, given=Ward.repaired),
    Button(f"{BALANCE}/opening", ADJUSTED, OPENING, BALANCE),
    Button(f"{BALANCE}/write-off", ADJUSTED, {"reason": "Paid"}, BALANCE, _balance_opened),
    Button(f"{BALANCE}/remove", LOGGED | {"balance_adjustments": -1}, {}, BALANCE, _balance_opened),
]
A_WARD = LOGGED | {"wards": 1, "managers": 1}
SMALL_WARD = {"nurses": 3, "periods": 1, "requests": 3, "answers": 3}
WARDS = [
    Button("/wards", A_WARD, {"name": "Oak"}, shared=False),
    Button(
        "/wards/example",
        A_WARD | {"nurses": 24, "periods": 1, "requests": ANY, "answers": 24},
        page="/wards",
        shared=False,
    ),
    Button(
        "/wards/upload",
        A_WARD | SMALL_WARD,
        {"file": ("ward.json", write_ward_file(small_ward()))},
        "/wards",
        shared=False,
    ),
    Button(
        f"{W}/remove",
        {"wards": -1, "managers": -2} | {table: -rows for table, rows in SMALL_WARD.items()},
        {"name": "Elm"},
    ),
    Button(
        f"{W}/managers", LOGGED | {"managers": 1}, {"person": "{account_id}"}, given=Ward.joined
    ),
    Button(f"{W}/managers/{{user_id}}/remove", LOGGED | {"managers": -1}, page=f"{W}/managers"),
    Button(
        f"{W}/managers/invitations",
        LOGGED | {"links": 1},
        {"name": "Olga"},
        f"{W}/managers",
        shared=False,
        shows_secret=True,
    ),
    Button(
        f"{W}/managers/invitations/cancel", {"links": -1}, {}, f"{W}/managers", _manager_invited
    ),
    Button(
        f"{N}/password-link",
        LOGGED | {"links": 1},
        {},
        f"{W}/nurses",
        Ward.joined,
        shared=False,
        shows_secret=True,
    ),
]
SPENT = frozenset({200, 403, 410, 422})
"""Once a link or a sign-in is used up, so are its forms. The page says what to do next."""
NEW_PASSWORD = {"password": PASSWORD, "new_password": PASSWORD + "!"}
OWN = {"shared": False}
ACCOUNTS = [
    Button(
        "/people/invitations",
        {"links": 1},
        {"name": "Ada {ward_id}"},
        "/people",
        shows_secret=True,
        **OWN,
    ),
    Button(
        "/people/invitations/cancel",
        {"links": -1},
        {"name": "{name}"},
        "/people",
        _administrator_invited,
    ),
    Button(f"{PERSON}/administrator", {}, page=PERSON, **OWN),
    Button(f"{PERSON}/suspended", {}, page=PERSON, **OWN),
    Button(f"{PERSON}/sign-out", {}, page=PERSON, **OWN),
    Button(f"{PERSON}/password-link", {"links": 1}, page=PERSON, shows_secret=True, **OWN),
    Button("/account/details", {}, {"name": "Maria", "password": PASSWORD}, **OWN),
    Button("/account/password", {}, NEW_PASSWORD, answers=SPENT, **OWN),
    Button("/account/sign-out-elsewhere", {}, page="/account", **OWN),
    Button(
        "/account/tokens/new",
        {"api_tokens": 1},
        {"name": "Payroll", "password": PASSWORD},
        shows_secret=True,
        **OWN,
    ),
    Button(
        "/account/tokens/{token_id}/revoke", {"api_tokens": -1}, {}, "/account", _token_made, **OWN
    ),
    Button("/sign-out", {}, page="/account", **OWN),
    Button(
        "/sign-in",
        {},
        {"email": "{email}", "password": PASSWORD},
        answers=SPENT,
        by_stranger=True,
        **OWN,
    ),
    Button(
        "/join/{token}",
        {"users": 1, "links": -1},
        {"email": "ann{ward_id}@example.com", "password": PASSWORD},
        given=Ward.invited,
        answers=SPENT,
        by_stranger=True,
    ),
    Button(
        "/password/{token}",
        {"links": -1},
        NEW_PASSWORD,
        given=_password_link_made,
        answers=SPENT,
        by_stranger=True,
    ),
]
PRIVACY = [
    Button(f"{N}/anonymise", LOGGED, {"name": "Ann"}),
    Button(f"{PERSON}/anonymise", LOGGED | {"users": -1, "managers": -1}, {"name": "Nora"}, **OWN),
]
BUTTONS = [*SETTING_UP, *STAFF, *REQUESTS, *ROSTERING, *WARDS, *ACCOUNTS, *PRIVACY]
