"""Takes the pictures in docs/images, from a real search on the example ward.

python -m tests.browser.pictures
"""

import io
import re
import tempfile
from pathlib import Path

from PIL import Image

from tests.app.servers import PROJECT
from tests.browser.chromium import launched
from tests.browser.hospital import hospital_in
from tests.browser.steps import find_rosters, join, press

DESK = {"width": 1440, "height": 2400}
"""Tall enough that nothing which sticks to the foot of the screen covers a grid."""
PHONE = {"width": 390, "height": 844}
MARGIN = 16
NURSE = "Joel Santos"
"""One with no standing agreement, so that the calendar is the usual one."""
TAPS = (("Leave", 23), ("Leave", 24), ("Not Night", 9), ("Long day", 14))
SECONDS = 60
"""The server searches on one thread, so it is given longer than the default."""


def save(page, name, down_to=None):
    """Save the screen, or else the page down to an element and cut to its width."""
    page.mouse.move(0, 0)
    page.evaluate("() => scrollTo(0, 0)")
    clip = down_to and page.locator(down_to).first.bounding_box()
    if clip:
        clip = {
            "x": clip["x"] - MARGIN,
            "y": 0,
            "width": clip["width"] + 2 * MARGIN,
            "height": clip["y"] + clip["height"] + MARGIN,
        }
    picture = Image.open(io.BytesIO(page.screenshot(full_page=bool(clip), clip=clip)))
    few_colours = picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2)
    few_colours.save(PROJECT / "docs" / "images" / f"{name}.png", optimize=True)


def make_requests(nurse, invitation):
    join(nurse, invitation, NURSE)
    press(nurse, "your requests")
    for mark, day in TAPS:
        nurse.get_by_role("radio", name=mark, exact=True).check()
        with nurse.expect_response(re.compile("/days/")):
            nurse.locator(".day").nth(day).click()
    nurse.get_by_text("Saved.").wait_for()


def take_pictures(hospital, manager, nurse):
    join(manager, hospital.invitation(), "Mary Grant")
    press(manager, "Load the example ward")
    period = manager.url
    press(manager, re.compile("^Nurses$"))
    manager.get_by_role("row", name=NURSE).get_by_role("button", name="Invite").click()
    make_requests(nurse, manager.get_by_label("Link for").input_value())
    save(nurse, "calendar")

    hospital.wait_for_solvers()
    manager.goto(period)
    manager.get_by_text("Checking for shortages").wait_for(state="detached")
    manager.get_by_text("Not settled yet").wait_for(state="detached")
    save(manager, "period", down_to=".card.next")
    find_rosters(manager, SECONDS)
    manager.locator("#chart").wait_for(timeout=0)
    manager.wait_for_load_state()
    save(manager, "comparison", down_to="#chart")
    press(manager, "Open roster 1")
    save(manager, "roster", down_to=".card:has(.grid)")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as data,
        hospital_in(Path(data)) as hospital,
        launched() as browser,
    ):
        phone = browser.new_page(viewport=PHONE, device_scale_factor=2)
        take_pictures(hospital, browser.new_page(viewport=DESK), phone)
