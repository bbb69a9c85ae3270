"""Start everything on one machine: migrate, then run the web app beside a worker."""

import contextlib
import gc
import os
import signal
import socket
import subprocess
import sys
from collections.abc import Iterator

import uvicorn
from sqlalchemy.exc import OperationalError

from app.accounts.links import invite_first_manager
from app.database.connection import Database
from app.database.migrate import migrate
from app.main import create_app
from app.settings import Settings, read_settings
from solvers.errors import InputError

GRACE_SECONDS = 15


def serve(host: str, port: int) -> None:
    """Serve until Ctrl-C. Port 0 takes any free port."""
    settings = read_settings()
    with _listen(host, port) as listener:
        first_link = _prepare_database(settings)
        site = (settings.public_url or _address(listener)).rstrip("/")
        # Invitations travel in the path, so requests are not logged.
        config = uvicorn.Config(
            create_app(settings),
            log_level="warning",
            access_log=False,
            timeout_graceful_shutdown=GRACE_SECONDS,
        )
        gc.freeze()  # Else the collector walks every imported module in the middle of a request.
        for ending in (signal.SIGTERM, signal.SIGHUP):
            signal.signal(ending, signal.default_int_handler)
        with contextlib.suppress(KeyboardInterrupt), _worker():
            print(f"Rotafront is at {site} (Ctrl-C stops it)", flush=True)
            if first_link:
                print(f"Create the first manager at {site}{first_link}", flush=True)
            uvicorn.Server(config).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        raise InputError(f"Cannot listen on {host}, port {port}: {error.strerror}") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _prepare_database(settings: Settings) -> str | None:
    """Migrate, and return the first manager's link if there is no account yet."""
    try:
        migrate(settings.database())
    except (OperationalError, OSError) as error:
        raise InputError(f"Cannot open the database: {getattr(error, 'orig', error)}") from None
    with contextlib.closing(Database(settings.database())) as database, database.writing() as db:
        return invite_first_manager(db, settings.link_days)


@contextlib.contextmanager
def _worker() -> Iterator[None]:
    # In a process group of its own, so that it and its pool can be ended together.
    worker = subprocess.Popen([sys.executable, "-P", "-m", "worker"], start_new_session=True)
    try:
        yield
    finally:
        # A second Ctrl-C cuts the wait short.
        with contextlib.suppress(subprocess.TimeoutExpired, KeyboardInterrupt):
            worker.terminate()
            worker.wait(GRACE_SECONDS)
        with contextlib.suppress(ProcessLookupError):
            os.killpg(worker.pid, signal.SIGKILL)
        worker.wait()
