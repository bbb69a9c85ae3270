"""Makes sure that no run stays "running": each ends, or fails with a reason."""

from datetime import timedelta

from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import Session

from app.clock import now
from app.rosters.tables import ChoiceRow, RosterRow
from app.runs.tables import RunRow, TaskRow, WorkerRow
from app.runs.timing import SILENCE, live_slots

PATIENCE = timedelta(minutes=1)
"""How long a task waits for a worker or a queue that is not there."""
RESEND_AFTER = timedelta(seconds=10)
MOST_SENDS = 6
KEEP_SUPERSEDED = timedelta(days=1)

WORKER_LOST = "The worker stopped in the middle of the search."
NO_WORKER = "No worker is running. Ask whoever looks after Rotafront to start one."
NO_QUEUE = "The queue could not be reached. Tell whoever looks after Rotafront."
NEVER_TAKEN = "No worker took it from the queue. Tell whoever looks after Rotafront."


def sweep(db: Session) -> None:
    fail = update(TaskRow).values(status="failed")
    silent = fail.filter_by(status="running").where(TaskRow.heartbeat_at < now() - SILENCE)
    db.execute(silent.values(failure=WORKER_LOST))

    old_runs = select(RunRow.id).where(RunRow.created_at < now() - PATIENCE)
    overdue = fail.filter_by(status="queued").where(TaskRow.run_id.in_(old_runs))
    db.execute(overdue.filter_by(sends=0).values(failure=NO_QUEUE))
    if (slots := live_slots(db)) is None:
        db.execute(overdue.values(failure=NO_WORKER))
    else:
        _resend_the_lost(db, slots)
    _forget_the_old(db)


def _resend_the_lost(db: Session, slots: int) -> None:
    """A task that waits while a slot stands idle is no longer in the queue."""
    lately = now() - RESEND_AFTER
    waiting = TaskRow.status == "queued", TaskRow.sent_at < lately
    lost = db.scalars(select(TaskRow).where(*waiting).with_for_update(skip_locked=True)).all()
    # Not only the running tasks: a slot between two tasks is not idle.
    busy = select(func.count()).where(TaskRow.heartbeat_at > lately)
    if lost and db.execute(busy).scalar_one() < slots:
        for task in lost:
            task.sent_at = None
            if task.sends >= MOST_SENDS:
                task.status, task.failure = "failed", NEVER_TAKEN


def _forget_the_old(db: Session) -> None:
    db.execute(delete(WorkerRow).where(WorkerRow.heartbeat_at < now() - SILENCE))
    unchosen = RosterRow.id.not_in(select(ChoiceRow.roster_id))
    db.execute(delete(RosterRow).where(RosterRow.superseded_at < now() - KEEP_SUPERSEDED, unchosen))
