"""What a person does in the browser, by the words on the page."""

import uuid
from contextlib import suppress

from playwright.sync_api import Error

from tests.app.site import PASSWORD


def press(page, name):
    either = page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name))
    either.first.click()
    page.wait_for_load_state()


def join(page, link, name):
    """Returns an address that no other test has, since tests share a server."""
    page.goto(link)
    page.get_by_label("Your name").fill(name)
    email = f"{name.split()[0]}.{uuid.uuid4().hex[:4]}@example.org"
    page.get_by_label("E-mail address").fill(email)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Create account")
    return email


def find_rosters(page, seconds=600):
    page.get_by_text("Advanced").click()
    page.get_by_label("Time, in seconds").fill(str(seconds))
    press(page, "Find rosters")


def stop_at_the_first_roster(page):
    """So that a test waits no longer than it must, and a busy machine still finds one."""
    page.get_by_text("Open roster 1", exact=True).wait_for()
    stop = page.get_by_role("button", name="Stop and keep")
    # A small ward's search may end by itself at any moment, and take the button with it.
    with suppress(Error):
        stop.evaluate_all("buttons => buttons.forEach(button => button.click())")
    page.get_by_text("How each algorithm did").wait_for()
    page.wait_for_load_state()
