"""A leave year by week: who is away, and the share of each group's hours that they take."""

import datetime as dt
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from app.leave.records import Record
from app.models.requests import RequestRow
from app.models.wards import LeavePolicy, WardRow
from solvers.advice.leave_price import Dates


class Share(NamedTuple):
    percent: float | None
    """Of contracted hours, on approved leave of any kind. None if the group has no hours."""
    side: Literal["over", "under", ""]
    """Of the ward's band."""


def weeks_of(year: Dates, week_start: int) -> list[Dates]:
    """The whole weeks that touch a year."""
    first = year.first - dt.timedelta((year.first.weekday() - week_start) % 7)
    week = Dates(first, first + dt.timedelta(6))
    return [week.moved(days) for days in range(0, (year.last - first).days + 1, 7)]


def days_away(record: Record, week: Dates) -> list[RequestRow]:
    """The days of a week that are approved or asked for."""
    days = (record.days.get(date) for date in week.each)
    return [day for day in days if day and day.approval != "declined"]


def shares(
    ward: WardRow, records: Iterable[Record], weeks: Sequence[Dates]
) -> dict[str, list[Share]]:
    """For all staff and each group that cover names, its share in each week. Bank is left out."""
    staff = [record for record in records if not record.nurse.is_bank]
    minutes = {each.row.id: [_away_and_due(each, week) for week in weeks] for each in staff}
    groups = {each.group.casefold(): each.group for each in ward.setup.cover}
    by_group = {}
    for group in sorted({"", *groups.values()}):
        own = [minutes[each.row.id] for each in staff if ward.setup.in_group(each.nurse, group)]
        by_group[group or "All staff"] = [
            _share(ward.leave_policy, [line[at] for line in own]) for at in range(len(weeks))
        ]
    return by_group


def _away_and_due(record: Record, week: Dates) -> tuple[float, float]:
    dates = list(filter(record.nurse.employed_on, week.each))
    due = sum(map(record.nurse.hours_on, dates)) * 60 / 7
    return min(due, sum(record.credits.get(date, 0) for date in dates)), due


def _share(policy: LeavePolicy, minutes: Sequence[tuple[float, float]]) -> Share:
    if not (due := sum(due for _, due in minutes)):
        return Share(None, "")
    percent = round(100 * sum(away for away, _ in minutes) / due)
    if policy.most_away is not None and percent > policy.most_away:
        return Share(percent, "over")
    return Share(percent, "under" if percent < (policy.least_away or 0) else "")
