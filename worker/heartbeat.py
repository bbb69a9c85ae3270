"""Tells the web app that this worker is alive, how far it has compiled, and its slots."""

import os
import socket
from contextlib import suppress
from typing import Self

from sqlalchemy import delete
from sqlalchemy.exc import DBAPIError

from app.core.clock import now
from app.core.database import Database
from app.core.periodic import PeriodicTask
from app.models.runs import WorkerRow

BEAT_SECONDS = 3


class Heartbeat:
    """Keeps this worker's row fresh for the length of a `with` block, and then deletes it."""

    def __init__(self, url: str) -> None:
        self._database = Database(url)
        self._name = f"{socket.gethostname()}:{os.getpid()}"
        self._slots, self._spare, self._compiled = 0, 0, 0.0
        self._beats = PeriodicTask("worker heartbeat", self._beat, BEAT_SECONDS)

    def __enter__(self) -> Self:
        self._beats.__enter__()
        return self

    def __exit__(self, *_: object) -> None:
        self._beats.__exit__()
        with suppress(DBAPIError), self._database.writing() as db:  # Silence will say the same.
            db.execute(delete(WorkerRow).filter_by(name=self._name))
        self._database.close()

    def offer(self, slots: int, spare: int) -> None:
        self._slots, self._spare = slots, spare
        self._beats.wake()

    def report(self, compiled: float) -> None:
        """Pass on the share of the engine that is compiled."""
        if compiled != self._compiled:
            self._compiled = compiled
            self._beats.wake()

    def _beat(self) -> None:
        state = {"slots": self._slots, "spare_slots": self._spare, "compiled": self._compiled}
        with self._database.writing() as db:
            db.merge(WorkerRow(name=self._name, heartbeat_at=now(), **state))
