from datetime import UTC, datetime, time, timedelta

import pytest

from app.core.clock import now
from app.models.nurses import NurseRow
from app.models.swaps import SwapRow
from solvers.wording import day_name
from tests.app.drafting import drafted, edit, publish
from tests.app.site import day, on_both_databases
from tests.app.swapping import ask, in_force, told, way, ways
from worker.chores import do_chores

pytestmark = pytest.mark.usefixtures("published")

FIRST = (1, "EEEE---", "LLL-EEE", "---LLLL")
SWAPPED = (2, "-EEE---", "LLL-EEE", "E--LLLL")
MONDAY = f"/periods/1/nurses/1/shifts/{day(0)}"


def agreed(staff):
    ask(staff[0])
    return staff[2].post("/swaps/1/answer", to="yes")


@on_both_databases
def test_a_shift_is_given_away_once_the_colleague_and_the_manager_agree(site, manager, staff):
    ann, bea, cy = staff
    assert MONDAY in ann.get("/periods/1/nurses/1/shifts").html
    page = ann.get(MONDAY)
    assert "You 7.5 h less" in page.text
    assert ask(ann, ways(page)[0]).path == "/swaps/1"
    assert "Needs your answer Swap from" in cy.get("/requests").text
    assert bea.get("/swaps/1").status == 404
    assert "waiting for the nurses" in manager.post("/swaps/1/decision", to="yes").text

    cy.post("/swaps/1/answer", to="yes")
    assert in_force(site) == FIRST
    assert "1 swap needs your approval" in manager.get("/wards/1").text
    manager.post("/swaps/1/decision", to="yes")

    assert in_force(site) == SWAPPED
    assert [*drafted(manager).values()] == [*SWAPPED[1:]]
    changes = [(name, text.partition("changed ")[2]) for name, text in told(site, "published")[3:]]
    assert changes == [
        ("nurse1", f"{day_name(day(0))}: Day off instead of Early"),
        ("nurse3", f"{day_name(day(0))}: Early instead of Day off"),
    ]
    assert "Published version 2" in manager.get("/wards/1/log").text
    (swap,) = site.api(manager.api_token()).get("wards/1/swaps").json()
    assert (swap["state"], [p["extra_minutes"] for p in swap["parts"]]) == ("made", [-450, 450])


def test_a_swap_neither_publishes_the_draft_nor_loses_it(site, manager, staff):
    edit(manager, "Bea", 3, "L")
    edit(manager, "Bea", 4, "AL")
    edit(manager, "Cy", 0, "L")
    review = manager.get("/periods/1/publish")
    agreed(staff)
    assert "Your draft also changes Cy," in manager.get("/swaps/1").text
    manager.post("/swaps/1/decision", to="yes")
    assert in_force(site) == SWAPPED
    assert drafted(manager) == {"Ann": "-EEE---", "Bea": "LLLLALEE", "Cy": "L--LLLL"}
    assert "changed after you opened this page" in manager.submit(review).text


@pytest.mark.parametrize("is_clean", [True, False])
def test_a_ward_can_let_clean_swaps_through(site, manager, staff, is_clean):
    manager.submit("/wards/1/swaps", swaps="clean_pass")
    if not is_clean:
        manager.submit("/wards/1/rules/new?kind=min_in_a_row", hard="", objective="requests")
    ask(staff[0], way((1, "1E-"), (3, "1-E")))
    staff[2].post("/swaps/1/answer", to="yes")
    assert in_force(site) == ((2, "E-EE---", "LLL-EEE", "-E-LLLL") if is_clean else FIRST)
    assert ("Not ideal Cy:" in manager.get("/swaps/1").text) != is_clean


@pytest.mark.parametrize(
    ("who", "path", "state", "hear"),
    [
        (0, "answer", "withdrawn", ["nurse3"]),
        (2, "answer", "declined", ["nurse1"]),
        (3, "decision", "turned it down", ["nurse1", "nurse3"]),
    ],
)
def test_a_swap_that_anyone_says_no_to_is_over(site, manager, staff, who, path, state, hear):
    agreed(staff)
    assert state in [*staff, manager][who].post(f"/swaps/1/{path}", to="no").text
    assert [name for name, _ in told(site, "swap_ended")] == hear
    assert manager.post("/swaps/1/decision", to="yes").status == 422
    assert in_force(site) == FIRST


