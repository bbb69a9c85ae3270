from tests.app.site import PASSWORD
from tests.races.sign_in_buttons import set_up
from tests.races.together import at_once


def test_of_two_browsers_with_one_code_only_one_gets_in(hospital, ward):
    set_up(ward)
    forms = []
    for browser in (hospital.browser(), hospital.browser()):
        page = browser.fill("/sign-in", email=ward.ids["email"], password=PASSWORD).send()
        forms.append(browser.fill(page, code=ward.ids["next_code"]))
    assert sorted(page.status for page in at_once(hospital, *forms)) == [200, 422]
