"""The table of periods, and what is settled before one is solved."""

from datetime import date, timedelta
from typing import Literal

from sqlalchemy import ForeignKey, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.clock import today
from app.core.wording import span
from app.models.base import FRESH_IDS, Base, Document
from app.models.wards import WardRow
from solvers.model.frozen import Frozen
from solvers.model.nurses import Carried, ShiftElsewhere
from solvers.model.requests import FixedCell
from solvers.wording import day_name

DEFAULT_IMPORTANT_LIMIT = 3

DayAfter = Literal["leave", "off"]


class Givens(Frozen):
    """What is settled before a period is solved. Nurses are named by their keys."""

    fixed: tuple[FixedCell, ...] = ()
    history: dict[str, tuple[str, ...]] = {}  # noqa: RUF012
    carried: dict[str, Carried] = {}  # noqa: RUF012
    """Its hours are stored as 0, since a balance is added up from the nurse's ledger."""
    elsewhere: dict[str, tuple[ShiftElsewhere, ...]] = {}  # noqa: RUF012
    day_after: dict[str, DayAfter] = {}  # noqa: RUF012
    in_charge: tuple[FixedCell, ...] = ()
    """Those whom the manager or a ward file has named since the last publishing."""

    @property
    def codes(self) -> set[str]:
        return {cell.code for cell in self.fixed}.union(*self.history.values())


class PeriodRow(Base):
    __tablename__ = "periods"
    __table_args__ = (UniqueConstraint("ward_id", "start"), FRESH_IDS)

    id: Mapped[int] = mapped_column(primary_key=True)
    ward_id: Mapped[int] = mapped_column(ForeignKey("wards.id", ondelete="CASCADE"))
    start: Mapped[date]
    end: Mapped[date]
    closes_on: Mapped[date]
    """The last day on which nurses may change their requests."""
    important_limit: Mapped[int] = mapped_column(default=DEFAULT_IMPORTANT_LIMIT)
    request_limit: Mapped[int | None]
    """On how many days someone who works full time may ask for something other than leave."""
    givens: Mapped[Givens] = mapped_column(Document(Givens), default=Givens())
    is_published: Mapped[bool] = mapped_column(default=False, server_default=false())
    """Whether it has a version. It is kept here because every tap on a calendar asks."""
    version: Mapped[int] = mapped_column()

    ward: Mapped[WardRow] = relationship()

    __mapper_args__ = {"version_id_col": version}  # noqa: RUF012

    @property
    def dates(self) -> list[date]:
        return [self.start + timedelta(day) for day in range((self.end - self.start).days + 1)]

    @property
    def title(self) -> str:
        return span(self.start, self.end)

    @property
    def is_open(self) -> bool:
        """Whether nurses may change their requests."""
        return today() <= self.closes_on and not self.is_published

    @property
    def closing(self) -> str:
        """When requests close, or closed, in words."""
        if self.is_published and today() <= self.closes_on:
            return "Requests closed when the roster was published"
        return f"Requests {'close' if self.is_open else 'closed'} on {day_name(self.closes_on)}"
