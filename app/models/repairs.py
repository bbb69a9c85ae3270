"""The table of repairs: the runs that look for cover for an absence."""

import datetime as dt

from sqlalchemy import ForeignKey, String
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.models.base import Base, Document
from app.models.requests import AbsenceKind
from app.models.runs import RunRow
from solvers.advice.absence import Absence


class RepairRow(Base):
    """What a run was asked to mend."""

    __tablename__ = "repairs"

    run_id: Mapped[int] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"), primary_key=True)
    absence: Mapped[Absence] = mapped_column(Document(Absence))
    kind: Mapped[AbsenceKind] = mapped_column(String, server_default="other")
    today: Mapped[dt.date]
    """The first day that may change."""
    draft_state: Mapped[str]
    """The draft that it started from. Its answers hold for no other."""

    run: Mapped[RunRow] = relationship()
