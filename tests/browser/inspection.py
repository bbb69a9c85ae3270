"""What is wrong with a page, for someone on a phone or with a screen reader."""

from axe_playwright_python.sync_playwright import Axe

from tests.browser.tour import at_each_width


def faults_of(page):
    """Leaves the page at a phone's width."""
    too_wide = [
        ("scrolls sideways", width)
        for width in at_each_width(page)
        if page.evaluate("() => document.documentElement.scrollWidth") > width
    ]
    return too_wide + [
        (violation["id"], violation["nodes"][0]["html"])
        for violation in Axe().run(page).response["violations"]
        if violation["impact"] in ("serious", "critical")
    ]
