"""The tables of wards and their managers."""

from typing import Annotated, Literal

from pydantic import Field
from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import FRESH_IDS, Base, Document
from solvers.model.frozen import Frozen
from solvers.setup import Setup


class SwapPolicy(Frozen):
    """What a ward lets its nurses do with a published roster."""

    swaps: Literal["off", "approved", "clean_pass"] = "approved"
    """Whether there are none, a manager approves each, or clean ones need no approval."""
    shows_roster: bool = False


Hours = Annotated[float, Field(ge=0, le=2000)]
Percent = Annotated[float, Field(ge=0, le=100)]


class LeavePolicy(Frozen):
    """A ward's leave year. Hours are those of someone who works full time all year."""

    first_month: int = Field(default=4, ge=1, le=12)
    full_time_hours: float = Field(default=37.5, ge=1, le=168)
    entitlement: Hours | None = None
    """With none, leave is counted against nothing."""
    adds_holidays: bool = False
    carry_over: Hours = 0
    first_year: int = 0
    """The year in which the entitlement was set. Nothing is carried over into it."""
    least_away: Percent | None = None
    most_away: Percent | None = None


class WardRow(Base):
    __tablename__ = "wards"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    setup: Mapped[Setup] = mapped_column(Document(Setup))
    swap_policy: Mapped[SwapPolicy] = mapped_column(
        Document(SwapPolicy), default=SwapPolicy(), server_default="{}"
    )
    leave_policy: Mapped[LeavePolicy] = mapped_column(
        Document(LeavePolicy), default=LeavePolicy(), server_default="{}"
    )
    version: Mapped[int] = mapped_column()

    __mapper_args__ = {"version_id_col": version}  # noqa: RUF012


class ManagerRow(Base):
    __tablename__ = "managers"

    user_id: Mapped[int] = mapped_column(
        ForeignKey("users.id", ondelete="CASCADE"), primary_key=True
    )
    ward_id: Mapped[int] = mapped_column(
        ForeignKey("wards.id", ondelete="CASCADE"), primary_key=True, index=True
    )
