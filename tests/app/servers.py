"""Real servers that belong to the tests alone: PostgreSQL, Redis and Rotafront itself."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import contextmanager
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
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@pytest.fixture(scope="session")
def postgres_server():
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=0
    )
    if not found:
        pytest.skip("PostgreSQL is not installed")
    programs, port = Path(found).resolve().parent, free_port()
    owner = "postgres" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root.
    with tempfile.TemporaryDirectory() as folder:
        if owner:
            shutil.chown(folder, owner)

        def run(program, *arguments):
            command = [programs / program, "--pgdata", f"{folder}/data", *arguments]
            subprocess.run(command, user=owner, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        run("initdb", "--auth=trust", "--username=test", "--encoding=UTF8", "--no-sync")
        options = f"-h 127.0.0.1 -p {port} -k {folder} -F"
        run("pg_ctl", "--options", options, "--log", f"{folder}/log", "start")
        yield f"postgresql://test@127.0.0.1:{port}"
        run("pg_ctl", "--mode=immediate", "stop")


@pytest.fixture
def postgres_url(postgres_server):
    name = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(f"{postgres_server}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    return f"{postgres_server}/{name}"


@pytest.fixture
def redis_url(tmp_path):
    if not shutil.which("redis-server"):
        pytest.skip("Redis is not installed")
    port, log = free_port(), tmp_path / "redis.log"
    log.touch()
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with subprocess.Popen([*command, "--logfile", log], cwd=tmp_path) as server:
        try:
            eventually(lambda: "Ready to accept" in log.read_text())
            yield f"redis://127.0.0.1:{port}/0"
        finally:
            server.terminate()


class Served:
    """A running `rotafront serve`."""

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


@contextmanager
def serving(folder, **settings):
    environment = {k: v for k, v in os.environ.items() if not k.startswith("ROTAFRONT_")}
    for name, value in {"data_dir": folder / "data", **settings}.items():
        environment[f"ROTAFRONT_{name.upper()}"] = str(value)
    environment["PYTHONPATH"] = str(PROJECT)
    log = folder / "serve.log"
    with log.open("w") as output:
        command = [sys.executable, "-m", "app", "serve", "--port", "0"]
        process = subprocess.Popen(
            command,
            env=environment,
            cwd=folder,
            stdout=output,
            stderr=output,
            # A shell starts background jobs with Ctrl-C ignored, and children inherit that.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
    try:
        yield Served(process, log)
    finally:
        process.terminate()
        process.wait(30)
        print(log.read_text())
