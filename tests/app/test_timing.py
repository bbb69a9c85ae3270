"""The promised time and the sweeper, on a clock that the tests move by hand."""

from datetime import timedelta

import pytest

from app.clock import now
from app.runs import sweeper, timing
from app.runs.tables import TaskRow, WorkerRow
from tests.app.results import launch, report, result
from tests.app.servers import eventually
from tests.app.site import on_both_databases
from worker import records

pytestmark = pytest.mark.usefixtures("small")

FOUR = ("seamo-r", "mosa", "chee", "aco")


class Clock:
    def __init__(self, site):
        self.site, self.start, self.seconds = site, now(), 0

    def now(self):
        return self.start + timedelta(seconds=self.seconds)

    def set(self, seconds, slots=None):
        """Move on, with a sign of life from a worker if it has slots."""
        with self.site.database.writing() as db:
            self.seconds = seconds
            if slots is not None:
                db.merge(WorkerRow(name="worker", slots=slots, heartbeat_at=self.now()))

    def claim(self, task):
        with self.site.database.writing() as db:
            return records.claim(db, task, cores=4).options

    def sweep(self):
        with self.site.database.writing() as db:
            sweeper.sweep(db)


@pytest.fixture
def clock(site, monkeypatch):
    clock = Clock(site)
    for module in ("app.runs.service", "app.runs.sweeper", "app.runs.timing", "worker.records"):
        monkeypatch.setattr(f"{module}.now", clock.now)
    return clock


def task(site, number=1):
    with site.database.reading() as db:
        return db.get_one(TaskRow, number)


@pytest.mark.parametrize(
    ("slots", "starts", "seconds"),
    [
        (1, [0, 3, 6, 9], [3, 3, 3, 3]),
        (2, [0, 0, 6, 6], [6, 6, 6, 6]),
        (3, [0, 0, 0, 6], [6, 6, 6, 6]),
        (8, [0, 0, 0, 0], [12, 12, 12, 12]),
        (1, [0, 4, 5, 10], [3, 2, 4, 2]),  # Late and early finishes do not move the end.
    ],
)
def test_tasks_share_the_promised_time(manager, clock, slots, starts, seconds):
    launch(manager, *FOUR, seconds="12")
    for number, (start, expected) in enumerate(zip(starts, seconds, strict=True), 1):
        clock.set(start, slots)
        assert clock.claim(number).seconds == pytest.approx(expected)


def test_the_page_promises_the_wait_for_another_wards_run(site, manager, clock):
    other = site.add_small_ward()
    clock.set(0, slots=1)
    launch(manager, seconds="30")
    assert clock.claim(1).threads == 4
    clock.set(10, slots=1)
    assert "after about 20 seconds" in manager.get(f"/periods/{other}").text
    assert "about 35 seconds in all" in launch(manager, period=other).text
    assert "Up to 20 seconds left" in manager.get("/runs/1").text


def test_compiling_is_not_counted_in_a_runs_time(manager, clock):
    clock.set(0, slots=0)
    assert "still starting" in launch(manager).text
    clock.set(50, slots=1)
    assert clock.claim(1).seconds == 15


@on_both_databases
def test_a_silent_task_fails_keeps_its_rosters_and_cannot_come_back(site, manager, clock):
    launch(manager)
    report(site, 1, result("auto", (1, 1)), final=False)
    clock.set(timing.SILENCE.total_seconds() + 1)
    clock.sweep()
    report(site, 1, result("auto", (0, 2)))
    text = manager.get("/runs/1").text
    assert sweeper.WORKER_LOST in text
    assert "1 gap in cover" in text


def test_with_no_worker_a_run_fails_with_the_reason(site, manager, clock):
    assert "Waiting for a worker" in launch(manager).text
    eventually(lambda: task(site).sends)
    clock.set(sweeper.PATIENCE.total_seconds() + 1)
    clock.sweep()
    assert sweeper.NO_WORKER in manager.get("/runs/1").text


def test_a_task_that_the_queue_lost_is_sent_again_but_not_for_ever(site, manager, clock):
    clock.set(0, slots=1)
    launch(manager)
    eventually(lambda: task(site).sends)
    site.change(TaskRow, 1, sent_at=clock.now() - timedelta(minutes=1))
    site.app.state.dispatcher.wake()
    eventually(lambda: task(site).sends == 2)
    site.change(TaskRow, 1, sent_at=clock.now() - timedelta(minutes=1), sends=sweeper.MOST_SENDS)
    clock.sweep()
    assert task(site).failure == sweeper.NEVER_TAKEN


def test_a_task_that_only_waits_its_turn_is_not_taken_for_lost(site, manager, clock):
    clock.set(0, slots=1)
    launch(manager, "chee", "aco")
    eventually(lambda: task(site, 2).sends)
    report(site, 1, result("chee", (1, 1)))
    site.change(TaskRow, 2, sent_at=clock.now() - timedelta(minutes=1), sends=sweeper.MOST_SENDS)
    clock.sweep()
    assert task(site, 2).status == "queued"


def test_superseded_rosters_go_after_a_day_unless_chosen(site, manager, clock):
    launch(manager)
    report(site, 1, result("auto", (1, 1), (3, 0)), final=False)
    manager.post("/rosters/2/choose")
    report(site, 1, result("auto", (2, 0)))
    clock.set(sweeper.KEEP_SUPERSEDED.total_seconds() + 1)
    clock.sweep()
    assert [manager.get(f"/rosters/{number}").status for number in (1, 2, 3)] == [404, 200, 200]
