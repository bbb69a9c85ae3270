import re
import socket
import subprocess
import sys

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from app.processes.serve import serve
from app.settings import Settings, read_settings
from app.tables import metadata
from solvers.errors import InputError
from tests.app.servers import PROJECT
from tests.app.site import on_both_databases


@on_both_databases
def test_the_migrations_match_the_tables(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_the_web_process_never_imports_numba():
    script = "import sys, app.processes.serve; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=PROJECT).returncode == 0


def test_a_bad_setting_is_named_but_its_value_is_not(monkeypatch):
    monkeypatch.setenv("ROTAFRONT_DATABASE_URL", "mysql://user:secret@localhost/db")
    with pytest.raises(InputError, match="ROTAFRONT_DATABASE_URL") as error:
        read_settings()
    assert "secret" not in str(error.value)


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(InputError, match=f"port {port}"):
            serve("127.0.0.1", port)


def test_every_setting_is_documented():
    table = re.findall(r"^\| `ROTAFRONT_(\w+)`", (PROJECT / "docs/operation.md").read_text(), re.M)
    assert sorted(table) == sorted(name.upper() for name in Settings.model_fields)
