from datetime import timedelta

import pytest
from sqlalchemy import select

from app.core.clock import today
from app.models.nurses import NurseRow
from app.models.requests import RequestRow
from app.models.runs import RunRow
from tests.app.booking import book, decide
from tests.app.drafting import act, edit, publish
from tests.app.results import report, result_for
from tests.app.site import day, on_both_databases
from tests.app.swapping import told

FAR = 245


def leave(site):
    with site.database.reading() as db:
        rows = db.scalars(select(RequestRow).filter_by(kind="leave").order_by(RequestRow.date))
        return [((row.date - day(0)).days, row.approval, row.absence) for row in rows]


def open_period(manager, number):
    page = manager.submit("/wards/1/periods/new", start=str(day(number)), length="1")
    return int(page.path.rpartition("/")[2])


@on_both_databases
def test_a_period_picks_up_leave_and_gives_it_back_when_removed(site, manager, staff):
    assert "Asked for" in book(staff[0], FAR + 5, FAR + 8).text
    assert "1 request for leave needs your answer" in manager.get("/wards/1").text
    assert "4 days of leave approved" in decide(manager, FAR + 5, FAR + 8).text
    assert len(told(site, "leave_approved")) == 1
    for _ in range(2):
        problem = site.problem(period := open_period(manager, FAR))
        assert [(r.date, r.kind) for r in problem.requests] == [
            (day(FAR + n), "leave") for n in (5, 6)
        ]
        assert problem.nurses[0].day_after == "leave"
        manager.post(f"/periods/{period}/remove")
        assert len(leave(site)) == 4


def test_a_range_replaces_requests_but_no_approved_day(site, manager, staff):
    book(manager, 1, kind="study")
    book(staff[0], 0, 2)
    assert leave(site) == [
        (0, "pending", "annual"),
        (1, "approved", "study"),
        (2, "pending", "annual"),
    ]
    assert [r.kind for r in site.problem().requests if r.nurse == "Ann"].count("off") == 2
    assert "already have leave" in book(staff[0], 1).text
    dates = {"first": str(day(0)), "last": str(day(2))}
    assert "only your manager" in staff[0].post("/nurses/1/leave/cancel", **dates).text
    assert (
        "1 day of leave cancelled"
        in staff[0].post("/nurses/1/leave/cancel", first=dates["last"]).text
    )
    book(manager, 1, kind="parental")
    assert leave(site) == [(0, "pending", "annual"), (1, "approved", "parental")]
    manager.post("/nurses/1/leave/cancel", **dates)
    assert (leave(site), len(told(site, "leave_cancelled"))) == ([], 1)


@pytest.mark.parametrize(
    ("first", "last", "more", "reason"),
    [
        (today() - timedelta(1), 0, {}, "cannot be before"),
        (0, today() + timedelta(551), {}, "18 months ahead"),
        (3, 2, {}, "last day cannot be before"),
        ("9999-12-31", "9999-12-31", {}, "Something needs correcting"),
        (0, 1, {"kind": "holiday"}, "Something needs correcting"),
        (FAR, FAR + 2, {}, "outside the dates of employment"),
    ],
)
def test_a_bad_range_is_refused(site, staff, first, last, more, reason):
    site.change(NurseRow, 1, end=day(FAR) if "employment" in reason else None)
    page = book(staff[0], first, last, **more)
    assert (page.status, reason in page.text, leave(site)) == (422, True, [])


def test_one_wards_manager_cannot_decide_anothers_leave(site, manager, staff):
    book(staff[0], FAR)
    site.add_small_ward(user=3)
    dates = {"first": str(day(FAR)), "last": str(day(FAR))}
    page = staff[1].post("/wards/2/leave", nurse_id=1, approval="approved", **dates)
    assert ("was not waiting" in page.text, leave(site)[0][1]) == (True, "pending")


def test_the_kind_survives_a_tap_and_an_undo(site, manager, published):
    book(manager, 5, kind="sickness")
    manager.tap(5, "leave")
    act(manager, "cancel-leave", nurse="Ann", date=str(day(5)))
    act(manager, "undo")
    edit(manager, "Ann", 6, "AL")
    assert leave(site) == [(5, "approved", "sickness"), (6, "approved", "annual")]


def test_only_the_nurse_and_the_managers_see_the_kind(site, manager, staff, published):
    manager.submit("/periods/1/absence", nurse="Ann", first=str(day(1)))
    with site.database.reading() as db:
        problem = db.get_one(RunRow, 2).problem
    report(site, 2, result_for(problem, ("E-EE---", "LLL-EEE", "-E-LLLL")))
    manager.post("/runs/2/repair", option="0")
    publish(manager)
    manager.submit("/wards/1/swaps", shows_roster="on")
    assert leave(site) == [(1, "approved", "sickness")]

    def shows(person, path):
        answer = person.client.get(path)
        assert answer.status_code == 200, path
        return "sick" in (str(person.sheets(path)) if ".xlsx" in path else answer.text).lower()

    ann, bea, _ = staff
    assert shows(ann, "/account/data.json")
    assert "Sickness · 7.5 h" in ann.get("/nurses/1/leave").text
    assert all(shows(manager, path) for path in ("/nurses/1/data.json", "/periods/1/report.xlsx"))
    for person, path in (
        (site.administrator(manager), "/people/2/data.json"),
        *((bea, f"/periods/1/nurses/2/{page}") for page in ("shifts", "ward-roster")),
        *((bea, path) for path in ("/account/data.json", "/messages")),
        *((ann, path) for path in ("/nurses/1/calendar.ics", "/messages")),
        *((manager, f"/versions/2/{file}") for file in ("roster.xlsx", "roster.csv", "ward.json")),
        (manager, "/wards/1/log"),
    ):
        assert not shows(person, path), path


def test_the_planner_marks_weeks_outside_the_band(site, manager, staff):
    manager.submit(
        "/wards/1/leave/settings", first_month=day(0).month, least_away="1", most_away="30"
    )
    book(manager, 7, 13)
    book(manager, 14, 15, nurse=2)
    book(staff[2], 14, 20, nurse=3)
    page = manager.get("/wards/1/leave", params={"year": day(0).year})
    assert "33 , over the band 13 0 , under the band" in page.text
    refused = manager.submit("/wards/1/leave/settings", least_away="40")
    assert refused.error("most_away") == "The most cannot be under the least."
