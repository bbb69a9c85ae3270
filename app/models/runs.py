"""The tables of runs, their tasks and regions, the workers and the scheduler's lock."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel
from sqlalchemy import ForeignKey, String, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.clock import now
from app.models.base import FRESH_IDS, Base, Document
from app.models.periods import PeriodRow
from solvers.search.catalogue import PUBLISHED
from solvers.search.result import Contribution, Ending
from solvers.ward import Ward

Status = Literal["queued", "running", "done", "failed"]
Purpose = Literal["roster", "pinned", "repair", "region", "what_if"]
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
    proved: tuple[tuple[float, ...], ...] = ()
    """The vectors that no legal roster dominates, whichever task stored a roster with them."""


class Priorities(BaseModel, frozen=True):
    """What the manager wants of the recommended roster. Objectives are named by key."""

    order: tuple[str, ...] = ()
    limits: dict[str, float] = {}

    def fitted_to(self, problem: Ward) -> "Priorities":
        """Drop the objectives that `problem` no longer has."""
        keys = {objective.key for objective in problem.objectives}
        return Priorities(
            order=tuple(key for key in self.order if key in keys),
            limits={key: limit for key, limit in self.limits.items() if key in keys},
        )


class RunRow(Base):
    __tablename__ = "runs"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    period_id: Mapped[int] = mapped_column(ForeignKey("periods.id", ondelete="CASCADE"), index=True)
    problem: Mapped[Ward] = mapped_column(Document(Ward), deferred=True)
    """The input as it stood at launch. Later edits never touch it."""
    purpose: Mapped[Purpose] = mapped_column(String, default="roster")
    """To roster the period, to solve the rest around pinned cells, to mend an absence, to search a
    region of another run's front, or to try a change."""
    seconds: Mapped[float]
    seed: Mapped[int]
    request_floor: Mapped[float | None]
    as_published: Mapped[bool] = mapped_column(default=False, server_default=false())
    """Whether those of its algorithms that are from papers run without our additions."""
    created_at: Mapped[datetime]
    started_at: Mapped[datetime | None]
    deadline: Mapped[datetime | None]
    """When its time is up. Each task that starts puts it back by any pause since the last."""
    admitted_at: Mapped[datetime | None]
    """When its turn began; none while it waits for one."""
    lanes: Mapped[int] = mapped_column(default=1)
    """How many of its tasks can run side by side. Within one turn it can only grow."""
    stop_requested: Mapped[bool] = mapped_column(default=False)
    priorities: Mapped[Priorities] = mapped_column(Document(Priorities), default=Priorities())

    period: Mapped[PeriodRow] = relationship()
    tasks: Mapped[list["TaskRow"]] = relationship(back_populates="run", order_by="TaskRow.id")
    region: Mapped["RegionRow | None"] = relationship(
        back_populates="run", foreign_keys="RegionRow.run_id"
    )
    """What it searches, if that is its purpose."""
    regions: Mapped[list["RegionRow"]] = relationship(
        back_populates="parent", foreign_keys="RegionRow.parent_id", order_by="RegionRow.run_id"
    )
    """The searches that have added to its front since, the latest last."""

    @property
    def root(self) -> "RunRow":
        """The run whose front its rosters join: its parent for a region, and otherwise itself."""
        return self.region.parent if self.purpose == "region" and self.region else self

    @property
    def searches(self) -> list["RunRow"]:
        """The runs that make up its front: itself, and then the searches of its regions."""
        return [self, *(region.run for region in self.regions)]

    @property
    def proved(self) -> frozenset[tuple[float, ...]]:
        """The vectors that any of its `searches` has proved non-dominated."""
        tasks = (task for run in self.searches for task in run.tasks)
        return frozenset(vector for task in tasks for vector in task.outcome.proved)

    @property
    def going(self) -> "RunRow | None":
        """Whichever of its `searches` is queued or running."""
        return next((run for run in self.searches if run.is_active), None)

    @property
    def is_settled(self) -> bool:
        """Whether it proved that no further roster (in its region, if any) is worth offering."""
        return any(task.outcome.ending == "proved" for task in self.tasks)

    @property
    def is_active(self) -> bool:
        return bool(self.unfinished)

    @property
    def unfinished(self) -> list["TaskRow"]:
        return [task for task in self.tasks if task.status in UNFINISHED]

    @property
    def failures(self) -> list["TaskRow"]:
        return [task for task in self.tasks if task.status == "failed"]

    @property
    def seconds_left(self) -> float:
        """The search time that remains. The clock runs only while one of its tasks does."""
        if self.deadline is None:
            return self.seconds
        moments = (now() if task.status == "running" else task.heartbeat_at for task in self.tasks)
        last_at_work = max(filter(None, moments), default=now())
        return max(0, (self.deadline - last_at_work).total_seconds())

    def meets_floor(self, granted: int, requests: int) -> bool:
        return granted >= (self.request_floor or 0) * requests - 1e-9


