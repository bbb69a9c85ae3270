"""Changing, resetting and guessing passwords."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import update

from app.accounts.throttle import PEOPLE_PER_NETWORK
from app.core.clock import now
from app.models.accounts import RateLimitHitRow
from tests.app.codes import set_up
from tests.app.servers import PROJECT
from tests.app.site import PASSWORD, on_both_databases, secret

NEW = "a new and better one"


@pytest.fixture
def three_tries(site):
    site.app.state.settings = site.app.state.settings.model_copy(update={"sign_in_attempts": 3})


def sign_in(site, name, password=PASSWORD, address="testclient"):
    person = site.stranger(address)
    return person.submit("/sign-in", email=f"{name}@example.org", password=password)


@on_both_databases
def test_a_manager_resets_a_nurses_password_and_every_old_way_in_closes(site, manager, small):
    nurse = site.nurse(manager)
    token = nurse.api_token()
    link = secret(manager.post("/nurses/1/password-link"))
    assert nurse.get("/requests").path == "/requests"
    assert site.stranger().submit(link, new_password="short").error("new_password")
    assert site.stranger().submit(link, new_password=NEW).path == "/requests"
    assert nurse.get("/requests").path == "/sign-in"
    assert site.api(token).get("wards").status_code == 401
    assert site.stranger().get(link).status == 410
    assert sign_in(site, "nurse1").path == "/sign-in"
    assert sign_in(site, "nurse1", NEW).path == "/requests"
    assert "Made a password link for Ann." in manager.get("/wards/1/log").text


@pytest.mark.parametrize("role", ["administrator", "manager", "nurse elsewhere"])
def test_a_manager_cannot_take_over_an_account_that_can_do_more(site, manager, small, role):
    site.nurse(manager)
    deputy = site.deputy(manager)
    earlier = secret(deputy.post("/nurses/1/password-link"))
    if role == "administrator":
        manager.post("/people/2/administrator", to="yes")
    else:
        site.add_small_ward(user=2 if role == "manager" else 1)
    if role == "nurse elsewhere":
        site.join(site.invitation(manager, 4), "nurse1")
    assert "an administrator must make this link" in deputy.post("/nurses/1/password-link").text
    assert site.stranger().get(earlier).status == 410
    assert site.stranger().get(secret(manager.post("/people/2/password-link"))).status == 200


def test_a_link_serves_only_its_own_purpose(site, manager, small):
    reset, invitation = secret(manager.post("/people/1/password-link")), site.invitation(manager, 1)
    assert site.stranger().get(reset.replace("/password/", "/join/")).status == 410
    assert site.stranger().get(invitation.replace("/join/", "/password/")).status == 410


def test_the_command_line_lets_the_only_administrator_back_in(site, manager, settings):
    def reset(email, what="password"):
        environment = {k: v for k, v in os.environ.items() if not k.startswith("ROTAFRONT_")}
        environment["ROTAFRONT_DATA_DIR"] = str(settings.data_dir)
        command = [sys.executable, "-m", "app", f"reset-{what}", email]
        return subprocess.run(command, env=environment, cwd=PROJECT, capture_output=True, text=True)

    unknown = reset("marie@example.org")
    assert (unknown.returncode, "Administrators: mary@example.org." in unknown.stderr) == (2, True)
    set_up(manager)
    assert "is reset" in reset("mary@example.org", "second-factor").stdout
    link = reset("Mary@example.org").stdout.strip()
    assert site.stranger().submit(link, new_password=NEW).path == "/wards"


def test_changing_a_password_needs_the_old_one_and_ends_other_sign_ins(site, manager):
    elsewhere = site.stranger()
    elsewhere.submit("/sign-in", email="mary@example.org", password=PASSWORD)
    assert manager.submit("/account/password", password="no", new_password=NEW).error("password")
    changed = manager.submit("/account/password", password=PASSWORD, new_password=NEW)
    assert "signed in only here" in changed.text
    assert elsewhere.get("/wards").path == "/sign-in"
    assert sign_in(site, "mary", NEW).path == "/wards"


@on_both_databases
@pytest.mark.parametrize("name", ["mary", "nobody"])
def test_guessing_is_stopped_for_a_while_whether_or_not_the_account_exists(
    site, manager, three_tries, name
):
    guesses = [sign_in(site, name, "wrong", f"192.0.2.{number}") for number in range(4)]
    assert [page.status for page in guesses] == [422, 422, 422, 429]
    refused = sign_in(site, name)
    assert "too many wrong passwords. Try again in 15 minutes." in refused.text
    assert 800 < int(refused.response.headers["Retry-After"]) <= 900
    with site.database.writing() as db:
        assert (
            db.execute(update(RateLimitHitRow).values(expires_at=now() - timedelta(1))).rowcount
            == 6
        )
    assert sign_in(site, name).status == (200 if name == "mary" else 422)


@on_both_databases
def test_guesses_that_arrive_together_are_all_counted(site, manager, three_tries):
    with ThreadPoolExecutor(10) as pool:
        statuses = list(pool.map(lambda _: sign_in(site, "mary", "wrong").status, range(10)))
    assert statuses.count(429) >= 7
    assert set(statuses) <= {422, 429}


def test_every_form_that_checks_a_password_shares_the_limit(site, manager, small, three_tries):
    wrong = {"name": "M", "email": "mary@example.org", "password": "not the password"}
    assert manager.submit(link := site.invitation(manager, 1), **wrong).status == 422
    assert manager.submit("/account/details", **wrong).status == 422
    assert manager.submit("/account/tokens/new", **wrong).status == 422
    assert manager.submit("/account/password", **wrong, new_password=NEW).status == 429
    assert site.stranger().submit(link, **wrong).status == 429
    site.stranger().submit(secret(manager.post("/people/1/password-link")), new_password=NEW)
    assert sign_in(site, "mary", NEW).path == "/wards"


def test_one_network_cannot_try_every_account_but_right_passwords_cost_it_nothing(site, manager):
    site.app.state.settings = site.app.state.settings.model_copy(update={"sign_in_attempts": 1})
    for number in range(PEOPLE_PER_NETWORK):
        assert sign_in(site, "mary", address="2001:db8::1").path == "/wards"
        assert sign_in(site, f"person{number}", address=f"2001:db8::{number}").status == 422
    assert sign_in(site, "mary", address="2001:db8::ffff").status == 429
    assert sign_in(site, "mary", address="2001:db8:1::1").path == "/wards"
