"""The hours that a nurse's contract asks of some days, and what their leave is worth."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from solvers.model.nurses import Nurse
from solvers.model.shifts import LEAVE_CODE
from solvers.rules.agreements import is_free_on

if TYPE_CHECKING:
    from solvers.rules.context import NurseContext

WORKING_DAYS = 5
"""In a week, unless an agreement leaves fewer."""


def minutes_due(context: NurseContext, days: Sequence[int]) -> float:
    """A seventh of the weekly hours for each day employed, less the credit for leave."""
    employed = [day for day in days if day not in context.unemployed]
    leave = [context.leave[day] for day in employed if day in context.leave]
    if len(leave) == len(employed) and all(each.paid_minutes is None for each in leave):
        return 0
    credits = leave_credits(context)
    return contract_minutes(context, employed) - sum(credits.get(day, 0) for day in employed)


def contract_minutes(context: NurseContext, days: Sequence[int]) -> float:
    """A seventh of the weekly hours for each of `days`."""
    nurse = context.nurse
    if not nurse.agreements:
        return nurse.hours_per_week * 60 * len(days) / 7
    return sum(nurse.hours_on(context.ward.date_of(day)) for day in days) * 60 / 7


def leave_credits(context: NurseContext) -> dict[int, float]:
    """The minutes that each day of leave is worth. A spell may begin in the history."""
    nurse, ward = context.nurse, context.ward
    history = enumerate(nurse.history, -len(nurse.history))
    earlier = {ward.date_of(day): None for day, code in history if code == LEAVE_CODE}
    days = context.leave.keys() - context.unemployed
    leave = {ward.date_of(day): context.leave[day].paid_minutes for day in days}
    return {ward.day_of(date): worth for date, worth in credits_for(nurse, earlier | leave).items()}


def credits_for(nurse: Nurse, leave: Mapping[dt.date, int | None]) -> dict[dt.date, float]:
    """The minutes that some dates of leave are worth, each given with any shift that it took.

    Leave that took a published shift is worth that shift. Any other is worth one working day's
    share of the week, for up to five days in any seven.
    """
    credits: dict[dt.date, float] = {}
    paid: list[dt.date] = []
    for date in sorted(leave):
        if (minutes := leave[date]) is not None:
            credits[date] = minutes
        elif not is_free_on(nurse.agreements_on(date), date) and (
            len(paid) < WORKING_DAYS or (date - paid[-WORKING_DAYS]).days >= 7
        ):
            credits[date] = nurse.hours_on(date) * 60 / _working_days(nurse, date)
        if credits.get(date):
            paid.append(date)
    return credits


def _working_days(nurse: Nurse, date: dt.date) -> float:
    """The days in an average week that the agreements in force on `date` leave, up to five."""
    if not (agreements := nurse.agreements_on(date)):
        return WORKING_DAYS
    weeks = max(agreement.cycle_weeks for agreement in agreements)
    dates = (date + dt.timedelta(day) for day in range(7 * weeks))
    return min(WORKING_DAYS, sum(not is_free_on(agreements, each) for each in dates) / weeks)
