"""A walk through every page on the example ward.

`python -m tests.browser.tour FOLDER` saves a screenshot of each, at both widths.
"""

import re
import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.app.servers import FIRST_LINK, READY, serving
from tests.app.site import day
from tests.browser.steps import find_rosters, join, press

WIDTHS = {1440: 900, 390: 844}

FORMS_AND_LISTS = {
    "periods": "/wards/1",
    "ward-details": "/wards/1/details",
    "new-period": "/wards/1/periods/new",
    "period-terms": "/periods/1/terms",
    "on-behalf": "/periods/1/nurses/2",
    "nurse": "/nurses/1",
    "group": "/wards/1/groups/0",
    "shifts": "/wards/1/shifts",
    "shift": "/wards/1/shifts/3",
    "cover": "/wards/1/cover",
    "cover-week": "/wards/1/cover/week?shift=E",
    "cover-exception": "/wards/1/cover/exceptions/new",
    "rules": "/wards/1/rules",
    "rule": "/wards/1/rules/3",
    "not-found": "/nowhere",
    "nurses": "/wards/1/nurses",
}


def tour(served, manager, nurse):
    """Yields a name and a page at each stop."""
    link = served.printed(FIRST_LINK)
    site = link.split("/join/")[0]
    for name, address in {"sign-in": site, "join": link}.items():
        manager.goto(address)
        yield name, manager
    join(manager, link, "Mary Grant")
    yield "wards", manager
    press(manager, "Load the example ward")
    for name, path in FORMS_AND_LISTS.items():
        manager.goto(site + path)
        yield name, manager
    press(manager, "Invite:")
    yield "invitation", manager
    yield from _as_nurse(nurse, manager.get_by_label("Link for").input_value())

    served.printed(READY)
    manager.goto(f"{site}/periods/1")
    yield "period", manager
    yield from _search(manager)
    yield from _adjust(manager)
    yield from _publish(manager, nurse)

    manager.goto(f"{site}/wards")
    manager.get_by_label("Name of the ward").fill("Elm ward")
    press(manager, "Create ward")
    yield "new-ward", manager
    press(manager, "Add a nurse")
    press(manager, "Add, then another")
    yield "refused-form", manager


def _as_nurse(nurse, link):
    join(nurse, link, "Margaret Okafor")
    yield "nurse-home", nurse
    press(nurse, "your requests")
    for brush, number in (("Leave", 17), ("Leave", 18), ("Not Night", 9), ("Long day", 22)):
        nurse.get_by_role("radio", name=brush, exact=True).check()
        with nurse.expect_response(re.compile("/days/")):
            nurse.locator(".day").nth(number).click()
    yield "calendar", nurse


def _search(manager):
    find_rosters(manager, seconds=600)
    manager.get_by_text("Open roster 1", exact=True).wait_for()
    yield "running", manager
    press(manager, "Stop and keep")
    manager.get_by_text("How each algorithm did").wait_for()
    yield "compare", manager
    for summary in manager.locator("details:not([open]) > summary").element_handles():
        summary.click()
    yield "compare-in-full", manager
    press(manager, "Open roster 1")
    yield "roster", manager


def _adjust(manager):
    press(manager, "Choose this roster")
    for name, link, button in (
        ("bank", "Add bank staff", "Cancel"),
        ("duty", "Add a paid duty", "Add the duty"),
    ):
        press(manager, link)
        yield name, manager
        press(manager, button)
    manager.locator("#grid td:has(.tone-leave)").first.click()
    press(manager, "N: Night")
    manager.get_by_text("Cancel the leave").wait_for()
    yield "draft", manager
    manager.locator('#grid td[title="Asked for the day off: granted."]').first.click()
    press(manager, "E: Early")
    manager.get_by_text("What it would take").wait_for()
    yield "draft-why", manager


def _publish(manager, nurse):
    press(manager, "Review and publish")
    yield "publish", manager
    manager.get_by_label("Reason for publishing").fill("Agreed with both nurses")
    manager.get_by_role("button", name="Publish").click()
    press(manager, "Cover an absence")
    manager.get_by_label("Who is off").select_option("Margaret Okafor")
    manager.get_by_label("Last day").fill(str(day(4)))
    yield "absence", manager
    press(manager, "Find cover")
    manager.get_by_role("heading", name="Change nothing").wait_for()
    yield "repair", manager
    press(manager, "Use this")
    if (reason := manager.get_by_label("Reason for publishing")).count():
        reason.fill("Sickness")
    press(manager, "Publish version 2")
    yield "version", manager
    press(manager, re.compile("^Log$"))
    yield "log", manager
    press(nurse, "All periods")
    press(nurse, "See your shifts")
    yield "own-shifts", nurse


def at_each_width(page):
    for width, height in WIDTHS.items():
        page.set_viewport_size({"width": width, "height": height})
        yield width


def save_screenshots(folder):
    with (
        tempfile.TemporaryDirectory() as data,
        serving(Path(data)) as served,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name, page in tour(served, browser.new_page(), browser.new_page()):
            for width in at_each_width(page):
                page.screenshot(path=folder / f"{name}-{width}.png", full_page=True)


if __name__ == "__main__":
    save_screenshots(Path(sys.argv[1]))
