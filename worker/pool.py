"""Forks a process for each slot, and replaces any that dies.

Celery's own pool will not do. With the SQLite queue its children share a lock, and one that is
killed while it holds the lock stops all the others for good. These share nothing.
"""

import logging
import multiprocessing
import signal
import time
from collections.abc import Callable
from multiprocessing.process import BaseProcess
from typing import Self

logger = logging.getLogger(__name__)

WATCH_SECONDS = 0.25


class Pool:
    def __init__(self, work: Callable[[], None], size: int) -> None:
        self._work, self._size = work, size
        self._children: list[BaseProcess] = []
        self._signalled = False

    def __enter__(self) -> Self:
        for ending in (signal.SIGINT, signal.SIGTERM):
            signal.signal(ending, self._note_signal)
        self._fill()
        return self

    def __exit__(self, *_: object) -> None:
        # More than once, as a child that has only just been forked may miss it.
        while alive := [child for child in self._children if child.is_alive()]:
            for child in alive:
                child.terminate()
            alive[0].join(WATCH_SECONDS)

    def keep_full_until_signalled(self) -> None:
        while not self._signalled:
            self._fill()
            time.sleep(WATCH_SECONDS)

    def _fill(self) -> None:
        for dead in [child for child in self._children if not child.is_alive()]:
            logger.error("A slot's process died", extra={"exit_status": dead.exitcode})
            self._children.remove(dead)
        while len(self._children) < self._size:
            child = multiprocessing.get_context("fork").Process(target=self._work)
            child.start()
            self._children.append(child)

    def _note_signal(self, *_: object) -> None:
        self._signalled = True
