"""A walk through every page on the example ward.

`python -m tests.browser.tour FOLDER` saves a screenshot of each, at both widths.
"""

import re
import sys
import tempfile
from pathlib import Path

from tests.app.site import PASSWORD, day
from tests.browser.chromium import launched
from tests.browser.hospital import hospital_in
from tests.browser.inspection import at_each_width
from tests.browser.steps import find_rosters, join, press, stop_at_the_first_roster

FORMS_AND_LISTS = {
    "periods": "{ward}",
    "ward-details": "{ward}/details",
    "new-period": "{ward}/periods/new",
    "period-terms": "{period}/terms",
    "on-behalf": "{calendar}",
    "group": "{ward}/groups/0",
    "shifts": "{ward}/shifts",
    "shift": "{ward}/shifts/3",
    "cover": "{ward}/cover",
    "cover-week": "{ward}/cover/week?shift=E",
    "cover-exception": "{ward}/cover/exceptions/new",
    "rules": "{ward}/rules",
    "rule": "{ward}/rules/3",
    "pattern-rule": "{ward}/rules/new?kind=count_patterns",
    "mentor-rule": "{ward}/rules/new?kind=with_mentor",
    "dates": "{ward}/dates",
    "date-set": "{ward}/dates/new",
    "holidays": "{ward}/holidays?country=GB&region=SCT",
    "advanced": "{ward}/advanced",
    "objective": "{ward}/objectives/0",
    "grades": "{ward}/grades",
    "managers": "{ward}/managers",
    "remove-ward": "{ward}/remove",
    "mail-invitations": "{ward}/invitations/mail",
    "outbox": "/outbox",
    "not-found": "/nowhere",
    "leave-settings": "{ward}/leave/settings",
    "request-grid": "{period}/requests",
    "what-if-rule": "{period}/what-if/rules/1",
    "nurses": "{ward}/nurses",
}


def tour(hospital, manager, nurse):
    """Yields a name and a page at each stop."""
    site, link = hospital.address, hospital.invitation()
    for name, address in {
        "sign-in": site,
        "forgotten": f"{site}/forgotten-password",
        "join": link,
    }.items():
        manager.goto(address)
        yield name, manager
    join(manager, link, "Mary Grant")
    yield "wards", manager
    press(manager, "Load the example ward")
    paths = {
        "ward": manager.locator(".place").get_attribute("href"),
        "period": manager.url.removeprefix(site),
        "calendar": manager.locator("tbody th a").nth(1).get_attribute("href"),
    }
    for name, path in FORMS_AND_LISTS.items():
        manager.goto(site + path.format(**paths))
        yield name, manager
    press(manager, "Invite:")
    yield "invitation", manager
    yield from _as_nurse(nurse, manager.get_by_label("Link for").input_value())

    hospital.wait_for_solvers()
    yield from _leave(manager, nurse, site, paths)
    yield from _what_if(manager, site, paths)
    manager.goto(site + paths["period"])
    yield "period", manager
    yield from _search(manager)
    yield from _adjust(manager)
    yield from _publish(manager, nurse)
    yield from _after_publishing(manager, nurse, site, paths)

    manager.goto(f"{site}{paths['ward']}/nurses")
    press(manager, "Margaret Okafor")
    press(manager, "Change agreement 1")
    manager.locator("#preview li").first.wait_for()
    yield "agreement", manager
    press(manager, "Cancel")
    yield from _stale_form(manager)
    yield from _accounts(manager, site)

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
    press(nurse, "Add a preference")
    yield "preferences", nurse
    press(nurse, "Cancel")
    press(nurse, "your requests")
    for brush, number in (("Leave", 17), ("Leave", 18), ("Not Night", 9), ("Long day", 22)):
        nurse.get_by_role("radio", name=brush, exact=True).check()
        with nurse.expect_response(re.compile("/days/")):
            nurse.locator(".day").nth(number).click()
    yield "calendar", nurse


def _leave(manager, nurse, site, paths):
    manager.goto(f"{site}{paths['ward']}/leave/settings")
    for label, typed in (("Annual leave", "202.5"), ("At least", "2"), ("At most", "12")):
        manager.get_by_label(label).fill(typed)
    press(manager, "Save")
    calendar = nurse.url
    nurse.goto(site)
    press(nurse, "See or ask for leave")
    nurse.get_by_label("First day").fill(str(day(35)))
    nurse.get_by_label("Last day").fill(str(day(48)))
    press(nurse, re.compile("^Ask$"))
    yield "own-leave", nurse
    nurse.goto(calendar)
    manager.reload()
    manager.get_by_text("See a roster that shows it").nth(1).wait_for()
    yield "planner", manager
    press(manager, "See a roster that shows it")
    yield "leave-roster", manager
    manager.go_back()
    press(manager, re.compile("^Margaret Okafor$"))
    yield "leave-of-nurse", manager


