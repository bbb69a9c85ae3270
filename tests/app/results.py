"""Results for the small ward, written by hand and stored as a worker would store them."""

from app.core.clock import now
from app.models.periods import PeriodRow
from app.models.runs import TaskRow
from app.runs import what_ifs
from app.scheduler import lock
from app.wards.periods import problem_of
from solvers.scoring import score
from solvers.search.result import Contribution, Found, Result
from tests.app.site import small_ward
from worker import records

# Keyed by (gaps, requests refused).
LINES = {
    (0, 2): ("EEEE---", "LLL-EEE", "---LLLL"),
    (1, 1): ("EEEE---", "-LL-EEE", "---LLLL"),
    (2, 0): ("-EEE---", "-LL-EEE", "---LLLL"),
    (3, 0): ("--EE---", "-LL-EEE", "---LLLL"),
}


def result(algorithm, *vectors, ending="budget", **proofs):
    ward = small_ward()
    rosters = [
        ward.read_lines(dict(zip(("Ann", "Bea", "Cy"), LINES[v], strict=True))) for v in vectors
    ]
    found = tuple(Found(roster, score(ward, roster), algorithm) for roster in rosters)
    assert tuple(each.score.vector for each in found) == vectors
    part = Contribution(algorithm, 1.5, 10, vectors)
    return Result(found, ending, 1.5, contributions=(part,), **proofs)


def result_for(ward, *rosters):
    """For any ward. Each roster is its nurses' lines of one-letter codes."""
    names = [nurse.name for nurse in ward.nurses]
    cells = [ward.read_lines(dict(zip(names, lines, strict=True))) for lines in rosters]
    return Result(tuple(Found(each, score(ward, each), "auto") for each in cells), "budget", 1)


def report(site, task, outcome, final=True):
    """With no worker there, the task is given a slot out of turn."""
    with site.database.writing() as db:
        lock.take(db)
        row = db.get_one(TaskRow, task)
        row.slot_given_at = row.run.admitted_at = now()
        records.claim(db, task, cores=1)
        records.store(db, task, outcome, final=final)


def launch(manager, *algorithms, period=1, **settings):
    return manager.post(f"/periods/{period}/runs", algorithms=algorithms or "auto", **settings)


def add_an_order(site, period, first_line="EEEE---"):
    """A bank order that has been found, for a roster in which one nurse works. Returns its id."""
    with site.database.writing() as db:
        row = db.get_one(PeriodRow, period)
        what_if = what_ifs.find_order(db, row, problem_of(db, row), per_hour=1000)
        number, problems = what_if.id, {run.tasks[0].id: run.problem for run in what_if.runs}
    for task, ward in problems.items():
        report(site, task, result_for(ward, [first_line, *["-" * 7] * (len(ward.nurses) - 1)]))
    return number
