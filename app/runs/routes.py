"""Launching a run, watching it, and comparing what it found."""

from typing import Any

from fastapi import APIRouter, HTTPException, Response

from app.access import ManagedPeriod, ManagedRoster, RosteringRun, rostering_run
from app.periods.routes import period_page
from app.periods.service import problem_of
from app.refusal import Refusal
from app.rosters.service import chosen_for
from app.runs import priorities, service, verdict
from app.runs.chart import Chart
from app.runs.front import front_of
from app.runs.pair import pair_of
from app.runs.scoreboard import standings
from app.runs.shortlist import Shortlist
from app.runs.staleness import changed_since
from app.runs.tables import RunRow
from app.runs.timing import outlook
from app.runs.waking import redirect_and_wake
from app.web.visit import AnyVisit, Visit
from solvers.advice.check import check

router = APIRouter()


@router.get("/periods/{period_id}/check")
def findings(visit: AnyVisit, period: ManagedPeriod) -> Response:
    """What cannot work. It can take a while, so the period's page asks for it afterwards."""
    try:
        problem = problem_of(visit.db, period)
    except Refusal as refusal:
        return visit.page("runs/findings.html", refusal=refusal)
    return visit.page("runs/findings.html", refusal=None, report=check(problem))


@router.post("/periods/{period_id}/runs")
def launch(visit: AnyVisit, period: ManagedPeriod) -> Response:
    if going := service.going(visit.db, period):
        return visit.redirect(f"/runs/{going.id}", service.ALREADY_GOING)
    with visit.attempt():
        settings = visit.form.parse(service.RunSettings)
        run = service.launch(visit.db, period, settings, visit.settings.runs_per_hour)
        return redirect_and_wake(visit, f"/runs/{run.id}")
    return period_page(visit, period)


@router.get("/runs/{run_id}")
def run_page(visit: AnyVisit, run: RosteringRun, roster: int | None = None) -> Response:
    if run.is_active:
        return _progress_page(visit, run, "runs/running.html")
    shown = _shown(visit, run)
    front = shown["front"]
    return visit.page(
        "runs/finished.html",
        priorities.as_fields(run.priorities),
        **shown,
        chart=Chart(shown["shortlist"], roster) if len(front.rosters) > 1 else None,
        priorities_version=priorities.version(run.priorities),
        aims=priorities.aims(run.problem),
        proofs=verdict.proofs(run, front),
        notes=verdict.notes(run, front),
        why_empty=verdict.why_empty(run),
        standings=standings(run, front),
        changed=changed_since(visit.db, run),
    )


@router.get("/runs/{run_id}/progress")
def progress(visit: AnyVisit, run: RosteringRun) -> Response:
    if not run.is_active:
        return Response(headers={"HX-Refresh": "true"})
    return _progress_page(visit, run, "runs/progress.html")


@router.get("/runs/{run_id}/chart")
def chart(visit: AnyVisit, run: RosteringRun, roster: int | None = None) -> Response:
    shown = _shown(visit, run)
    if not shown["front"].rosters:
        raise HTTPException(404)
    return visit.page(
        "runs/chart.html",
        **shown,
        chart=Chart(shown["shortlist"], roster),
        changed=changed_since(visit.db, run),
    )


@router.post("/runs/{run_id}/priorities")
def set_priorities(visit: AnyVisit, run: RosteringRun) -> Response:
    with visit.attempt():
        visit.require_version(priorities.version(run.priorities))
        run.priorities = priorities.from_form(visit.form, run.problem.objectives)
        return visit.redirect(f"/runs/{run.id}")
    return run_page(visit, run)


@router.post("/runs/{run_id}/stop")
def stop(visit: AnyVisit, run: RosteringRun) -> Response:
    service.stop(visit.db, run)
    return visit.redirect(f"/runs/{run.id}")


@router.post("/runs/{run_id}/again")
def again(visit: AnyVisit, run: RosteringRun) -> Response:
    if going := service.going(visit.db, run.period):
        return visit.redirect(f"/runs/{going.id}", service.ALREADY_GOING)
    repeated = service.repeat(visit.db, run, visit.settings.runs_per_hour)
    return redirect_and_wake(visit, f"/runs/{repeated.id}")


@router.get("/rosters/{roster_id}/compare")
def side_by_side(visit: AnyVisit, roster: ManagedRoster, other: int | None = None) -> Response:
    run = rostering_run(roster.task.run)
    shown = _shown(visit, run)
    second = shown["front"].find(other) or shown["shortlist"].rival_of(roster)
    return visit.page(
        "runs/pair.html",
        **shown,
        rosters=(roster, second),
        pair=pair_of(run.problem, roster.cells, second.cells),
        changed=changed_since(visit.db, run),
    )


def _progress_page(visit: Visit, run: RunRow, template: str) -> Response:
    shown = _shown(visit, run)
    return visit.page(
        template,
        **shown,
        proofs=verdict.proofs(run, shown["front"]),
        outlook=outlook(visit.db, run),
    )


def _shown(visit: Visit, run: RunRow) -> dict[str, Any]:
    """What every page of a run is given."""
    front = front_of(visit.db, run)
    return {
        "ward": run.period.ward,
        "period": run.period,
        "run": run,
        "front": front,
        "shortlist": Shortlist(visit.db, run, front),
        "chosen": chosen_for(visit.db, run.period),
    }
