"""The table of published versions, and the queries that find them."""

import datetime as dt

from sqlalchemy import ForeignKey, UniqueConstraint, func, select
from sqlalchemy.orm import Mapped, Session, joinedload, mapped_column, relationship

from app.models.accounts import UserRow
from app.models.base import FRESH_IDS, Base, Document
from app.models.periods import Givens, PeriodRow
from solvers.model.frozen import Frozen
from solvers.model.shifts import Roster
from solvers.ward import Ward

DAY_OFF_WORDS, LEAVE_WORDS = "Day off", "Leave"


class Amendment(Frozen):
    """A cell that differs from the version before, in words."""

    nurse: str
    name: str
    date: dt.date
    before: str
    after: str


class VersionRow(Base):
    """A published roster. It keeps its own copy of the ward. Only its `handover` ever changes."""

    __tablename__ = "versions"
    __table_args__ = (UniqueConstraint("period_id", "number"), FRESH_IDS)

    id: Mapped[int] = mapped_column(primary_key=True)
    period_id: Mapped[int] = mapped_column(ForeignKey("periods.id", ondelete="CASCADE"))
    number: Mapped[int]
    problem: Mapped[Ward] = mapped_column(Document(Ward), deferred=True)
    cells: Mapped[Roster] = mapped_column(Document(Roster), deferred=True)
    amendments: Mapped[tuple[Amendment, ...]] = mapped_column(Document(tuple[Amendment, ...]))
    handover: Mapped[Givens] = mapped_column(Document(Givens), deferred=True)
    """The history and running totals that the next period starts from.

    It is worked out again whenever an earlier period is published.
    """
    reason: Mapped[str]
    """Why it was published over a hard breach, if it was. For managers only."""
    user_id: Mapped[int | None] = mapped_column(ForeignKey("users.id", ondelete="SET NULL"))
    published_at: Mapped[dt.datetime]

    period: Mapped[PeriodRow] = relationship()
    user: Mapped[UserRow | None] = relationship()

    def changes_of_shift(self, nurse_key: str) -> list[Amendment]:
        """A nurse's amendments, with leave read as a day off."""

        def plain(words: str) -> str:
            return DAY_OFF_WORDS if words == LEAVE_WORDS else words

        return [
            each.replace(before=plain(each.before), after=plain(each.after))
            for each in self.amendments
            if each.nurse == nurse_key and plain(each.before) != plain(each.after)
        ]


def versions_of(db: Session, period: PeriodRow) -> list[VersionRow]:
    """The period's versions, latest first."""
    query = select(VersionRow).filter_by(period_id=period.id).options(joinedload(VersionRow.user))
    return list(db.scalars(query.order_by(VersionRow.number.desc())))


def latest_version(db: Session, period: PeriodRow) -> VersionRow | None:
    query = select(VersionRow).filter_by(period_id=period.id)
    return db.scalar(query.order_by(VersionRow.number.desc()).limit(1))


def versions_in_force(db: Session, ward_id: int) -> list[VersionRow]:
    """The latest version of each published period, earliest period first."""
    latest = (
        select(func.max(VersionRow.id))
        .join(PeriodRow)
        .where(PeriodRow.ward_id == ward_id)
        .group_by(VersionRow.period_id)
    )
    query = select(VersionRow).where(VersionRow.id.in_(latest))
    versions = db.scalars(query.options(joinedload(VersionRow.period)))
    return sorted(versions, key=lambda version: version.period.start)


def version_before(db: Session, period: PeriodRow) -> VersionRow | None:
    """The version in force for the last published period before this one."""
    earlier = PeriodRow.ward_id == period.ward_id, PeriodRow.start < period.start
    query = select(VersionRow).join(PeriodRow).where(*earlier)
    return db.scalar(query.order_by(PeriodRow.start.desc(), VersionRow.number.desc()).limit(1))
