"""Idempotency keys, by which a form that is sent twice is carried out once.

Every page gives its forms an id. The key is a hash of that id and all that was sent, so a form that
is corrected and sent again is a new one.
"""

import base64
import hmac
from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta

from fastapi import Request, Response
from fastapi.concurrency import contextmanager_in_threadpool
from sqlalchemy import insert
from sqlalchemy.exc import IntegrityError

from app.core.clock import now
from app.core.expiry import delete_expired
from app.core.tokens import new_token
from app.models.idempotency import IdempotencyKeyRow
from app.web.context import Context, RequestContext

SENT_TWICE = "That is done. It was sent twice, and counted once."


class DuplicateSubmission(Exception):  # noqa: N818 - an answer, not a fault
    def __init__(self, answer: Response) -> None:
        self.answer = answer


def replay(_: Request, error: Exception) -> Response:
    assert isinstance(error, DuplicateSubmission)
    return error.answer


async def idempotent(context: Context) -> AsyncIterator[None]:
    # A page view, or a nurse's tap, is spared the two trips to a thread.
    if not context.form.value("form_id"):
        yield
        return
    async with contextmanager_in_threadpool(_once(context)):
        yield


@contextmanager
def _once(context: RequestContext) -> Iterator[None]:
    """Run a route once for each key. A duplicate is rolled back, and redirected like the first.

    Two submissions at once may both set out. The one that finishes second then fails, is refused or
    cannot store its key, and in each case finds the other's.
    """
    form_hash = _hash_of(context)
    _stop_if_done(context, form_hash)
    try:
        yield
        if context.redirected_to:
            context.db.flush()
            _keep(context, form_hash, context.redirected_to)
    except Exception:
        context.db.rollback()
        _stop_if_done(context, form_hash)
        raise
    if not context.redirected_to:
        _stop_if_done(context, form_hash)


@dataclass(frozen=True)
class Submission:
    """One submission of a form that is answered with a page, which a duplicate must get too."""

    is_first: bool
    _seed: str

    def secret(self, subject: int = 0) -> str:
        """Derive a secret that is the same for each duplicate, and needs the session's cookie."""
        digest = hmac.digest(self._seed.encode(), str(subject).encode(), "sha256")
        return base64.urlsafe_b64encode(digest).decode().rstrip("=")


def submission_of(context: RequestContext) -> Submission:
    """Store the form's key, and learn whether this is its first submission.

    If the other submission is under way, this waits to see whether that one is carried out.
    """
    if not context.form.value("form_id"):
        return Submission(True, new_token())
    form_hash = _hash_of(context)
    try:
        with context.db.begin_nested():
            _keep(context, form_hash, None)
    except IntegrityError:
        return Submission(False, context.token + form_hash)
    return Submission(True, context.token + form_hash)


def _hash_of(context: RequestContext) -> str:
    files = {name: (file.filename, file.size) for name, file in context.form.files.items()}
    sent = repr((context.request.url.path, context.request.url.query, context.form.values, files))
    return hmac.new(context.token.encode(), sent.encode(), "sha256").hexdigest()


def _stop_if_done(context: RequestContext, form_hash: str) -> None:
    key = context.db.get(IdempotencyKeyRow, form_hash)
    if key and key.led_to:
        raise DuplicateSubmission(context.redirect(key.led_to, SENT_TWICE))


def _keep(context: RequestContext, form_hash: str, led_to: str | None) -> None:
    """Store a key for as long as a session can last, and delete those that have expired."""
    expires_at = now() + timedelta(hours=context.settings.session_hours)
    key = {"form_hash": form_hash, "led_to": led_to, "expires_at": expires_at}
    context.db.execute(insert(IdempotencyKeyRow).values(key))
    delete_expired(context.db, IdempotencyKeyRow.form_hash, IdempotencyKeyRow.expires_at <= now())
