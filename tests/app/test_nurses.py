import pytest

from tests.app.site import day, on_both_databases

pytestmark = pytest.mark.usefixtures("small")


def test_a_new_nurse_reaches_the_solver(site, manager):
    manager.submit(
        "/wards/1/nurses/new",
        name="Dee",
        grade="HCA",
        new_skills="IV, triage, iv",
        contract="Part time",
        hours_per_week="22.5",
        start=str(day(2)),
    )
    dee = site.problem().nurses[-1]
    assert dee.tags == ("HCA", "Part time", "IV", "triage")
    assert (dee.hours_per_week, dee.start) == (22.5, day(2))


@pytest.mark.parametrize(
    ("field", "typed", "message"),
    [
        ("name", "", "Fill this in."),
        ("name", "ann", "Another nurse has this name. Add an initial to tell them apart."),
        ("hours_per_week", "lots", "Enter a number."),
        ("hours_per_week", "nan", "Enter a number."),
        ("hours_per_week", "169", "Enter 168 or less."),
        ("start", "2027-02-30", "Enter a real date."),
        ("end", "2020-01-01", "The last day cannot be before the first day."),
    ],
)
def test_bad_input_is_named_and_nothing_typed_is_lost(site, manager, field, typed, message):
    entered = {"name": "Dee", "grade": "HCA", "start": "2021-01-01", field: typed}
    page = manager.submit("/wards/1/nurses/new", **entered)
    assert page.error(field) == message
    assert {name: page.form[1][name][0] for name in entered} == entered
    assert len(site.problem().nurses) == 3


@on_both_databases
def test_two_managers_never_overwrite_each_other_in_silence(site, manager):
    opened_earlier = manager.get("/nurses/1")
    manager.submit("/nurses/1", grade="Sister")
    refused = manager.submit(opened_earlier, grade="Matron")
    assert "changed by someone else" in refused.text
    assert site.problem().nurses[0].grade == "Sister"
    manager.submit(refused)
    assert site.problem().nurses[0].grade == "Matron"


def test_a_nurse_who_left_before_the_period_is_not_rostered(site, manager):
    manager.submit("/nurses/1", end=str(day(-1)))
    assert [request.nurse for request in site.problem().requests] == ["Bea", "Cy"]


@on_both_databases
def test_a_nurse_whom_a_rule_names_is_not_removed(site, manager):
    manager.submit("/wards/1/rules/0", nurses="Ann")
    assert "names Ann" in manager.post("/nurses/1/remove").text
    manager.post("/nurses/2/remove")
    assert [nurse.name for nurse in site.problem().nurses] == ["Ann", "Cy"]
