"""A thread that repeats a small write to the database while other work goes on."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sqlalchemy.exc import SQLAlchemyError

logger = logging.getLogger(__name__)


@contextmanager
def pulse(beat: Callable[[], None], seconds: float) -> Iterator[None]:
    over = threading.Event()

    def repeat() -> None:
        while not over.is_set():
            try:
                beat()
            except SQLAlchemyError as error:  # The database may come back before the next beat.
                logger.warning("A heartbeat was not written: %s", error)
            over.wait(seconds)

    thread = threading.Thread(target=repeat, name="pulse", daemon=True)
    thread.start()
    try:
        yield
    finally:
        over.set()
        thread.join()
