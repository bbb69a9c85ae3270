"""Adding, changing and removing the nurses of a ward."""

import secrets
from collections.abc import Iterable
from datetime import date, timedelta

from pydantic import BaseModel, Field, ValidationInfo, field_validator
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.clock import today
from app.core.errors import Refusal
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.requests import RequestRow
from app.models.versions import versions_in_force
from app.models.wards import WardRow
from solvers.model.agreements import Agreement
from solvers.model.frozen import Name
from solvers.model.nurses import Contract
from solvers.model.sizes import MAX_AGREEMENTS


class NurseDetails(BaseModel):
    name: Name
    grade: str = Field("", max_length=120)
    skills: list[Name]
    contract: Contract
    hours_per_week: float = Field(ge=0, le=168, allow_inf_nan=False)
    start: date | None
    end: date | None
    supernumerary: bool | None = None

    @field_validator("end")
    @classmethod
    def _follows_start(cls, end: date | None, others: ValidationInfo) -> date | None:
        if end and end < (others.data.get("start") or end):
            raise ValueError("The last day cannot be before the first day.")
        return end


class ChangeOfHours(BaseModel):
    hours_from: date | None = Field(ge=date(2000, 1, 1))


def of_ward(db: Session, ward: WardRow) -> list[NurseRow]:
    return list(db.scalars(select(NurseRow).filter_by(ward_id=ward.id).order_by(NurseRow.id)))


def hold_requests(db: Session, ward_id: int) -> None:
    """Keep the ward's nurses from changing a request until this transaction ends."""
    staff = select(NurseRow.id).filter_by(ward_id=ward_id).order_by(NurseRow.id)
    db.execute(staff.with_for_update())


def naming_shift(db: Session, ward: WardRow, code: str) -> list[str]:
    """Return the names of the nurses whose agreements, preferences or requests name a shift.

    Requests in periods that are over do not count. An agreement does, even if it has ended.
    """
    current = select(RequestRow).join(PeriodRow).filter_by(ward_id=ward.id)
    requests = db.scalars(current.where(PeriodRow.end >= today(), RequestRow.shift.is_not(None)))
    asking = {request.nurse_id for request in requests if code in request.wish.shifts}
    return [
        nurse.name
        for nurse in of_ward(db, ward)
        if nurse.id in asking
        or any(code in cycle.codes for cycle in (*nurse.agreements, *nurse.preferences))
    ]


def grades(ward: WardRow, nurses: Iterable[NurseRow]) -> list[str]:
    return distinct([*ward.setup.grades, *(nurse.grade for nurse in nurses)])


def skills(ward: WardRow, nurses: Iterable[NurseRow]) -> list[str]:
    return distinct([*ward.setup.skills, *(skill for nurse in nurses for skill in nurse.skills)])


def distinct(names: Iterable[str]) -> list[str]:
    """The first spelling of each name, as the model ignores letter case."""
    spellings: dict[str, str] = {}
    for name in filter(None, names):
        spellings.setdefault(name.casefold(), name)
    return list(spellings.values())


def spelt_as(own: Iterable[str], others: Iterable[str]) -> list[str]:
    """The names in `own` just as they are, then each other name once. So a form can tick `own`."""
    kept = dict.fromkeys(own)
    known = {name.casefold() for name in kept}
    return [*kept, *(name for name in distinct(others) if name.casefold() not in known)]


def add(db: Session, ward: WardRow, details: NurseDetails) -> NurseRow:
    nurse = NurseRow(ward_id=ward.id, key=secrets.token_hex(4))
    change(db, nurse, details)
    db.add(nurse)
    return nurse


def change(db: Session, nurse: NurseRow, details: NurseDetails) -> None:
    others = select(NurseRow.name).where(
        NurseRow.ward_id == nurse.ward_id, NurseRow.key != nurse.key
    )
    taken = {name.casefold() for name in db.scalars(others)}
    if details.name != nurse.name and details.name.casefold() in taken:
        raise Refusal(name="Another nurse has this name. Add an initial to tell them apart.")
    for field, value in details:
        setattr(nurse, field, value)


def keep_hours_before(nurse: NurseRow, first_day: date) -> None:
    """Record as an agreement that the nurse's present hours hold until new ones begin.

    It goes first in the list, where it gives way to any that was recorded for an earlier change.
    """
    if len(nurse.agreements) >= MAX_AGREEMENTS:
        raise Refusal(
            hours_from=f"{nurse.name} has too many agreements. Remove one that has ended."
        )
    earlier = Agreement(end=first_day - timedelta(1), hours_per_week=nurse.hours_per_week)
    nurse.agreements = (earlier, *nurse.agreements)


def mark_as_left(nurse: NurseRow) -> None:
    nurse.end = min(nurse.end or today(), today() - timedelta(1))
    nurse.start = nurse.start and min(nurse.start, nurse.end)


def remove(db: Session, nurse: NurseRow) -> bool:
    """Delete a nurse, and say whether that was done.

    One who is in a published roster is only marked as having left, so that history stays.
    """
    published = versions_in_force(db, nurse.ward_id)
    if any(nurse.key == each.id for version in published for each in version.problem.nurses):
        mark_as_left(nurse)
        return False
    setup = nurse.ward.setup
    for rule in setup.rules:
        if nurse.key in rule.named("nurses"):
            raise Refusal(
                f"The rule “{rule.wording(setup)}” names {nurse.name}. "
                "Change that rule first, or give the nurse a last day instead."
            )
    db.delete(nurse)
    return True
