"""The limit on guessing passwords. Every form that checks one goes through it."""

import ipaddress
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from sqlalchemy.orm import Session

from app.accounts.passwords import is_password_of
from app.accounts.tables import UserRow
from app.rates import service as rates
from app.refusal import Refusal, TooOften
from app.web.visit import Visit

WINDOW = timedelta(minutes=15)
PEOPLE_PER_NETWORK = 10
"""A whole hospital can share one address, so it is allowed more mistakes than one person."""


@contextmanager
def limited(visit: Visit, email: str) -> Iterator[None]:
    """Count the block as a wrong password unless it ends well. It starts a new transaction."""
    db, most = visit.db, visit.settings.sign_in_attempts
    cause = "There have been too many wrong passwords."
    limits = [
        rates.Rate(_account_key(email), most, WINDOW, cause),
        rates.Rate(f"passwords from {_network(visit)}", most * PEOPLE_PER_NETWORK, WINDOW, cause),
    ]
    uses = [rates.count(db, limit) for limit in limits]
    db.commit()  # First, so that guesses which arrive together count against each other.
    try:
        for limit in limits:
            rates.enforce(db, limit)
    except TooOften:
        rates.withdraw(db, uses)  # Else knocking would keep the owner out for ever.
        db.commit()
        raise
    yield
    forgive(db, email)
    rates.withdraw(db, uses)


def confirm_password(visit: Visit, user: UserRow) -> None:
    """Ward computers are shared, so being signed in is not enough to change an account."""
    with limited(visit, user.email):
        if not is_password_of(user, visit.form.value("password")):
            raise Refusal(password="That is not your password.")


def forgive(db: Session, email: str) -> None:
    rates.forget(db, _account_key(email))


def _account_key(email: str) -> str:
    return f"passwords for {email}"


def _network(visit: Visit) -> str:
    host = visit.request.client.host if visit.request.client else ""
    try:
        address = ipaddress.IPv6Address(host)
    except ValueError:
        return host
    # One IPv6 subscriber has a whole /64 to choose from.
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
