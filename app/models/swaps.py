"""The tables of swaps, open shifts, and the days on which bank staff are free."""

import datetime as dt
from typing import Literal

from sqlalchemy import ForeignKey, String
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.clock import now
from app.models.base import FRESH_IDS, Base, Document
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from solvers.model.frozen import Frozen

SwapStatus = Literal[
    "asked", "agreed", "made", "declined", "refused", "withdrawn", "lapsed", "overtaken"
]
"""A nurse declines a swap and a manager refuses it. One is overtaken if it no longer works."""
WAITING: tuple[SwapStatus, ...] = ("asked", "agreed")
"""For the nurses, and then for a manager."""


class SwappedCell(Frozen):
    date: dt.date
    before: str
    after: str
    """A code, like `before`."""


class SwapRow(Base):
    __tablename__ = "swaps"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    period_id: Mapped[int] = mapped_column(ForeignKey("periods.id", ondelete="CASCADE"), index=True)
    asker_id: Mapped[int] = mapped_column(ForeignKey("nurses.id", ondelete="CASCADE"))
    status: Mapped[SwapStatus] = mapped_column(String, index=True)
    created_at: Mapped[dt.datetime]
    lapses_at: Mapped[dt.datetime]

    period: Mapped[PeriodRow] = relationship()
    asker: Mapped[NurseRow] = relationship()
    parts: Mapped[list["SwapPartRow"]] = relationship(
        order_by="SwapPartRow.nurse_id", lazy="selectin"
    )

    @property
    def state(self) -> SwapStatus:
        """The status, which lapses on time even if no worker is there to write that."""
        return "lapsed" if self.status in WAITING and self.lapses_at <= now() else self.status

    @property
    def first_date(self) -> dt.date:
        return min(cell.date for part in self.parts for cell in part.cells)

    def part_of(self, user_id: int) -> "SwapPartRow | None":
        own = (part for part in self.parts if part.nurse.user_id == user_id)
        return next((part for part in own if not part.nurse.has_left), None)


class SwapPartRow(Base):
    """What a swap changes for one nurse, and their answer."""

    __tablename__ = "swap_parts"

    swap_id: Mapped[int] = mapped_column(
        ForeignKey("swaps.id", ondelete="CASCADE"), primary_key=True
    )
    nurse_id: Mapped[int] = mapped_column(
        ForeignKey("nurses.id", ondelete="CASCADE"), primary_key=True, index=True
    )
    cells: Mapped[tuple[SwappedCell, ...]] = mapped_column(Document(tuple[SwappedCell, ...]))
    extra_minutes: Mapped[int]
    """What it adds to the nurse's hours; negative for fewer."""
    accepts: Mapped[bool | None]

    nurse: Mapped[NurseRow] = relationship(lazy="joined")


class OpenShiftRow(Base):
    """A shift that is offered to whoever could work it, with one place or more."""

    __tablename__ = "open_shifts"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    period_id: Mapped[int] = mapped_column(ForeignKey("periods.id", ondelete="CASCADE"), index=True)
    date: Mapped[dt.date]
    code: Mapped[str]
    groups: Mapped[tuple[str, ...]] = mapped_column(Document(tuple[str, ...]))
    """A volunteer must be in all of them."""
    places: Mapped[int]
    """How many are still to be given. Withdrawing the offer makes it 0."""
    closes_at: Mapped[dt.datetime]

    period: Mapped[PeriodRow] = relationship()
    volunteers: Mapped[list["VolunteerRow"]] = relationship(
        order_by="VolunteerRow.created_at", lazy="selectin", cascade="all, delete-orphan"
    )

    @property
    def is_open(self) -> bool:
        return self.places > 0 and now() < self.closes_at


class VolunteerRow(Base):
    __tablename__ = "volunteers"

    open_shift_id: Mapped[int] = mapped_column(
        ForeignKey("open_shifts.id", ondelete="CASCADE"), primary_key=True
    )
    nurse_id: Mapped[int] = mapped_column(
        ForeignKey("nurses.id", ondelete="CASCADE"), primary_key=True, index=True
    )
    created_at: Mapped[dt.datetime]
    is_chosen: Mapped[bool] = mapped_column(default=False)

    nurse: Mapped[NurseRow] = relationship(lazy="joined")


class FreeDayRow(Base):
    """A day on which one of the bank staff has said that they could work."""

    __tablename__ = "free_days"

    nurse_id: Mapped[int] = mapped_column(
        ForeignKey("nurses.id", ondelete="CASCADE"), primary_key=True
    )
    date: Mapped[dt.date] = mapped_column(primary_key=True)
