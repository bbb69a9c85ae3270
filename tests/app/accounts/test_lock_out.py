"""Neither a guesser nor a crowd keeps anyone else out."""

import threading
from concurrent.futures import ThreadPoolExecutor

from app.accounts import passwords
from app.core.database import MAX_CONCURRENT_REQUESTS
from tests.app.codes import with_password
from tests.app.site import PASSWORD

EMAIL = "mary@example.org"


def sign_in(person, password=PASSWORD, email=EMAIL):
    return person.submit("/sign-in", email=email, password=password).status


def test_a_device_that_has_signed_in_before_is_not_locked_out(site, manager, staff):
    phone, _ = with_password(site)
    phone.post("/sign-out")
    guesser = site.stranger()
    assert [sign_in(guesser, "wrong") for _ in range(11)][-2:] == [422, 429]
    assert (sign_in(site.stranger()), sign_in(staff[0])) == (429, 429)
    assert sign_in(phone) == 200
    assert manager.submit("/account/details", password=PASSWORD).status == 200
    assert sign_in(guesser) == 429
    assert [sign_in(phone, "wrong") for _ in range(11)][-2:] == [422, 429]


def test_a_shared_computer_is_known_to_each_who_has_used_it(site, manager, staff):
    shared, _ = with_password(site)
    sign_in(shared, email="nurse1@example.org")
    for _ in range(10):
        sign_in(site.stranger(), "wrong")
    assert sign_in(shared) == 200


def test_pages_are_served_while_a_crowd_waits_for_its_passwords(site, manager, small, monkeypatch):
    begun, release, verified = threading.Semaphore(0), threading.Event(), passwords.verified

    def slowly(stored, password):
        begun.release()
        assert release.wait(60)
        return verified(stored, password)

    monkeypatch.setattr(passwords, "verified", slowly)
    crowd = [site.stranger() for _ in range(MAX_CONCURRENT_REQUESTS + 1)]
    with ThreadPoolExecutor(len(crowd)) as threads:
        waiting = [
            threads.submit(each.post, "/sign-in", email=EMAIL, password=PASSWORD) for each in crowd
        ]
        for _ in range(passwords.AT_ONCE):
            assert begun.acquire(timeout=60)
        assert (manager.get("/wards/1").status, manager.tap(2, "off").status) == (200, 200)
        assert not any(each.done() for each in waiting)
        release.set()
        assert {each.result().status for each in waiting} == {200}


def test_a_message_is_opened_after_signing_in(site, manager):
    person = site.stranger()
    assert person.get("/messages/1").path == "/sign-in"
    assert person.submit("/sign-in", email=EMAIL, password=PASSWORD).path == "/messages"
