"""A task's writes to its row. After `claim`, call each only in a transaction where `holds`."""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.clock import now
from app.models.runs import Outcome, RunRow, TaskRow
from app.scheduler.lock import unlock_if_abandoned
from app.scheduler.timing import next_task_seconds
from solvers.search.options import Options
from solvers.search.result import Result
from worker.rosters import store_rosters


@dataclass(frozen=True)
class Claim:
    """A worker's lease on a task. `attempt` is its fencing token: only the latest may write."""

    run_id: int
    task_id: int
    attempt: int
    options: Options
    seconds_left: float = 0
    """Of the whole run, when the task was claimed."""


def claim(db: Session, task_id: int, cores: int) -> Claim | None:
    """Claim a task and fix its options. Return None if it is taken, over or without a slot."""
    task = _lock(db, task_id)
    if task is None or task.status != "queued" or task.slot_given_at is None:
        return None
    run = task.run
    options = Options(
        algorithm=task.algorithm,
        goal="best" if run.purpose == "what_if" else "front",
        seconds=next_task_seconds(run),
        seed=run.seed + task.attempts,  # Else a later attempt would retrace the first.
        threads=max(1, cores // run.lanes),
        request_floor=run.request_floor,
        parameters={"as_published": True} if task.as_published else {},
        limits=run.region.limits if run.region else {},
    )
    run.started_at = run.started_at or now()
    seconds_left = run.seconds_left
    run.deadline = now() + timedelta(seconds=seconds_left)
    task.status, task.heartbeat_at, task.threads = "running", now(), options.threads
    task.attempts += 1
    return Claim(run.id, task.id, task.attempts, options, seconds_left)


def holds(db: Session, claim: Claim) -> bool:
    """Lock the task, and return whether the claim stands. It lapses when the task is reaped."""
    task = _lock(db, claim.task_id)
    return task is not None and (task.status, task.attempts) == ("running", claim.attempt)


def beat(db: Session, task_id: int) -> bool:
    """Record a sign of life, and return whether the search should go on."""
    task = db.get_one(TaskRow, task_id)
    task.heartbeat_at = now()
    return task.is_using_slot and not task.run.stop_requested


def store(db: Session, task_id: int, result: Result, *, final: bool) -> None:
    """Store a search's rosters and outcome so far."""
    task = db.get_one(TaskRow, task_id)
    rows = store_rosters(db, task, result.rosters, final=final)
    outcome = {name: getattr(result, name) for name in Outcome.model_fields.keys() - {"proved"}}
    proved = (found.score.vector for found in result.rosters if found.proved)
    outcome["proved"] = sorted({*task.outcome.proved, *proved})  # An earlier attempt's still hold.
    if task.attempts > 1 and any(task.run.meets_floor(r.granted, r.requests) for r in rows):
        outcome["notes"] = ()  # They tell what this attempt lacks, and an earlier one has found.
    task.outcome, task.heartbeat_at = Outcome(**outcome), now()
    if final:
        task.status = "done"


def finish(db: Session, task_id: int, result: Result) -> None:
    """Store the last result, and requeue a search that was cut short but not by its manager."""
    store(db, task_id, result, final=True)
    task = db.get_one(TaskRow, task_id)
    if result.ending == "stopped" and not task.run.stop_requested:
        task.requeue()


def fail(db: Session, task_id: int, reason: str) -> None:
    """Mark a task as failed. The rosters stored so far stay."""
    task = db.get_one(TaskRow, task_id)
    task.status, task.failure = "failed", reason


def _lock(db: Session, task_id: int) -> TaskRow | None:
    """Lock a run and then its task, in the order that the pages do, so as not to deadlock."""
    unlock_if_abandoned(db)
    its_run = select(TaskRow.run_id).filter_by(id=task_id).scalar_subquery()
    db.execute(select(RunRow.id).where(RunRow.id == its_run).with_for_update())
    return db.get(TaskRow, task_id, with_for_update=True)
