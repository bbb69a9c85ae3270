"""Walks every route as every kind of person, and holds it to its line in policies.txt."""

import re
import sqlite3
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import pytest
from fastapi.routing import iter_route_contexts

from app.accounts.sessions import csrf_token
from app.core.clock import today
from app.models.accounts import UserRow
from app.models.nurses import NurseRow
from app.web.context import SESSION_COOKIE
from tests.app.codes import set_up, with_password
from tests.app.drafting import publish
from tests.app.results import add_an_order, launch, report, result
from tests.app.site import MONDAY
from tests.app.swapping import add_a_swap, offer
from tests.app.ward_sheets import hand_over

HALF_WAY = {"manager who has yet to give a code", "manager who has yet to set up an app"}
OUTSIDE = {"stranger", "suspended manager", "nurse who has left"} | HALF_WAY
INSIDE = {"nurse", "colleague", "manager", "another ward's manager", "administrator"}
INSIDE |= {"nurse who has moved to another ward"}
ADMITTED = {
    "anyone": OUTSIDE | INSIDE,
    "whoever holds the secret in the address": set(),
    "anyone who is signed in, or has given a password": INSIDE | HALF_WAY,
    "anyone who is signed in": INSIDE,
    "administrators": {"administrator"},
    "administrators and the ward's managers": {"administrator", "manager"},
    "the ward's nurses": {"nurse", "colleague", "another ward's manager"},  # Who is a nurse here.
    "the nurses in the swap": {"nurse"},
    "the nurses in the swap and the ward's managers": {"nurse", "manager"},
    "the nurse and the ward's managers": {"nurse", "manager"},
    "the ward's managers": {"manager"},
}
NO_PAGE = "api|{token}|sign-in/sso|sso/confirm"
SPECIAL_PATHS = {"/static": "/static/icon.svg"}


def stated_policies():
    policies, policy = {}, None
    for line in Path(__file__).with_name("policies.txt").read_text().splitlines():
        if line.startswith("["):
            policy = line.strip("[]")
        elif line and not line.startswith("#"):
            *methods, path = line.split()
            policies |= {(method, path): policy for method in methods}
    return policies


POLICIES = stated_policies()


def path_of(template):
    path = re.sub(
        r"{\w+_id}",
        "1",
        SPECIAL_PATHS.get(template, template).replace("{run_id}/repair", "2/repair"),
    )
    return path.format(position=0, date=MONDAY, token="guess") + "?shift=E&kind=min_rest"


def send(person, token, method, template):
    """With the person's cookie for a page, and with their token for the API."""
    headers = {"X-CSRF-Token": csrf_token(person.client.cookies[SESSION_COOKIE])}
    if template.startswith("/api/"):
        headers = {"Authorization": f"Bearer {token}"}
    return person.client.request(method, path_of(template), headers=headers, follow_redirects=False)


def turned_away(answer):
    return answer.status_code in (401, 404, 410) or (
        answer.headers.get("location") == "/sign-in" and answer.url.path != "/sign-out"
    )


@pytest.fixture
def cast(site, manager, small):
    """Everyone by their part, on a ward with a row of everything. Nurse 1 is "the nurse"."""
    manager.submit("/wards/1/groups/new", name="Seniors")
    manager.submit("/wards/1/dates/new", name="Clinics")
    launch(manager)
    report(site, 1, result("auto", (0, 2), (2, 0)))
    hand_over(manager, "staff", "Name\nDee\n")
    manager.post("/rosters/1/choose")
    publish(manager)
    manager.post("/periods/1/absence", nurse="Ann", first=str(MONDAY))
    manager.submit("/wards/1/swaps", shows_roster="on")
    offer(manager, 5, "E")
    add_an_order(site, period=1)
    with site.database.writing() as db:
        add_a_swap(db, period=1, giver=1, taker=3)

    def be(part):
        if part == "stranger":
            return site.stranger(), ""
        if part in HALF_WAY:
            if part.endswith("code"):
                set_up(manager)
            settings = site.app.state.settings
            site.app.state.settings = settings.model_copy(update={"second_factor": "managers"})
            return with_password(site)[0], ""
        if part in ("manager", "suspended manager"):
            person = site.deputy(manager)
        elif part == "administrator":
            person = site.administrator(manager)
        else:
            person = site.nurse(manager, 1 if part.startswith("nurse") else 2)
        token = person.api_token()
        if part == "suspended manager":
            site.change(UserRow, 2, is_suspended=True)
        if part.startswith("nurse who"):
            site.change(NurseRow, 1, end=today() - timedelta(1))
        if "another ward" in part:
            site.add_small_ward(user=2)
        return person, token

    return be


