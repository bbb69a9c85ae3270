"""Launching a run, watching it, and comparing what it found."""

from typing import Any

from fastapi import APIRouter, Response

from app.access import ManagedPeriod, ManagedRun
from app.periods.routes import period_page
from app.periods.service import problem_of
from app.refusal import Refusal
from app.rosters.service import chosen_for
from app.runs import service, verdict
from app.runs.front import front_of
from app.runs.scoreboard import standings
from app.runs.tables import RunRow
from app.runs.timing import outlook, seconds_left
from app.runs.waking import redirect_and_wake
from app.web.visit import AnyVisit, Visit

router = APIRouter()


@router.post("/periods/{period_id}/runs")
def launch(visit: AnyVisit, period: ManagedPeriod) -> Response:
    with visit.attempt():
        settings = visit.form.parse(service.RunSettings)
        return _watch(visit, service.launch(visit.db, period, settings))
    return period_page(visit, period)


@router.get("/runs/{run_id}")
def run_page(visit: AnyVisit, run: ManagedRun) -> Response:
    """The page, or for htmx's polling the part of it that moves."""
    if visit.is_htmx and not run.is_active:
        return Response(status_code=204, headers={"HX-Refresh": "true"})
    front = front_of(visit.db, run)
    shared: dict[str, Any] = {
        "ward": run.period.ward,
        "period": run.period,
        "run": run,
        "front": front,
        "proofs": verdict.proofs(run, front),
        "chosen": chosen_for(visit.db, run.period),
    }
    if run.is_active:
        return visit.page(
            "runs/progress.html" if visit.is_htmx else "runs/running.html",
            **shared,
            outlook=outlook(visit.db, run),
            seconds_left=seconds_left(run),
        )
    return visit.page(
        "runs/finished.html",
        **shared,
        notes=verdict.notes(front),
        why_empty=verdict.why_empty(run),
        standings=standings(run, front),
        out_of_date=_is_out_of_date(visit, run),
    )


@router.post("/runs/{run_id}/stop")
def stop(visit: AnyVisit, run: ManagedRun) -> Response:
    service.stop(visit.db, run)
    return visit.redirect(f"/runs/{run.id}")


@router.post("/runs/{run_id}/again")
def again(visit: AnyVisit, run: ManagedRun) -> Response:
    """A new run with the same settings, on the period as it now stands."""
    return _watch(visit, service.launch(visit.db, run.period, service.settings_of(run)))


def _watch(visit: Visit, run: RunRow) -> Response:
    return redirect_and_wake(visit, f"/runs/{run.id}")


def _is_out_of_date(visit: Visit, run: RunRow) -> bool:
    try:
        return problem_of(visit.db, run.period).model_dump() != run.problem.model_dump()
    except Refusal:
        return True
