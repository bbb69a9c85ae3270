"""The tables of what people are told, and of the mail that waits to be sent."""

import datetime as dt
from typing import Literal

from sqlalchemy import ForeignKey, String
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.models.accounts import LinkRow, UserRow
from app.models.base import FRESH_IDS, Base
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.swaps import SwapRow
from app.models.versions import VersionRow
from app.models.wards import WardRow

Kind = Literal[
    "requests_open",
    "reminder",
    "leave_approved",
    "leave_declined",
    "leave_suggested",
    "leave_cancelled",
    "published",
    "swap_asked",
    "swap_agreed",
    "swap_ended",
    "open_shifts",
    "volunteered",
    "open_shift_closed",
    "second_factor_on",
    "second_factor_off",
    "second_factor_reset",
    "identity_connected",
]


def _about(table: str, *, index: bool = False) -> Mapped[int | None]:
    return mapped_column(ForeignKey(f"{table}.id", ondelete="CASCADE"), index=index)


class MessageRow(Base):
    """Something that one person is told. It holds no text, and is worded when it is read."""

    __tablename__ = "messages"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), index=True)
    kind: Mapped[Kind] = mapped_column(String)
    ward_id: Mapped[int | None] = _about("wards")
    nurse_id: Mapped[int | None] = _about("nurses")
    """The post in which they are told. With a ward and no post, it is as the ward's manager."""
    period_id: Mapped[int | None] = _about("periods", index=True)
    version_id: Mapped[int | None] = _about("versions")
    swap_id: Mapped[int | None] = _about("swaps")
    first: Mapped[dt.date | None]
    last: Mapped[dt.date | None]
    created_at: Mapped[dt.datetime]
    read_at: Mapped[dt.datetime | None]

    user: Mapped[UserRow] = relationship()
    ward: Mapped[WardRow | None] = relationship()
    nurse: Mapped[NurseRow | None] = relationship()
    period: Mapped[PeriodRow | None] = relationship()
    version: Mapped[VersionRow | None] = relationship()
    swap: Mapped[SwapRow | None] = relationship()


class MailRow(Base):
    """A message or a link that is yet to be e-mailed. The row goes once it is sent."""

    __tablename__ = "outbox"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    message_id: Mapped[int | None] = _about("messages")
    link_hash: Mapped[str | None] = mapped_column(
        ForeignKey("links.token_hash", ondelete="CASCADE", onupdate="CASCADE")
    )
    created_at: Mapped[dt.datetime]
    due_at: Mapped[dt.datetime | None] = mapped_column(index=True)
    """When to try next. None once the mail server has refused it for good."""
    attempts: Mapped[int] = mapped_column(default=0)
    failure: Mapped[str] = mapped_column(default="")
    """Why the last try failed, in our own words, which name nobody."""

    message: Mapped[MessageRow | None] = relationship()
    link: Mapped[LinkRow | None] = relationship()

    @property
    def address(self) -> str:
        return self.message.user.email if self.message else (self.link and self.link.email) or ""
