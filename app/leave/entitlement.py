"""A nurse's entitlement for a leave year, and how much of it is used. All is in minutes.

No total is stored, so a change of dates, hours or leave shows at once.
"""

import datetime as dt
from dataclasses import dataclass

from pydantic import BaseModel, Field

from app.core.clock import today
from app.core.errors import Refusal
from app.leave.records import Record
from app.leave.spells import HORIZON
from app.models.nurses import LeaveTerms, NurseRow
from app.models.wards import Hours, LeavePolicy, WardRow
from solvers.advice.leave_price import Dates
from solvers.model.dates import PUBLIC_HOLIDAYS
from solvers.rules.contract import WORKING_DAYS
from solvers.setup import Setup


class OwnTerms(BaseModel):
    """What a manager types for one nurse and year."""

    year: int = Field(ge=2000, le=2300)
    entitlement: Hours | None
    adjustment: float | None = Field(ge=-2000, le=2000)


@dataclass(frozen=True)
class Account:
    pro_rata: float
    holidays: float
    carried: float
    adjustment: float
    taken: float
    booked: float
    asked: float

    @property
    def total(self) -> float:
        return self.pro_rata + self.holidays + self.carried + self.adjustment

    @property
    def left(self) -> float:
        """Before what is only asked for."""
        return self.total - self.taken - self.booked


def year_of(policy: LeavePolicy, date: dt.date) -> int:
    """Name the leave year that holds a date, by the calendar year in which it begins."""
    return date.year - (date.month < policy.first_month)


def dates_of(policy: LeavePolicy, year: int) -> Dates:
    first, following = (dt.date(each, policy.first_month, 1) for each in (year, year + 1))
    return Dates(first, following - dt.timedelta(1))


def dates_needed(policy: LeavePolicy, year: int) -> Dates:
    """The days whose leave bears on a year's accounts, and all that can be booked after it."""
    carries = policy.entitlement is not None and policy.carry_over
    first_year = min(year, policy.first_year) if carries else year
    last = max(dates_of(policy, year).last, today() + HORIZON)
    return Dates(dates_of(policy, first_year).first, last)


def account_of(record: Record, year: int) -> Account | None:
    """Add up a year, unless the nurse has no entitlement. Bank staff have only one of their own."""
    nurse, ward, terms = record.nurse, record.row.ward, record.row.leave_terms
    policy, dates = ward.leave_policy, dates_of(ward.leave_policy, year)
    full_time = None if nurse.is_bank else policy.entitlement
    if (full_time := full_time if terms.entitlement is None else terms.entitlement) is None:
        return None
    hours = {date: nurse.hours_on(date) for date in dates.each if nurse.employed_on(date)}
    holidays = [date for date in hours if _earns_a_day(ward.setup, date)]

    def annual(credits: dict[dt.date, float], within: Dates) -> float:
        own = (on for on in credits if within.holds(on) and record.days[on].absence == "annual")
        return sum(credits[date] for date in own)

    approved = annual(record.credits, dates)
    taken = annual(record.credits, Dates(dates.first, min(dates.last, today())))
    return Account(
        pro_rata=60 * full_time * sum(hours.values()) / policy.full_time_hours / dates.days,
        holidays=60 * sum(hours[date] for date in holidays) / WORKING_DAYS * policy.adds_holidays,
        carried=_carried_into(record, year),
        adjustment=60 * terms.adjustments.get(year, 0),
        taken=taken,
        booked=approved - taken,
        asked=annual(record.credits_with(record.dates("pending")), dates) - approved,
    )


def _earns_a_day(setup: Setup, date: dt.date) -> bool:
    """Whether a date is a public holiday. One at a weekend counts once, and not again on Monday."""
    is_substitute = setup.holidays is not None and setup.holidays.is_substitute(date)
    return setup.in_date_set(PUBLIC_HOLIDAYS, date) and not is_substitute


def _carried_into(record: Record, year: int) -> float:
    """What the year before left unused, once it is over, up to the ward's limit pro rata."""
    policy = record.row.ward.leave_policy
    eve = dates_of(policy, year - 1).last
    if policy.entitlement is None or not policy.carry_over or year <= policy.first_year:
        return 0
    if eve >= today() or not record.nurse.employed_on(eve + dt.timedelta(1)):
        return 0
    before = account_of(record, year - 1)
    most = 60 * policy.carry_over * record.nurse.hours_on(eve) / policy.full_time_hours
    return max(0, min(most, before.left)) if before else 0


def set_policy(ward: WardRow, policy: LeavePolicy) -> None:
    if (policy.least_away or 0) > (100 if policy.most_away is None else policy.most_away):
        raise Refusal(most_away="The most cannot be under the least.")
    is_new = ward.leave_policy.entitlement is None and policy.entitlement is not None
    first_year = year_of(policy, today()) if is_new else ward.leave_policy.first_year
    ward.leave_policy = policy.replace(first_year=first_year)


def terms_of(nurse: NurseRow, year: int) -> OwnTerms:
    terms = nurse.leave_terms
    return OwnTerms(
        year=year, entitlement=terms.entitlement, adjustment=terms.adjustments.get(year)
    )


def set_terms(nurse: NurseRow, typed: OwnTerms) -> None:
    adjustments = nurse.leave_terms.adjustments | {typed.year: typed.adjustment}
    kept = {year: hours for year, hours in adjustments.items() if hours}
    nurse.leave_terms = LeaveTerms(entitlement=typed.entitlement, adjustments=kept)
