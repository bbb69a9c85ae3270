"""What a draft may call for: another search, bank staff, or a paid duty."""

from fastapi import APIRouter, Response

from app.access import ManagedPeriod
from app.drafts import service
from app.drafts.routes import draft_page
from app.nurses import service as nurses
from app.runs import service as runs
from app.runs.waking import redirect_and_wake
from app.setup import shifts
from app.web.visit import AnyVisit

router = APIRouter(prefix="/periods/{period_id}/draft")

STUDY_DAY = {"code": "SD", "name": "Study day", "start": "09:00", "end": "17:00", "paid_hours": 7.5}
BANK_HOURS = 24


@router.post("/solve")
def solve_the_rest(visit: AnyVisit, period: ManagedPeriod) -> Response:
    """The draft stays as it is until one of the new rosters is chosen."""
    if going := runs.going(visit.db, period):
        return visit.redirect(f"/runs/{going.id}", runs.ALREADY_GOING)
    with visit.attempt():
        draft = service.draft_of(visit.db, period)
        run = runs.launch_around_pins(visit.db, draft, visit.settings.runs_per_hour)
        return redirect_and_wake(visit, f"/runs/{run.id}")
    return draft_page(visit, period)


@router.get("/bank")
def bank_form(visit: AnyVisit, period: ManagedPeriod) -> Response:
    grades = nurses.grades(period.ward, nurses.of_ward(visit.db, period.ward))
    initial = {"hours_per_week": BANK_HOURS}
    return visit.page("drafts/bank.html", initial, ward=period.ward, period=period, grades=grades)


@router.post("/bank")
def add_bank_nurse(visit: AnyVisit, period: ManagedPeriod) -> Response:
    with visit.attempt():
        details = visit.form.parse(nurses.NurseDetails, contract="Bank")
        nurses.add(visit.db, period.ward, details)
        visit.record(period.ward_id, f"Added {details.name} as bank staff.")
        notice = f"{details.name} is on the last line. Give them shifts, or solve again."
        return visit.redirect(f"/periods/{period.id}/draft", notice)
    return bank_form(visit, period)


@router.get("/duty")
def duty_form(visit: AnyVisit, period: ManagedPeriod) -> Response:
    has_one = any(shift.duty for shift in period.ward.setup.shifts)
    initial = {} if has_one else STUDY_DAY
    return visit.page("drafts/duty.html", initial, ward=period.ward, period=period)


@router.post("/duty")
def add_duty(visit: AnyVisit, period: ManagedPeriod) -> Response:
    with visit.attempt():
        details = visit.form.parse(shifts.ShiftDetails, duty=True, also_covers=[])
        duty = shifts.save(period.ward, len(period.ward.setup.shifts), details)
        visit.record(period.ward_id, f"Added the paid duty {duty.label}.")
        notice = f"{duty.label} is added. Select a cell and press {duty.code} to give it."
        return visit.redirect(f"/periods/{period.id}/draft", notice)
    return duty_form(visit, period)
