"""The buttons for second factors and single sign-on."""

from tests.app.codes import code
from tests.app.site import PASSWORD, secret
from tests.races.buttons import LOGGED, OWN, PERSON, Button

FACTOR, TYPED, TOLD = "/account/second-factor", {"password": PASSWORD}, {"messages": 1}


def _begun(ward, browser=None):
    page = (browser or ward.mary).fill(FACTOR, **TYPED).send()
    ward.ids |= {"code": code(secret(page)), "next_code": code(secret(page), 1)}


def set_up(ward, browser=None):
    _begun(ward, browser)
    (browser or ward.mary).fill("/sign-in/code/setup", code=ward.ids["code"]).send()


def _password_given(ward):
    set_up(ward)
    ward.mary = ward.hospital.browser()
    ward.mary.fill("/sign-in", email=ward.ids["email"], **TYPED).send()


BUTTONS = [
    Button(FACTOR, {}, TYPED, **OWN),
    Button(
        "/sign-in/code/setup", TOLD | {"second_factors": 1}, {"code": "{code}"}, given=_begun, **OWN
    ),
    Button("/sign-in/code", {}, {"code": "{next_code}"}, given=_password_given, **OWN),
    Button(f"{FACTOR}/recovery-codes", {}, TYPED, FACTOR, set_up, **OWN),
    Button(f"{FACTOR}/off", TOLD | {"second_factors": -1}, TYPED, FACTOR, set_up, **OWN),
    Button(
        f"{PERSON}/second-factor/reset",
        LOGGED | TOLD | {"second_factors": -1},
        page=PERSON,
        given=lambda ward: set_up(ward, ward.nora),
        **OWN,
    ),
    Button("/account/sso", {}, TYPED, **OWN),
    Button("/account/sso/disconnect", {}, TYPED, "/account/sso", **OWN),
]
