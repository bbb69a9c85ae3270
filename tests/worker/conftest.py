import pytest

from tests.app.conftest import database, manager, settings, site, small  # noqa: F401
from tests.app.servers import postgres_server, postgres_url  # noqa: F401
from tests.worker.stepping import Stepped


@pytest.fixture
def queue(site, small, monkeypatch):  # noqa: F811
    site.app.state.dispatcher.__exit__()
    queue = Stepped(site)
    monkeypatch.setattr("app.clock.datetime", queue.clock)
    return queue
