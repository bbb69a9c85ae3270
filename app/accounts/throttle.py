"""Limits on wrong passwords and wrong codes."""

import ipaddress
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta

from sqlalchemy.orm import Session

from app.accounts import rate_limits
from app.accounts.rate_limits import Rate
from app.core.errors import TooOften

WINDOW = timedelta(minutes=15)
PEOPLE_PER_NETWORK = 10
"""A whole hospital can share one address, so it is allowed more mistakes than one person."""
WINDOWS_OF_CODES_A_DAY = 3
"""There are only a million codes, so a patient guesser must be stopped too."""
PASSWORDS = "There have been too many wrong passwords."
CODES = "There have been too many wrong codes."


@contextmanager
def passwords(
    db: Session, email: str, host: str, attempts: int, device: str | None
) -> Iterator[None]:
    """Count the block as a wrong password unless it ends well. It starts a new transaction.

    A `device` that is known to be the owner's is held only to its own limit, so that nobody else
    can lock it out.
    """
    shared = [
        Rate(_account_key(email), attempts, WINDOW, PASSWORDS),
        Rate(f"passwords from {network(host)}", attempts * PEOPLE_PER_NETWORK, WINDOW, PASSWORDS),
    ]
    own = [Rate(f"passwords on {device} for {email}", attempts, WINDOW, PASSWORDS)]
    with _limited(db, own, also_counted=shared) if device else _limited(db, shared):
        yield


@contextmanager
def codes(db: Session, user_id: int, attempts: int) -> Iterator[None]:
    """Count the block as a wrong code unless it ends well. It starts a new transaction."""
    for_a_day = attempts * WINDOWS_OF_CODES_A_DAY
    limits = [
        Rate(f"codes for {user_id}", attempts, WINDOW, CODES),
        Rate(f"codes today for {user_id}", for_a_day, timedelta(days=1), CODES),
    ]
    with _limited(db, limits):
        yield


def forgive(db: Session, email: str) -> None:
    rate_limits.forget(db, _account_key(email))


def forgive_codes(db: Session, user_id: int) -> None:
    for key in (f"codes for {user_id}", f"codes today for {user_id}"):
        rate_limits.forget(db, key)


@contextmanager
def _limited(
    db: Session, limits: Sequence[Rate], also_counted: Sequence[Rate] = ()
) -> Iterator[None]:
    """Enforce some limits around a block. If it ends well, the first of them starts afresh."""
    hits = [rate_limits.count(db, limit) for limit in (*limits, *also_counted)]
    db.commit()  # First, so that guesses which arrive together count against each other.
    try:
        for limit in reversed(limits):
            rate_limits.enforce(db, limit)
    except TooOften:
        rate_limits.withdraw(db, hits)  # Else knocking would keep the owner out for ever.
        db.commit()
        raise
    yield
    rate_limits.forget(db, limits[0].key)
    rate_limits.withdraw(db, hits)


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
