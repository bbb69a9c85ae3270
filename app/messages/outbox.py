"""The mail that waits: queueing a link, claiming the next mail to send, and recording the outcome.

Delivery is at least once. A sender holds a mail by a lease, and if it dies another sends the mail
again when the lease ends.
"""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import Session

from app.core.clock import now
from app.core.tokens import hashed, new_token
from app.messages import wording
from app.messages.inbox import still_theirs, wants_mail
from app.models.accounts import LINK_PATHS, LinkRow
from app.models.messages import MailRow, MessageRow

LEASE = timedelta(minutes=1)
FIRST_PAUSE, MAX_PAUSE = timedelta(seconds=2), timedelta(minutes=5)
STUCK_AFTER = timedelta(minutes=2)
MESSAGE_PATH = "/messages/{message_id}"
"""The path of a route. It is here because the worker writes it into mail."""


@dataclass(frozen=True)
class Letter:
    mail_id: int
    address: str
    words: wording.Words
    path: str
    """Of the page that it links to."""
    key: str
    """The same each time that the same letter is sent, so that a mail program can drop a repeat."""


def post_link(db: Session, link: LinkRow) -> None:
    """Queue a link for its `email`. Its token is made as it is sent, and so is never stored."""
    db.add(MailRow(link=link, created_at=now(), due_at=now()))


def any_due(db: Session) -> bool:
    return db.scalar(select(MailRow.id).where(MailRow.due_at <= now()).limit(1)) is not None


def claim(db: Session) -> Letter | None:
    """Lease the mail that has been due longest, dropping any that should no longer be sent."""
    due = select(MailRow).where(MailRow.due_at <= now()).order_by(MailRow.due_at, MailRow.id)
    while mail := db.scalar(due.limit(1).with_for_update(skip_locked=True)):
        mail.due_at, mail.attempts = now() + LEASE, mail.attempts + 1
        if mail.message and _is_wanted(db, mail.message):
            path = MESSAGE_PATH.format(message_id=mail.message.id)
            key = f"{mail.id}.{mail.created_at.timestamp()}"
            return Letter(mail.id, mail.address, wording.of_message(mail.message), path, key)
        if mail.link and mail.link.expires_at > now():
            return _with_new_token(db, mail, mail.link)
        db.delete(mail)
    return None


def sent(db: Session, letter: Letter) -> None:
    db.execute(delete(MailRow).filter_by(id=letter.mail_id))


def failed(db: Session, letter: Letter, reason: str, *, for_good: bool) -> None:
    """Record why a mail was not sent. Unless that is `for_good`, each pause is twice the last."""
    if mail := db.get(MailRow, letter.mail_id, with_for_update=True):
        pause = min(MAX_PAUSE, FIRST_PAUSE * 2 ** min(mail.attempts - 1, 16))
        mail.failure, mail.due_at = reason, None if for_good else now() + pause


def waiting(db: Session, limit: int) -> tuple[list[MailRow], int]:
    """The mail that has waited longest, and how much waits in all."""
    oldest = db.scalars(select(MailRow).order_by(MailRow.id).limit(limit))
    return list(oldest), db.execute(select(func.count(MailRow.id))).scalar_one()


def stuck(db: Session) -> int:
    late = (MailRow.failure != "") | (MailRow.created_at < now() - STUCK_AFTER)
    return db.execute(select(func.count(MailRow.id)).where(late)).scalar_one()


def retry(db: Session) -> None:
    """Make every mail that has failed due at once."""
    db.execute(update(MailRow).where(MailRow.failure != "").values(due_at=now(), failure=""))


def discard(db: Session, up_to: int) -> None:
    """Give up on the mail up to an id. Its messages stay in the app."""
    db.execute(delete(MailRow).where(MailRow.id <= up_to))


def _is_wanted(db: Session, message: MessageRow) -> bool:
    is_theirs = db.scalar(select(MessageRow.id).filter_by(id=message.id).where(still_theirs()))
    return bool(is_theirs) and wants_mail(message.user, message.kind)


def _with_new_token(db: Session, mail: MailRow, link: LinkRow) -> Letter:
    token = new_token()
    path = LINK_PATHS[link.purpose].format(token=token)
    letter = Letter(mail.id, mail.address, wording.of_link(db, link), path, new_token())
    link.token_hash = hashed(token)
    return letter