def test_a_swap_lapses_an_hour_before_its_first_shift(site, manager, staff):
    agreed(staff)
    with site.database.reading() as db:
        assert db.get_one(SwapRow, 1).lapses_at == datetime.combine(day(0), time(6), UTC)
    site.change(SwapRow, 1, lapses_at=now() - timedelta(seconds=1))
    assert "not agreed in time" in manager.post("/swaps/1/decision", to="yes").text
    for _ in range(2):
        do_chores(site.database)
    assert [name for name, _ in told(site, "swap_ended")] == ["nurse1", "nurse3"]
    assert in_force(site) == FIRST


def test_a_shift_that_is_about_to_begin_cannot_be_swapped(staff, monkeypatch):
    moment = datetime.combine(day(0), time(6, 1), UTC)
    monkeypatch.setattr("app.swaps.in_force.now", lambda: moment)
    assert MONDAY not in staff[0].get("/periods/1/nurses/1/shifts").html
    assert "too near" in staff[0].get(MONDAY).text
    assert ask(staff[0]).status == 409


def test_a_swap_is_checked_again_as_it_takes_effect(site, manager, staff):
    agreed(staff)
    manager.tap(0, "leave", nurse=3)
    assert "no longer works" in manager.post("/swaps/1/decision", to="yes").text
    assert in_force(site) == FIRST


def test_a_publication_ends_only_the_swaps_that_it_overtakes(site, manager, staff):
    ask(staff[0])
    ask(staff[0], way((1, "1E-"), (3, "1-E")))
    edit(manager, "Cy", 0, "L")
    publish(manager)
    assert ["No longer works" in staff[0].get(f"/swaps/{n}").text for n in (1, 2)] == [True, False]


@pytest.mark.parametrize(
    "asked",
    [
        way((2, "0L-"), (3, "0-L")),  # The asker has no part.
        way((1, "0E-"), (3, "0-L")),  # It turns one shift into another.
        way((1, "0E-"), (3, "1-E")),
        way((1, "4E-"), (3, "4-E")),
        way((1, "0E-"), (9, "0-E")),
        way((1, "0E-", "1E-", "2E-"), (3, "0-E", "1-E", "2-E")),  # Seven in a row.
        "{",
    ],
)
def test_a_way_that_was_never_on_offer_is_refused(site, staff, asked):
    assert ask(staff[0], asked).status == 409
    assert told(site, "swap_asked") == []


def test_why_nothing_works_gives_away_no_colleagues_reason(manager, staff):
    manager.tap(0, "leave", nurse=3)
    page = staff[0].get(MONDAY)
    assert "It would not fit the colleague's own roster." in page.text
    assert not {"leave", "cy"} & set(page.text.lower().split())


def test_a_colleague_with_no_account_is_not_asked(site, staff):
    site.change(NurseRow, 3, user_id=None)
    assert "No colleague who has an account is free" in staff[0].get(MONDAY).text
    assert ask(staff[0]).status == 409


def test_the_wards_roster_is_shown_only_if_allowed_and_hides_absence(manager, staff):
    roster, beas = (
        "/periods/1/nurses/1/ward-roster",
        f"/periods/1/nurses/1/shifts/{day(4)}?colleague=2",
    )
    assert [staff[0].get(path).status for path in (roster, beas)] == [404, 404]
    manager.submit("/wards/1/swaps", shows_roster="on")
    edit(manager, "Cy", 1, "AL")
    publish(manager)
    page = staff[0].get(roster)
    assert beas in page.html
    assert not {"AL", "Leave"} & set(page.text.split())
    assert ask(staff[0], ways(staff[0].get(beas))[0]).path == "/swaps/1"


def test_a_ward_can_do_without_swaps(manager, staff):
    manager.submit("/wards/1/swaps", swaps="off")
    assert "Tap it" not in staff[0].get("/periods/1/nurses/1/shifts").text
    assert "does not use swaps" in ask(staff[0]).text


def test_publishing_closes_requests_and_the_home_page_opens_on_the_next_shifts(staff):
    assert "closed when the roster was published" in staff[0].tap(5, "off").text
    assert f"Your next shifts {day_name(day(0))} 07:00 to 15:00 Early" in staff[0].get("/").text