@pytest.fixture
def stored(site):
    """The database's file, with nothing but the routes writing to it."""
    site.app.state.dispatcher.__exit__()
    with closing(sqlite3.connect(site.database.engine.url.database)) as connection:
        yield connection


def test_every_route_has_a_stated_policy(site):
    routes = iter_route_contexts(site.app.routes)
    offered = {(method, route.path) for route in routes for method in route.methods or ["GET"]}
    assert offered == set(POLICIES)
    assert set(POLICIES.values()) == set(ADMITTED)


@pytest.mark.parametrize("part", sorted(OUTSIDE | INSIDE))
def test_each_person_reaches_what_the_policies_say_and_changes_nothing_else(cast, stored, part):
    person, token = cast(part)
    with closing(sqlite3.connect(":memory:")) as before:
        stored.backup(before)
        for (method, template), policy in POLICIES.items():
            version = stored.execute("PRAGMA data_version").fetchone()
            answer = send(person, token, method, template)
            changed = stored.execute("PRAGMA data_version").fetchone() != version
            route = f"{method} {template} answered {answer.status_code}"
            assert turned_away(answer) != (part in ADMITTED[policy]), route
            assert not (changed and (turned_away(answer) or method == "GET")), route
            if turned_away(answer):
                assert not re.search(r"Small ward|Bea\b|mary@", answer.text), route
            if changed:
                before.backup(stored)


def test_every_page_opens_under_a_strict_policy(cast, manager):
    pages = [t for method, t in POLICIES if method == "GET" and not re.search(NO_PAGE, t)]
    for template in set(pages) - {"/static"}:
        page = manager.get(path_of(template))
        assert page.status == 200, template
        assert not re.search(r"<style|<script(?![^>]* src=)| (style|on\w+)=", page.html), template
        assert "default-src 'self'" in page.response.headers["Content-Security-Policy"]
        assert page.response.headers["Cache-Control"] == "no-store"


def test_every_change_from_a_page_needs_the_csrf_token(manager):
    for method, template in POLICIES:
        if method != "GET" and not template.startswith("/api/"):
            answer = manager.client.request(method, path_of(template), data={"csrf_token": "é"})
            assert answer.status_code == 403, template


def test_a_cookie_opens_no_api_route_and_a_token_no_page(site, manager, small):
    bearer, stranger = {"Authorization": f"Bearer {manager.api_token()}"}, site.stranger()
    for (method, template), policy in POLICIES.items():
        if policy != "anyone" and template.startswith("/api/"):
            assert manager.client.request(method, path_of(template)).status_code == 401, template
    assert stranger.get("/wards/1", headers=bearer).path == "/sign-in"


def test_one_wards_period_does_not_open_another_wards_nurse(site, manager, small):
    other = site.nurse(manager, 2)
    period = site.add_small_ward(user=2)
    assert other.get(f"/periods/{period}/nurses/4").status == 200
    assert other.get(f"/periods/{period}/nurses/1").status == 404


@pytest.mark.parametrize("path", ["/runs/x", f"/runs/{2**70}", "/runs/9", "/wards/1/rules/9"])
def test_a_wrong_address_gets_a_plain_page(manager, small, path):
    page = manager.get(path)
    assert (page.status, "Page not found" in page.text) == (404, True)
