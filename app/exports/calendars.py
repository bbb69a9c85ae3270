"""A nurse's published shifts as a calendar, and the private feed that serves it."""

from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session, undefer

from app.accounts.tokens import hashed, new_token
from app.clock import now, today
from app.exports.tables import FeedRow
from app.nurses.tables import NurseRow
from app.periods.tables import PeriodRow
from app.refusal import Refusal
from app.versions.tables import VersionRow
from solvers.formats.exports.ical import Publication, write_calendar

DAYS_KEPT = 366
"""How long a period stays in the calendar after it has ended."""


def calendar_of(db: Session, nurse: NurseRow) -> bytes:
    """Earlier versions are read too, so that a shift which has gone is sent as cancelled."""
    recent = PeriodRow.ward_id == nurse.ward_id, PeriodRow.end >= today() - timedelta(DAYS_KEPT)
    query = select(VersionRow).join(PeriodRow).where(*recent)
    versions = db.scalars(query.options(undefer(VersionRow.problem), undefer(VersionRow.cells)))
    publications = [Publication(v.problem, v.cells, v.number, v.published_at) for v in versions]
    return write_calendar(nurse.key, publications, str(nurse.ward_id), last_day=nurse.end)


def has_left(nurse: NurseRow) -> bool:
    return nurse.end is not None and nurse.end < today()


def open_feed(db: Session, nurse: NurseRow) -> str:
    """The path of a new feed, which replaces any earlier one."""
    if has_left(nurse):
        raise Refusal(f"{nurse.name} has left the ward, so can have no calendar link.")
    token = new_token()
    db.merge(FeedRow(nurse_id=nurse.id, token_hash=hashed(token), created_at=now()))
    return f"/calendar/{token}.ics"


def revoke_feed(db: Session, nurse: NurseRow) -> None:
    db.execute(delete(FeedRow).filter_by(nurse_id=nurse.id))


def feed_of(db: Session, nurse: NurseRow) -> FeedRow | None:
    return None if has_left(nurse) else db.get(FeedRow, nurse.id)


def nurse_fed_by(db: Session, token: str) -> NurseRow | None:
    feed = db.scalar(select(FeedRow).filter_by(token_hash=hashed(token)))
    return feed.nurse if feed and not has_left(feed.nurse) else None
