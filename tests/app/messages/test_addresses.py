"""Invitations, confirmations and password links by e-mail."""

import re

import pytest

from app.accounts.addresses import LINKS_PER_ADDRESS
from app.models.accounts import UserRow
from tests.app.mail import SITE, confirm, deliver, link_in
from tests.app.site import PASSWORD, on_both_databases, secret
from tests.releases.contents import backup_of, lines_in

NEW = "a new and better one"


def is_confirmed(site, user):
    with site.database.reading() as db:
        return db.get_one(UserRow, user).is_confirmed


def forgotten(site, email="mary@example.org", **options):
    return site.stranger(**options).submit("/forgotten-password", email=email)


@on_both_databases
@pytest.mark.parametrize(("joins_as", "confirms"), [("ann", True), ("other", False)])
def test_joining_by_a_mailed_invitation_confirms_that_address(
    site, settings, manager, small, mail, joins_as, confirms
):
    page = manager.submit("/wards/1/invitations/mail", **{"email-1": "Ann@example.org"})
    (invitation,) = deliver(site, mail)
    link = link_in(invitation)
    assert (invitation["To"], "/join/" in page.html) == ("ann@example.org", False)
    assert link.rpartition("/")[2] not in str(lines_in(backup_of(settings.database())))
    assert 'value="ann@example.org"' in site.stranger().get(link).html
    site.join(link, joins_as)
    assert is_confirmed(site, 2) == confirms


def test_a_link_passed_on_by_hand_confirms_nothing(site, manager, small, mail):
    site.nurse(manager)
    assert not is_confirmed(site, 2)


def test_a_mistyped_address_sends_no_invitation_at_all(site, manager, small, mail):
    typed = {"email-1": "ann@example.org", "email-2": "bea"}
    assert manager.submit("/wards/1/invitations/mail", **typed).error("email-2")
    assert deliver(site, mail) == []


@pytest.mark.parametrize("path", ["/wards/1/managers/invitations", "/people/invitations"])
def test_an_invitation_that_is_cancelled_in_time_is_not_sent(site, manager, small, mail, path):
    for name in ("olga", "pia"):
        assert "/join/" not in manager.post(path, name=name, email=f"{name}@example.org").html
    manager.post(f"{path}/cancel", name="olga")
    (invitation,) = deliver(site, mail)
    site.join(link_in(invitation), "pia")


@on_both_databases
def test_a_forgotten_password_is_reset_only_through_a_confirmed_address(site, manager, mail):
    answers = [forgotten(site), forgotten(site, "nobody@example.org")]
    assert deliver(site, mail) == []
    confirm(site, mail, manager)
    by_hand = secret(manager.post("/people/1/password-link"))
    answers.append(forgotten(site))
    assert len({(each.status, each.text) for each in answers}) == 1
    (reset,) = deliver(site, mail)
    assert site.stranger().get(by_hand).status == 200
    assert site.stranger().submit(link_in(reset), new_password=NEW).path == "/wards"
    assert site.stranger().get(link_in(reset)).status == 410


def test_a_link_never_takes_its_host_from_the_request(site, manager, mail):
    confirm(site, mail, manager)
    stranger = site.stranger()
    action, fields = stranger.get("/forgotten-password").form
    headers = {"X-Forwarded-Host": "evil.example", "Host": "evil.example"}
    headers["Cookie"] = "; ".join(f"{k}={v}" for k, v in stranger.client.cookies.items())
    stranger.client.post(action, data=fields | {"email": "mary@example.org"}, headers=headers)
    (reset,) = deliver(site, mail)
    assert re.fullmatch(rf"{SITE}/password/[\w-]+", link_in(reset))


@pytest.mark.parametrize("email", ["mary@example.org", "nobody@example.org"])
def test_asking_for_password_links_is_limited(site, manager, mail, email):
    tries = range(LINKS_PER_ADDRESS + 1)
    statuses = [forgotten(site, email, address=f"192.0.2.{n}").status for n in tries]
    assert statuses == [200] * LINKS_PER_ADDRESS + [429]


def test_a_new_address_is_unconfirmed_and_the_old_ones_links_end(site, manager, mail):
    confirm(site, mail, manager)
    forgotten(site)
    manager.submit("/account/confirm-email")
    links = [link_in(each) for each in deliver(site, mail)]
    manager.submit("/account/details", email="new@example.org", password=PASSWORD)
    assert not is_confirmed(site, 1)
    assert [site.stranger().get(link).status for link in links] == [410, 410]


def test_with_no_mail_server_the_forms_say_so(site, manager):
    assert "sends no e-mail" in forgotten(site).text
    assert "sends no e-mail" in manager.submit("/account/confirm-email").text
