from datetime import datetime, timedelta
from typing import Literal

from pydantic import BaseModel
from sqlalchemy import ForeignKey, String, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.database.base import FRESH_IDS, Base, Document
from app.periods.tables import PeriodRow
from solvers.search.result import Contribution, Ending
from solvers.ward import Ward

Status = Literal["queued", "running", "done", "failed"]
Purpose = Literal["roster", "pinned", "repair"]
UNFINISHED = ("queued", "running")


class Outcome(BaseModel, frozen=True):
    """A search's `Result`, less its rosters."""

    ending: Ending = "running"
    seconds: float = 0
    bound: float | None = None
    objective_bounds: dict[str, float] = {}
    fewest_gaps: int | None = None
    notes: tuple[str, ...] = ()
    contributions: tuple[Contribution, ...] = ()


class Priorities(BaseModel, frozen=True):
    """What the manager wants of the recommended roster. Objectives are named by key."""

    order: tuple[str, ...] = ()
    limits: dict[str, float] = {}


class RunRow(Base):
    __tablename__ = "runs"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    period_id: Mapped[int] = mapped_column(ForeignKey("periods.id", ondelete="CASCADE"), index=True)
    problem: Mapped[Ward] = mapped_column(Document(Ward), deferred=True)
    """The input as it stood at launch. Later edits never touch it."""
    purpose: Mapped[Purpose] = mapped_column(String, default="roster")
    """To roster the period, to solve the rest around pinned cells, or to mend an absence."""
    seconds: Mapped[float]
    seed: Mapped[int]
    request_floor: Mapped[float | None]
    created_at: Mapped[datetime]
    started_at: Mapped[datetime | None]
    lanes: Mapped[int] = mapped_column(default=1)
    """How many of its tasks can run side by side, settled when the first one starts."""
    stop_requested: Mapped[bool] = mapped_column(default=False)
    priorities: Mapped[Priorities] = mapped_column(Document(Priorities), default=Priorities())

    period: Mapped[PeriodRow] = relationship()
    tasks: Mapped[list["TaskRow"]] = relationship(back_populates="run", order_by="TaskRow.id")

    @property
    def is_active(self) -> bool:
        return any(task.status in UNFINISHED for task in self.tasks)

    @property
    def failures(self) -> list["TaskRow"]:
        return [task for task in self.tasks if task.status == "failed"]

    @property
    def deadline(self) -> datetime | None:
        return self.started_at and self.started_at + timedelta(seconds=self.seconds)


class TaskRow(Base):
    """One algorithm's part of a run. This row is the truth; the queue carries only its id."""

    __tablename__ = "tasks"
    __table_args__ = (UniqueConstraint("run_id", "algorithm"), FRESH_IDS)

    id: Mapped[int] = mapped_column(primary_key=True)
    run_id: Mapped[int] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"))
    algorithm: Mapped[str]
    status: Mapped[Status] = mapped_column(default="queued", index=True)
    sends: Mapped[int] = mapped_column(default=0)
    sent_at: Mapped[datetime | None]
    heartbeat_at: Mapped[datetime | None]
    threads: Mapped[int | None]
    outcome: Mapped[Outcome] = mapped_column(Document(Outcome), default=Outcome())
    failure: Mapped[str | None]

    run: Mapped[RunRow] = relationship(back_populates="tasks")


class WorkerRow(Base):
    """A worker's sign of life, from which the pages know how long a run will take."""

    __tablename__ = "workers"

    name: Mapped[str] = mapped_column(primary_key=True)
    slots: Mapped[int]
    """How many tasks it runs at once; none while it is still compiling."""
    heartbeat_at: Mapped[datetime]
