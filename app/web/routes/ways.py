"""Where a swap begins: the ward's roster as nurses see it, and the ways to swap one shift."""

import datetime as dt
from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Response

from app.core.errors import Refusal, found
from app.models.versions import latest_version
from app.rosters.noticeboard import public_lines
from app.swaps import ways
from app.swaps.in_force import in_force, swappable
from app.wards.nurses import of_ward
from app.wards.request_days import CalendarAccess
from app.web.access import OwnOrManagedCalendar
from app.web.context import Context, RequestContext

router = APIRouter(prefix="/periods/{period_id}/nurses/{nurse_id}")

ColleagueId = Annotated[int | None, Query(ge=0, lt=2**31)]


@router.get("/ward-roster")
def ward_roster(context: Context, calendar: OwnOrManagedCalendar) -> Response:
    period = calendar.period
    if not (period.ward.swap_policy.shows_roster or calendar.as_manager):
        raise HTTPException(404)
    version = found(latest_version(context.db, period))
    return context.page(
        "swaps/ward_roster.html",
        period=period,
        nurse=calendar.nurse,
        problem=version.problem,
        lines=public_lines(version, of_ward(context.db, period.ward)),
        swappable=swappable(version),
    )


@router.get("/shifts/{date}")
def direct(
    context: Context, calendar: OwnOrManagedCalendar, date: dt.date, colleague: ColleagueId = None
) -> Response:
    return _page(context, calendar, date, colleague, as_chains=False)


@router.get("/shifts/{date}/chains")
def chains(
    context: Context, calendar: OwnOrManagedCalendar, date: dt.date, colleague: ColleagueId = None
) -> Response:
    return _page(context, calendar, date, colleague, as_chains=True)


def _page(
    context: RequestContext,
    calendar: CalendarAccess,
    date: dt.date,
    colleague: int | None,
    *,
    as_chains: bool,
) -> Response:
    period, policy = calendar.period, calendar.period.ward.swap_policy
    if date not in period.dates or (colleague is not None and not policy.shows_roster):
        raise HTTPException(404)
    if policy.swaps == "off":
        raise Refusal(ways.NO_SWAPS)
    roster = in_force(context.db, period)
    need = ways.need_of(context.db, roster, calendar.nurse, date, colleague)
    offered = ways.chains(roster, need) if as_chains else ways.direct(roster, need)
    return context.page(
        "swaps/ways.html",
        period=period,
        nurse=calendar.nurse,
        date=date,
        colleague=None if need.taker is None else roster.staff[need.giver],
        shift=roster.ward.label_of(roster.roster[need.giver][need.day]),
        names={nurse.id: nurse.name for nurse in roster.staff.values()},
        ways=offered,
        reasons=[] if offered or as_chains else ways.why_none(roster, need),
        as_chains=as_chains,
    )
