from tests.app.servers import serving
from tests.browser.inspection import faults_of
from tests.browser.tour import tour


def test_every_page_fits_its_screen_and_passes_axe(tmp_path, new_page):
    with serving(tmp_path) as served:
        stops = tour(served, new_page(), new_page())
        faults = [(name, *fault) for name, page in stops for fault in faults_of(page)]
    assert faults == []
