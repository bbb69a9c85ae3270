"""Threads of each web process: one sends tasks to the workers in their turn, and one sweeps."""

from contextlib import ExitStack
from typing import Self

from sqlalchemy import exists, or_, select, update

from app.clock import now
from app.database.connection import Database
from app.runs import watch
from app.runs.queue import SOLVE_TASK, celery_app
from app.runs.repeater import Repeater
from app.runs.slots import give_out, live_slots
from app.runs.sweeper import RESEND_AFTER, sweep
from app.runs.tables import TaskRow
from app.settings import Settings

IDLE_SECONDS = 2
BUSY_SECONDS = 0.2
"""While tasks wait, so that a slot that falls free is soon used."""


class Dispatcher:
    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._celery = celery_app(settings)
        self._sender = Repeater("dispatcher", self._dispatch, IDLE_SECONDS)
        self._open = ExitStack()

    def __enter__(self) -> Self:
        self._open.callback(self._celery.close)
        self._open.enter_context(self._sender)
        # Apart from the sender, which a queue that does not answer can hold up.
        self._open.enter_context(Repeater("sweeper", self._sweep, IDLE_SECONDS))
        return self

    def __exit__(self, *_: object) -> None:
        self._open.close()

    def wake(self) -> None:
        """Call once new tasks are committed, so that they are sent without delay."""
        self._sender.wake()

    def _sweep(self) -> None:
        with self._database.writing() as db:
            sweep(db)

    def _dispatch(self) -> float | None:
        with self._database.reading() as db:
            if not db.scalar(select(exists().where(TaskRow.status == "queued"))):
                return None
        with self._database.writing() as db:
            watch.take(db)
            slots = live_slots(db) or 0
            give_out(db, slots)
            due = select(TaskRow).filter_by(status="queued").order_by(TaskRow.slot_given_at)
            unsent = or_(TaskRow.sent_at.is_(None), TaskRow.sent_at < now() - RESEND_AFTER)
            tasks = db.scalars(due.where(TaskRow.slot_given_at.is_not(None), unsent)).all()
        for task in tasks:
            self._send(task)
        return BUSY_SECONDS if slots else None

    def _send(self, task: TaskRow) -> None:
        """With no lock held. Another process may send it too, but it can be claimed only once."""
        with self._celery.connection_for_write() as connection:
            self._celery.send_task(SOLVE_TASK, [task.id], connection=connection)
        with self._database.writing() as db:
            still_due = {"id": task.id, "status": "queued", "slot_given_at": task.slot_given_at}
            db.execute(update(TaskRow).filter_by(**still_due).values(sent_at=now()))
