"""The table of what the worker has found out for the prices of leave."""

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import Base, Document
from solvers.advice.leave_price import FewestGaps


class FewestGapsRow(Base):
    """The answer for one problem, by its fingerprint. So it is never out of date, only unused."""

    __tablename__ = "fewest_gaps"

    ward_id: Mapped[int] = mapped_column(
        ForeignKey("wards.id", ondelete="CASCADE"), primary_key=True
    )
    fingerprint: Mapped[str] = mapped_column(primary_key=True)
    known: Mapped[FewestGaps] = mapped_column(Document(FewestGaps))
    seconds: Mapped[float]
    """The processor time that has gone into it."""
