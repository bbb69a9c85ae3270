import gc
import os

import pytest
from hypothesis import HealthCheck, settings
from xdist.scheduler import LoadFileScheduling

from benchmarks import DATA_VARIABLE, data_folder
from tests.app.servers import postgres_server, postgres_url  # noqa: F401

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
gc.set_threshold(50_000)  # At the default of 700, collecting is a good part of a short test.

SLOW = (
    *("tests/browser", "tests/races", "tests/faults", "tests/deployment", "tests/worker"),
    *(f"tests/solvers/{name}" for name in ("search", "colgen", "pool", "kernels")),
    *(f"tests/solvers/{name}" for name in ("seamo", "mosa", "chee", "aco")),
    *(f"tests/solvers/advice/test_{name}.py" for name in ("scenarios", "repair", "check")),
    "tests/solvers/advice/test_reductions.py",
    *("tests/app/leave/test_prices.py", "tests/app/runs/test_what_ifs.py"),
    *("tests/app/ops", "tests/app/privacy/test_privacy.py", "tests/app/scheduler/test_queue.py"),
    *("tests/app/imports/test_imports.py", "tests/app/runs/test_choosing.py", "tests/benchmarks"),
    *(f"tests/app/web/test_{name}.py" for name in ("every_route", "untouched_forms")),
    *(
        f"tests/app/rosters/test_{name}.py"
        for name in ("marks", "absence", "versions", "two_wards")
    ),
    *("tests/app/wards/test_balances.py", "tests/app/wards/test_every_field.py", "tests/releases"),
    *("tests/solvers/formats/test_exports.py", "tests/app/accounts/test_sso.py"),
    "tests/app/accounts/test_passwords.py::test_the_command_line",
)
"""How the ids of the slow tests begin. They run first, in this order."""


def _place_among_slow(test_id):
    return next((i for i, slow in enumerate(SLOW) if test_id.startswith(slow)), len(SLOW))


def _batch(test_id):
    """Name the tests that run in one process with this one, so as to share their servers."""
    if test_id.startswith("tests/browser/"):
        return "browser"
    if test_id.startswith("tests/races/"):
        return "races on PostgreSQL" if "postgresql" in test_id else "races on SQLite"
    return test_id.partition("::")[0]


class _Batches(LoadFileScheduling):
    def _split_scope(self, nodeid):
        return _batch(nodeid)


def pytest_xdist_make_scheduler(config, log):
    return _Batches(config, log)


def pytest_xdist_auto_num_workers(config):
    """One for each core, and one more for the slow tests, which often wait on other processes."""
    return min(os.cpu_count() or 1, 4) + (config.option.markexpr != "not slow")


def pytest_ignore_collect(collection_path, config):
    """Spare a fast run the import of the slow tests."""
    slow = (config.rootpath / path for path in SLOW)
    return (config.option.markexpr == "not slow" and collection_path in slow) or None


def pytest_collection_finish():
    gc.freeze()  # Else the collector walks every imported module, again and again.


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark the slow tests, and start the long ones first so that none holds up the end."""
    for item in items:
        on_postgresql = "postgres_server" in item.fixturenames or "postgresql" in item.name
        if on_postgresql or _place_among_slow(item.nodeid) < len(SLOW):
            item.add_marker(pytest.mark.slow)
    items.sort(key=lambda item: (_place_among_slow(item.nodeid), _batch(item.nodeid)))


@pytest.fixture(scope="session")
def shared_data():
    """The folder of public rostering data, which is not in the repository."""
    if not (folder := data_folder()).is_dir():
        pytest.skip(f"the public rostering data is not in {folder}; set {DATA_VARIABLE}")
    return folder
