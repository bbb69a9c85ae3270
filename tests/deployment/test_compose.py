"""The commands, variables and health checks of docker-compose.yml, run as plain processes."""

import json
import re
import signal
import socket
import subprocess
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest
from psycopg import sql

from app.web.context import SESSION_COOKIE
from benchmarks.load.servers import Redis
from tests.app.results import launch
from tests.app.servers import FIRST_LINK, PROJECT, READY, await_page, eventually, running, started
from tests.deployment import compose_file
from tests.deployment.main_job import (
    MANAGER,
    NURSES,
    WARD,
    client_of,
    manager_with_a_ward,
    search_choose_and_export,
)

DATABASE_PASSWORD = "mandrake@/:#%41 gloaming"


class Installation:
    def __init__(self, folder, postgres, redis, port):
        self.folder, self.postgres = folder, postgres
        self.site = f"http://127.0.0.1:{port}"
        self.ports = {"5432": urlsplit(postgres.url).port, "6379": urlsplit(redis.url).port}
        self.ports["8000"] = port
        hosts = {"@postgres:": "@127.0.0.1:", "//redis:": "//127.0.0.1:", "0.0.0.0": "127.0.0.1"}
        variables = compose_file.example_variables() | {
            "ROTAFRONT_DATABASE_PASSWORD": DATABASE_PASSWORD,
            "ROTAFRONT_PUBLIC_URL": self.site,
            "ROTAFRONT_WORKER_SLOTS": "1",
        }
        self.services = compose_file.services(variables, self.ports | hosts)
        self._create_database(**self.services["postgres"]["environment"])

    def _create_database(self, **given):
        """As the image does: a database whose owner must give their password."""
        user, name = given["POSTGRES_USER"], given["POSTGRES_DB"]
        with psycopg.connect(f"{self.postgres.url}/postgres", autocommit=True) as server:
            password = sql.quote(given["POSTGRES_PASSWORD"])
            server.execute(f"CREATE USER {user} PASSWORD {password}")
            server.execute(f"CREATE DATABASE {name} OWNER {user}")
            rules = Path(server.execute("SHOW hba_file").fetchone()[0])
            rules.write_text(f"host all {user} all scram-sha-256\n{rules.read_text()}")
            server.execute("SELECT pg_reload_conf()")
        self._database_url = f"{self.postgres.url}/{name}"

    def execute(self, statement):
        with psycopg.connect(self._database_url, autocommit=True) as connection:
            cursor = connection.execute(statement)
            return cursor.description and cursor.fetchall()

    def run(self, name, command=None):
        service = self.services[name]
        settings = compose_file.settings_of(service)
        return running(self.folder, *(command or service["command"]), **settings)

    def is_healthy(self, name):
        form, program, *arguments = self.services[name]["healthcheck"]["test"]
        assert form == "CMD"
        if program == "rotafront":
            with self.run(name, arguments) as check:
                return check.process.wait(60) == 0
        # Without a port it would ask whatever server this machine runs.
        assert set(arguments) & set(map(str, self.ports.values()))
        return subprocess.run([program, *arguments]).returncode == 0


@pytest.fixture
def installation(tmp_path, postgres_server):
    with started(Redis) as redis, socket.socket() as held:
        # Held without listening, the port can be shared by the web app but is given to no other.
        held.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        held.bind(("127.0.0.1", 0))
        yield Installation(tmp_path, postgres_server, redis, held.getsockname()[1])


