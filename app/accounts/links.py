"""Links that work once and expire."""

from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.accounts.tables import LinkRow, UserRow
from app.accounts.tokens import hashed, new_token
from app.clock import now


def invite(db: Session, nurse_id: int | None, days: int) -> str:
    """The path of a new link, which replaces any earlier one for the same person."""
    db.execute(delete(LinkRow).where(LinkRow.nurse_id == nurse_id))
    token = new_token()
    expires_at = now() + timedelta(days=days)
    db.add(LinkRow(token_hash=hashed(token), nurse_id=nurse_id, expires_at=expires_at))
    return f"/join/{token}"


def invite_first_manager(db: Session, days: int) -> str | None:
    """None once anyone has an account."""
    return None if db.scalar(select(UserRow.id).limit(1)) else invite(db, None, days)


def find(db: Session, token: str, *, lock: bool = False) -> LinkRow | None:
    query = select(LinkRow).where(LinkRow.token_hash == hashed(token), LinkRow.expires_at > now())
    return db.scalar(query.with_for_update() if lock else query)
