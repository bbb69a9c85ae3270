"""The tables of nurses' requests, and of who has answered."""

import datetime as dt
from typing import Literal, NamedTuple

from sqlalchemy import ForeignKey, Index, String
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.models.base import Base, Document
from app.models.nurses import NurseRow
from solvers.model.requests import Request

Approval = Literal["pending", "approved", "declined"]
AbsenceKind = Literal["annual", "sickness", "study", "parental", "other"]
ABSENCE_KINDS: dict[AbsenceKind, str] = {
    "annual": "Annual leave",
    "sickness": "Sickness",
    "study": "Study leave",
    "parental": "Parental leave",
    "other": "Other absence",
}

WISH = {
    "date",
    "kind",
    "shift",
    "other_shifts",
    "start",
    "end",
    "important",
    "weight",
    "paid_minutes",
}
"""The fields that a row shares with the model's `Request`."""


class Wish(NamedTuple):
    """What a request says, apart from whose it is and for which day."""

    kind: str
    shift: str | None = None
    start: dt.time | None = None
    end: dt.time | None = None
    important: bool = False
    weight: float = 1
    approval: Approval | None = None
    other_shifts: tuple[str, ...] = ()
    paid_minutes: int | None = None
    absence: AbsenceKind = "annual"

    @property
    def shifts(self) -> tuple[str, ...]:
        return (self.shift, *self.other_shifts) if self.shift else ()


class RequestRow(Base):
    """One request of a nurse for one day.

    The calendar keeps one for each nurse and day, but an uploaded file may hold several.
    """

    __tablename__ = "requests"
    __table_args__ = (Index(None, "period_id", "nurse_id", "date"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    period_id: Mapped[int | None] = mapped_column(ForeignKey("periods.id", ondelete="CASCADE"))
    """None for leave on a day that no period holds."""
    nurse_id: Mapped[int] = mapped_column(ForeignKey("nurses.id", ondelete="CASCADE"), index=True)
    date: Mapped[dt.date]
    kind: Mapped[str]
    shift: Mapped[str | None]
    start: Mapped[dt.time | None]
    end: Mapped[dt.time | None]
    important: Mapped[bool] = mapped_column(default=False)
    weight: Mapped[float] = mapped_column(default=1)
    approval: Mapped[Approval | None] = mapped_column(index=True)
    """Only leave has one."""
    other_shifts: Mapped[tuple[str, ...]] = mapped_column(
        Document(tuple[str, ...]), default=(), server_default="[]"
    )
    paid_minutes: Mapped[int | None]
    absence: Mapped[AbsenceKind] = mapped_column(String, default="annual", server_default="annual")
    """The kind of leave. It is copied into no problem, log entry or message."""

    nurse: Mapped[NurseRow] = relationship()

    @property
    def wish(self) -> Wish:
        return Wish(*(getattr(self, name) for name in Wish._fields))

    def as_asked(self, nurse_key: str) -> Request:
        return Request(nurse=nurse_key, **{name: getattr(self, name) for name in WISH})

    def as_request(self, nurse_key: str) -> Request:
        """Convert it to the solvers' `Request`.

        Leave binds a roster only once it is approved; until then it asks for the day off.
        """
        asked = self.as_asked(nurse_key)
        undecided = self.kind == "leave" and self.approval != "approved"
        return asked.replace(kind="off") if undecided else asked


class AnswerRow(Base):
    """The record that a nurse has answered for a period, if only to ask for nothing."""

    __tablename__ = "answers"

    period_id: Mapped[int] = mapped_column(
        ForeignKey("periods.id", ondelete="CASCADE"), primary_key=True
    )
    nurse_id: Mapped[int] = mapped_column(
        ForeignKey("nurses.id", ondelete="CASCADE"), primary_key=True
    )
