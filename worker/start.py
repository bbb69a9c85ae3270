"""A worker's main process: it keeps the others running, says how many are ready, and sends mail."""

import logging
import signal
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from threading import Event

from app.core.database import Database
from app.core.periodic import PeriodicTask
from app.core.settings import Settings
from app.leave import prices
from app.scheduler.queue import create_queue_file
from worker import chores, mailer, pricer
from worker.heartbeat import Heartbeat
from worker.pool import Pool
from worker.slot import take_tasks

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.25
SPARE_SLOTS = 1
"""Beyond those of the settings, so that a repair never waits for a search."""


def start(settings: Settings) -> None:
    """Run until Ctrl-C or SIGTERM, and then until each slot has handed its task back."""
    signals: list[int] = []
    for ending in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ending, lambda number, _: signals.append(number))
    create_queue_file(settings)
    with (
        Heartbeat(settings.database()) as heartbeat,
        Pool(partial(take_tasks, settings), settings.worker_slots + SPARE_SLOTS) as pool,
        Pool(partial(pricer.price_leave, settings), 1) as pricers,
        _background_tasks(settings) as leave_is_waiting,
    ):
        offered = 0
        while not signals:
            # Whether or not the queue is there, so that if it is not, runs fail with that reason.
            if (ready := pool.replenish()) != offered:
                offered, slots = ready, min(ready, settings.worker_slots)
                heartbeat.offer(slots, spare=ready - slots)
                if ready == settings.worker_slots + SPARE_SLOTS:
                    logger.info("The solvers are ready")
            if ready and leave_is_waiting.is_set():  # Else it would compile, or only use memory.
                pricers.replenish()
            heartbeat.report(pool.progress())
            time.sleep(POLL_SECONDS)


@contextmanager
def _background_tasks(settings: Settings) -> Iterator[Event]:
    """Start the threads, and give an event that is set once any leave waits for approval."""
    leave_is_waiting = Event()

    def look_for_leave() -> None:
        if not leave_is_waiting.is_set():
            with database.reading() as db:
                if prices.stamps(db):
                    leave_is_waiting.set()

    with closing(Database(settings.database())) as database, ExitStack() as tasks:
        tasks.enter_context(PeriodicTask("look for leave", look_for_leave, pricer.POLL_SECONDS))
        do_chores = partial(chores.do_chores, database)
        tasks.enter_context(PeriodicTask("chores", do_chores, chores.POLL_SECONDS))
        if settings.smtp_url:
            send_next = partial(mailer.send_next, database, settings)
            tasks.enter_context(PeriodicTask("mailer", send_next, mailer.POLL_SECONDS))
        yield leave_is_waiting
