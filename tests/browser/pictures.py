"""Takes the pictures in docs/images, from a real search on the example ward.

python -m tests.browser.pictures
"""

import io
import tempfile
from pathlib import Path

from PIL import Image

from tests.app.servers import PROJECT
from tests.browser.chromium import launched
from tests.browser.hospital import hospital_in
from tests.browser.steps import press
from tests.browser.tour import tour

DESK = {"width": 1440, "height": 2400}
"""Tall enough that nothing which sticks to the foot of the screen covers a grid."""
PHONE = {"width": 390, "height": 844}
MARGIN = 16


def save(page, name, down_to=None):
    """The screen or, cut to its content, the page as far down as an element."""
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


def take_pictures(hospital, manager, nurse):
    for name, page in tour(hospital, manager, nurse):
        if name == "calendar":
            save(page, name)
        elif name == "period":
            break
    manager.get_by_text("Checking for shortages").wait_for(state="detached")
    save(manager, "period", down_to=".card.next")
    press(manager, "Find rosters")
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
