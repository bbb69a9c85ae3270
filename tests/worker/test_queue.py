import socket

import pytest

from app.clock import now
from app.runs import sweeper
from app.runs.tables import RunRow
from app.settings import Settings
from tests.app.results import launch
from tests.app.servers import eventually


@pytest.fixture
def settings(tmp_path):
    """The queue's port is ours, and nothing listens on it."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        broker = f"redis://127.0.0.1:{held.getsockname()[1]}"
        yield Settings(data_dir=tmp_path, database_url=None, broker_url=broker)


def test_with_the_queue_down_a_run_waits_and_then_fails_with_the_reason(
    site, manager, small, caplog
):
    assert launch(manager).path == "/runs/1"
    eventually(lambda: "Could not dispatch" in caplog.text)
    site.change(RunRow, 1, created_at=now() - sweeper.PATIENCE)
    site.app.state.dispatcher.wake()
    eventually(lambda: sweeper.NO_QUEUE in manager.get("/runs/1").text)
    assert "Try again" in manager.get("/runs/1").text
