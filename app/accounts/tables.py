from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.database.base import Base


class UserRow(Base):
    """A person. Their role in a ward is a row of `managers` or of `nurses`."""

    __tablename__ = "users"

    id: Mapped[int] = mapped_column(primary_key=True)
    email: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    password_hash: Mapped[str]
    is_admin: Mapped[bool] = mapped_column(default=False)
    """May create wards."""


class SessionRow(Base):
    __tablename__ = "sessions"

    token_hash: Mapped[str] = mapped_column(primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    expires_at: Mapped[datetime]


class LinkRow(Base):
    """A single-use link: a nurse's invitation or, with no nurse, the first manager's."""

    __tablename__ = "links"

    token_hash: Mapped[str] = mapped_column(primary_key=True)
    nurse_id: Mapped[int | None] = mapped_column(
        ForeignKey("nurses.id", ondelete="CASCADE"), unique=True
    )
    expires_at: Mapped[datetime]
