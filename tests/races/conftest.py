from contextlib import closing, contextmanager

import pytest

from app.core.database import Database
from app.core.migrate import migrate
from app.core.settings import Settings
from benchmarks.load.servers import free_port
from tests.app.mail import MailServer
from tests.app.servers import running
from tests.races.hospital import Hospital


@contextmanager
def _hospital(folder, database_url):
    """With no worker, a search waits until a test answers it, and mail stays in the outbox."""
    url = Settings(data_dir=folder / "data", database_url=database_url).database()
    migrate(url)
    port = free_port()
    settings = {"database_url": database_url or "", "public_url": f"http://127.0.0.1:{port}"}
    with (
        MailServer() as mail,
        running(folder, "web", "--port", port, **settings, **mail.settings) as served,
        closing(Database(url)) as database,
        closing(Hospital(served.printed(r"http://127\.0\.0\.1:\d+"), database)) as hospital,
    ):
        yield hospital


@pytest.fixture(scope="package")
def on_sqlite(tmp_path_factory):
    with _hospital(tmp_path_factory.mktemp("races"), None) as hospital:
        yield hospital


@pytest.fixture(scope="package")
def on_postgresql(tmp_path_factory, postgres_server):
    with _hospital(tmp_path_factory.mktemp("races"), postgres_server.new_database()) as hospital:
        yield hospital


@pytest.fixture(params=["sqlite", "postgresql"])
def hospital(request):
    return request.getfixturevalue(f"on_{request.param}")


@pytest.fixture
def ward(hospital):
    return hospital.new_ward()
