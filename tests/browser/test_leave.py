"""Leave from eight months ahead to a roster, and the two grids of the whole ward."""

import re

from playwright.sync_api import expect

from tests.app.site import day
from tests.browser.steps import find_rosters, join, press, stop_at_the_first_roster

AHEAD = 217
"""Days after the example's Monday, which is itself four weeks off."""
NURSE = "Joel Santos"


def test_leave_is_asked_for_priced_approved_and_honoured(hospital, new_page):
    manager, nurse = new_page(), new_page(phone=True)
    join(manager, hospital.invitation(), "Mary Grant")
    press(manager, "Load the example ward")
    press(manager, re.compile("^Nurses$"))
    manager.get_by_role("row", name=NURSE).get_by_role("button", name="Invite").click()
    join(nurse, manager.get_by_label("Link for").input_value(), NURSE)
    press(nurse, "See or ask for leave")
    nurse.get_by_label("First day").fill(str(day(AHEAD + 7)))
    nurse.get_by_label("Last day").fill(str(day(AHEAD + 13)))
    press(nurse, re.compile("^Ask$"))

    hospital.wait_for_solvers()
    press(manager, re.compile("^Leave$"))
    expect(manager.get_by_text("Adds no gap")).to_be_visible()
    press(manager, "See a roster that shows it")
    expect(manager.get_by_role("row", name=NURSE).get_by_text("AL", exact=True)).to_have_count(7)
    manager.go_back()
    press(manager, f"Approve {NURSE}")
    nurse.reload()
    expect(nurse.get_by_text("Approved", exact=True).last).to_be_visible()

    press(manager, re.compile("^Periods$"))
    press(manager, "Open a period")
    manager.locator("#start").fill(str(day(AHEAD)))
    manager.locator("form.card .button.primary").click()
    find_rosters(manager)
    stop_at_the_first_roster(manager)
    assert {tuple(line[7:14]) for line in hospital.latest_lines(NURSE)} == {("AL",) * 7}


def test_a_request_is_entered_in_the_grid(hospital, new_page):
    page = new_page()
    hospital.sign_in(page)
    page.goto(hospital.new_draft().replace("/draft", "/requests"))
    off = page.locator("#pressure tr").first.locator("td").first
    before = int(off.inner_text())
    cell = page.get_by_role("row", name=NURSE).get_by_role("button").first
    cell.click()
    expect(cell).to_contain_text("Off")
    expect(off).to_have_text(str(before + 1))


def test_the_draft_shows_24_nurses_and_their_cover_at_once(hospital, new_page):
    page = new_page()
    hospital.sign_in(page)
    page.goto(hospital.new_draft())
    expect(page.locator("#grid tbody tr")).to_have_count(24)
    last, dock = (page.locator(each).last.bounding_box() for each in ("#cover tr", "#dock"))
    assert last["y"] + last["height"] <= dock["y"] + 1 < 900
