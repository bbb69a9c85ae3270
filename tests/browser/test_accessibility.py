from axe_playwright_python.sync_playwright import Axe

from tests.app.servers import serving
from tests.browser.tour import at_each_width, tour


def test_every_page_fits_its_screen_and_passes_axe(tmp_path, new_page):
    faults = []
    with serving(tmp_path) as served:
        for name, page in tour(served, new_page(), new_page()):
            for width in at_each_width(page):
                if page.evaluate("() => document.documentElement.scrollWidth") > width:
                    faults.append((name, width, "scrolls sideways"))
            faults += [
                (name, violation["id"], violation["nodes"][0]["html"])
                for violation in Axe().run(page).response["violations"]
                if violation["impact"] in ("serious", "critical")
            ]
    assert faults == []
