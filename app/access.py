"""Who may see what. Each dependency loads a row and checks the right to it in one step.

Whatever is not yours is "not found", so that an address tells nothing about other wards.
"""

from dataclasses import dataclass
from typing import Annotated, TypeVar

from fastapi import Depends, HTTPException

from app.accounts.tables import UserRow
from app.clock import today
from app.nurses.tables import NurseRow
from app.periods.tables import PeriodRow
from app.rosters.tables import RosterRow
from app.runs.tables import RunRow
from app.versions.tables import VersionRow
from app.wards.tables import ManagerRow, WardRow
from app.web.visit import AnyVisit, RowId, Visit

Row = TypeVar("Row")


def signed_in(visit: AnyVisit) -> UserRow:
    if visit.user is None:
        raise HTTPException(401)
    return visit.user


User = Annotated[UserRow, Depends(signed_in)]


def administrator(user: User) -> UserRow:
    if not user.is_admin:
        raise HTTPException(404)
    return user


def managed_ward(visit: AnyVisit, ward_id: RowId) -> WardRow:
    _require_manager(visit, ward_id)
    return visit.db.get_one(WardRow, ward_id)


def managed_nurse(visit: AnyVisit, nurse_id: RowId) -> NurseRow:
    nurse = found(visit.db.get(NurseRow, nurse_id))
    _require_manager(visit, nurse.ward_id)
    return nurse


def managed_period(visit: AnyVisit, period_id: RowId) -> PeriodRow:
    period = found(visit.db.get(PeriodRow, period_id))
    _require_manager(visit, period.ward_id)
    return period


def managed_run(visit: AnyVisit, run_id: RowId) -> RunRow:
    run = found(visit.db.get(RunRow, run_id))
    _require_manager(visit, run.period.ward_id)
    return run


def managed_roster(visit: AnyVisit, roster_id: RowId) -> RosterRow:
    roster = found(visit.db.get(RosterRow, roster_id))
    _require_manager(visit, roster.task.run.period.ward_id)
    return roster


def managed_version(visit: AnyVisit, version_id: RowId) -> VersionRow:
    version = found(visit.db.get(VersionRow, version_id))
    _require_manager(visit, version.period.ward_id)
    return version


@dataclass(frozen=True)
class CalendarAccess:
    period: PeriodRow
    nurse: NurseRow
    as_manager: bool


def own_or_managed_calendar(
    visit: AnyVisit, user: User, period_id: RowId, nurse_id: RowId
) -> CalendarAccess:
    period = found(visit.db.get(PeriodRow, period_id))
    nurse = found(visit.db.get(NurseRow, nurse_id))
    as_manager = _manages(visit, period.ward_id)
    is_own = nurse.user_id == user.id and (nurse.end is None or today() <= nurse.end)
    if nurse.ward_id != period.ward_id or not (as_manager or is_own):
        raise HTTPException(404)
    return CalendarAccess(period, nurse, as_manager)


def found(row: Row | None) -> Row:
    if row is None:
        raise HTTPException(404)
    return row


def _manages(visit: Visit, ward_id: int) -> bool:
    return visit.db.get(ManagerRow, (signed_in(visit).id, ward_id)) is not None


def _require_manager(visit: Visit, ward_id: int) -> None:
    if not _manages(visit, ward_id):
        raise HTTPException(404)


Administrator = Annotated[UserRow, Depends(administrator)]
ManagedWard = Annotated[WardRow, Depends(managed_ward)]
ManagedNurse = Annotated[NurseRow, Depends(managed_nurse)]
ManagedPeriod = Annotated[PeriodRow, Depends(managed_period)]
ManagedRun = Annotated[RunRow, Depends(managed_run)]
ManagedRoster = Annotated[RosterRow, Depends(managed_roster)]
ManagedVersion = Annotated[VersionRow, Depends(managed_version)]
OwnOrManagedCalendar = Annotated[CalendarAccess, Depends(own_or_managed_calendar)]
