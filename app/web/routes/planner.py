"""A ward's leave: the planner, its settings, and each waiting spell with its price."""

import datetime as dt
from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.core.clock import today
from app.core.errors import found
from app.leave import entitlement, planner, records, spells
from app.leave.prices import Prices, waiting_with_prices
from app.models.nurses import NurseRow
from app.models.wards import LeavePolicy
from app.rosters.grid import grid_of
from app.rosters.scorers import scorer_for
from app.wards import nurses
from app.wards.audit import differences
from app.web.access import ManagedNurse, ManagedWard, User
from app.web.context import Context, RequestContext
from app.web.routes.leave import Year
from app.web.urls import url

router = APIRouter()

OF_WARD = "/wards/{ward_id}/leave"
OF_SPELL = "/nurses/{nurse_id}/leave/{date}"


@router.get(OF_WARD)
def show(context: Context, ward: ManagedWard, year: Year = None) -> Response:
    policy = ward.leave_policy
    dates = entitlement.dates_of(policy, year := year or entitlement.year_of(policy, today()))
    weeks = planner.weeks_of(dates, ward.setup.week_start)
    needed = entitlement.dates_needed(policy, year)
    needed = needed._replace(last=max(needed.last, weeks[-1].last))
    staff = [each for each in nurses.of_ward(context.db, ward) if each.employed_between(*dates)]
    own = list(records.of_nurses(context.db, staff, needed).values())
    accounts = [(each.row, entitlement.account_of(each, year)) for each in own]
    return context.page(
        "leave/planner.html",
        ward=ward,
        year=year,
        dates=dates,
        today=today(),
        waiting=waiting_with_prices(context.db, ward),
        weeks=weeks,
        shares=planner.shares(ward, own, weeks),
        lines=[(each.row, [planner.days_away(each, week) for week in weeks]) for each in own],
        accounts=[(nurse, account) for nurse, account in accounts if account],
    )


@router.post(OF_WARD)
def decide(context: Context, user: User, ward: ManagedWard) -> Response:
    decision = context.form.parse(spells.Decision)
    days = spells.decide(context.db, ward.id, decision, user)
    year = entitlement.year_of(ward.leave_policy, decision.first) if days else None
    return context.redirect(url("planner.show", ward_id=ward.id, year=year), decision.outcome(days))


@router.get(OF_WARD + "/settings")
def settings_form(context: Context, ward: ManagedWard) -> Response:
    return context.page("leave/settings.html", dict(ward.leave_policy), ward=ward)


@router.post(OF_WARD + "/settings")
def save_settings(context: Context, ward: ManagedWard) -> Response:
    with context.attempt():
        context.require_version(ward.version)
        before = ward.leave_policy
        typed = context.form.parse(LeavePolicy, dict(before), first_year=before.first_year)
        entitlement.set_policy(ward, typed)
        context.record(
            ward.id, f"Changed the leave year: {differences(dict(before), dict(typed))}."
        )
        return context.redirect(url("planner.show", ward_id=ward.id), "The leave year is saved.")
    return settings_form(context, ward)


@router.get(OF_SPELL + "/price")
def price(
    context: Context, nurse: ManagedNurse, date: dt.date, pause: Annotated[int, Query(ge=1)] = 1
) -> Response:
    """Give the price of the waiting spell that holds a date, with any nearer dates."""
    if (spell := _waiting(context, nurse, date)) is None:
        return context.page("leave/price.html", spell=None)
    prices = Prices(context.db, nurse.ward, [spell])
    quote = prices.quote(nurse.key, spell.dates)
    nearest = prices.nearest(nurse.key, spell.dates) if quote.adds_gaps else None
    return context.page("leave/price.html", spell=spell, quote=quote, pause=pause, nearest=nearest)


@router.get(OF_SPELL + "/roster")
def roster(context: Context, nurse: ManagedNurse, date: dt.date) -> Response:
    """Show the roster which proves that a waiting spell adds no gap, if there is one."""
    spell, grid = _waiting(context, nurse, date), None
    if spell:
        prices = Prices(context.db, nurse.ward, [spell])
        quote = prices.quote(nurse.key, spell.dates)
        if quote.adds_no_gap and quote.question.problems:
            problem = quote.question.problems[0]
            grid = grid_of(scorer_for(problem.ward), found(prices.known(problem).roster))
    return context.page("leave/roster.html", ward=nurse.ward, spell=spell, grid=grid)


def _waiting(context: RequestContext, nurse: NurseRow, date: dt.date) -> spells.Spell | None:
    waiting = spells.awaiting_approval(context.db, nurse.ward_id)
    return next((each for each in waiting if each.nurse is nurse and each.dates.holds(date)), None)
