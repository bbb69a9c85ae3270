"""Reporting an absence, and choosing how to cover it."""

from typing import Annotated

from fastapi import APIRouter, Depends, Response

from app.core.clock import today
from app.core.errors import found
from app.models.repairs import RepairRow
from app.rosters import drafts
from app.runs import repairs
from app.scheduler.timing import outlook
from app.swaps import gaps, open_shifts
from app.swaps.in_force import in_force
from app.wards.periods import staff
from app.web.access import ManagedPeriod, ManagedRun, User
from app.web.context import Context
from app.web.urls import url
from solvers.wording import counted

router = APIRouter()


def _managed_repair(context: Context, run: ManagedRun) -> RepairRow:
    return found(context.db.get(RepairRow, run.id))


ManagedRepair = Annotated[RepairRow, Depends(_managed_repair)]


@router.get("/periods/{period_id}/absence")
def absence_form(context: Context, period: ManagedPeriod) -> Response:
    return context.page(
        "repairs/absence.html",
        {"first": min(max(today(), period.start), period.end), "kind": "sickness"},
        ward=period.ward,
        period=period,
        nurses=[(nurse.key, nurse.name) for nurse in staff(context.db, period)],
    )


@router.post("/periods/{period_id}/absence")
def find_cover(context: Context, period: ManagedPeriod) -> Response:
    with context.attempt():
        report = context.form.parse(repairs.Report)
        draft = drafts.draft_of(context.db, period)
        repair = repairs.launch(context.db, draft, report, context.settings.runs_per_hour)
        return context.redirect_and_wake(url("repairs.show", run_id=repair.run.id))
    return absence_form(context, period)


@router.get("/runs/{run_id}/repair")
def show(context: Context, repair: ManagedRepair) -> Response:
    run, period = repair.run, repair.run.period
    if context.is_htmx:
        return Response(status_code=204, headers={} if run.is_active else {"HX-Refresh": "true"})
    draft = drafts.draft_of(context.db, period)
    ready = not run.is_active and repairs.still_holds(repair, draft)
    options = repairs.options(context.db, repair, draft) if ready else []
    return context.page(
        "repairs/options.html",
        ward=period.ward,
        period=period,
        run=run,
        absence=repair.absence,
        kind=repair.kind,
        name=run.problem.nurses[run.problem.index_of(repair.absence.nurse)].name,
        options=options,
        safest=repairs.safest(options),
        outlook=outlook(context.db, run),
    )


@router.post("/runs/{run_id}/repair")
def take(context: Context, repair: ManagedRepair) -> Response:
    period = repair.run.period
    with context.attempt():
        draft = drafts.draft_of(context.db, period)
        edit = repairs.take(context.db, repair, draft, context.form.value("option"))
        context.record(period.ward_id, drafts.log_entry(period, edit.words))
        notice = "The absence and its cover are in the draft. Publish it to tell the nurses."
        return context.redirect(url("versions.review", period_id=period.id), notice)
    return show(context, repair)


@router.post("/runs/{run_id}/repair/offer")
def ask_for_volunteers(context: Context, user: User, repair: ManagedRepair) -> Response:
    """Record the absence, and offer the gaps on its days as open shifts."""
    db, period, absence = context.db, repair.run.period, repair.absence
    with context.attempt():
        edit = repairs.record_absence(db, repair, drafts.draft_of(db, period))
        context.record(period.ward_id, drafts.log_entry(period, edit.words))
        roster = in_force(db, period)
        unoffered = gaps.unoffered(roster, open_shifts.of_period(db, period))
        offers = [each for each in unoffered if absence.first <= each.date <= absence.last]
        told = open_shifts.offer(db, roster, offers, user)
        notice = (
            f"{counted(len(offers), 'open shift')} offered, and {counted(told, 'nurse')} told. "
            "The absence is in the draft: publish it to take the shifts off the roster."
        )
        return context.redirect(url("versions.review", period_id=period.id), notice)
    return show(context, repair)
