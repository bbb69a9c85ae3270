"""Sends the mail that is due, holding no lock while it speaks to the mail server."""

import logging

from app.core.database import Database
from app.core.settings import Settings
from app.messages import outbox, smtp

logger = logging.getLogger(__name__)

POLL_SECONDS = 1
BUSY_SECONDS = 0.001


def send_next(database: Database, settings: Settings) -> float | None:
    """Send one mail, if any is due. Returns a short pause if that went well."""
    with database.reading() as db:
        if not outbox.any_due(db):
            return None
    with database.writing() as db:
        letter = outbox.claim(db)
    if letter is None:
        return None
    try:
        smtp.send(settings, letter)
    except smtp.DeliveryError as error:
        logger.warning("Mail not sent", extra={"mail": letter.mail_id, "reason": str(error)})
        with database.writing() as db:
            outbox.failed(db, letter, str(error), for_good=error.for_good)
        return BUSY_SECONDS if error.for_good else None
    with database.writing() as db:
        outbox.sent(db, letter)
    logger.info("Mail sent", extra={"mail": letter.mail_id})
    return BUSY_SECONDS
