"""Keeps the page's promise: a run takes the time that was asked for, however few workers there are.

Tasks that cannot run side by side take turns, and each turn ends at its share of that time.
"""

import math
from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

from sqlalchemy import func, select
from sqlalchemy.orm import Session, selectinload

from app.clock import now
from app.runs.tables import UNFINISHED, RunRow, TaskRow, WorkerRow

SILENCE = timedelta(seconds=20)
"""A worker or a task that has given no sign of life for this long is taken for dead."""

SHORTEST_TURN_SECONDS = 0.25


@dataclass(frozen=True)
class Outlook:
    workers: Literal["ready", "compiling", "absent"]
    wait: float = 0
    """Seconds until other runs leave room."""


def live_slots(db: Session) -> int | None:
    """None if no worker is alive."""
    return db.scalar(
        select(func.sum(WorkerRow.slots)).where(WorkerRow.heartbeat_at > now() - SILENCE)
    )


def free_slots(db: Session) -> int:
    running = db.scalars(select(TaskRow.id).filter_by(status="running")).all()
    return max(0, (live_slots(db) or 0) - len(running))


def outlook(db: Session, run: RunRow | None = None) -> Outlook:
    """What stands before `run`, or before a run launched now."""
    if not (slots := live_slots(db)):
        return Outlook("absent" if slots is None else "compiling")
    active = RunRow.id.in_(select(TaskRow.run_id).where(TaskRow.status.in_(UNFINISHED)))
    query = select(RunRow).where(active).options(selectinload(RunRow.tasks)).order_by(RunRow.id)
    free_in = [0.0] * slots
    for ahead in db.scalars(query.where(RunRow.id < run.id) if run else query):
        ends = seconds_left(ahead) + (0 if ahead.started_at else free_in[0])
        needs = sum(task.status in UNFINISHED for task in ahead.tasks)
        free_in = sorted([*(max(ends, slot) for slot in free_in[:needs]), *free_in[needs:]])
    return Outlook("ready", free_in[0])


def seconds_left(run: RunRow) -> float:
    return max(0, (run.deadline - now()).total_seconds()) if run.deadline else run.seconds


def next_turn_seconds(run: RunRow) -> float:
    """How long the next task to start may search."""
    turns = math.ceil(len(run.tasks) / run.lanes)
    turn = sum(task.status != "queued" for task in run.tasks) // run.lanes
    kept_for_later_turns = run.seconds * (turns - turn - 1) / turns
    return max(SHORTEST_TURN_SECONDS, seconds_left(run) - kept_for_later_turns)
