"""Reporting an absence, and choosing how to cover it."""

from typing import Annotated

from fastapi import APIRouter, Depends, Response

from app.access import ManagedPeriod, ManagedRun, found
from app.clock import today
from app.drafts import service as drafts
from app.periods.service import staff
from app.repairs import service
from app.repairs.tables import RepairRow
from app.runs.timing import outlook
from app.runs.waking import redirect_and_wake
from app.web.visit import AnyVisit

router = APIRouter()


def _managed_repair(visit: AnyVisit, run: ManagedRun) -> RepairRow:
    return found(visit.db.get(RepairRow, run.id))


ManagedRepair = Annotated[RepairRow, Depends(_managed_repair)]


@router.get("/periods/{period_id}/absence")
def absence_form(visit: AnyVisit, period: ManagedPeriod) -> Response:
    return visit.page(
        "repairs/absence.html",
        {"first": min(max(today(), period.start), period.end)},
        ward=period.ward,
        period=period,
        nurses=[(nurse.key, nurse.name) for nurse in staff(visit.db, period)],
    )


@router.post("/periods/{period_id}/absence")
def find_cover(visit: AnyVisit, period: ManagedPeriod) -> Response:
    with visit.attempt():
        report = visit.form.parse(service.Report)
        draft = drafts.draft_of(visit.db, period)
        repair = service.launch(visit.db, draft, report, visit.settings.runs_per_hour)
        return redirect_and_wake(visit, f"/runs/{repair.run.id}/repair")
    return absence_form(visit, period)


@router.get("/runs/{run_id}/repair")
def options_page(visit: AnyVisit, repair: ManagedRepair) -> Response:
    run, period = repair.run, repair.run.period
    if visit.is_htmx:
        return Response(status_code=204, headers={} if run.is_active else {"HX-Refresh": "true"})
    draft = drafts.draft_of(visit.db, period)
    ready = not run.is_active and service.still_holds(repair, draft)
    options = service.options(visit.db, repair, draft) if ready else []
    return visit.page(
        "repairs/options.html",
        ward=period.ward,
        period=period,
        run=run,
        absence=repair.absence,
        name=run.problem.nurses[run.problem.index_of(repair.absence.nurse)].name,
        options=options,
        safest=service.safest(options),
        outlook=outlook(visit.db, run),
    )


@router.post("/runs/{run_id}/repair")
def take(visit: AnyVisit, repair: ManagedRepair) -> Response:
    period = repair.run.period
    with visit.attempt():
        draft = drafts.draft_of(visit.db, period)
        edit = service.take(visit.db, repair, draft, visit.form.value("option"))
        visit.record(period.ward_id, f"Draft of {period.title}: {edit.words}")
        notice = "The absence and its cover are in the draft. Publish it to tell the nurses."
        return visit.redirect(f"/periods/{period.id}/publish", notice)
    return options_page(visit, repair)
