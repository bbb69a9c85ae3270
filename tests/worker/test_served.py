"""The real worker and the real algorithms, behind `rotafront serve`."""

import os
from contextlib import closing

import httpx2
import pytest
from sqlalchemy import select

from app.database.connection import Database
from app.rosters.tables import RosterRow
from app.runs.tables import RunRow, TaskRow, WorkerRow
from app.settings import Settings
from solvers.formats.ward_file import write_ward_file
from solvers.scoring import score
from tests.app.results import launch
from tests.app.servers import FIRST_LINK, READY, eventually, serving
from tests.app.site import PASSWORD, Person, small_ward

FOUR = ["seamo-r", "mosa", "chee", "aco"]


@pytest.fixture
def served(tmp_path):
    with serving(tmp_path, worker_slots=1) as served:
        served.printed(READY)
        yield served


@pytest.fixture
def stored(served, tmp_path):
    with closing(Database(Settings(data_dir=tmp_path / "data").database())) as database:

        def read(column):
            with database.reading() as db:
                return db.scalars(select(column)).all()

        yield read


@pytest.fixture
def manager(served):
    link = served.printed(FIRST_LINK)
    with httpx2.Client(
        base_url=link.split("/join/")[0], follow_redirects=True, timeout=60, trust_env=False
    ) as client:
        manager = Person(client)
        manager.submit(link, name="Mary", email="mary@example.org", password=PASSWORD)
        manager.post("/wards/upload", files={"file": ("ward.json", write_ward_file(small_ward()))})
        yield manager


def test_four_algorithms_take_turns_on_one_slot(manager, stored):
    launch(manager, *FOUR, seconds="6")
    eventually(lambda: "How each algorithm did" in manager.get("/runs/1").text)
    assert stored(TaskRow.status) == ["done"] * 4
    assert stored(RunRow.lanes) == [1]
    rosters = stored(RosterRow)
    assert {roster.found_by.split("+")[0] for roster in rosters} == set(FOUR)
    for roster in rosters:
        scored = score(small_ward(), roster.cells)
        assert (scored.legal, scored.vector) == (True, roster.vector)
    assert "3 rosters to choose from" in manager.get("/runs/1").text


def test_the_default_search_proves_that_a_gap_is_the_wards(manager, stored):
    for nurse in (1, 2):
        manager.tap(1, "leave", nurse=nurse)
    launch(manager, seconds="600")
    eventually(
        lambda: "No roster can have fewer than 1 gap in cover" in manager.get("/runs/1").text
    )
    manager.post("/runs/1/stop")
    eventually(lambda: stored(TaskRow.status) == ["done"])
    assert "1 short of the 1 needed. On leave: Ann and Bea." in "".join(
        manager.get(f"/rosters/{roster.id}").text
        for roster in stored(RosterRow)
        if roster.gaps == 1
    )


def test_ctrl_c_ends_every_process_and_keeps_what_was_found(served, manager, stored):
    launch(manager, "chee", seconds="600")
    eventually(lambda: stored(RosterRow.id))
    worker = int(stored(WorkerRow.name)[0].split(":")[-1])
    assert served.interrupt() == 0
    with pytest.raises(ProcessLookupError):
        os.killpg(worker, 0)
    assert [(t.status, t.outcome.ending) for t in stored(TaskRow)] == [("queued", "stopped")]
    assert "Traceback" not in served.log.read_text()
