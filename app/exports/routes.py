"""Downloads: templates, rosters as Excel and PDF, ward files, and nurses' calendars."""

from typing import Annotated

from fastapi import APIRouter, Depends, Response

from app.access import (
    ManagedPeriod,
    ManagedRoster,
    ManagedRun,
    ManagedVersion,
    ManagedWard,
    User,
    found,
    managed_nurse,
)
from app.exports import calendars, repeat
from app.exports.download import download
from app.nurses import service as nurses
from app.nurses.tables import NurseRow
from app.periods import service as periods
from app.refusal import Refusal
from app.runs.front import cells_of, front_of
from app.runs.scoreboard import algorithm_title
from app.versions.tables import VersionRow
from app.web.visit import AnyVisit, RowId, Visit
from app.wording import full_date
from solvers.formats.exports.excel import write_front_excel, write_roster_excel
from solvers.formats.exports.pdf import write_roster_pdf
from solvers.formats.exports.templates import write_template
from solvers.formats.ward_file import write_ward_file
from solvers.ward import Ward

router = APIRouter()


def _own_or_managed_nurse(visit: AnyVisit, user: User, nurse_id: RowId) -> NurseRow:
    nurse = found(visit.db.get(NurseRow, nurse_id))
    is_own = nurse.user_id == user.id and not calendars.has_left(nurse)
    return nurse if is_own else managed_nurse(visit, nurse_id)


OwnOrManagedNurse = Annotated[NurseRow, Depends(_own_or_managed_nurse)]


@router.get("/wards/{ward_id}/template.xlsx")
def ward_template(visit: AnyVisit, ward: ManagedWard) -> Response:
    """For the period that would be opened next."""
    period = periods.suggestion(visit.db, ward)
    staff = [nurse.as_nurse() for nurse in nurses.of_ward(visit.db, ward)]
    content = write_template(ward.setup, period.start, (period.end - period.start).days + 1, staff)
    return download(content, f"{ward.name} template", "xlsx")


@router.get("/periods/{period_id}/template.xlsx")
def period_template(visit: AnyVisit, period: ManagedPeriod) -> Response:
    problem = periods.problem_of(visit.db, period) if periods.staff(visit.db, period) else None
    known = (problem.nurses, problem.requests) if problem else ((), ())
    content = write_template(period.ward.setup, period.start, len(period.dates), *known)
    return download(content, f"{period.ward.name} {period.start} template", "xlsx")


@router.get("/rosters/{roster_id}/roster.xlsx")
def roster_excel(roster: ManagedRoster) -> Response:
    problem = roster.task.run.problem
    return download(write_roster_excel(problem, roster.cells), _title(problem, "roster"), "xlsx")


@router.get("/rosters/{roster_id}/roster.pdf")
def roster_pdf(roster: ManagedRoster) -> Response:
    problem = roster.task.run.problem
    content = write_roster_pdf(problem, roster.cells, "A proposal, not the published roster")
    return download(content, _title(problem, "roster"), "pdf")


@router.get("/runs/{run_id}/rosters.xlsx")
def front_excel(visit: AnyVisit, run: ManagedRun) -> Response:
    if not (rosters := front_of(visit.db, run).rosters):
        raise Refusal("This search has found no roster, so there is nothing to download.")
    found_by = [algorithm_title(roster.found_by) for roster in rosters]
    content = write_front_excel(run.problem, cells_of(visit.db, rosters), found_by)
    return download(content, _title(run.problem, "rosters"), "xlsx")


@router.get("/runs/{run_id}/repeat")
def repeat_page(visit: AnyVisit, run: ManagedRun) -> Response:
    return visit.page(
        "exports/repeat.html", ward=run.period.ward, run=run, commands=repeat.commands(run)
    )


@router.get("/runs/{run_id}/ward.json")
def run_ward_file(run: ManagedRun) -> Response:
    return download(write_ward_file(run.problem), repeat.file_stem(run), "json")


@router.get("/versions/{version_id}/roster.xlsx")
def version_excel(version: ManagedVersion) -> Response:
    content = write_roster_excel(version.problem, version.cells)
    return download(content, _version_title(version), "xlsx")


@router.get("/versions/{version_id}/roster.pdf")
def version_pdf(version: ManagedVersion) -> Response:
    published = full_date(version.published_at.astimezone().date())
    caption = f"Version {version.number}, published on {published}"
    content = write_roster_pdf(version.problem, version.cells, caption)
    return download(content, _version_title(version), "pdf")


@router.get("/versions/{version_id}/ward.json")
def version_ward_file(version: ManagedVersion) -> Response:
    return download(write_ward_file(version.problem), _version_title(version), "json")


@router.get("/nurses/{nurse_id}/calendar")
def calendar_page(visit: AnyVisit, nurse: OwnOrManagedNurse) -> Response:
    return _calendar_page(visit, nurse, link=None)


@router.get("/nurses/{nurse_id}/calendar.ics")
def calendar_file(visit: AnyVisit, nurse: OwnOrManagedNurse) -> Response:
    return download(calendars.calendar_of(visit.db, nurse), f"{nurse.name} shifts", "ics")


@router.post("/nurses/{nurse_id}/calendar")
def open_feed(visit: AnyVisit, nurse: OwnOrManagedNurse) -> Response:
    link = visit.site + calendars.open_feed(visit.db, nurse)
    visit.record(nurse.ward_id, f"Made a new calendar link for {nurse.name}.")
    return _calendar_page(visit, nurse, link)


@router.post("/nurses/{nurse_id}/calendar/revoke")
def revoke_feed(visit: AnyVisit, nurse: OwnOrManagedNurse) -> Response:
    calendars.revoke_feed(visit.db, nurse)
    visit.record(nurse.ward_id, f"Turned off the calendar link of {nurse.name}.")
    return visit.redirect(f"/nurses/{nurse.id}/calendar", "The link no longer works.")


def _calendar_page(visit: Visit, nurse: NurseRow, link: str | None) -> Response:
    feed = calendars.feed_of(visit.db, nurse)
    return visit.page("exports/calendar.html", nurse=nurse, feed=feed, link=link)


def _title(problem: Ward, what: str) -> str:
    return f"{problem.name} {problem.start} {what}"


def _version_title(version: VersionRow) -> str:
    return _title(version.problem, f"version {version.number}")
