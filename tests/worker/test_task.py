"""The body of a task, called directly."""

import pytest
from sqlalchemy import select

from app.rosters.tables import RosterRow
from app.runs.tables import TaskRow
from solvers.errors import InputError
from tests.app.results import launch, result
from tests.app.servers import eventually
from worker.task import FAULT, perform


@pytest.fixture
def run_with(site, manager, queue, monkeypatch):
    """Performs a launched task with a given search, and returns its row and its vectors."""
    launch(manager, "chee", seed="7", floor_percent="30")
    queue.give_out()

    def run(search, shutting_down=False):
        monkeypatch.setattr("worker.task.solve", search)
        perform(site.database, 1, cores=1, shutting_down=lambda: shutting_down)
        with site.database.reading() as db:
            return db.get(TaskRow, 1), db.scalars(select(RosterRow.vector)).all()

    return run


def test_a_task_delivered_twice_searches_once_on_the_frozen_input(manager, run_with):
    searches = []

    def search(ward, options, on_progress, should_stop):
        searches.append((ward.nurses[0].name, options.seed, options.request_floor))
        return result("chee", (1, 1))

    manager.submit("/nurses/1", name="Annie")
    run_with(search)
    task, vectors = run_with(search)
    assert searches == [("Ann", 7, 0.3)]
    assert (task.status, vectors) == ("done", [(1, 1)])


@pytest.mark.parametrize(
    ("error", "reason"), [(KeyError("private"), FAULT), (InputError("Too large."), "Too large.")]
)
def test_a_search_that_raises_keeps_what_it_had_found(run_with, error, reason):
    def search(ward, options, on_progress, should_stop):
        on_progress(result("chee", (1, 1), ending="running"))
        raise error

    task, vectors = run_with(search)
    assert (task.status, task.failure, vectors) == ("failed", reason, [(1, 1)])


def test_a_worker_that_is_shutting_down_leaves_the_task_for_another(run_with):
    task, _ = run_with(lambda *_: result("chee", (1, 1)), shutting_down=True)
    assert task.status == "queued"


def test_removing_the_period_stops_the_search(manager, run_with):
    def search(ward, options, on_progress, should_stop):
        manager.post("/periods/1/remove")
        eventually(should_stop)
        return result("chee", (1, 1), ending="stopped")

    assert run_with(search) == (None, [])
