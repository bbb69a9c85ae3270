"""The tables of second factors, known devices, and identities at the identity provider."""

from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, String, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.models.accounts import UserRow
from app.models.base import Base, Document

FlowPurpose = Literal["sign_in", "use_link", "connect", "confirm"]


class SecondFactorRow(Base):
    __tablename__ = "second_factors"

    user_id: Mapped[int] = mapped_column(
        ForeignKey("users.id", ondelete="CASCADE"), primary_key=True
    )
    secret: Mapped[str]
    """Shared with the authenticator app, and encrypted if there is a secret key."""
    last_step: Mapped[int]
    """The time step of the last code that was accepted. No code as old is accepted again."""
    recovery_hashes: Mapped[tuple[str, ...]] = mapped_column(Document(tuple[str, ...]))
    created_at: Mapped[datetime]


class DeviceRow(Base):
    """A browser that has signed in to an account, and so has a limit on guesses of its own."""

    __tablename__ = "devices"

    token_hash: Mapped[str] = mapped_column(primary_key=True)
    user_id: Mapped[int] = mapped_column(
        ForeignKey("users.id", ondelete="CASCADE"), primary_key=True, index=True
    )
    expires_at: Mapped[datetime]


class IdentityRow(Base):
    __tablename__ = "identities"
    __table_args__ = (UniqueConstraint("user_id", "issuer"),)

    issuer: Mapped[str] = mapped_column(primary_key=True)
    subject: Mapped[str] = mapped_column(primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"))
    created_at: Mapped[datetime]

    user: Mapped[UserRow] = relationship()


class FlowRow(Base):
    """A visit to the identity provider from which the browser has yet to return."""

    __tablename__ = "sign_in_flows"

    state_hash: Mapped[str] = mapped_column(primary_key=True)
    """Of the state with the browser's cookie, so that no other browser can end the flow."""
    purpose: Mapped[FlowPurpose] = mapped_column(String)
    nonce: Mapped[str]
    verifier: Mapped[str]
    """For PKCE."""
    link_hash: Mapped[str | None]
    return_to: Mapped[str]
    started_at: Mapped[datetime]
