"""The sign-in throttle: a limit on wrong passwords for each account and each network."""

import ipaddress
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from sqlalchemy.orm import Session

from app.accounts import rate_limits
from app.core.errors import TooOften

WINDOW = timedelta(minutes=15)
PEOPLE_PER_NETWORK = 10
"""A whole hospital can share one address, so it is allowed more mistakes than one person."""


@contextmanager
def limited(db: Session, email: str, host: str, attempts: int) -> Iterator[None]:
    """Count the block as a wrong password unless it ends well. It starts a new transaction."""
    cause = "There have been too many wrong passwords."
    limits = [
        rate_limits.Rate(_account_key(email), attempts, WINDOW, cause),
        rate_limits.Rate(
            f"passwords from {network(host)}", attempts * PEOPLE_PER_NETWORK, WINDOW, cause
        ),
    ]
    hits = [rate_limits.count(db, limit) for limit in limits]
    db.commit()  # First, so that guesses which arrive together count against each other.
    try:
        for limit in limits:
            rate_limits.enforce(db, limit)
    except TooOften:
        rate_limits.withdraw(db, hits)  # Else knocking would keep the owner out for ever.
        db.commit()
        raise
    yield
    forgive(db, email)
    rate_limits.withdraw(db, hits)


def forgive(db: Session, email: str) -> None:
    rate_limits.forget(db, _account_key(email))


def _account_key(email: str) -> str:
    return f"passwords for {email}"


def network(host: str) -> str:
    """Name the client that a limit applies to."""
    try:
        address = ipaddress.IPv6Address(host)
    except ValueError:
        return host
    # One IPv6 subscriber has a whole /64 to choose from.
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
