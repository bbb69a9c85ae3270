"""Start everything on one machine: migrate, then run the web app beside a worker."""

from app.database.migrate import migrate
from app.logs.output import start_logging
from app.processes.keeper import WorkerKeeper
from app.processes.web import answer_requests, listen
from app.settings import read_settings


def serve(host: str, port: int) -> None:
    settings = read_settings()
    start_logging(settings)
    with listen(host, port) as listener:
        migrate(settings.database())
        with WorkerKeeper(settings):
            answer_requests(settings, listener)
