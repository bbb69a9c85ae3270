"""Sends one letter to the mail server."""

import smtplib
import ssl
from contextlib import closing, suppress
from email.errors import MessageError
from email.header import Header
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import format_datetime, parseaddr
from urllib.parse import parse_qsl, unquote, urlsplit

from app.core.clock import now
from app.core.errors import found
from app.core.settings import LOOPBACK_NAMES, Settings
from app.messages.outbox import Letter

TIMEOUT_SECONDS = 10
DEFAULT_PORTS = {"smtp": 587, "smtps": 465}
# Long lines keep a link in one piece, and the subject is encoded here and not by the library.
POLICY = SMTP.clone(max_line_length=998, cte_type="7bit", refold_source="none")


class DeliveryError(Exception):
    """A letter was not sent. The reason never quotes the server, whose answer may name someone."""

    def __init__(self, reason: str, *, for_good: bool = False) -> None:
        super().__init__(reason)
        self.for_good = for_good


def send(settings: Settings, letter: Letter) -> None:
    """Hand a letter to the mail server, or raise `DeliveryError`."""
    mail, sender = _composed(settings, letter), parseaddr(found(settings.mail_from))[1]
    try:
        with closing(_connected(found(settings.smtp_url))) as server:
            _transmit(server, mail, sender, letter.address)
            with suppress(OSError):  # It has the mail, however it says goodbye.
                server.quit()
    except ssl.SSLCertVerificationError:
        raise DeliveryError("The mail server's certificate is not trusted.") from None
    except smtplib.SMTPAuthenticationError:
        raise DeliveryError("The mail server refused the user name or password.") from None
    except smtplib.SMTPResponseException as error:
        raise DeliveryError(f"The mail server answered with code {error.smtp_code}.") from None
    except (OSError, UnicodeError):
        raise DeliveryError("The mail server could not be reached, or broke off.") from None


def _connected(url: str) -> smtplib.SMTP:
    """Connect, and sign in. TLS is required, except on this machine or with `tls=off`."""
    parts = urlsplit(url)
    host, port = parts.hostname or "", parts.port or DEFAULT_PORTS[parts.scheme]
    options, tls = dict(parse_qsl(parts.query)), ssl.create_default_context()
    if "ca_file" in options:
        tls.load_verify_locations(options["ca_file"])
    if parts.scheme == "smtps":
        server: smtplib.SMTP = smtplib.SMTP_SSL(host, port, timeout=TIMEOUT_SECONDS, context=tls)
    else:
        server = smtplib.SMTP(host, port, timeout=TIMEOUT_SECONDS)
    try:
        server.ehlo_or_helo_if_needed()
        if parts.scheme == "smtp" and "tls" not in options:
            if server.has_extn("starttls"):
                server.starttls(context=tls)
            elif host not in LOOPBACK_NAMES:
                raise DeliveryError("The mail server does not offer TLS.")
        if parts.username:
            server.login(unquote(parts.username), unquote(parts.password or ""))
    except BaseException:
        server.close()
        raise
    return server


def _transmit(server: smtplib.SMTP, mail: EmailMessage, sender: str, address: str) -> None:
    try:
        server.send_message(mail, sender, [address])
    except smtplib.SMTPRecipientsRefused as error:
        ((code, _),) = error.recipients.values()
        reason = f"The mail server refused the address, with code {code}."
        raise DeliveryError(reason, for_good=code >= 500) from None
    except smtplib.SMTPNotSupportedError:
        reason = "The mail server cannot take the letters in this address."
        raise DeliveryError(reason, for_good=True) from None


def _composed(settings: Settings, letter: Letter) -> EmailMessage:
    site, mail = found(settings.public_url).rstrip("/"), EmailMessage(POLICY)
    subject = " ".join(letter.words.subject.split())
    mail["From"], mail["To"] = settings.mail_from, _recipient(letter.address)
    # The library would decode what looks like an encoded word in a name, line breaks and all.
    is_plain = subject.isascii() and subject.isprintable() and "=?" not in subject
    mail.set_raw("Subject", subject if is_plain else Header(subject, "utf-8").encode())
    mail["Date"] = format_datetime(now())
    mail["Message-ID"] = f"<{letter.key}@{urlsplit(site).hostname}>"
    mail["Auto-Submitted"] = "auto-generated"
    lines = "".join(f"{line}\n" for line in letter.words.lines)
    mail.set_content("\n".join(filter(None, [f"{subject}\n", lines, f"{site}{letter.path}\n"])))
    return mail


def _recipient(address: str) -> Address:
    """Make the header's address, unless a mail program could read it as any other."""
    local, _, domain = address.rpartition("@")
    with suppress(ValueError, MessageError):
        recipient = Address(username=local, domain=domain)
        if parseaddr(address)[1] == address == str(recipient) and "=?" not in address:
            return recipient
    raise DeliveryError("That is not an address that mail can be sent to.", for_good=True)
