"""Walks every route as each kind of person who should not have it."""

import re
from datetime import timedelta

import pytest

from app.clock import today
from app.main import SIGNED_IN_ONLY
from app.nurses.tables import NurseRow
from tests.app.drafting import publish
from tests.app.results import launch, report, result
from tests.app.site import MONDAY
from tests.app.ward_sheets import hand_over

FOR_ANYONE_SIGNED_IN = {("GET", "/"), ("GET", "/wards"), ("GET", "/requests")}
CALENDAR = "/periods/{period_id}/nurses/{nurse_id}"
ROUTES = [
    (method, route.path)
    for module in SIGNED_IN_ONLY
    for route in module.router.routes
    for method in route.methods
]


def visit(person, method, template):
    template = template.replace("{run_id}/repair", "2/repair")
    path = re.sub(r"{\w+_id}", "1", template).format(position=0, date=MONDAY)
    path += "?shift=E&kind=min_rest"
    return person.get(path) if method == "GET" else person.post(path)


def reachable(person):
    return {route for route in ROUTES if visit(person, *route).status != 404}


@pytest.fixture(autouse=True)
def a_row_of_everything(site, manager, small):
    manager.submit("/wards/1/groups/new", name="Seniors")
    launch(manager)
    report(site, 1, result("auto", (0, 2), (2, 0)))
    hand_over(manager, "staff", "Name\nDee\n")
    manager.post("/rosters/1/choose")
    publish(manager)
    manager.post("/periods/1/absence", nurse="Ann", first=str(MONDAY))


def test_the_manager_can_open_every_page(manager):
    pages = [visit(manager, *route) for route in ROUTES if route[0] == "GET"]
    assert {page.status for page in pages} == {200}
    for page in pages:
        assert not re.search(r"<style|<script(?![^>]* src=)| (style|on\w+)=", page.html), page.path
        assert "default-src 'self'" in page.response.headers["Content-Security-Policy"]
        assert page.response.headers["Cache-Control"] == "no-store"


def test_a_stranger_is_sent_to_sign_in(site):
    stranger = site.stranger()
    assert {visit(stranger, *route).path for route in ROUTES} == {"/sign-in"}


def test_a_nurse_reaches_only_their_own_calendar(site, manager):
    own = {
        route for route in ROUTES if route[1].startswith((CALENDAR, "/nurses/{nurse_id}/calendar"))
    }
    assert reachable(site.nurse(manager, 1)) == FOR_ANYONE_SIGNED_IN | own
    assert reachable(site.nurse(manager, 2)) == FOR_ANYONE_SIGNED_IN


def test_a_nurse_who_has_left_reaches_nothing(site, manager):
    nurse = site.nurse(manager, 1)
    site.change(NurseRow, 1, end=today() - timedelta(1))
    assert nurse.get("/requests").path == "/sign-in"
    site.add_small_ward(user=2)
    assert reachable(nurse) == FOR_ANYONE_SIGNED_IN


def test_another_wards_manager_reaches_nothing(site, manager):
    other = site.nurse(manager, 2)
    period = site.add_small_ward(user=2)
    assert other.get(f"/periods/{period}").status == 200
    assert reachable(other) == FOR_ANYONE_SIGNED_IN
    assert other.get(f"/periods/{period}/nurses/1").status == 404


def test_every_change_needs_the_csrf_token(manager):
    for method, template in [*ROUTES, ("POST", "/sign-in"), ("POST", "/sign-out")]:
        if method == "POST":
            path = re.sub(r"{\w+}", "1", template)
            assert manager.client.post(path, data={"csrf_token": "é"}).status_code == 403, path


@pytest.mark.parametrize("path", ["/runs/x", f"/runs/{2**70}", "/runs/9", "/wards/1/rules/9"])
def test_a_wrong_address_gets_a_plain_page(manager, path):
    page = manager.get(path)
    assert (page.status, "Page not found" in page.text) == (404, True)
