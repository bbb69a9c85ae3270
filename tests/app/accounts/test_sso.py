import time

import pytest

from app.accounts.people import password_link
from app.models.accounts import UserRow
from tests.app.codes import set_up, with_password
from tests.app.provider import Provider
from tests.app.site import PASSWORD, on_both_databases, secret
from tests.app.swapping import told

ANN, START = "ann@example.org", "/sign-in/sso"


@pytest.fixture(scope="module")
def running():
    with Provider() as provider:
        yield provider


@pytest.fixture
def provider(running, site, manager, small):
    running.reset()
    running.use(site)
    return running


@pytest.fixture
def ann(site, manager, provider):
    """Account 2, which has joined through the provider and has no password."""
    person = site.stranger()
    assert provider.visit(person, site.invitation(manager, 1) + "/sso", ANN).path == "/requests"
    return person


def is_in(person):
    return person.get("/account").path == "/account"


@on_both_databases
def test_an_identity_is_its_subject_and_not_its_address(site, provider, ann):
    provider.claims = {"email": "married@example.org"}
    assert ANN in provider.visit(site.stranger(), START + "?next=/account", ANN).text
    assert "prompt" not in provider.asked
    for email in (ANN, "mary@example.org"):
        provider.claims, other = {"email": email, "email_verified": True}, site.stranger()
        assert "not connected to an account" in provider.visit(other, START, "other").text
        assert not is_in(other)
    assert with_password(site, ANN, "anything")[1].status == 422


def test_an_invitation_does_not_reach_an_account_by_its_address(site, manager, provider):
    person, link = site.stranger(), site.invitation(manager, 1)
    assert (
        "already has the address" in provider.visit(person, f"{link}/sso", "mary@example.org").text
    )
    assert "gave no e-mail address" in provider.visit(person, f"{link}/sso", "no-address").text
    assert (is_in(person), person.get(link).status) == (False, 200)


def test_a_second_invitation_adds_a_role(site, manager, provider, ann):
    link = secret(manager.post("/wards/1/managers/invitations", name="Ann"))
    provider.visit(site.stranger(), f"{link}/sso", ANN)
    assert (ann.get("/wards/1/log").status, ann.get(link).status) == (200, 410)


@pytest.mark.parametrize(
    "claims",
    [
        {"iss": "https://other.example.org"},
        {"aud": "another-client"},
        {"aud": "another-client", "azp": "rota"},
        {"nonce": "another"},
        {"nonce": None},
        {"exp": int(time.time()) - 60},
        {"sub": None},
    ],
    ids=lambda claims: "+".join(claims),
)
def test_a_token_with_a_wrong_claim_is_refused(site, provider, ann, claims):
    provider.claims, person = claims, site.stranger()
    assert "could not be accepted" in provider.visit(person, START, ANN).text
    assert not is_in(person)


@pytest.mark.parametrize("signer", ["another key", None])
def test_a_wrong_signature_is_refused(site, provider, ann, signer):
    provider.signer, person = signer, site.stranger()
    assert "could not be accepted" in provider.visit(person, START, ANN).text
    assert not is_in(person)


def test_an_answer_works_once_in_its_own_browser_with_its_own_state(site, provider, ann):
    person, thief = site.stranger(), site.stranger()
    cookies, back = dict(person.client.cookies), provider.answer(person, START, ANN)
    for browser, address in ((thief, back), (person, back.replace("state=", "state=x"))):
        assert "begun in another browser" in browser.get(address).text
        assert not is_in(browser)
    assert person.get(back).path == "/requests"
    thief.client.cookies.clear()
    thief.client.cookies.update(cookies)
    assert ("has expired" in thief.get(back).text, is_in(thief)) == (True, False)


def test_an_answer_that_is_late_or_a_refusal_signs_nobody_in(site, provider, ann, wait):
    person = site.stranger()
    denied = person.get(provider.answer(person, START, ANN, action="deny"))
    back = provider.answer(person, START, ANN)
    wait(minutes=11)
    assert (denied.status, "has expired" in person.get(back).text) == (409, True)
    assert not is_in(person)


