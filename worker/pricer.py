"""The process that prices waiting leave. It has no slot, and the lowest priority there is."""

import logging
import os
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass

from app.core.database import Database
from app.core.logs import start_logging
from app.core.periodic import PeriodicTask
from app.core.settings import Settings
from app.leave import prices, spells
from app.leave.prices import LONGER_SECONDS, Prices, Step
from app.models.wards import WardRow
from app.ops.processes.shutdown import exit_with_parent
from solvers.errors import InputError
from solvers.search.options import Options
from solvers.search.solve import solve

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.5
BUSY_SECONDS = 0.001
RECHECK_SECONDS = 300
"""Another ward's roster, or the date, can change a price without a word in this ward's log."""
NICENESS = 19


def price_leave(settings: Settings, _report: Callable[[float], None]) -> None:
    """Run until SIGTERM. Each answer is stored as it is found, so nothing is lost by that."""
    signal.signal(signal.SIGHUP, signal.SIG_IGN)  # The parent decides what a hang-up means.
    start_logging(settings)
    exit_with_parent()
    os.nice(NICENESS)
    with (
        closing(Database(settings.database())) as database,
        PeriodicTask("pricer", Pricer(database).step, POLL_SECONDS),
    ):
        signal.pause()


@dataclass
class _Work:
    """One pass over a ward's waiting leave."""

    stamp: object
    began: float
    prices: Prices
    steps: Iterator[Step]
    next_step: Step | None = None


class Pricer:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._work: dict[int, _Work] = {}
        self._stamps: dict[int, object] = {}
        self._looked_at = 0.0

    def step(self) -> float | None:
        """Make the most urgent search of any ward. Returns a short pause if there was one."""
        self._catch_up()
        due = [(w.next_step, w) for w in self._work.values() if w.next_step]
        if not due:
            return None
        step, work = min(due, key=lambda each: each[0].stage)
        # Among wards at the same stage, this one now goes last.
        self._work[work.prices.ward_id] = self._work.pop(work.prices.ward_id)
        self._search(work.prices, step)
        self._advance(work)
        return BUSY_SECONDS

    def _catch_up(self) -> None:
        """Begin afresh on each ward that has changed."""
        with self._database.reading() as db:
            self._stamps = prices.stamps(db)
        self._work = {ward: work for ward, work in self._work.items() if self._is_current(ward)}
        for ward_id in self._stamps.keys() - self._work.keys():
            with self._database.reading() as db:
                if not (waiting := spells.awaiting_approval(db, ward_id)):
                    continue
                own = Prices(db, db.get_one(WardRow, ward_id), waiting)
            self._work[ward_id] = _Work(self._stamps[ward_id], time.monotonic(), own, own.steps())
            self._advance(self._work[ward_id])

    def _is_current(self, ward_id: int) -> bool:
        work = self._work[ward_id]
        is_due = not work.next_step and time.monotonic() - work.began > RECHECK_SECONDS
        return work.stamp == self._stamps.get(ward_id) and not is_due

    def _advance(self, work: _Work) -> None:
        work.next_step = next(work.steps, None)
        if work.next_step is None:
            with self._database.writing() as db:
                work.prices.delete_unused(db)

    def _search(self, own: Prices, step: Step) -> None:
        """Search one problem, and store what is then known.

        Processor time is what counts, since a busy machine leaves this process little of it.
        """
        known, spent = own.known(step.problem), own.seconds_spent(step.problem)
        options = Options(
            algorithm="colgen", goal="best", seconds=step.seconds, seed=int(9 * spent)
        )
        stop = self._has_news if step.seconds == LONGER_SECONDS else None
        began, seconds = time.process_time(), LONGER_SECONDS
        try:
            result = solve(step.problem.ward, options, should_stop=stop)
        except Exception as error:  # It is not tried again, or it would hold up every other price.
            if not isinstance(error, InputError):
                logger.exception("Leave could not be priced", extra={"ward": own.ward_id})
        else:
            known = known.tightened(result)
            if result.ending in ("budget", "stopped"):
                seconds = time.process_time() - began
        with self._database.writing() as db:
            own.learnt(db, step.problem, known, seconds)

    def _has_news(self) -> bool:
        if time.monotonic() - self._looked_at < POLL_SECONDS:
            return False
        self._looked_at = time.monotonic()
        with self._database.reading() as db:
            return prices.stamps(db) != self._stamps
