"""A mail server that is down, refuses, or cannot be trusted."""

import ssl
import subprocess

import pytest
from aiosmtpd.smtp import AuthResult
from sqlalchemy import select, update

from app.core.clock import now
from app.messages import outbox
from app.models.accounts import UserRow
from app.models.messages import MailRow
from tests.app.mail import MailServer, confirm, deliver, use
from tests.app.site import on_both_databases

pytestmark = pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH")


def waiting(site):
    with site.database.reading() as db:
        return db.scalars(select(MailRow)).all()


def make_due(site):
    with site.database.writing() as db:
        db.execute(update(MailRow).values(due_at=now()))


@pytest.fixture
def one_message(site, manager, small, mail):
    confirm(site, mail, site.nurse(manager))
    manager.submit("/wards/1/periods/new")


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    """A server's TLS context, and the file of its self-signed certificate."""
    pem, key = (tmp_path_factory.mktemp("tls") / name for name in ("cert.pem", "key.pem"))
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=mail"
    names = ["-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*command.split(), *names, "-out", pem, "-keyout", key], check=True)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(pem, key)
    return context, pem


def test_a_server_that_is_down_only_delays_mail(site, manager, mail, one_message):
    mail.__exit__()
    pauses = []
    for _ in range(3):
        make_due(site)
        assert deliver(site, mail) == []
        pauses.append(round((waiting(site)[0].due_at - now()) / outbox.FIRST_PAUSE))
    assert pauses == [1, 2, 4]
    assert "1 e-mail could not be sent yet" in manager.get("/wards").text
    assert "could not be reached" in manager.get("/outbox").text
    mail.__enter__()
    manager.post("/outbox/retry")
    assert (len(deliver(site, mail)), waiting(site)) == (1, [])


@pytest.mark.parametrize(("code", "gives_up"), [(451, False), (550, True)])
def test_only_a_lasting_refusal_is_given_up(site, manager, mail, one_message, code, gives_up):
    mail.answer_to_recipient = f"{code} No mailbox for nurse1"
    deliver(site, mail)
    (stuck,) = waiting(site)
    assert (stuck.due_at is None, "nurse1" in stuck.failure) == (gives_up, False)
    manager.post("/outbox/discard", up_to=stuck.id)
    assert waiting(site) == []


@pytest.mark.parametrize("address", ["a,e@example.org", "<e@example.org>", "=?utf-8?q?a?=@x.org"])
def test_an_address_that_could_be_read_as_another_gets_nothing(site, mail, one_message, address):
    site.change(UserRow, 2, email=address)
    assert deliver(site, mail) == []
    assert "not an address" in waiting(site)[0].failure


@on_both_databases
def test_a_mail_is_leased_to_one_sender_and_sent_again_if_that_one_dies(site, mail, one_message):
    with site.database.writing() as db:
        lost = outbox.claim(db)
    assert deliver(site, mail) == []
    make_due(site)
    (sent,) = deliver(site, mail)
    assert lost.key in sent["Message-ID"]


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["smtp", "smtps"])
@pytest.mark.parametrize(
    ("host", "trusts", "password", "failure"),
    [
        ("127.0.0.1", True, "p%40ss", ""),
        ("127.0.0.1", False, "p%40ss", "certificate is not trusted"),
        ("localhost", True, "p%40ss", "certificate is not trusted"),
        ("127.0.0.1", True, "wrong", "refused the user name or password"),
    ],
)
def test_tls_and_the_password_are_checked(
    site, manager, certificate, scheme, host, trusts, password, failure
):
    def signs_in(_server, _session, _envelope, _mechanism, given):
        return AuthResult(success=given == (b"ward", b"p@ss"), handled=False)

    context, pem = certificate
    tls = {"tls_context" if scheme == "smtp" else "ssl_context": context}
    with MailServer(**tls, authenticator=signs_in, auth_require_tls=False) as server:
        options = f"?ca_file={pem}" * trusts
        use(site, server, smtp_url=f"{scheme}://ward:{password}@{host}:{server.port}{options}")
        manager.submit("/account/confirm-email")
        assert len(deliver(site, server)) == (not failure)
    assert all(failure in each.failure for each in waiting(site))


def test_a_server_elsewhere_must_offer_tls_unless_that_is_turned_off(
    site, mail, one_message, monkeypatch
):
    monkeypatch.setattr("app.messages.smtp.LOOPBACK_NAMES", ())
    assert deliver(site, mail) == []
    assert "does not offer TLS" in waiting(site)[0].failure
    use(site, mail, smtp_url=mail.settings["smtp_url"] + "?tls=off")
    make_due(site)
    assert len(deliver(site, mail)) == 1
