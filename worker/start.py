"""Compiles the solvers, then takes tasks from the queue until told to stop."""

import ctypes
import logging
import multiprocessing
import os
import signal
import sys
from contextlib import closing
from functools import cache

from celery import signals
from celery.exceptions import WorkerShutdown
from celery.worker import state
from kombu.transport.sqlalchemy import Transport as SqlTransport

from app.database.connection import Database
from app.runs.queue import SOLVE_TASK, celery_app
from app.settings import Settings
from solvers.search.catalogue import ALGORITHMS
from solvers.search.warm_up import warm_up
from worker.presence import Presence
from worker.task import perform

logger = logging.getLogger(__name__)

SQL_POLL_SECONDS = 0.2
NICENESS = 10
"""Pages come first on a shared machine. Any lower, and busy pages would starve a timed search."""


def start(settings: Settings) -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with Presence(settings.database()) as presence:
        _load_kernels()
        # Before the queue is reached, so that if it is down, runs fail with that reason.
        presence.offer(settings.worker_slots)
        _take_tasks(settings)


def _load_kernels() -> None:
    """Before the pool is forked, so that every slot has the kernels and no run pays for them."""
    announce_once = cache(logger.info)
    # "auto" is made of the others.
    for algorithm in (name for name in ALGORITHMS if name != "auto"):
        try:
            warm_up(algorithm, announce_once, load=True)
        except Exception:  # The other algorithms can still serve.
            logger.exception("An algorithm could not be prepared", extra={"algorithm": algorithm})


def _take_tasks(settings: Settings) -> None:
    app = celery_app(settings)
    shutting_down = multiprocessing.RawValue(ctypes.c_bool)  # Shared with the pool.
    # Not a transport option, as this transport hands its options on to SQLAlchemy.
    SqlTransport.polling_interval = SQL_POLL_SECONDS

    def solve_task(task_id: int) -> None:
        with closing(Database(settings.database())) as database:
            perform(database, task_id, settings.solver_threads, lambda: shutting_down.value)

    def on_new_slot(**_: object) -> None:
        os.nice(NICENESS)

    def on_ready(**_: object) -> None:
        logger.info("The solvers are ready")

    def on_shutdown(**_: object) -> None:
        shutting_down.value = True
        if not state.active_requests:
            raise WorkerShutdown(0)  # Left to itself, the SQL transport takes seconds to notice.

    app.task(solve_task, name=SOLVE_TASK)
    signals.worker_process_init.connect(on_new_slot)
    signals.worker_ready.connect(on_ready)
    signals.worker_shutting_down.connect(on_shutdown)
    app.Worker(
        concurrency=settings.worker_slots,
        loglevel="WARNING",
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    ).start()
