import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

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

SLOW_FOLDERS = ("browser", "faults", "deployment", "worker")


def pytest_xdist_auto_num_workers():
    """One more than the cores, as many tests wait on other processes."""
    return min(os.cpu_count() or 1, 4) + 1


def pytest_collection_finish():
    gc.freeze()  # Else the collector walks every imported module, again and again.


def pytest_collection_modifyitems(items):
    """The long files first, so that no process is left with one while the others stand idle."""
    items.sort(key=lambda item: item.path.parent.name not in SLOW_FOLDERS)


@pytest.fixture(scope="session")
def shared_data():
    """The folder of public rostering data, which sits beside the checkout and not in it."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip(f"the public rostering data is not in {folder}")
    return folder
