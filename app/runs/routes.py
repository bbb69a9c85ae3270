"""Launching a run, watching it, and comparing what it found."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Response

from app.access import ManagedPeriod, ManagedRoster, ManagedRun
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
from app.runs.timing import outlook, seconds_left
from app.runs.waking import redirect_and_wake
from app.web.visit import AnyVisit, Visit
from solvers.advice.check import check

router = APIRouter()


def _rostering(run: ManagedRun) -> RunRow:
    """A repair has objectives of its own, and a page of its own."""
    if run.purpose == "repair":
        raise HTTPException(404)
    return run


RosteringRun = Annotated[RunRow, Depends(_rostering)]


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
    with visit.attempt():
        run = service.launch(visit.db, period, visit.form.parse(service.RunSettings))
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
        run.priorities = priorities.from_form(visit.form, run.problem.objectives)
        return visit.redirect(f"/runs/{run.id}")
    return run_page(visit, run)


@router.post("/runs/{run_id}/stop")
def stop(visit: AnyVisit, run: RosteringRun) -> Response:
    service.stop(visit.db, run)
    return visit.redirect(f"/runs/{run.id}")


@router.post("/runs/{run_id}/again")
def again(visit: AnyVisit, run: RosteringRun) -> Response:
    if run.purpose == "pinned":  # The pins are the draft's, and may have changed since.
        return visit.redirect(f"/periods/{run.period_id}/draft")
    return redirect_and_wake(visit, f"/runs/{service.repeat(visit.db, run).id}")


@router.get("/rosters/{roster_id}/compare")
def side_by_side(visit: AnyVisit, roster: ManagedRoster, other: int | None = None) -> Response:
    run = _rostering(roster.task.run)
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
        seconds_left=seconds_left(run),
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
