"""Real servers that belong to the tests alone: PostgreSQL, Redis and Rotafront itself."""

import os
import re
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import pytest

PROJECT = Path(__file__).parents[2]
FIRST_LINK = r"http://\S+/join/\S+"
READY = "The solvers are ready"


def eventually(probe, seconds=60):
    """The first true value of `probe`. The limit only stops a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := probe()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return value


def free_port():
    """Below those that Linux hands out, so that no other test's connection takes it meanwhile."""
    while True:
        port = 10_000 + secrets.randbelow(20_000)
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port


class Postgres:
    """A server that can be stopped, and started again on the same port with the same data."""

    def __init__(self, folder):
        found = shutil.which("initdb") or max(
            Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=0
        )
        if not found:
            pytest.skip("PostgreSQL is not installed")
        self._programs, self._folder, self._port = Path(found).resolve().parent, folder, free_port()
        self._owner = "postgres" if os.geteuid() == 0 else None  # It refuses to run as root.
        if self._owner:
            shutil.chown(folder, self._owner)
        self._run("initdb", "--auth=trust", "--username=test", "--encoding=UTF8", "--no-sync")
        self.url = f"postgresql://test@127.0.0.1:{self._port}"
        self.is_up = False

    def start(self):
        options = f"-h 127.0.0.1 -p {self._port} -k {self._folder} -F"
        self._run("pg_ctl", "--options", options, "--log", f"{self._folder}/log", "start")
        self.is_up = True

    def stop(self):
        """As in a crash: it drops every connection, and recovers from its log when started."""
        if self.is_up:
            self._run("pg_ctl", "--mode=immediate", "stop")
            self.is_up = False

    def new_database(self):
        name = f"test_{uuid.uuid4().hex}"
        with psycopg.connect(f"{self.url}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{self.url}/{name}"

    def _run(self, program, *arguments):
        command = [self._programs / program, "--pgdata", f"{self._folder}/data", *arguments]
        subprocess.run(
            command, user=self._owner, cwd=self._folder, check=True, stdout=subprocess.DEVNULL
        )


class Redis:
    """A server that keeps nothing on disk, so that a restart empties it."""

    def __init__(self, folder):
        if not shutil.which("redis-server"):
            pytest.skip("Redis is not installed")
        self._folder, self._port, self._process = folder, free_port(), None
        self.url = f"redis://127.0.0.1:{self._port}/0"

    @property
    def is_up(self):
        return self._process is not None and self._process.poll() is None

    def start(self):
        log = Path(self._folder, "redis.log")
        log.write_text("")
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self._port), "--save", ""]
        self._process = subprocess.Popen([*command, "--logfile", log], cwd=self._folder)
        eventually(lambda: "Ready to accept" in log.read_text())

    def stop(self):
        if self.is_up:
            self._process.kill()
            self._process.wait()


@contextmanager
def started(kind):
    """A `Postgres` or a `Redis` for the caller alone, who may stop and start it."""
    with tempfile.TemporaryDirectory() as folder:
        server = kind(folder)
        try:
            server.start()
            yield server
        finally:
            server.stop()


@pytest.fixture(scope="session")
def postgres_server():
    """Shared between tests, so never to be stopped by one."""
    with started(Postgres) as server:
        yield server


@pytest.fixture
def postgres_url(postgres_server):
    return postgres_server.new_database()


@pytest.fixture
def redis_url():
    with started(Redis) as server:
        yield server.url


class Served:
    """A running `rotafront` command."""

    def __init__(self, process, log):
        self.process, self.log = process, log

    def printed(self, pattern):
        def search():
            assert self.process.poll() is None, self.log.read_text()
            return re.search(pattern, self.log.read_text())

        return eventually(search, seconds=400)[0]  # The first start compiles the solvers.

    def interrupt(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(30)

    def signal_all(self, number):
        """To the process and its children, such as a worker's pool."""
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, number)

    def kill(self):
        self.signal_all(signal.SIGKILL)
        self.process.wait()


@contextmanager
def running(folder, *arguments, program=None, own_session=True, **settings):
    """Runs `rotafront ARGUMENTS`, with the data in `folder` and only these settings.

    It is this checkout's, unless `program` gives the words that start another.
    Linux shares the processor between sessions first, so in one of its own a search's low
    priority does not leave it waiting on other tests.
    """
    environment = {k: v for k, v in os.environ.items() if not k.startswith("ROTAFRONT_")}
    for name, value in {"data_dir": folder / "data", **settings}.items():
        environment[f"ROTAFRONT_{name.upper()}"] = str(value)
    if program is None:
        program, environment["PYTHONPATH"] = [sys.executable, "-m", "app"], str(PROJECT)
    log = folder / f"{arguments[0]}-{uuid.uuid4().hex[:8]}.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            [*program, *map(str, arguments)],
            env=environment,
            cwd=folder,
            stdout=output,
            stderr=output,
            start_new_session=own_session,
            process_group=None if own_session else 0,
            # A shell starts background jobs with Ctrl-C ignored, and children inherit that.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
    served = Served(process, log)
    try:
        yield served
    finally:
        try:
            process.terminate()
            process.wait(30)
        finally:
            if process.poll() is None:
                served.kill()
            print(log.read_text())


def serving(folder, **settings):
    return running(folder, "serve", "--port", "0", **settings)
