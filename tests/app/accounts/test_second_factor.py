import pytest
from pydantic import SecretStr

from app.models.accounts import UserRow
from app.wards.resets import reset_second_factor
from tests.app.codes import code, recovery_codes, set_up, with_password
from tests.app.site import PASSWORD, on_both_databases, secret
from tests.app.swapping import told
from tests.releases.contents import backup_of, rows_in

NURSE = "nurse1@example.org"

pytestmark = pytest.mark.usefixtures("wait")  # So that no code changes during a test.


def configure(site, **changes):
    site.app.state.settings = site.app.state.settings.model_copy(update=changes)


def is_in(person):
    return person.get("/account").path == "/account"


def gets_in(site, offered, email="mary@example.org"):
    person, page = with_password(site, email)
    assert (page.path, is_in(person)) == ("/sign-in/code", False)
    person.submit(page, code=offered)
    return is_in(person)


@on_both_databases
def test_each_code_works_once(site, manager):
    other, _ = with_password(site)
    key, spare = set_up(manager)
    assert (is_in(manager), is_in(other), len(set(spare))) == (True, False, 10)
    offers = [
        "",
        "é",
        code(key),
        code(key, 2),
        code(key, 1),
        code(key, 1),
        spare[0].upper(),
        spare[0],
    ]
    outcomes = [gets_in(site, each) for each in offers]
    assert outcomes == [False, False, False, False, True, False, True, False]

    fields = manager.get("/account/second-factor").form[1] | {"password": PASSWORD}
    renewed = recovery_codes(manager.post("/account/second-factor/recovery-codes", **fields))
    assert (
        gets_in(site, spare[1]),
        gets_in(site, renewed[0].replace("o", "0").replace("l", "1")),
    ) == (False, True)
    assert manager.post("/account/second-factor/off", password="wrong").status == 422
    manager.post("/account/second-factor/off", password=PASSWORD)
    assert is_in(with_password(site)[0])
    assert len(told(site, "second_factor_on", "second_factor_off")) == 2


def test_setting_up_takes_the_password_and_a_right_code(site, manager, wait):
    assert manager.get("/sign-in/code/setup").path == "/account/second-factor"
    assert manager.submit("/account/second-factor", password="wrong").status == 422
    page = manager.submit("/account/second-factor", password=PASSWORD)
    assert "<svg" in page.html
    assert manager.submit(page, code=code(secret(page), 5)).error("code")
    assert secret(manager.get(page.path)) == secret(page)
    wait(minutes=16)
    assert recovery_codes(manager.submit(page, code=code(secret(page)))) == []
    assert is_in(with_password(site)[0])


def test_guesses_are_limited_whatever_the_sign_in(site, manager, wait):
    key, _ = set_up(manager)
    for _ in range(3):
        for _ in range(2):
            person, page = with_password(site)
            assert {person.submit(page, code="0").status for _ in range(5)} == {422}
        assert person.submit(page, code=code(key, 1)).status == 429
        wait(minutes=16)
    assert not gets_in(site, code(key))
    wait(days=1)
    assert gets_in(site, code(key))


def test_a_password_alone_cannot_replace_the_app_and_does_not_last(site, manager, wait):
    key, _ = set_up(manager)
    person, page = with_password(site)
    assert person.get("/sign-in/code/setup").path == "/sign-in"
    assert person.post("/sign-in/code/setup", code=code(key, 1)).path == "/sign-in"
    wait(minutes=16)
    assert person.submit(page, code=code(key)).path == "/sign-in"


def test_neither_a_password_link_nor_an_invitation_gets_round_it(site, manager, staff):
    key, _ = set_up(staff[0])
    person, link = site.stranger(), secret(manager.post("/nurses/1/password-link"))
    assert person.submit(link, new_password=PASSWORD).path == "/sign-in/code"
    joiner, invitation = site.stranger(), secret(manager.post("/people/invitations", name="Ann"))
    page = joiner.submit(invitation, email=NURSE, password=PASSWORD)
    assert (page.path, is_in(person), is_in(joiner)) == ("/sign-in/code", False, False)
    assert gets_in(site, code(key, 1), NURSE)


@pytest.mark.parametrize("policy", ["managers", "everyone"])
def test_where_it_is_required_it_is_set_up_at_sign_in(site, manager, staff, policy):
    token = manager.api_token()
    configure(site, second_factor=policy)
    assert (is_in(manager), is_in(staff[0])) == (False, policy == "managers")
    assert site.api(token).get("/wards").status_code == 200
    mary, page = with_password(site)
    assert (page.path, is_in(mary)) == ("/sign-in/code/setup", False)
    assert len(recovery_codes(mary.submit(page, code=code(secret(page))))) == 10
    assert "cannot be turned off" in mary.post("/account/second-factor/off", password=PASSWORD).text
    mary.post("/wards/1/managers", person=2)
    assert (is_in(mary), is_in(staff[0])) == (True, False)


def test_a_reset_is_logged_and_the_person_is_told(site, manager, staff):
    set_up(staff[0])
    set_up(manager)
    assert manager.post("/people/1/second-factor/reset").status == 409
    manager.post("/people/2/second-factor/reset")
    assert (is_in(staff[0]), is_in(with_password(site, NURSE)[0])) == (False, True)
    assert "Reset the second factor of Ann." in manager.get("/wards/1/log").text
    assert [name for name, _ in told(site, "second_factor_reset")] == ["nurse1"]
    with site.database.writing() as db:
        mary = db.get_one(UserRow, 1)
        assert [reset_second_factor(db, mary, None) for _ in range(2)] == [True, False]
    assert "from the command line" in with_password(site)[0].get("/wards/1/log").text


def test_with_a_key_no_secret_can_be_read_in_a_backup(site, settings, manager, wait):
    key, spare = set_up(manager)
    configure(site, secret_key=SecretStr("k" * 32))
    assert gets_in(site, code(key, 1))
    stored = str(rows_in(backup_of(settings.database()))) + manager.get("/account/data.json").html
    assert not any(each in stored for each in (key, spare[0], spare[0].replace("-", "")))
    wait(minutes=2)
    assert gets_in(site, code(key))
    configure(site, secret_key=None)
    person, page = with_password(site)
    assert "secret key has changed" in person.submit(page, code=code(key, 1)).error("code")
    assert gets_in(site, spare[0])
