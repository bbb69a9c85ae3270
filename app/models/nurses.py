"""The tables of nurses and their calendar feeds."""

from datetime import date, datetime
from typing import Self

from sqlalchemy import JSON, ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.clock import today
from app.models.base import FRESH_IDS, Base, Document
from app.models.wards import Hours, WardRow
from solvers.model.agreements import Agreement, Preferences
from solvers.model.frozen import Frozen
from solvers.model.nurses import Nurse

DETAILS = {"name", "grade", "skills", "contract", "hours_per_week", "start", "end"}
"""The fields that a row shares with the model's `Nurse`."""
STANDING = {"supernumerary", "agreements", "preferences"}
"""More such fields, which most nurses leave as they are."""


class LeaveTerms(Frozen):
    """How one nurse's entitlement differs from the ward's."""

    entitlement: Hours | None = None
    """In place of the ward's, as for long service."""
    adjustments: dict[int, float] = {}  # noqa: RUF012
    """Hours to add, by leave year."""


class NurseRow(Base):
    __tablename__ = "nurses"
    __table_args__ = (
        UniqueConstraint("ward_id", "key"),
        UniqueConstraint("ward_id", "name"),
        UniqueConstraint("user_id", "ward_id"),
        FRESH_IDS,
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    ward_id: Mapped[int] = mapped_column(ForeignKey("wards.id", ondelete="CASCADE"))
    user_id: Mapped[int | None] = mapped_column(ForeignKey("users.id", ondelete="SET NULL"))
    key: Mapped[str]
    """The model's `Nurse.id`, by which rules and files name the nurse. It never changes."""
    name: Mapped[str]
    grade: Mapped[str]
    skills: Mapped[list[str]] = mapped_column(JSON)
    contract: Mapped[str]
    hours_per_week: Mapped[float]
    start: Mapped[date | None]
    end: Mapped[date | None]
    supernumerary: Mapped[bool | None]
    agreements: Mapped[tuple[Agreement, ...]] = mapped_column(
        Document(tuple[Agreement, ...]), default=(), server_default="[]"
    )
    preferences: Mapped[tuple[Preferences, ...]] = mapped_column(
        Document(tuple[Preferences, ...]), default=(), server_default="[]"
    )
    leave_terms: Mapped[LeaveTerms] = mapped_column(
        Document(LeaveTerms), default=LeaveTerms(), server_default="{}"
    )
    version: Mapped[int] = mapped_column()

    ward: Mapped[WardRow] = relationship()

    __mapper_args__ = {"version_id_col": version}  # noqa: RUF012

    @classmethod
    def of(cls, ward: WardRow, nurse: Nurse) -> Self:
        standing = {name: getattr(nurse, name) for name in STANDING}
        return cls(ward=ward, key=nurse.id, **nurse.model_dump(include=DETAILS), **standing)

    @property
    def has_left(self) -> bool:
        return self.end is not None and self.end < today()

    def as_nurse(self, **more: object) -> Nurse:
        details = {name: getattr(self, name) for name in DETAILS | STANDING}
        return Nurse.model_validate({"id": self.key, **details, **more})

    def employed_between(self, first: date, last: date) -> bool:
        return (self.start or last) <= last and first <= (self.end or first)


class FeedRow(Base):
    """A nurse's private calendar address. Whoever holds it can read their shifts."""

    __tablename__ = "feeds"

    nurse_id: Mapped[int] = mapped_column(
        ForeignKey("nurses.id", ondelete="CASCADE"), primary_key=True
    )
    token_hash: Mapped[str] = mapped_column(unique=True)
    created_at: Mapped[datetime]

    nurse: Mapped[NurseRow] = relationship()
