"""Choosing a period's roster."""

from sqlalchemy.orm import Session

from app.periods.tables import PeriodRow
from app.rosters.tables import ChoiceRow, RosterRow


def chosen_for(db: Session, period: PeriodRow) -> RosterRow | None:
    choice = db.get(ChoiceRow, period.id)
    return choice.roster if choice else None


def choose(db: Session, roster: RosterRow) -> None:
    period = roster.task.run.period
    db.refresh(period, with_for_update=True)
    db.merge(ChoiceRow(period_id=period.id, roster_id=roster.id))