@pytest.mark.parametrize(
    "address", ["https://example.org/", "//example.org", "/\\example.org", "/%09/example.org"]
)
def test_a_return_address_on_another_site_is_not_followed(site, provider, ann, address):
    person = site.stranger()
    back = provider.answer(person, f"{START}?next={address}", ANN)
    assert person.client.get(back, follow_redirects=False).headers["location"] == "/"


def test_a_suspended_account_is_refused(site, provider, ann):
    site.change(UserRow, 2, is_suspended=True)
    person = site.stranger()
    assert ("suspended" in provider.visit(person, START, ANN).text, is_in(person)) == (True, False)


def test_a_provider_that_is_down_is_named_and_signs_nobody_out(site, provider, ann):
    person = site.stranger()
    back, provider.is_down = provider.answer(person, START, ANN), True
    for page in (person.get(START), person.get(back)):
        assert (page.status, "is not answering" in page.text) == (503, True)
    assert is_in(ann)


def test_after_signing_out_the_provider_must_ask_again(provider, ann):
    ann.post("/sign-out")
    provider.visit(ann, START, ANN)
    assert (provider.asked["prompt"], is_in(ann)) == ("login", True)


def test_connecting_takes_the_password_and_a_free_identity(site, manager, provider, ann):
    assert manager.get("/account/sso/connect").path == "/account/sso"
    assert manager.submit("/account/sso", password="wrong").status == 422
    manager.submit("/account/sso", password=PASSWORD)
    assert "belongs to another account" in provider.visit(manager, "/account/sso/connect", ANN).text
    assert "is connected" in provider.visit(manager, "/account/sso/connect", "mary").text
    assert len(told(site, "identity_connected")) == 1

    provider.use(site, second_factor="everyone")
    assert "mary@example.org" in provider.visit(manager, START + "?next=/account", "mary").text
    manager.post("/account/sso/disconnect", password=PASSWORD)
    assert "not connected" in provider.visit(site.stranger(), START, "mary").text


def test_a_page_that_would_ask_for_the_password_asks_the_provider(provider, ann):
    page, confirm = "/account/tokens/new", "/account/sso/confirm?next=/account/tokens/new"
    assert "First confirm that it is you" in ann.get(page).text
    assert "not this account's" in provider.visit(ann, confirm, "other").text
    provider.claims = {"auth_time": int(time.time()) - 3600}
    assert "could not be accepted" in provider.visit(ann, confirm, ANN).text
    assert ann.post(page, name="Payroll", days=9).status == 422
    provider.claims = {}
    form = provider.visit(ann, confirm, ANN)
    assert (provider.asked["max_age"], "Your password" in form.text) == ("0", False)
    assert secret(ann.submit(form, name="Payroll")).startswith("rotafront_")
    assert ann.post("/account/password", new_password=PASSWORD).status == 422


def test_with_passwords_off_only_the_provider_and_the_operator_let_anyone_in(
    site, manager, provider
):
    bea = site.nurse(manager, 2)
    set_up(site.nurse(manager, 3))
    provider.use(site, passwords=False)
    person, typed = site.stranger(), {"email": "mary@example.org", "password": PASSWORD}
    link, guarded = (secret(manager.post(f"/nurses/{n}/password-link")) for n in (2, 3))
    assert 'type="password"' not in person.get("/sign-in").html
    for path in ("/sign-in", "/forgotten-password", site.invitation(manager, 1), link):
        assert "turned off" in person.post(path, name="A", new_password=PASSWORD, **typed).text
    assert bea.post("/account/tokens/new", name="A", days=9, password=PASSWORD).status == 422
    assert "does not get round" in provider.visit(person, f"{guarded}/sso", "cy").text
    assert not is_in(person)

    assert provider.visit(person, f"{link}/sso", "bea").path == "/requests"
    assert (is_in(bea), person.get(link).status) == (False, 410)
    provider.is_down = True
    with site.database.writing() as db:
        operators = password_link(db, "mary@example.org")
    assert person.submit(operators).status == 200
    assert (person.get("/people").status, person.get(operators).status) == (200, 410)
