"""Server-side sessions, and the CSRF token that belongs to each."""

import hmac
from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.accounts.roles import has_a_role
from app.accounts.tables import SessionRow, UserRow
from app.accounts.tokens import hashed, new_token
from app.clock import now


def begin(db: Session, user: UserRow, hours: int) -> str:
    db.execute(delete(SessionRow).where(SessionRow.expires_at <= now()))
    token = new_token()
    expires_at = now() + timedelta(hours=hours)
    db.add(SessionRow(token_hash=hashed(token), user_id=user.id, expires_at=expires_at))
    return token


def end(db: Session, token: str) -> None:
    db.execute(delete(SessionRow).where(SessionRow.token_hash == hashed(token)))


def user_of(db: Session, token: str) -> UserRow | None:
    return db.scalar(
        select(UserRow)
        .join(SessionRow)
        .where(SessionRow.token_hash == hashed(token), SessionRow.expires_at > now(), has_a_role())
    )


def csrf_token(token: str) -> str:
    return hmac.new(token.encode(), b"csrf", "sha256").hexdigest()


def is_csrf_token(offered: str, token: str | None) -> bool:
    return bool(token and hmac.compare_digest(offered.encode(), csrf_token(token).encode()))
