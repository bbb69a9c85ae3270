"""Setting up an authenticator app and signing in with it, as the pages' forms do."""

import re
from datetime import timedelta

import pyotp

from app.core.clock import now
from tests.app.site import PASSWORD, secret


def code(key, steps=0):
    return pyotp.TOTP(key).at(now() + timedelta(seconds=30 * steps))


def recovery_codes(page):
    return re.findall(r"<code>(.*?)</code>", page.html)


def set_up(person):
    """Returns the app's key and the recovery codes. The present code is then used up."""
    page = person.submit("/account/second-factor", password=PASSWORD)
    return secret(page), recovery_codes(person.submit(page, code=code(secret(page))))


def with_password(site, email="mary@example.org", password=PASSWORD):
    person = site.stranger()
    return person, person.submit("/sign-in", email=email, password=password)
