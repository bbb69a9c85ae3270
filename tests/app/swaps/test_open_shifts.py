import re

import pytest

from app.models.runs import RunRow
from tests.app.drafting import drafted, edit, publish
from tests.app.results import report, result_for
from tests.app.site import day, on_both_databases
from tests.app.swapping import in_force, offer, told, ways

pytestmark = pytest.mark.usefixtures("published")

PAGE = "/periods/1/open-shifts"


@pytest.fixture
def bank(site, manager, published):
    """Nurse 4, who joins after the roster is published."""
    manager.submit("/periods/1/draft/bank", name="Dee", grade="HCA")
    return site.nurse(manager, 4)


def volunteer(nurse, to="yes"):
    return nurse.post("/open-shifts/1/volunteer", to=to)


def hearers(site, kind):
    return [name for name, _ in told(site, kind)]


@on_both_databases
def test_a_gap_is_offered_to_those_who_could_work_it_and_one_gets_it(site, manager, staff, bank):
    ann, bea, cy = staff
    edit(manager, "Ann", 1, "AL")
    publish(manager)
    page = manager.get(PAGE)
    assert "2 nurses told" in manager.post(PAGE, **page.forms[f"{PAGE}?gaps"]).text
    assert hearers(site, "open_shifts") == ["nurse3", "nurse4"]
    assert "Every gap that is still to come is offered" in manager.get(PAGE).text
    assert ["1 open shift" in each.get("/").text for each in staff] == [False, False, True]
    assert [volunteer(each).status for each in (ann, bea, cy, bank)] == [422, 422, 200, 200]
    assert "With it, 37.5 h in the period, against a contract of 37.5 h" in manager.get(PAGE).text

    manager.post("/open-shifts/1/give", nurse_id=4)
    assert "no longer open" in manager.post("/open-shifts/1/give", nurse_id=3).text
    assert in_force(site) == (3, "EALEE---", "LLL-EEE", "---LLLL", "-E-----")
    assert drafted(manager)["Dee"] == "-E-----"
    assert hearers(site, "open_shift_closed") == ["nurse3"]
    assert "Early instead of Day off" in bank.get("/messages").text
    (shift,) = site.api(manager.api_token()).get("periods/1/open-shifts").json()
    assert [each["is_chosen"] for each in shift["volunteers"]] == [False, True]


def test_a_shift_for_a_grade_is_not_offered_to_another(site, manager, bank):
    offer(manager, 1, "E", groups="RN")
    assert hearers(site, "open_shifts") == ["nurse3"]


def test_a_volunteer_is_checked_again_and_can_stand_down(site, manager, staff):
    offer(manager, 1, "E")
    volunteer(staff[2])
    manager.tap(1, "leave", nurse=3)
    assert "can no longer work" in manager.post("/open-shifts/1/give", nurse_id=3).text
    volunteer(staff[2], "no")
    assert "no longer waiting" in manager.post("/open-shifts/1/give", nurse_id=3).text
    assert in_force(site)[0] == 1


def test_withdrawing_a_shift_tells_its_volunteers(site, manager, staff):
    offer(manager, 1, "E")
    volunteer(staff[2])
    manager.post("/open-shifts/1/withdraw")
    assert hearers(site, "open_shift_closed") == ["nurse3"]
    assert "no open shift" in staff[2].get("/nurses/3/open-shifts").text


def test_bank_staff_are_asked_only_on_the_days_that_they_are_free(site, manager, staff, bank):
    bank.submit("/nurses/4/free-days", dates=[str(day(5)), "1999-01-01"])
    assert site.api(bank.api_token()).get("nurses/4/free-days").json() == [str(day(5))]
    offer(manager, 4, "L")
    offer(manager, 5, "L")
    assert hearers(site, "open_shifts") == ["nurse1", "nurse1", "nurse4"]
    assert "Dee (free that day)" in manager.get(PAGE).text
    asked = [ways(staff[2].get(f"/periods/1/nurses/3/shifts/{day(n)}")) for n in (4, 5)]
    assert ['"nurse_id":4' in " ".join(each) for each in asked] == [False, True]


def test_an_absence_is_answered_by_offering_its_shifts(site, manager):
    manager.submit("/periods/1/absence", nurse="Ann", first=str(day(1)), last=str(day(2)))
    with site.database.reading() as db:
        problem = db.get_one(RunRow, 2).problem
    report(site, 2, result_for(problem, ("E--E---", "LLL-EEE", "---LLLL")))
    assert "2 open shifts offered, and 1 nurse told" in manager.post("/runs/2/repair/offer").text
    assert drafted(manager)["Ann"] == "EALALE---"
    assert len(re.findall("No volunteer yet", manager.get(PAGE).text)) == 2


@pytest.mark.parametrize(("number", "code", "field"), [(9, "E", "date"), (1, "X", "code")])
def test_a_shift_that_the_period_does_not_have_is_refused(manager, number, code, field):
    assert offer(manager, number, code).error(field)
