"""Who may see what. Each dependency loads a row and checks the right to it in one step.

Whatever is not yours is "not found", so that an address tells nothing about other wards.
"""

from typing import Annotated, TypeVar

from fastapi import Depends, HTTPException
from sqlalchemy import Select, and_, bindparam, exists, or_, select
from sqlalchemy.orm import defer

from app.accounts import roles
from app.core.errors import found
from app.models.accounts import UserRow
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.rosters import RosterRow
from app.models.runs import RunRow, TaskRow
from app.models.swaps import OpenShiftRow, SwapRow
from app.models.versions import VersionRow
from app.models.wards import ManagerRow, WardRow
from app.models.what_ifs import WhatIfRow
from app.wards import wards
from app.wards.request_days import CalendarAccess
from app.web.context import Context, RequestContext, RowId

WardsRow = TypeVar(
    "WardsRow",
    WardRow,
    NurseRow,
    PeriodRow,
    RunRow,
    RosterRow,
    VersionRow,
    SwapRow,
    OpenShiftRow,
    WhatIfRow,
)


def signed_in(context: Context) -> UserRow:
    if context.user is None:
        raise HTTPException(401)
    return context.user


User = Annotated[UserRow, Depends(signed_in)]


def administrator(user: User) -> UserRow:
    if not user.is_admin:
        raise HTTPException(404)
    return user


Administrator = Annotated[UserRow, Depends(administrator)]


def administered_person(context: Context, _: Administrator, user_id: RowId) -> UserRow:
    return found(context.db.get(UserRow, user_id))


def administered_ward(context: Context, _: Administrator, ward_id: RowId) -> WardRow:
    return _load(context, ward_id, WardRow, ward_id)


def managed_or_administered_ward(context: Context, user: User, ward_id: RowId) -> WardRow:
    if not roles.may_appoint(context.db, user, ward_id):
        raise HTTPException(404)
    return _load(context, ward_id, WardRow, ward_id)


def managed_ward(context: Context, ward_id: RowId) -> WardRow:
    return _managed(context, WardRow, ward_id, select(WardRow.id))


def managed_nurse(context: Context, nurse_id: RowId) -> NurseRow:
    return _managed(context, NurseRow, nurse_id, select(NurseRow.ward_id))


def own_or_managed_nurse(context: Context, user: User, nurse_id: RowId) -> NurseRow:
    nurse = found(context.db.get(NurseRow, nurse_id))
    if nurse.user_id != user.id or nurse.has_left:
        return managed_nurse(context, nurse_id)
    return _load(context, nurse.ward_id, NurseRow, nurse_id)


def managed_period(context: Context, period_id: RowId) -> PeriodRow:
    return _managed(context, PeriodRow, period_id, select(PeriodRow.ward_id))


def managed_run(context: Context, run_id: RowId) -> RunRow:
    return _managed(context, RunRow, run_id, select(PeriodRow.ward_id).join(RunRow))


def managed_roster(context: Context, roster_id: RowId) -> RosterRow:
    ward_ids = select(PeriodRow.ward_id).join(RunRow).join(TaskRow).join(RosterRow)
    return _managed(context, RosterRow, roster_id, ward_ids)


def managed_version(context: Context, version_id: RowId) -> VersionRow:
    return _managed(context, VersionRow, version_id, select(PeriodRow.ward_id).join(VersionRow))


def managed_swap(context: Context, swap_id: RowId) -> SwapRow:
    return _managed(context, SwapRow, swap_id, select(PeriodRow.ward_id).join(SwapRow))


def own_swap(context: Context, user: User, swap_id: RowId) -> SwapRow:
    swap = found(context.db.get(SwapRow, swap_id))
    found(swap.part_of(user.id))
    return _load(context, swap.period.ward_id, SwapRow, swap_id)


def own_or_managed_swap(context: Context, user: User, swap_id: RowId) -> SwapRow:
    is_own = found(context.db.get(SwapRow, swap_id)).part_of(user.id)
    return own_swap(context, user, swap_id) if is_own else managed_swap(context, swap_id)


def managed_open_shift(context: Context, shift_id: RowId) -> OpenShiftRow:
    return _managed(context, OpenShiftRow, shift_id, select(PeriodRow.ward_id).join(OpenShiftRow))


def managed_what_if(context: Context, what_if_id: RowId) -> WhatIfRow:
    return _managed(context, WhatIfRow, what_if_id, select(PeriodRow.ward_id).join(WhatIfRow))


def _for_nurse(
    context: RequestContext, table: type[WardsRow], row_id: int, ward_id: int
) -> tuple[WardsRow, NurseRow]:
    """Load a row of a ward for one of its nurses, with that nurse."""
    posts = roles.posts_of(context.db, signed_in(context))
    nurse = found(next((post for post in posts if post.ward_id == ward_id), None))
    return _load(context, ward_id, table, row_id), nurse


