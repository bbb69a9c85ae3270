"""The table of changes that a manager has tried without making them."""

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.models.base import FRESH_IDS, Base
from app.models.periods import PeriodRow
from app.models.runs import RunRow


class WhatIfRow(Base):
    """Two runs to compare.

    For a change, they search the ward as it is and as changed. For a bank order, the first proves
    how small an order can be, and the second looks for a good roster with one as small.
    """

    __tablename__ = "what_ifs"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    period_id: Mapped[int] = mapped_column(ForeignKey("periods.id", ondelete="CASCADE"), index=True)
    words: Mapped[str]
    is_order: Mapped[bool]
    first_id: Mapped[int] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"))
    second_id: Mapped[int] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"))

    period: Mapped[PeriodRow] = relationship()
    first: Mapped[RunRow] = relationship(foreign_keys=first_id)
    second: Mapped[RunRow] = relationship(foreign_keys=second_id)

    @property
    def runs(self) -> tuple[RunRow, RunRow]:
        return self.first, self.second

    @property
    def is_active(self) -> bool:
        return any(run.is_active for run in self.runs)
