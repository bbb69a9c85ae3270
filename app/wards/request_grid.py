"""Everyone's requests for a period, and the days on which too many want to be off."""

from collections import defaultdict
from typing import Literal, NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.requests import RequestRow
from app.wards.periods import problem_of, staff
from app.wards.request_days import Day
from solvers.advice.bank_order import smallest_order
from solvers.model.shifts import OFF
from solvers.rules.primitives import Demand
from solvers.ward import Ward


class Pressure(NamedTuple):
    """On one group, on one day."""

    off: int
    """On leave, or asking for the day off."""
    left: int
    level: Literal["too_many", "tight", ""]
    """Whether the rest cannot meet the minimum, or cannot each fill one of the places wanted."""


def lines(db: Session, period: PeriodRow) -> list[tuple[NurseRow, list[Day]]]:
    wishes = defaultdict(list)
    for row in db.scalars(
        select(RequestRow).filter_by(period_id=period.id).order_by(RequestRow.id)
    ):
        wishes[row.nurse_id, row.date].append(row.wish)
    setup, dates = period.ward.setup, period.dates
    return [
        (n, [Day(on, setup, wishes[n.id, on], 0, 0, n.agreements, n.preferences) for on in dates])
        for n in staff(db, period)
    ]


def pressures(db: Session, period: PeriodRow) -> dict[str, list[Pressure | None]]:
    """For each group that cover names, its pressure on each day that has cover."""
    ward = problem_of(db, period)
    off = [
        {*context.leave, *(ward.day_of(r.date) for r in context.dated_requests if r.kind == "off")}
        for context in ward.contexts
    ]
    demands = defaultdict[tuple[str, int], list[Demand]](list)
    for demand in ward.cover_demands:
        demands[demand.group, demand.day].append(demand)

    def pressure(needs: list[Demand], fewest: int) -> Pressure:
        day = needs[0].day
        here = [n for n in needs[0].nurses if day not in ward.contexts[n].unemployed]
        away = sum(day in off[n] for n in here)
        left = len(here) - away
        is_tight = away and left < sum(each.wanted for each in needs)
        return Pressure(away, left, "too_many" if left < fewest else "tight" if is_tight else "")

    return {
        group or "All staff": [
            pressure(needs, fewest) if (needs := demands.get((group, day))) else None
            for day, fewest in enumerate(_fewest_on_duty(ward, group))
        ]
        for group in sorted({group for group, _ in demands})
    }


def _fewest_on_duty(ward: Ward, group: str) -> list[int]:
    """For each day, the fewest people who could meet a group's minimum on all its shifts."""
    own = ward.replace(cover=[c for c in ward.cover if c.group.casefold() == group.casefold()])
    places = smallest_order(own, ((OFF,) * ward.days,) * len(ward.nurses)).places
    return [sum(n for place, n in places.items() if place.day == day) for day in range(ward.days)]
