"""On the small ward, two of its three nurses are needed each day."""

from datetime import timedelta

import pytest
from sqlalchemy import select

from app.core.clock import now
from app.models.prices import FewestGapsRow
from app.models.runs import RunRow
from solvers.wording import day_name
from tests.app.booking import book, decide
from tests.app.drafting import lines
from tests.app.site import day, on_both_databases
from tests.app.swapping import told
from worker.chores import do_chores
from worker.pricer import Pricer

FAR = 245


@pytest.fixture
def work(site):
    pricer = Pricer(site.database)

    def until_done():
        while pricer.step():
            pass

    return until_done


def price(manager, number, nurse=1):
    return manager.get(f"/nurses/{nurse}/leave/{day(number)}/price")


def rows(site, table):
    with site.database.reading() as db:
        return db.scalars(select(table)).all()


@on_both_databases
def test_a_price_follows_the_ward_and_is_never_stale(site, manager, staff, work):
    book(staff[0], FAR, FAR + 1)
    book(staff[1], FAR, FAR + 2, nurse=2)
    assert "Not settled yet" in price(manager, FAR).text
    work()
    assert manager.get("/wards/1/leave").text.count("Adds no gap") == 2
    roster = manager.get(f"/nurses/1/leave/{day(FAR)}/roster")
    assert ("0 gaps in cover" in roster.text, lines(roster)["Ann"][7:11]) == (True, "ALAL")

    decide(manager, FAR, FAR + 2, nurse=2)
    assert "Not settled yet" in price(manager, FAR).text
    assert "none to show" in manager.get(roster.path).text
    work()
    page = price(manager, FAR)
    assert "At least 2 gaps on these dates, proved" in page.text
    for first in (FAR - 2, FAR + 3):
        assert f"{day_name(day(first))} to {day_name(day(first + 1))}" in page.text
    assert "hx-get" not in page.html
    (waiting,) = site.api(manager.api_token()).get("/wards/1/leave").json()
    assert (waiting["price"], waiting["gaps"]) == ("gaps", 2)

    manager.submit("/wards/1/nurses/new", name="Dee")
    assert "Not settled yet" in price(manager, FAR).text
    work()
    assert "Adds no gap" in price(manager, FAR).text
    assert (len(rows(site, FewestGapsRow)) <= 2, rows(site, RunRow)) == (True, [])
    decide(manager, FAR, FAR + 1)
    do_chores(site.database)
    assert rows(site, FewestGapsRow) == []


def test_the_nurse_is_told_of_suggested_dates(site, manager, staff, work):
    book(manager, FAR, nurse=2)
    book(staff[0], FAR)
    work()
    manager.submit(price(manager, FAR))
    assert len(told(site, "leave_declined")) == 1
    ((_, words),) = told(site, "leave_suggested")
    assert f"suggests other dates: {day(FAR - 1).day} " in words


def test_a_period_is_priced_with_its_fixed_days_but_not_its_requests(site, manager, staff, work):
    book(staff[0], 2)
    work()
    staff[1].tap(2, "off", nurse=2)
    assert "Adds no gap" in manager.get("/periods/1").text
    manager.submit("/nurses/2/agreements/new", **{"stance-0": "never", "weekdays-0": "2"})
    work()
    assert "At least 1 gap on these dates, proved" in manager.get("/periods/1").text


def test_published_days_are_counted_and_not_searched(site, manager, staff, published, work):
    book(staff[0], 2, 3)
    book(staff[0], 5)
    assert "Opens 2 gaps in the published roster" in price(manager, 2).text
    assert "Adds no gap to the published roster" in price(manager, 5).text


def test_what_cannot_be_searched_is_not_guessed(site, manager, staff, work):
    book(staff[0], 30, 300, kind="parental")
    work()
    page = price(manager, 30)
    assert ("Not settled yet" in page.text, "hx-get" in page.html) == (True, False)


def test_leave_that_is_over_waits_no_more(site, manager, staff, work, monkeypatch):
    book(staff[0], 2)
    later = now() + timedelta(days=60)
    monkeypatch.setattr("app.core.clock.now", lambda: later)
    work()
    assert ("your answer" in manager.get("/wards/1").text, rows(site, FewestGapsRow)) == (False, [])
    assert "cannot be worked out" in manager.get("/periods/1").text