def period_for_nurse(context: Context, period_id: RowId) -> tuple[PeriodRow, NurseRow]:
    ward_id = found(context.db.get(PeriodRow, period_id)).ward_id
    return _for_nurse(context, PeriodRow, period_id, ward_id)


def open_shift_for_nurse(context: Context, shift_id: RowId) -> tuple[OpenShiftRow, NurseRow]:
    ward_id = found(context.db.get(OpenShiftRow, shift_id)).period.ward_id
    return _for_nurse(context, OpenShiftRow, shift_id, ward_id)


def rostering_run(run: Annotated[RunRow, Depends(managed_run)]) -> RunRow:
    """Load a run that is no repair or what-if, which have objectives and pages of their own.

    The search of a region has no page, and stands for the run that it adds to.
    """
    return found(None if run.purpose in ("repair", "what_if") else run.root)


# Built once, as every tap on a calendar comes this way.
_AS_MANAGER = exists().where(
    ManagerRow.user_id == bindparam("user"), ManagerRow.ward_id == PeriodRow.ward_id
)
_AS_NURSE = and_(NurseRow.user_id == bindparam("user"), roles.still_on_the_ward())
_CALENDAR = (
    select(PeriodRow, NurseRow, _AS_MANAGER)
    .join(NurseRow, NurseRow.ward_id == PeriodRow.ward_id)
    .where(PeriodRow.id == bindparam("period"), NurseRow.id == bindparam("nurse"))
    .where(or_(_AS_NURSE, _AS_MANAGER))
    .options(defer(PeriodRow.givens))
)
_LOCKED_CALENDAR = _CALENDAR.with_for_update(of=NurseRow, key_share=True)


def own_or_managed_calendar(context: Context, period_id: RowId, nurse_id: RowId) -> CalendarAccess:
    """Load a period and a nurse, for that nurse or for the ward's manager.

    Changes to one nurse's calendar are made one at a time, but do not wait for the ward.
    """
    query = _CALENDAR if context.request.method == "GET" else _LOCKED_CALENDAR
    keys = {"user": signed_in(context).id, "period": period_id, "nurse": nurse_id}
    return CalendarAccess(*found(context.db.execute(query, keys).first()))


def _manages(context: RequestContext, ward_id: int) -> bool:
    return roles.manages(context.db, signed_in(context), ward_id)


def _managed(
    context: RequestContext, table: type[WardsRow], row_id: int, ward_ids: Select[int]
) -> WardsRow:
    signed_in(context)
    ward_id = found(context.db.scalar(ward_ids.where(table.id == row_id)))
    if not _manages(context, ward_id):
        raise HTTPException(404)
    return _load(context, ward_id, table, row_id)


def _load(context: RequestContext, ward_id: int, table: type[WardsRow], row_id: int) -> WardsRow:
    """Load a row, after locking its ward if the request may change anything.

    Changes to one ward are made one at a time, and each sees what the last one left.
    """
    if context.request.method != "GET":
        wards.lock(context.db, ward_id)
    return found(context.db.get(table, row_id))


AdministeredPerson = Annotated[UserRow, Depends(administered_person)]
AdministeredWard = Annotated[WardRow, Depends(administered_ward)]
ManagedOrAdministeredWard = Annotated[WardRow, Depends(managed_or_administered_ward)]
ManagedWard = Annotated[WardRow, Depends(managed_ward)]
ManagedNurse = Annotated[NurseRow, Depends(managed_nurse)]
OwnOrManagedNurse = Annotated[NurseRow, Depends(own_or_managed_nurse)]
ManagedPeriod = Annotated[PeriodRow, Depends(managed_period)]
ManagedRun = Annotated[RunRow, Depends(managed_run)]
RosteringRun = Annotated[RunRow, Depends(rostering_run)]
ManagedRoster = Annotated[RosterRow, Depends(managed_roster)]
ManagedVersion = Annotated[VersionRow, Depends(managed_version)]
ManagedSwap = Annotated[SwapRow, Depends(managed_swap)]
OwnSwap = Annotated[SwapRow, Depends(own_swap)]
OwnOrManagedSwap = Annotated[SwapRow, Depends(own_or_managed_swap)]
ManagedOpenShift = Annotated[OpenShiftRow, Depends(managed_open_shift)]
ManagedWhatIf = Annotated[WhatIfRow, Depends(managed_what_if)]
PeriodForNurse = Annotated[tuple[PeriodRow, NurseRow], Depends(period_for_nurse)]
OpenShiftForNurse = Annotated[tuple[OpenShiftRow, NurseRow], Depends(open_shift_for_nurse)]
OwnOrManagedCalendar = Annotated[CalendarAccess, Depends(own_or_managed_calendar)]
