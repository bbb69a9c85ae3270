"""The browsers that have signed in to each account. Being one opens nothing by itself."""

from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.core.clock import now
from app.core.expiry import delete_expired
from app.core.tokens import hashed, new_token
from app.models.accounts import UserRow
from app.models.sign_in import DeviceRow

KNOWN_FOR = timedelta(days=180)


def remember(db: Session, user: UserRow, token: str) -> str:
    """Record a sign-in, and return the browser's token. A shared one keeps its token."""
    delete_expired(db, DeviceRow.token_hash, DeviceRow.expires_at <= now())
    if not db.scalar(select(DeviceRow.user_id).filter_by(token_hash=hashed(token)).limit(1)):
        token = new_token()
    db.merge(DeviceRow(token_hash=hashed(token), user_id=user.id, expires_at=now() + KNOWN_FOR))
    return token


def is_known(db: Session, email: str, token: str) -> bool:
    live = select(DeviceRow).filter_by(token_hash=hashed(token)).where(DeviceRow.expires_at > now())
    return db.scalar(live.join(UserRow).where(UserRow.email == email)) is not None


def forget_all(db: Session, user: UserRow) -> None:
    db.execute(delete(DeviceRow).filter_by(user_id=user.id))
