"""Makes sure that no run stays "running": each ends, or fails with a reason."""

from datetime import timedelta

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from app.clock import now
from app.rosters.tables import ChoiceRow, RosterRow
from app.runs.tables import RunRow, TaskRow, WorkerRow
from app.runs.timing import SILENCE, free_slots, live_slots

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
    if live_slots(db) is None:
        db.execute(overdue.values(failure=NO_WORKER))
    elif free_slots(db):
        # There is room, yet these still wait: the queue has lost them.
        lost = TaskRow.status == "queued", TaskRow.sent_at < now() - RESEND_AFTER
        db.execute(fail.where(*lost, TaskRow.sends >= MOST_SENDS).values(failure=NEVER_TAKEN))
        db.execute(update(TaskRow).where(*lost).values(sent_at=None))
    _forget_the_old(db)


def _forget_the_old(db: Session) -> None:
    db.execute(delete(WorkerRow).where(WorkerRow.heartbeat_at < now() - SILENCE))
    unchosen = RosterRow.id.not_in(select(ChoiceRow.roster_id))
    db.execute(delete(RosterRow).where(RosterRow.superseded_at < now() - KEEP_SUPERSEDED, unchosen))
