"""On the small ward, with all three nurses needed each day, though none may work all seven."""

import pytest
from sqlalchemy import select

from app.models.runs import TaskRow
from app.models.wards import WardRow
from solvers.model.cover import Cover
from solvers.search.options import Options
from solvers.search.solve import solve
from tests.app.drafting import publish
from tests.app.results import launch, report
from tests.app.site import day, small_ward

START = "/periods/1/what-if"


@pytest.fixture(autouse=True)
def short_staffed(site, small):
    cover = [Cover(shift="E", minimum=2), Cover(shift="L", minimum=1)]
    site.change(WardRow, 1, setup=small_ward().setup.replace(cover=cover))


def answered(site, manager, page):
    assert "Working it out" in page.text
    with site.database.reading() as db:
        tasks = db.scalars(select(TaskRow).filter_by(status="queued"))
        problems = {task.id: task.run.problem for task in tasks if task.run.purpose == "what_if"}
    for task, problem in problems.items():
        report(site, task, solve(problem, Options(algorithm="colgen", goal="best", iterations=40)))
    return manager.get(page.path)


def press(manager, path, page=START, **typed):
    return manager.post(path, **manager.get(page).forms[path] | typed)


def test_each_change_is_compared_with_today_and_changes_nothing(site, manager):
    before = site.problem()
    page = answered(site, manager, press(manager, f"{START}/nurse", hours_per_week="30"))
    assert "One more RN on 30 h a week" in page.text
    assert "Gaps in cover 3 0 Proved Requests granted 3 of 3 1 of 3 Proved" in page.text

    page = answered(site, manager, press(manager, f"{START}/rules/0"))
    assert "Gaps in cover 3 0 Proved Requests granted 3 of 3 0 of 3" in page.text

    page = answered(site, manager, manager.submit(f"{START}/rules/0", limit="2"))
    assert "in place of “At most 6 shifts in a row”" in page.text
    assert "Gaps in cover 3 6 Proved" in page.text

    never = {"stance-0": "never", "weekdays-0": ["5", "6"]}
    page = answered(site, manager, manager.submit(f"{START}/nurses/1", **never))
    assert "An agreement for Ann" in page.text
    assert "Gaps in cover 3 4 Proved" in page.text

    assert site.problem() == before
    assert "Searches so far" not in manager.get("/periods/1").text
    assert manager.get("/runs/1").status == 404


def test_from_a_search_it_uses_the_ward_as_that_had_it(site, manager):
    launch(manager)
    manager.submit("/wards/1/nurses/new", name="Dee")
    page = press(manager, f"{START}/nurse?run=1", f"{START}?run=1")
    assert "Gaps in cover 3 0" in answered(site, manager, page).text
    other = site.add_small_ward()
    assert manager.get(f"/periods/{other}/what-if?run=1").status == 404


def test_the_smallest_order_is_downloaded_adopted_and_offered(site, manager):
    page = answered(site, manager, press(manager, f"{START}/order"))
    assert "No roster needs fewer than 3 bank shifts" in page.text
    assert manager.sheets("/what-ifs/1/order.xlsx")["Bank order"][3:] == [
        ["Date", "Shift", "Times", "Grade", "Shifts"],
        [day(0), "Early", "07:00 to 15:00", "Any grade", 2],
        [day(0), "Late", "13:00 to 21:00", "Any grade", 1],
        ["All", "", "", "", 3],
    ]
    assert "3 gaps in cover" in manager.submit(page).text
    publish(manager)
    assert "Offer as open shifts" in manager.get("/periods/1/bank-order").text
    assert "2 places" in manager.get("/periods/1/open-shifts").text


def test_bad_input_is_refused(manager):
    assert press(manager, f"{START}/nurse", hours_per_week="-1").error("hours_per_week")
    assert "Nothing is chosen" in manager.submit(f"{START}/nurses/1").text
    assert "was not saved" in press(manager, f"{START}/rules/0", version="old").text
    assert manager.get(f"{START}/nurses/9").status == 404
