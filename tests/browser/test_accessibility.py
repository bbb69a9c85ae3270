from tests.browser.inspection import faults_of
from tests.browser.tour import tour


def test_every_page_fits_its_screen_and_passes_axe(hospital, new_page):
    stops = tour(hospital, new_page(), new_page())
    assert [(name, *fault) for name, page in stops for fault in faults_of(page)] == []
