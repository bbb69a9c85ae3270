"""A thread of the web process that sends committed tasks to the queue, and sweeps."""

import logging
import threading
from typing import Self

from sqlalchemy import select, update

from app.clock import now
from app.database.connection import Database
from app.runs.queue import SOLVE_TASK, celery_app
from app.runs.sweeper import sweep
from app.runs.tables import RunRow, TaskRow
from app.settings import Settings

logger = logging.getLogger(__name__)

SWEEP_SECONDS = 3
OVERRUN_SECONDS = 60
"""Celery kills a task that hangs for this long past its run's time."""


class Dispatcher:
    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._celery = celery_app(settings)
        self._woken = threading.Event()
        self._closing = False
        self._thread = threading.Thread(target=self._work, name="dispatcher", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closing = True
        self.wake()
        self._thread.join(SWEEP_SECONDS)
        self._celery.close()

    def wake(self) -> None:
        """Call once new tasks are committed, to send them now and not at the next sweep."""
        self._woken.set()

    def _work(self) -> None:
        while True:
            self._woken.wait(SWEEP_SECONDS)
            self._woken.clear()
            if self._closing:
                return
            try:
                with self._database.writing() as db:
                    sweep(db)
                self._send_waiting()
            except Exception as error:  # The database or the queue is down, and may come back.
                logger.warning("Could not dispatch runs: %s", error)

    def _send_waiting(self) -> None:
        with self._database.reading() as db:
            waiting = select(TaskRow.id, RunRow.seconds).join(RunRow).order_by(TaskRow.id)
            unsent = db.execute(
                waiting.where(TaskRow.status == "queued", TaskRow.sent_at.is_(None))
            )
            tasks = unsent.all()
        for task_id, seconds in tasks:
            with self._celery.connection_for_write() as connection:
                limit = seconds + OVERRUN_SECONDS
                self._celery.send_task(
                    SOLVE_TASK, [task_id], connection=connection, time_limit=limit
                )
            with self._database.writing() as db:
                sent = update(TaskRow).filter_by(id=task_id)
                db.execute(sent.values(sent_at=now(), sends=TaskRow.sends + 1))
