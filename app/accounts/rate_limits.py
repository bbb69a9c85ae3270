"""Counting uses in a sliding window."""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.core.clock import now
from app.core.errors import TooOften
from app.core.expiry import delete_expired
from app.core.tokens import hashed
from app.models.accounts import RateLimitHitRow


@dataclass(frozen=True)
class Rate:
    key: str
    """Stored only as a hash, since it can hold an address."""
    limit: int
    window: timedelta
    cause: str
    """What to tell someone who has reached it."""


def count(db: Session, rate: Rate) -> int:
    """Record a use, and return its id."""
    delete_expired(db, RateLimitHitRow.id, RateLimitHitRow.expires_at <= now())
    hit = RateLimitHitRow(key_hash=hashed(rate.key), expires_at=now() + rate.window)
    db.add(hit)
    db.flush()
    return hit.id


def enforce(db: Session, rate: Rate) -> None:
    """Refuse if the use that has just been counted is one too many."""
    live = select(RateLimitHitRow.expires_at).where(
        RateLimitHitRow.key_hash == hashed(rate.key), RateLimitHitRow.expires_at > now()
    )
    in_the_way = db.scalar(
        live.order_by(RateLimitHitRow.expires_at.desc()).offset(rate.limit).limit(1)
    )
    if in_the_way:
        raise TooOften(rate.cause, in_the_way - now())


def spend(db: Session, rate: Rate) -> None:
    """Record a use, and refuse if it is one too many."""
    count(db, rate)
    enforce(db, rate)


def withdraw(db: Session, hits: list[int]) -> None:
    db.execute(delete(RateLimitHitRow).where(RateLimitHitRow.id.in_(hits)))


def forget(db: Session, key: str) -> None:
    db.execute(delete(RateLimitHitRow).filter_by(key_hash=hashed(key)))
