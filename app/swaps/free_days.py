"""The days on which bank staff say that they could work."""

import datetime as dt
from collections import defaultdict

from pydantic import BaseModel
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.core.clock import today
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.swaps import FreeDayRow

WEEKS_AHEAD = 12


class FreeDays(BaseModel):
    dates: set[dt.date]


def coming_dates() -> list[dt.date]:
    return [today() + dt.timedelta(day) for day in range(7 * WEEKS_AHEAD)]


def of_nurse(db: Session, nurse: NurseRow) -> list[dt.date]:
    query = select(FreeDayRow.date).filter_by(nurse_id=nurse.id)
    return list(db.scalars(query.order_by(FreeDayRow.date)))


def of_period(db: Session, period: PeriodRow) -> defaultdict[int, set[dt.date]]:
    """By the id of each nurse's row."""
    query = select(FreeDayRow).join(NurseRow).filter_by(ward_id=period.ward_id)
    days = defaultdict[int, set[dt.date]](set)
    for row in db.scalars(query.where(FreeDayRow.date.between(period.start, period.end))):
        days[row.nurse_id].add(row.date)
    return days


def save(db: Session, nurse: NurseRow, free: FreeDays) -> None:
    """Replace all of a nurse's days with those of `free` that are among the coming dates."""
    db.execute(delete(FreeDayRow).filter_by(nurse_id=nurse.id))
    kept = free.dates.intersection(coming_dates())
    db.add_all(FreeDayRow(nurse_id=nurse.id, date=date) for date in sorted(kept))
