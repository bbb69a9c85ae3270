import re

from app.models.nurses import NurseRow
from tests.app.booking import book
from tests.app.site import day


def pressure(page):
    row = re.search(r'<tbody id="pressure".*?</tbody>', page.html, re.S)[0]
    return [f"{off}{kind}" for kind, off in re.findall(r'class="code (\w*)">(\d+)', row)]


def test_the_grid_shows_each_request_and_the_days_with_too_many_off(manager, staff):
    book(staff[0], 2)
    book(manager, 3, nurse=2, kind="sickness")
    saved = manager.tap(4, "not_shift:E", nurse=3, in_grid="on")
    assert ("\N{MULTIPLICATION SIGN}E" in saved.text, "face" in saved.html) == (True, False)
    page = manager.get("/periods/1/requests")
    assert pressure(page) == ["3short", "0", "1", "1", "0", "0", "0"]
    assert all(
        words in page.text for words in ("AL? Leave asked", "Si Leave agreed", "Off Day off")
    )
    manager.tap(2, "off", nurse=3)
    assert pressure(manager.get("/periods/1/requests/pressure"))[2] == "2short"


def test_a_nurse_has_requests_in_proportion_to_their_contract(site, manager, staff):
    manager.submit("/periods/1/terms", request_limit="3")
    site.change(NurseRow, 1, hours_per_week=22.5)
    ann = staff[0]
    assert "You have 2 requests, besides leave" in ann.get("/periods/1/nurses/1").text
    assert ann.tap(1, "off").status == 200
    assert "You have 2 requests in this period" in ann.tap(2, "off").text
    for person, number, mark in ((ann, 1, "shift:E"), (ann, 3, "leave"), (manager, 2, "off")):
        assert person.tap(number, mark).status == 200
    assert ann.tap(3, "off").status == 422

    fields = manager.get("/periods/1/terms").form[1]
    del fields["request_limit"]
    manager.post("/periods/1/terms", **fields | {"closes_on": str(day(-1))})
    assert manager.get("/wards/1/periods/new").form[1]["request_limit"] == ["3"]
