"""One task from start to end: claim it, search, and store what is found along the way."""

import logging
import threading
from collections.abc import Callable

from sqlalchemy.exc import OperationalError

from app.database.connection import Database
from app.runs.tables import RunRow
from solvers.errors import InputError
from solvers.search.result import Result
from solvers.search.solve import solve
from worker import records
from worker.pulse import pulse

logger = logging.getLogger(__name__)

BEAT_SECONDS = 0.5
FAULT = "It met a fault in the software. The worker's log has the details."


def perform(
    database: Database, task_id: int, cores: int, shutting_down: Callable[[], bool]
) -> None:
    if shutting_down():
        return  # It stays queued, and is sent again for another worker.
    with database.writing() as db:
        claim = records.claim(db, task_id, cores)
    if claim is None:
        return
    unwanted = threading.Event()

    def beat() -> None:
        with database.writing() as db:
            if not records.beat(db, task_id):
                unwanted.set()

    def store_progress(result: Result) -> None:
        try:
            with database.writing() as db:
                records.store(db, task_id, result, final=False)
        except OperationalError as error:  # No reason to give up the search.
            logger.warning("Task %d could not store its progress: %s", task_id, error)

    try:
        with pulse(beat, BEAT_SECONDS):
            with database.reading() as db:
                problem = db.get_one(RunRow, claim.run_id).problem
            result = solve(
                problem, claim.options, store_progress, lambda: unwanted.is_set() or shutting_down()
            )
            with database.writing() as db:
                records.store(db, task_id, result, final=True)
    except InputError as error:
        _fail(database, task_id, str(error))
    except Exception:
        logger.exception("Task %d failed", task_id)
        _fail(database, task_id, FAULT)


def _fail(database: Database, task_id: int, reason: str) -> None:
    with database.writing() as db:
        records.fail(db, task_id, reason)
