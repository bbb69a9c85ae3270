"""Server-side sessions, and the CSRF token that belongs to each."""

import hmac
from datetime import timedelta
from functools import cache

from sqlalchemy import Select, bindparam, delete, func, or_, select
from sqlalchemy.orm import Session

from app.accounts.roles import may_sign_in
from app.accounts.second_factor import is_demanded, is_set_up
from app.core.clock import now
from app.core.settings import SecondFactorFor
from app.core.tokens import hashed, new_token
from app.models.accounts import SessionRow, UserRow

VERIFIED_FOR = timedelta(minutes=15)
"""How long someone has to give a code, or to make a change after showing who they are."""

_LIVE = SessionRow.token_hash == bindparam("hash"), SessionRow.expires_at > bindparam("now")


def begin(db: Session, user: UserRow, hours: float, **state: object) -> str:
    """Start a session, with any other columns of its row, and return its token."""
    db.execute(delete(SessionRow).where(SessionRow.expires_at <= now()))
    token = new_token()
    expires_at = now() + timedelta(hours=hours)
    db.add(SessionRow(token_hash=hashed(token), user_id=user.id, expires_at=expires_at, **state))
    return token


def end(db: Session, token: str) -> None:
    db.execute(delete(SessionRow).where(SessionRow.token_hash == hashed(token)))


def end_all(db: Session, user: UserRow) -> None:
    db.execute(delete(SessionRow).filter_by(user_id=user.id))


def end_others(db: Session, user: UserRow, token: str) -> None:
    others = SessionRow.user_id == user.id, SessionRow.token_hash != hashed(token)
    db.execute(delete(SessionRow).where(*others))


def count(db: Session, user: UserRow) -> int:
    live = SessionRow.user_id == user.id, SessionRow.expires_at > now(), ~SessionRow.awaits_code
    return db.execute(select(func.count()).where(*live)).scalar_one()


def user_of(db: Session, token: str, policy: SecondFactorFor) -> UserRow | None:
    """Whoever is fully signed in. Someone who has come to need a second factor no longer is."""
    return db.scalar(_user_query(policy), {"hash": hashed(token), "now": now()})


@cache  # As every request asks it.
def _user_query(policy: SecondFactorFor) -> Select[UserRow]:
    query = select(UserRow).join(SessionRow).where(*_LIVE, ~SessionRow.awaits_code, may_sign_in())
    if policy == "optional":
        return query
    return query.where(or_(SessionRow.by_provider, is_set_up(), ~is_demanded(policy)))


def find(db: Session, token: str) -> SessionRow | None:
    """Load a session as it now stands, even if it awaits a code."""
    query = select(SessionRow).join(UserRow).where(*_LIVE, may_sign_in())
    fresh = query.execution_options(populate_existing=True)
    return db.scalar(fresh, {"hash": hashed(token), "now": now()})


def is_verified(session: SessionRow | None) -> bool:
    return bool(session and session.verified_at and now() < session.verified_at + VERIFIED_FOR)


def csrf_token(token: str) -> str:
    return hmac.new(token.encode(), b"csrf", "sha256").hexdigest()


def is_csrf_token(offered: str, token: str | None) -> bool:
    return bool(token and hmac.compare_digest(offered.encode(), csrf_token(token).encode()))
