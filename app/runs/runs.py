"""Launching and stopping runs."""

from dataclasses import replace
from datetime import timedelta

from pydantic import BaseModel, Field, ValidationInfo, field_validator
from sqlalchemy import select, update
from sqlalchemy.orm import Session, selectinload

from app.accounts import rate_limits
from app.core.clock import now, today
from app.models.periods import PeriodRow
from app.models.runs import Outcome, Purpose, RegionRow, RunRow, TaskRow
from app.models.versions import latest_version
from app.rosters.drafts import Draft, draft_of
from app.wards.periods import problem_of
from solvers.advice.pins import pinned_ward
from solvers.search.catalogue import ALGORITHMS, PUBLISHED
from solvers.search.options import DEFAULT_SECONDS, Options
from solvers.ward import Ward

ALREADY_GOING = "A search was already going for this period, so no other was started."
MAX_SECONDS = 3600


class RunSettings(BaseModel):
    algorithms: list[str] = Field([Options().algorithm], min_length=1)
    seconds: float = Field(DEFAULT_SECONDS, ge=1, le=MAX_SECONDS)
    seed: int = Field(0, ge=0, lt=2**31)
    floor_percent: float | None = Field(None, ge=0, le=100)
    as_published: bool = False

    @field_validator("algorithms")
    @classmethod
    def _are_known(cls, names: list[str]) -> list[str]:
        if not set(names) <= set(ALGORITHMS):
            raise ValueError("Choose from the list.")
        return list(dict.fromkeys(names))

    @field_validator("as_published")
    @classmethod
    def _has_a_paper(cls, as_published: bool, info: ValidationInfo) -> bool:
        if as_published and set(PUBLISHED).isdisjoint(info.data.get("algorithms", PUBLISHED)):
            raise ValueError(
                "Automatic and column generation are not from papers. "
                "Choose another algorithm too, such as MOSA."
            )
        return as_published


def of_period(db: Session, period: PeriodRow) -> list[RunRow]:
    """The period's searches, latest first. Repairs and the searches of regions are left out."""
    query = select(RunRow).filter_by(period_id=period.id).order_by(RunRow.id.desc())
    query = query.where(RunRow.purpose.in_(("roster", "pinned")))
    of_regions = selectinload(RunRow.regions).joinedload(RegionRow.run).selectinload(RunRow.tasks)
    return list(db.scalars(query.options(selectinload(RunRow.tasks), of_regions)))


def latest(db: Session, period: PeriodRow) -> RunRow | None:
    return next(iter(of_period(db, period)), None)


def active(db: Session, period: PeriodRow) -> RunRow | None:
    """The period's search that is queued or running, or has a region's search that is.

    Under the ward's lock, no other search can start before this transaction ends.
    """
    return next((run for run in of_period(db, period) if run.going), None)


def launch(db: Session, period: PeriodRow, settings: RunSettings, per_hour: int) -> RunRow:
    """Queue a search of the period as it now stands. Check first that none is `active`."""
    return launch_problem(db, period, problem_of(db, period), "roster", settings, per_hour)


def launch_problem(
    db: Session,
    period: PeriodRow,
    problem: Ward,
    purpose: Purpose,
    settings: RunSettings,
    per_hour: int,
) -> RunRow:
    """Queue a run of `problem`, unless the ward has launched `per_hour` in the last hour."""
    _spend_allowance(db, period.ward_id, purpose, per_hour)
    run = RunRow(
        period=period,
        problem=problem,
        purpose=purpose,
        seconds=settings.seconds,
        seed=settings.seed,
        request_floor=None if settings.floor_percent is None else settings.floor_percent / 100,
        as_published=settings.as_published,
        created_at=now(),
        tasks=[TaskRow(algorithm=name) for name in settings.algorithms],
    )
    db.add(run)
    db.flush()
    return run


def launch_around_pins(db: Session, draft: Draft, per_hour: int) -> RunRow:
    """Queue a search that keeps the pins and, once the period is published, the days gone by."""
    period, pins = draft.period, draft.pins
    if latest_version(db, period):
        pins = replace(pins, dates=pins.dates | {date for date in period.dates if date < today()})
    problem, before = pinned_ward(draft.ward, draft.roster, pins), latest(db, period)
    run = launch_problem(db, period, problem, "pinned", RunSettings(), per_hour)
    if before:
        run.priorities = before.priorities.fitted_to(problem)
    return run


def repeat(db: Session, run: RunRow, per_hour: int) -> RunRow:
    """Queue the same search again, on the period and the pins as they now stand."""
    period = run.period
    if run.purpose == "pinned":
        again = launch_around_pins(db, draft_of(db, period), per_hour)
    else:
        again = launch(db, period, _settings_of(run), per_hour)
    again.priorities = run.priorities.fitted_to(again.problem)
    return again


def stop(db: Session, run: RunRow) -> None:
    """Ask a run to stop, or the search of one of its regions if that is what is going.

    Running tasks see the flag at their next heartbeat, and keep what they have found.
    """
    run = run.going or run
    db.refresh(run, with_for_update=True)
    if run.is_active:
        run.stop_requested = True
        waiting = update(TaskRow).filter_by(run_id=run.id, status="queued")
        db.execute(waiting.values(status="done", outcome=Outcome(ending="stopped")))


def _settings_of(run: RunRow) -> RunSettings:
    return RunSettings(
        algorithms=[task.algorithm for task in run.tasks],
        seconds=run.seconds,
        seed=run.seed,
        floor_percent=None if run.request_floor is None else 100 * run.request_floor,
        as_published=run.as_published,
    )


def _spend_allowance(db: Session, ward_id: int, purpose: Purpose, per_hour: int) -> None:
    """Count a launch against the ward's hourly limit, or raise `TooOften`.

    Repairs are counted apart, so that a morning of planning cannot hold up cover for tonight.
    """
    kind = "repairs" if purpose == "repair" else "searches"
    cause = f"This ward has reached its limit of {kind}, which is {per_hour} an hour."
    rate = rate_limits.Rate(f"{kind} of ward {ward_id}", per_hour, timedelta(hours=1), cause)
    rate_limits.spend(db, rate)
