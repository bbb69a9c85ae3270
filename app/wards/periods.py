"""Opening periods, and gathering one into the problem that the solvers take."""

import calendar
from datetime import date, timedelta
from typing import Literal

from pydantic import BaseModel, Field
from sqlalchemy import select, update
from sqlalchemy.orm import Session

from app.core.clock import today
from app.core.errors import Refusal
from app.core.validation import validated
from app.models.nurses import NurseRow
from app.models.periods import DEFAULT_IMPORTANT_LIMIT, PeriodRow
from app.models.requests import RequestRow
from app.models.versions import latest_version
from app.models.wards import WardRow
from app.wards import nurses
from app.wards.givens import credited, givens_of
from app.wards.wards import NOTICE_DAYS, first_free_monday
from solvers.ward import Ward
from solvers.wording import counted

MAX_WEEKS = 13
LENGTHS = {
    **{str(weeks): counted(weeks, "week") for weeks in range(1, MAX_WEEKS + 1)},
    "month": "A calendar month",
}


class RequestTerms(BaseModel):
    closes_on: date
    important_limit: int = Field(ge=0, le=100)
    request_limit: int | None = Field(default=None, ge=0, le=100)


class NewPeriod(RequestTerms):
    start: date = Field(ge=date(2000, 1, 1), le=date(2200, 1, 1))
    length: Literal[*LENGTHS]  # type: ignore[valid-type]

    @property
    def end(self) -> date:
        if self.length == "month":
            return self.start.replace(day=calendar.monthrange(self.start.year, self.start.month)[1])
        return self.start + timedelta(weeks=int(self.length), days=-1)


def of_ward(db: Session, ward: WardRow) -> list[PeriodRow]:
    """The ward's periods, latest first."""
    query = select(PeriodRow).filter_by(ward_id=ward.id)
    return list(db.scalars(query.order_by(PeriodRow.start.desc())))


def suggestion(db: Session, ward: WardRow) -> NewPeriod:
    """The four weeks that follow the latest period."""
    earlier = of_ward(db, ward)
    upcoming = [period for period in earlier if period.end >= today()]
    start = upcoming[0].end + timedelta(1) if upcoming else first_free_monday()
    closes_on = max(today(), start - timedelta(NOTICE_DAYS))
    return NewPeriod.model_construct(
        start=start,
        length="4",
        closes_on=closes_on,
        important_limit=DEFAULT_IMPORTANT_LIMIT,
        request_limit=earlier[0].request_limit if earlier else None,
    )


def open_period(db: Session, ward: WardRow, new: NewPeriod) -> PeriodRow:
    if new.length == "month" and new.start.day != 1:
        raise Refusal(start="A calendar month starts on the 1st.")
    for other in of_ward(db, ward):
        if other.start <= new.end and new.start <= other.end:
            raise Refusal(start=f"This overlaps the period {other.title}.")
    period = PeriodRow(ward_id=ward.id, start=new.start, end=new.end)
    set_terms(period, new)
    db.add(period)
    db.flush()
    own = RequestRow.nurse_id.in_(select(NurseRow.id).filter_by(ward_id=ward.id))
    booked = update(RequestRow).where(own, RequestRow.date.between(period.start, period.end))
    db.execute(booked.values(period_id=period.id))
    return period


def remove(db: Session, period: PeriodRow) -> None:
    """Delete a period with its requests. Its leave stays, for whichever period holds it next."""
    if latest_version(db, period):
        raise Refusal("This period is published, so it stays as a record of who worked when.")
    nurses.hold_requests(db, period.ward_id)
    leave = update(RequestRow).filter_by(period_id=period.id, kind="leave")
    db.execute(leave.values(period_id=None))
    db.delete(period)


def terms_of(period: PeriodRow) -> dict[str, object]:
    return {name: getattr(period, name) for name in RequestTerms.model_fields}


def set_terms(period: PeriodRow, terms: RequestTerms) -> None:
    if terms.closes_on > period.end:
        raise Refusal(closes_on="Requests must close before the period is over.")
    period.closes_on = terms.closes_on
    period.important_limit, period.request_limit = terms.important_limit, terms.request_limit


def staff(db: Session, period: PeriodRow) -> list[NurseRow]:
    """The nurses who are employed for some of the period."""
    everyone = nurses.of_ward(db, period.ward)
    return [nurse for nurse in everyone if nurse.employed_between(period.start, period.end)]


def problem_of(db: Session, period: PeriodRow) -> Ward:
    """The period as it stands now, following on from the last one that was published."""
    on_staff = {nurse.id: nurse for nurse in staff(db, period)}
    if not on_staff:
        raise Refusal("No nurse works on the ward in this period. Add the nurses first.")
    by_key = {nurse.key: nurse for nurse in on_staff.values()}
    published = latest_version(db, period)
    givens = givens_of(db, period, list(on_staff.values()), published)
    rows = db.scalars(select(RequestRow).filter_by(period_id=period.id).order_by(RequestRow.id))
    requests = [r.as_request(on_staff[r.nurse_id].key) for r in rows if r.nurse_id in on_staff]
    fields = {
        "name": period.ward.name,
        "start": period.start,
        "days": len(period.dates),
        "nurses": [
            nurse.as_nurse(
                history=givens.history.get(nurse.key, ()),
                carried=givens.carried[nurse.key],
                elsewhere=givens.elsewhere.get(nurse.key, ()),
                day_after=givens.day_after.get(nurse.key),
            )
            for nurse in on_staff.values()
        ],
        "requests": credited(requests, published),
        "in_charge": [cell for cell in givens.in_charge if cell.nurse in by_key],
        "fixed": [
            cell
            for cell in givens.fixed
            if cell.nurse in by_key and by_key[cell.nurse].employed_between(cell.date, cell.date)
        ],
    }
    try:
        return validated(Ward, dict(period.ward.setup) | fields)
    except Refusal as refusal:
        raise Refusal(f"This period cannot be rostered. {refusal}") from None