def _what_if(manager, site, paths):
    manager.goto(f"{site}{paths['period']}/what-if")
    for summary in manager.locator("summary").all():
        summary.click()
    yield "what-if", manager
    press(manager, "Try one more nurse")
    manager.get_by_text("Requests granted").wait_for()
    yield "what-if-result", manager


def _search(manager):
    find_rosters(manager)
    manager.get_by_text("Open roster 1", exact=True).wait_for()
    yield "running", manager
    stop_at_the_first_roster(manager)
    yield "compare", manager
    for summary in manager.locator("details:not([open]) > summary").element_handles():
        summary.click()
    yield "compare-in-full", manager
    press(manager, "Open roster 1")
    yield "roster", manager


def _adjust(manager):
    press(manager, "Choose this roster")
    yield "draft-as-chosen", manager
    for name, link, button in (
        ("bank", "Add bank staff", "Cancel"),
        ("duty", "Add a paid duty", "Add the duty"),
    ):
        press(manager, link)
        yield name, manager
        press(manager, button)
    manager.locator("#grid td:has(.colour-leave)").first.click()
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
    manager.get_by_text("Download", exact=True).click()
    yield "version", manager
    press(manager, re.compile("^Log$"))
    yield "log", manager
    press(manager, re.compile("^Periods$"))
    press(manager, "Balances of hours")
    yield "balances", manager
    press(manager, "Margaret Okafor")
    manager.get_by_text("Enter an opening balance").click()
    yield "ledger", manager
    press(nurse, "Home")
    press(nurse, "See your shifts")
    yield "own-shifts", nurse


def _after_publishing(manager, nurse, site, paths):
    manager.goto(f"{site}{paths['ward']}/swaps")
    manager.get_by_label("Nurses can see the whole").check()
    press(manager, "Save")
    yield "swaps", manager
    manager.goto(f"{site}{paths['period']}/open-shifts")
    manager.get_by_text("Offer another shift").click()
    manager.get_by_label("Day", exact=True).fill(str(day(12)))
    press(manager, "Offer it")
    yield "open-shifts", manager
    for name in ("report", "bank-order"):
        manager.goto(f"{site}{paths['period']}/{name}")
        yield name, manager
    nurse.reload()
    post = "/nurses/" + nurse.url.split("/")[-2]
    nurse.locator("a.face").last.click()
    nurse.get_by_text("No chain of three").wait_for()
    yield "ways", nurse
    press(nurse, "Your shifts")
    press(nurse, "See the ward's roster")
    yield "ward-roster", nurse
    for name, path in (("free-days", f"{post}/free-days"), ("messages", "/messages"), ("home", "")):
        nurse.goto(site + path)
        yield f"nurse-{name}-published", nurse


def _stale_form(manager):
    manager.locator("form.card [name=version]").evaluate("field => field.value = 0")
    manager.get_by_label("Grade").fill("Matron")
    manager.get_by_label("Contract").select_option("Bank")
    press(manager, "Save")
    yield "stale-nurse", manager
    press(manager, "Anonymise")
    yield "anonymise-nurse", manager


def _accounts(manager, site):
    for name in (
        "details",
        "password",
        "confirm-email",
        "mail",
        "second-factor",
        "sso",
        "tokens/new",
    ):
        manager.goto(f"{site}/account/{name}")
        yield f"account-{name.replace('/', '-')}", manager
    manager.locator("#name").fill("Payroll")
    manager.locator("#password").fill(PASSWORD)
    manager.locator("#password").press("Enter")
    manager.locator("#secret").wait_for()
    yield "token", manager
    press(manager, "Done")
    yield "account", manager
    manager.goto(f"{site}/people")
    yield "people", manager
    press(manager, "Margaret Okafor")
    yield "person", manager
    manager.goto(f"{manager.url}/anonymise")
    yield "anonymise-account", manager
    press(manager, "Cancel")
    press(manager, "Make a link")
    yield "password-link", manager
    manager.goto(manager.locator("#secret").input_value())
    yield "new-password", manager


def save_screenshots(folder):
    with (
        tempfile.TemporaryDirectory() as data,
        hospital_in(Path(data)) as hospital,
        launched() as browser,
    ):
        for name, page in tour(hospital, browser.new_page(), browser.new_page()):
            for width in at_each_width(page):
                page.screenshot(path=folder / f"{name}-{width}.png", full_page=True)


if __name__ == "__main__":
    save_screenshots(Path(sys.argv[1]))
