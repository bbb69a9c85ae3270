from concurrent.futures import ThreadPoolExecutor
from datetime import time, timedelta

import pytest

from app.clock import today
from app.periods.tables import PeriodRow
from solvers.model.requests import Request
from tests.app.site import day, on_both_databases


@pytest.fixture
def ann(site, manager, small):
    return site.nurse(manager, 1)


def asked(site, number):
    return [r for r in site.problem().requests if (r.nurse, r.date) == ("Ann", day(number))]


def decide(manager, approval, first, last):
    dates = {"first": str(day(first)), "last": str(day(last))}
    return manager.post("/periods/1/leave", nurse_id=1, approval=approval, **dates)


def test_each_tap_replaces_the_last_and_says_that_it_is_saved(site, ann):
    for mark, words, wish in [
        ("shift:E", "Early", {"kind": "shift", "shift": "E"}),
        ("not_shift:L", "Not Late", {"kind": "not_shift", "shift": "L"}),
        ("hours", "09:00 to 17:00", {"kind": "hours", "start": time(9), "end": time(17)}),
        ("off", "Day off", {"kind": "off"}),
        ("clear", "no preference", None),
    ]:
        page = ann.tap(2, mark, start="09:00", end="17:00")
        assert "Saved." in page.text
        assert words in page.text
        assert asked(site, 2) == ([Request(nurse="Ann", date=day(2), **wish)] if wish else [])


@pytest.mark.parametrize("mark", ["hours", "shift:X", "shift", "nonsense"])
def test_a_refused_tap_says_so_and_keeps_the_day(site, ann, mark):
    page = ann.tap(0, mark)
    assert "Not saved." in page.text
    assert "Day off" in page.text
    assert [request.kind for request in asked(site, 0)] == ["off"]


def test_only_a_few_requests_are_important(site, ann):
    assert "Ask for something" in ann.tap(1, "important").text
    for number in range(4):
        ann.tap(number, "off")
        page = ann.tap(number, "important")
    assert "Only 3 requests can be important" in page.text
    ann.tap(0, "important")
    ann.tap(3, "important")
    ann.tap(3, "shift:E")
    assert [asked(site, number)[0].important for number in range(4)] == [False, True, True, True]


@on_both_databases
def test_leave_binds_only_once_approved(site, manager, ann):
    for number in (2, 3, 5):
        ann.tap(number, "leave")
    assert asked(site, 2)[0].kind == "off"
    assert "2 days" in manager.get("/periods/1").text
    assert "2 days of leave approved" in decide(manager, "approved", 2, 3).text
    assert "Leave to approve" not in decide(manager, "declined", 5, 5).text
    assert [asked(site, number)[0].kind for number in (2, 3, 5)] == ["leave", "leave", "off"]
    assert "Leave declined" in ann.get("/periods/1/nurses/1").text
    assert "only your manager" in ann.tap(2, "clear").text


def test_after_the_closing_date_only_the_manager_enters_requests(site, manager, ann):
    site.change(PeriodRow, 1, closes_on=today())
    assert "Saved." in ann.tap(1, "off").text
    site.change(PeriodRow, 1, closes_on=today() - timedelta(1))
    assert "Requests closed" in ann.tap(2, "off").text
    assert asked(site, 2) == []
    manager.tap(2, "leave")
    assert asked(site, 2)[0].kind == "leave"


def test_a_nurse_can_answer_with_no_requests(manager, ann):
    assert "0 of 3 nurses answered" in manager.submit("/wards/1/periods/new").text
    ann.post("/periods/2/nurses/1/done")
    assert "1 of 3 nurses answered" in manager.get("/periods/2").text


@on_both_databases
def test_quick_taps_on_one_day_leave_one_request(site, ann):
    with ThreadPoolExecutor(6) as pool:
        pages = list(pool.map(lambda mark: ann.tap(4, mark), ["off", "shift:E", "shift:L"] * 2))
    assert {page.status for page in pages} == {200}
    assert len(asked(site, 4)) == 1