class TaskRow(Base):
    """One algorithm's part of a run. This row is the truth; the queue carries only its id."""

    __tablename__ = "tasks"
    __table_args__ = (UniqueConstraint("run_id", "algorithm"), FRESH_IDS)

    id: Mapped[int] = mapped_column(primary_key=True)
    run_id: Mapped[int] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"))
    algorithm: Mapped[str]
    status: Mapped[Status] = mapped_column(default="queued", index=True)
    slot_given_at: Mapped[datetime | None]
    """Only a task with a slot is sent or claimed. A running one that loses its slot gives way."""
    sent_at: Mapped[datetime | None]
    attempts: Mapped[int] = mapped_column(default=0)
    """How often it has been claimed. Only the latest claim may write."""
    retried: Mapped[bool] = mapped_column(default=False)
    """Whether it has had its second chance, after its worker died."""
    heartbeat_at: Mapped[datetime | None]
    threads: Mapped[int | None]
    outcome: Mapped[Outcome] = mapped_column(Document(Outcome), default=Outcome())
    failure: Mapped[str | None]

    run: Mapped[RunRow] = relationship(back_populates="tasks")

    @property
    def as_published(self) -> bool:
        return self.run.as_published and self.algorithm in PUBLISHED

    @property
    def is_using_slot(self) -> bool:
        return self.status == "running" and self.slot_given_at is not None

    @property
    def log_fields(self) -> dict[str, object]:
        return {"run": self.run_id, "task": self.id, "attempt": self.attempts}

    def requeue(self) -> None:
        """Put the task back in the queue. Its rosters stay."""
        self.status, self.slot_given_at, self.sent_at = "queued", None, None


class RegionRow(Base):
    """The part of its parent's front that a run searches. The rosters found join that front."""

    __tablename__ = "regions"

    run_id: Mapped[int] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"), primary_key=True)
    parent_id: Mapped[int] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"), index=True)
    limits: Mapped[dict[str, float]] = mapped_column(Document(dict[str, float]))
    """The highest count wanted of some objectives, by key."""
    roster_ids: Mapped[tuple[int, ...]] = mapped_column(Document(tuple[int, ...]))
    """The two rosters that it lies between, or none."""

    run: Mapped[RunRow] = relationship(back_populates="region", foreign_keys=run_id, lazy="joined")
    parent: Mapped[RunRow] = relationship(back_populates="regions", foreign_keys=parent_id)

    @property
    def task(self) -> TaskRow:
        return self.run.tasks[0]


class WorkerRow(Base):
    """A worker's heartbeat, from which the pages know how long a run will take."""

    __tablename__ = "workers"

    name: Mapped[str] = mapped_column(primary_key=True)
    slots: Mapped[int]
    """How many tasks it runs at once; none while it is still compiling."""
    spare_slots: Mapped[int] = mapped_column(default=0, server_default="0")
    """How many more it keeps for repairs."""
    compiled: Mapped[float] = mapped_column(default=0.0, server_default="0")
    """The share of the engine that it has compiled."""
    heartbeat_at: Mapped[datetime]


class SchedulerLockRow(Base):
    """The one row that the scheduler locks. It also records what the reaper has seen."""

    __tablename__ = "watch"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    swept_at: Mapped[datetime]
    unbroken_since: Mapped[datetime]
    """Since when sweeps have followed one another with no long gap."""
    worker_seen_at: Mapped[datetime]
