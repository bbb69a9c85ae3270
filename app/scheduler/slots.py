"""Loads the scheduler's jobs from the database, and stores which tasks have a slot."""

from collections.abc import Collection
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session, selectinload

from app.core.clock import now
from app.models.periods import PeriodRow
from app.models.runs import UNFINISHED, RunRow, TaskRow, WorkerRow
from app.scheduler import lock
from app.scheduler.fairness import FairScheduler, Job, spare_in_use

HEARTBEAT_TIMEOUT = timedelta(seconds=20)
"""A worker or a task that has given no sign of life for this long is taken for dead."""


def live_slots(db: Session) -> int | None:
    """Count the slots that are ready in live workers. Return None if no worker is alive."""
    return db.scalar(select(func.sum(WorkerRow.slots)).where(_is_alive()))


def compiled_share(db: Session) -> float:
    """Return how far the foremost live worker has got with compiling, from 0 to 1."""
    return db.scalar(select(func.max(WorkerRow.compiled)).where(_is_alive())) or 0.0


def load_scheduler(
    db: Session, slots: int, newcomer: Job | None = None
) -> tuple[FairScheduler, dict[RunRow, Job]]:
    """Return the scheduler, with any `newcomer` as its last job, and each unfinished run's job."""
    moment = now()
    jobs = {run: _job(run, ward, moment) for run, ward in _unfinished_runs(db)}
    spare = db.scalar(select(func.sum(WorkerRow.spare_slots)).where(_is_alive())) or 0
    _keep_slots_between_tasks(jobs, slots + spare_in_use(jobs.values(), spare))
    all_jobs = [*jobs.values(), newcomer] if newcomer else [*jobs.values()]
    last_served = _last_served(db, {job.ward for job in all_jobs}, moment)
    return FairScheduler(slots, all_jobs, last_served, spare), jobs


def assign_slots(db: Session) -> None:
    """Run the scheduler under its lock, and write its decisions to the runs and tasks."""
    lock.take(db)
    scheduler, jobs = load_scheduler(db, live_slots(db) or 0)
    admitted = scheduler.schedule()
    for run, job in jobs.items():
        if not job.slots:
            run.admitted_at = None
        elif job in admitted:
            run.admitted_at, run.lanes = now(), job.slots
        else:
            run.lanes = max(run.lanes, job.slots)
        running_first = sorted(run.unfinished, key=lambda task: not task.is_using_slot)
        for task in running_first[: job.slots]:
            task.slot_given_at = task.slot_given_at or now()
        for task in running_first[job.slots :]:
            task.slot_given_at = task.sent_at = None


def _is_alive() -> ColumnElement[bool]:
    return WorkerRow.heartbeat_at > now() - HEARTBEAT_TIMEOUT


def _unfinished_runs(db: Session) -> list[tuple[RunRow, int]]:
    """List the unfinished runs, each with its ward's id."""
    unfinished = RunRow.id.in_(select(TaskRow.run_id).where(TaskRow.status.in_(UNFINISHED)))
    query = select(RunRow, PeriodRow.ward_id).join(PeriodRow).where(unfinished).order_by(RunRow.id)
    rows = db.execute(query.options(selectinload(RunRow.tasks)))
    return [(run, ward) for run, ward in rows if run.is_active]  # It may have ended just now.


def _job(run: RunRow, ward: int, moment: datetime) -> Job:
    job = Job(ward, run.purpose == "repair", len(run.unfinished), run.seconds_left)
    job.has_begun = bool(run.started_at or run.admitted_at)
    if run.admitted_at:
        job.slots = sum(task.is_using_slot for task in run.tasks)
        job.turn_began = (run.admitted_at - moment).total_seconds()
    return job


def _keep_slots_between_tasks(jobs: dict[RunRow, Job], slots: int) -> None:
    """Reserve idle slots for the tasks that an admitted run has yet to start."""
    idle = max(0, slots - sum(job.slots for job in jobs.values()))
    for run, job in jobs.items():
        if run.admitted_at:
            kept = min(idle, max(0, min(run.lanes, job.tasks) - job.slots))
            job.slots += kept
            idle -= kept


def _last_served(
    db: Session, wards: Collection[int], moment: datetime
) -> dict[tuple[int, bool], float]:
    last_beat = func.max(TaskRow.heartbeat_at)
    rows = db.execute(
        select(PeriodRow.ward_id, RunRow.purpose, last_beat)
        .select_from(TaskRow)
        .join(RunRow)
        .join(PeriodRow)
        .where(PeriodRow.ward_id.in_(wards))
        .group_by(PeriodRow.ward_id, RunRow.purpose)
        .order_by(last_beat)  # So that the latest of a tenant's purposes stands.
    )
    return {
        (ward, purpose == "repair"): min(0, (at - moment).total_seconds())
        for ward, purpose, at in rows
        if at
    }
