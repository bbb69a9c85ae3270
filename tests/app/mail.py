"""A real mail server on loopback, and a worker's way of sending to it."""

import email
import re
from email.policy import default

from aiosmtpd.controller import Controller

from benchmarks.load.servers import free_port
from worker.mailer import send_next

SITE = "http://testserver"


class MailServer:
    def __init__(self, **options):
        self.port, self.mails, self._options, self._running = free_port(), [], options, None
        self.answer_to_recipient = "250 OK"
        self.settings = {
            "smtp_url": f"smtp://127.0.0.1:{self.port}",
            "mail_from": "Rotafront <roster@example.org>",
        }

    def __enter__(self):
        self._running = Controller(self, hostname="127.0.0.1", port=self.port, **self._options)
        self._running.start()
        return self

    def __exit__(self, *_):
        if self._running:
            self._running.stop()
        self._running = None

    async def handle_RCPT(self, _server, _session, envelope, address, _options):  # noqa: N802
        envelope.rcpt_tos.append(address)
        return self.answer_to_recipient

    async def handle_DATA(self, _server, _session, envelope):  # noqa: N802
        mail = email.message_from_bytes(envelope.content, policy=default)
        assert envelope.rcpt_tos == [mail["To"]]
        self.mails.append(mail)
        return "250 OK"

    def take(self):
        taken, self.mails = self.mails, []
        return taken


def use(site, server, **more):
    changes = server.settings | {"public_url": SITE} | more
    site.app.state.settings = site.app.state.settings.model_copy(update=changes)


def deliver(site, server):
    """Send all that is due, and return the mail that arrived."""
    while send_next(site.database, site.app.state.settings):
        pass
    return server.take()


def link_in(mail):
    return re.search(r"http://\S+", mail.get_content())[0]


def confirm(site, server, *people):
    for person in people:
        person.submit("/account/confirm-email")
        (mail,) = deliver(site, server)
        assert "is confirmed" in person.submit(link_in(mail)).text