def test_the_main_job_with_two_workers_and_a_log_that_names_nobody(installation):
    assert installation.is_healthy("postgres")
    assert installation.is_healthy("redis")
    with installation.run("migrate") as migration:
        assert migration.process.wait(60) == 0
    assert not installation.is_healthy("web")

    with ExitStack() as stack:
        web = stack.enter_context(installation.run("web"))
        replicas = int(installation.services["worker"]["deploy"]["replicas"])
        workers = [stack.enter_context(installation.run("worker")) for _ in range(replicas)]
        link = web.printed(FIRST_LINK)
        manager = stack.enter_context(manager_with_a_ward(link))
        for worker in workers:
            worker.printed(READY)
        eventually(lambda: installation.execute("SELECT slots FROM workers") == [(1,), (1,)])
        assert installation.is_healthy("web")
        assert installation.is_healthy("worker")
        with client_of(installation.site) as monitor:
            assert monitor.get("/ready").json()["status"] == "ready"

        search_choose_and_export(manager, "chee", "mosa")
        assert installation.execute("SELECT lanes FROM runs") == [(2,)]
        request_id = induce_errors_that_quote_names(installation, manager)

        web.process.terminate()
        workers[0].process.terminate()
        workers[1].signal_all(signal.SIGHUP)  # As when its terminal is closed.
        assert [each.process.wait(30) for each in (web, *workers)] == [0, 0, 0]
        assert installation.execute("SELECT name FROM workers") == []
        secrets = [link.split("/")[-1], manager.client.cookies[SESSION_COOKIE], DATABASE_PASSWORD]

    at, first_link, *web_lines = web.log.read_text().splitlines()
    assert (at.split()[-1], first_link.split()[-1]) == (installation.site, link)
    worker_lines = [line for each in workers for line in each.log.read_text().splitlines()]
    private = re.findall(r"[\w-]{6,}", " ".join([WARD, *NURSES, *MANAGER.values(), *secrets]))
    log = "\n".join(web_lines + worker_lines).lower()
    assert [word for word in private if word.lower() in log] == []

    web_events, worker_events = [list(map(json.loads, each)) for each in (web_lines, worker_lines)]
    requests = {(e["method"], e["route"], e["status"]) for e in web_events if "route" in e}
    assert ("POST", "/join/{token}", 303) in requests
    assert ("GET", "/rosters/{roster_id}/roster.pdf", 200) in requests
    (failure,) = (e for e in web_events if e.get("request_id") == request_id)
    assert "ValidationError" in failure["error"]
    assert any(line.startswith("app.web.routes.runs:") for line in failure["stack"])
    assert any("CheckViolation (23514 refuse)" in e.get("error", "") for e in worker_events)
    assert not (installation.folder / "data").exists()  # The containers are read-only.


def induce_errors_that_quote_names(installation, manager):
    """From PostgreSQL in a worker, then from pydantic in a request, whose id is returned."""
    installation.execute(f"ALTER TABLE rosters ADD note text DEFAULT '{NURSES[0]}'")
    installation.execute("ALTER TABLE rosters ADD CONSTRAINT refuse CHECK (false) NOT VALID")
    run = launch(manager, "chee", seconds="2").path
    await_page(manager, run, "Try again")
    installation.execute(f"UPDATE runs SET problem = '{json.dumps([NURSES[1]])}'")
    page = manager.get(f"{run}?nurse={NURSES[2]}")
    assert page.status == 500
    return page.response.headers["x-request-id"]


def test_nothing_starts_without_a_password_of_the_operators_own():
    with pytest.raises(compose_file.MissingVariableError, match="ROTAFRONT_DATABASE_PASSWORD"):
        compose_file.services(compose_file.example_variables())


def test_only_the_web_app_is_reachable_and_it_waits_for_the_migration():
    services = compose_file.services({"ROTAFRONT_DATABASE_PASSWORD": "any"})
    ports = {name: service["ports"] for name, service in services.items() if "ports" in service}
    assert ports == {"web": ["127.0.0.1:8000:8000"], "mail": ["127.0.0.1:8025:8025"]}
    assert services["mail"]["profiles"] == ["mail"]
    assert set(services["mail"]["networks"]) <= set(services["worker"]["networks"])
    for name in ("web", "worker"):
        waits_for = services[name]["depends_on"]["migrate"]
        assert waits_for == {"condition": "service_completed_successfully"}


def test_the_image_runs_the_command_as_an_ordinary_user():
    last_stage = (PROJECT / "Dockerfile").read_text().split("\nFROM ")[-1]
    instructions = dict(re.findall(r"^([A-Z]+) (.*)", last_stage, re.M))
    assert json.loads(instructions["ENTRYPOINT"]) == ["rotafront"]
    assert int(instructions["USER"]) > 0
