"""Each asks one part how it is, and raises if there is no answer."""

from app.database.connection import Database
from app.database.migrate import schema_fault
from app.runs.queue import celery_app
from app.runs.slots import live_slots
from app.settings import Settings


def database_state(database: Database) -> tuple[str, str]:
    """And the workers' state, which they write there."""
    with database.reading() as db:
        if schema_fault(db.connection()):
            return "wrong schema", "unknown"
        slots = live_slots(db)
    return "ok", "ok" if slots else "absent" if slots is None else "starting"


def queue_state(settings: Settings) -> str:
    with celery_app(settings) as celery, celery.connection_for_write() as connection:
        connection.ensure_connection(max_retries=0)
    return "ok"
