"""Run a worker."""

import os
from pkgutil import resolve_name

from celery import signals

from app.database.migrate import require_current_schema
from app.logs.output import start_logging
from app.processes.ending import end_with_parent
from app.settings import Settings, read_settings

ENTRY_POINT = "worker.start:start"
"""Named and not imported, since imports run from the worker to the app."""


def run_worker() -> None:
    settings = read_settings()
    require_current_schema(settings.database())
    _work(settings)


def run_worker_in_child(settings: Settings) -> None:
    os.setpgid(0, 0)  # A group of its own, so that it and its pool can be ended together.
    end_with_parent()
    _work(settings)


def _work(settings: Settings) -> None:
    start_logging(settings)
    # With a listener here, Celery leaves the loggers alone.
    signals.setup_logging.connect(lambda **_: None, weak=False)
    resolve_name(ENTRY_POINT)(settings)
