"""The tables of accounts, sessions, API tokens, single-use links and rate limits."""

from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, String, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.models.base import FRESH_IDS, Base, Document

LinkPurpose = Literal["nurse", "manager", "administrator", "password", "confirmation"]
INVITATION_PATH = "/join/{token}"
LINK_PATHS: dict[LinkPurpose, str] = {
    "nurse": INVITATION_PATH,
    "manager": INVITATION_PATH,
    "administrator": INVITATION_PATH,
    "password": "/password/{token}",
    "confirmation": "/confirm/{token}",
}
"""The paths of routes. They are here because the command line and the worker write links too."""


class UserRow(Base):
    """A person. Their role in a ward is a row of `managers` or of `nurses`."""

    __tablename__ = "users"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    email: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    password_hash: Mapped[str]
    """Empty if they sign in only through the identity provider."""
    is_admin: Mapped[bool] = mapped_column(default=False)
    """Looks after wards and accounts, but sees a ward's rosters only as its manager."""
    is_suspended: Mapped[bool] = mapped_column(default=False)
    is_confirmed: Mapped[bool] = mapped_column(default=False, server_default=false())
    """Whether they have shown that the e-mail address is theirs."""
    muted: Mapped[tuple[str, ...]] = mapped_column(
        Document(tuple[str, ...]), default=(), server_default="[]"
    )
    """The optional topics on which they want no e-mail."""


class SessionRow(Base):
    __tablename__ = "sessions"

    token_hash: Mapped[str] = mapped_column(primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    expires_at: Mapped[datetime]
    awaits_code: Mapped[bool] = mapped_column(default=False, server_default=false())
    """Whether it has a password but no second factor yet. It then opens no page."""
    by_provider: Mapped[bool] = mapped_column(default=False, server_default=false())
    """Whether the identity provider signed it in, and so saw to any second factor."""
    verified_at: Mapped[datetime | None]
    """When its holder last showed, for a change to the account, that they are its owner."""
    new_secret: Mapped[str | None]
    """Of an authenticator app that is being set up."""

    user: Mapped[UserRow] = relationship()


class ApiTokenRow(Base):
    """Lets a program act as a person, through the JSON API alone."""

    __tablename__ = "api_tokens"
    __table_args__ = (UniqueConstraint("user_id", "name"), FRESH_IDS)

    id: Mapped[int] = mapped_column(primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"))
    name: Mapped[str]
    token_hash: Mapped[str] = mapped_column(unique=True)
    may_write: Mapped[bool]
    expires_at: Mapped[datetime]

    user: Mapped[UserRow] = relationship()


class LinkRow(Base):
    """A single-use link that gives a role, sets a new password, or confirms an e-mail address."""

    __tablename__ = "links"

    token_hash: Mapped[str] = mapped_column(primary_key=True)
    purpose: Mapped[LinkPurpose] = mapped_column(String)
    nurse_id: Mapped[int | None] = mapped_column(
        ForeignKey("nurses.id", ondelete="CASCADE"), unique=True
    )
    """The nurse to become."""
    ward_id: Mapped[int | None] = mapped_column(ForeignKey("wards.id", ondelete="CASCADE"))
    """The ward to manage."""
    user_id: Mapped[int | None] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"))
    """The account whose password it sets, or whose address it confirms."""
    name: Mapped[str] = mapped_column(default="")
    """Whom a manager's or an administrator's invitation is for."""
    maker_id: Mapped[int | None] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"))
    """On whose authority it works. None for a nurse's, and for one from the command line."""
    email: Mapped[str | None]
    """Where it is e-mailed, if it is. Then nobody else is shown it."""
    expires_at: Mapped[datetime]

    @property
    def is_from_operator(self) -> bool:
        """Whether it is a password link from the command line."""
        return self.purpose == "password" and self.maker_id is None and self.email is None


class RateLimitHitRow(Base):
    """One use of a limited thing, which counts until it expires."""

    __tablename__ = "ticks"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    key_hash: Mapped[str] = mapped_column(index=True)
    expires_at: Mapped[datetime] = mapped_column(index=True)
