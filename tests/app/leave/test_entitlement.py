"""The worked examples of the manager's guide, for the leave year from 1 April 2026."""

import datetime as dt

import pytest

from app.models.nurses import LeaveTerms, NurseRow
from tests.app.booking import book
from tests.app.servers import PROJECT
from tests.app.site import day

GUIDE = (PROJECT / "docs/manager.md").read_text("utf-8")


@pytest.fixture
def clock(monkeypatch):
    def set_to(date):
        moment = dt.datetime.fromisoformat(f"{date}T12:00Z")
        monkeypatch.setattr("app.core.clock.now", lambda: moment)

    return set_to


@pytest.fixture
def hours(site, manager, small):
    """Reads a figure of Ann's account, in hours."""
    api = site.api(manager.api_token())

    def read(figure, year=2026):
        account = api.get("/nurses/1/leave", params={"year": year}).json()["account"]
        return account and round(account[figure] / 60, 1)

    return read


@pytest.fixture
def policy(manager, hours, clock):
    clock("2026-11-01")
    manager.post(
        "/wards/1/holidays", **manager.get("/wards/1/holidays?country=GB&region=ENG").form[1]
    )
    typed = {"entitlement": "202.5", "adds_holidays": "on", "carry_over": "37.5"}
    assert manager.submit("/wards/1/leave/settings", **typed).status == 200


@pytest.mark.parametrize(
    ("nurse", "changes", "total"),
    [
        ("Full time, all year", {}, 277.5),
        ("from 1 October", {"hours_per_week": "25", "start": "2026-10-01"}, 92.3),
        ("until 30 September", {"end": "2026-09-30"}, 139),
        ("then 30 h", {"hours_per_week": "30", "hours_from": "2026-10-01"}, 249.8),
    ],
)
def test_each_worked_example(manager, hours, policy, nurse, changes, total):
    manager.submit("/nurses/1", **changes)
    assert hours("total") == total
    assert any(nurse in row and row.endswith(f"| {total} h |") for row in GUIDE.splitlines())


def test_a_part_timer_uses_a_week_of_their_own_hours(site, manager, hours, policy):
    manager.submit("/nurses/1", hours_per_week="25", start="2026-10-01")
    book(manager, "2026-10-12", "2026-10-18")
    book(manager, "2026-10-26", "2026-10-27", kind="sickness")
    book(manager, "2026-12-07")
    book(site.nurse(manager), "2027-03-29", "2027-04-04")
    figures = [hours(each) for each in ("taken", "booked", "asked", "left")]
    assert (figures, hours("asked", 2027)) == ([25, 5, 15, 62.3], 10)


def test_two_changes_of_contract_each_hold_for_their_own_dates(site, manager, policy):
    manager.submit("/nurses/1", hours_per_week="30", hours_from="2026-07-01")
    manager.submit("/nurses/1", hours_per_week="15", hours_from="2026-10-01")
    dates = dt.date(2026, 6, 30), dt.date(2026, 7, 1), dt.date(2026, 10, 1)
    assert list(map(site.problem().nurses[0].hours_on, dates)) == [37.5, 30, 15]


def test_hours_carry_over_once_the_year_has_ended_and_up_to_the_limit(
    site, manager, hours, policy, clock
):
    manager.submit("/wards/1/leave/settings", adds_holidays="")
    assert [hours("total", year) for year in (2026, 2027)] == [202.5, 202.5]
    manager.submit("/nurses/1/leave?year=2026", adjustment="-180")
    clock("2027-04-01")
    assert [hours("total", year) for year in (2026, 2027, 2028)] == [22.5, 225, 202.5]
    site.change(NurseRow, 1, hours_per_week=30, leave_terms=LeaveTerms(entitlement=247.5))
    assert hours("total", 2027) == 198 + 30


def test_leave_on_a_published_shift_uses_that_shift(manager, hours, published):
    manager.submit("/wards/1/leave/settings", entitlement="200", first_month=day(0).month)
    manager.submit("/nurses/1", hours_per_week="20")
    book(manager, 3, 5)
    assert hours("booked", day(0).year) == 7.5


def test_without_an_entitlement_nothing_is_counted(manager, hours):
    assert hours("total") is None
    assert "entitlement" not in manager.get("/nurses/1/leave").text
    manager.submit("/wards/1/leave/settings", entitlement="200")
    manager.submit("/nurses/1", contract="Bank")
    assert hours("total") is None
