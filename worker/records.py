"""What a task writes to its row. Each write holds only while the row still says "running"."""

from dataclasses import dataclass

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from app.clock import now
from app.rosters.tables import RosterRow
from app.runs.tables import Outcome, RunRow, TaskRow
from app.runs.timing import free_slots, next_turn_seconds
from solvers.advice.totals import left_out
from solvers.front.dominance import spread_out
from solvers.search.options import Options
from solvers.search.result import Found, Result

SHOWN_WHILE_RUNNING = 12
"""A front changes every second, so only its most varied rosters are stored before the end."""


@dataclass(frozen=True)
class Claim:
    run_id: int
    options: Options


def claim(db: Session, task_id: int, cores: int) -> Claim | None:
    """Take a task and settle its time. None if it is taken, stopped or gone."""
    its_run = select(TaskRow.run_id).filter_by(id=task_id).scalar_subquery()
    run = db.scalar(select(RunRow).where(RunRow.id == its_run).with_for_update())
    if run is None:
        return None
    task = db.get_one(TaskRow, task_id, with_for_update=True)
    if task.status != "queued":
        return None
    if run.started_at is None:
        run.started_at = now()
        run.lanes = max(1, min(free_slots(db), len(run.tasks)))
    options = Options(
        algorithm=task.algorithm,
        seconds=next_turn_seconds(run),
        seed=run.seed,
        threads=max(1, cores // run.lanes),
        request_floor=run.request_floor,
    )
    task.status, task.heartbeat_at, task.threads = "running", now(), options.threads
    return Claim(run.id, options)


def beat(db: Session, task_id: int) -> bool:
    """Record a sign of life, and return whether the task is still wanted."""
    alive = update(TaskRow).filter_by(id=task_id, status="running").values(heartbeat_at=now())
    run_id = db.scalar(alive.returning(TaskRow.run_id))
    return run_id is not None and not db.scalar(select(RunRow.stop_requested).filter_by(id=run_id))


def store(db: Session, task_id: int, result: Result, *, final: bool) -> None:
    if (task := _running(db, task_id)) is None:
        return
    rosters = list(result.rosters)
    if not final and len(rosters) > SHOWN_WHILE_RUNNING:
        vectors = [found.score.vector for found in rosters]
        varied = spread_out(vectors, SHOWN_WHILE_RUNNING, first=vectors.index(min(vectors)))
        rosters = [rosters[position] for position in varied]
    _replace_rosters(db, task, rosters)
    task.outcome = Outcome(**{name: getattr(result, name) for name in Outcome.model_fields})
    if final:
        task.status = "done"


def fail(db: Session, task_id: int, reason: str) -> None:
    """The rosters stored so far stay."""
    if task := _running(db, task_id):
        task.status, task.failure = "failed", reason


def _running(db: Session, task_id: int) -> TaskRow | None:
    return db.scalar(select(TaskRow).filter_by(id=task_id, status="running").with_for_update())


def _replace_rosters(db: Session, task: TaskRow, rosters: list[Found]) -> None:
    new = {found.roster: found for found in rosters}
    for row in db.scalars(select(RosterRow).filter_by(task_id=task.id, superseded_at=None)).all():
        if new.pop(row.cells, None) is None:
            row.superseded_at = now()
    unserved = left_out(task.run.problem, list(new)) if new else []
    db.add_all(
        RosterRow(
            task_id=task.id,
            cells=found.roster,
            vector=found.score.vector,
            cost=found.score.cost,
            gaps=found.score.gaps,
            requests=found.score.requests,
            granted=found.score.granted,
            left_out=nurses,
            found_by=found.found_by,
        )
        for found, nurses in zip(new.values(), unserved, strict=True)
    )
