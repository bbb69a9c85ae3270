"""Telling nurses that requests are open, and reminding those who have not answered."""

import datetime as dt

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.clock import now, today
from app.messages.inbox import tell_nurses
from app.models.messages import Kind, MessageRow
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.wards import answers, periods, wards

REMINDER_DAYS = 3
"""Before the closing date."""
MIN_PAUSE = dt.timedelta(hours=12)
"""Between two reminders that a manager sends to one nurse."""


def announce(db: Session, period: PeriodRow) -> None:
    if period.is_open:
        tell_nurses(db, periods.staff(db, period), "requests_open", period_id=period.id)


def remind(db: Session, period: PeriodRow) -> int:
    """Remind those who have not answered and were not reminded lately. Returns how many."""
    nurses = _silent(db, period, ("reminder",), now() - MIN_PAUSE)
    return tell_nurses(db, nurses, "reminder", period_id=period.id)


def closing_soon(db: Session) -> list[int]:
    """The ids of the periods that have a nurse who is due a last reminder."""
    soon = PeriodRow.closes_on.between(today(), today() + dt.timedelta(REMINDER_DAYS))
    return [p.id for p in db.scalars(select(PeriodRow).where(soon)).all() if _due(db, p)]


def remind_before_closing(db: Session, period_id: int) -> None:
    if period := db.get(PeriodRow, period_id):
        wards.lock(db, period.ward_id)
        tell_nurses(db, _due(db, period), "reminder", period_id=period.id)


def _due(db: Session, period: PeriodRow) -> list[NurseRow]:
    last_days = dt.datetime.combine(period.closes_on - dt.timedelta(REMINDER_DAYS), dt.time())
    return _silent(db, period, ("reminder", "requests_open"), last_days.astimezone())


def _silent(
    db: Session, period: PeriodRow, kinds: tuple[Kind, ...], since: dt.datetime
) -> list[NurseRow]:
    """Those who can still answer but have not, and have had no message of `kinds` `since`."""
    if not period.is_open:
        return []
    lately = select(MessageRow.nurse_id).filter_by(period_id=period.id)
    told = set(db.scalars(lately.where(MessageRow.kind.in_(kinds), MessageRow.created_at >= since)))
    waiting = (answer.nurse for answer in answers.of_period(db, period) if not answer.given)
    return [n for n in waiting if n.user_id and not n.has_left and n.id not in told]
