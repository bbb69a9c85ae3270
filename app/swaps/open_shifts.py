"""Offering shifts, volunteering, and giving one. Whoever changes any holds the ward's lock."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence

from pydantic import Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.clock import now
from app.core.errors import Refusal
from app.core.fingerprint import fingerprint
from app.messages.inbox import tell_managers, tell_nurses
from app.messages.wording import cell_label
from app.models.accounts import UserRow
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.swaps import OpenShiftRow, VolunteerRow
from app.swaps import free_days, swaps
from app.swaps.in_force import InForce, deadline, in_force
from app.wards import audit
from solvers.advice.moves import Move
from solvers.model.frozen import Frozen, Names
from solvers.model.nurses import is_student_grade
from solvers.model.shifts import OFF
from solvers.wording import counted, day_name


class Offer(Frozen):
    date: dt.date
    code: str
    groups: Names = ()
    places: int = Field(default=1, ge=1, le=100)


def of_period(db: Session, period: PeriodRow) -> Sequence[OpenShiftRow]:
    query = select(OpenShiftRow).filter_by(period_id=period.id)
    return db.scalars(query.order_by(OpenShiftRow.date, OpenShiftRow.id)).all()


def open_on(db: Session, ward_id: int) -> Sequence[OpenShiftRow]:
    is_open = OpenShiftRow.places > 0, OpenShiftRow.closes_at > now()
    query = select(OpenShiftRow).where(*is_open).join(PeriodRow).filter_by(ward_id=ward_id)
    return db.scalars(query.order_by(OpenShiftRow.date, OpenShiftRow.id)).all()


def version_of(shifts: Iterable[OpenShiftRow]) -> str:
    """A fingerprint that changes when any place is offered, given or withdrawn."""
    return fingerprint([(shift.id, shift.places) for shift in shifts])


def for_nurse(db: Session, nurse: NurseRow) -> list[OpenShiftRow]:
    """The open shifts that a nurse could work."""
    shifts = open_on(db, nurse.ward_id)
    rosters = {period: in_force(db, period) for period in {shift.period for shift in shifts}}
    return [shift for shift in shifts if taking(rosters[shift.period], shift, nurse)]


def taking(roster: InForce, shift: OpenShiftRow, nurse: NurseRow) -> Move | None:
    """The move that gives a nurse the shift, if they are fit for it and may legally work it."""
    ward, present = roster.ward, roster.legality.present
    position, day = roster.position_of(nurse.id), ward.day_of(shift.date)
    if position is None or position not in present.positions or not ward.knows_code(shift.code):
        return None
    context = present.ward.contexts[present.positions[position]]
    counts = day not in context.supernumerary or any(map(is_student_grade, shift.groups))
    is_fit = counts and all(present.ward.in_group(context.nurse, group) for group in shift.groups)
    move = {(position, day): ward.value_of(shift.code)}
    is_free = roster.roster[position][day] == OFF
    return move if is_fit and is_free and not roster.legality.obstacle(move) else None


def offer(db: Session, roster: InForce, offers: Sequence[Offer], by: UserRow) -> int:
    """Open some shifts, and tell each nurse who could work any of them. Returns how many do."""
    period = roster.version.period
    free, dates = free_days.of_period(db, period), defaultdict(list)
    for each in offers:
        shift = _opened(db, roster, each)
        what = f"{counted(each.places, 'place')} on {_named(shift)}"
        audit.record(db, period.ward_id, by, f"Offered {what}, as open shift {shift.id}.")
        for nurse in roster.staff.values():
            is_busy = free[nurse.id] and shift.date not in free[nurse.id]
            if not is_busy and taking(roster, shift, nurse):
                dates[nurse].append(shift.date)
    return sum(
        tell_nurses(db, [nurse], "open_shifts", first=min(own), last=max(own))
        for nurse, own in dates.items()
    )


def volunteer(db: Session, shift: OpenShiftRow, nurse: NurseRow, wants: bool, by: UserRow) -> None:
    _require_open(shift)
    own = next((each for each in shift.volunteers if each.nurse_id == nurse.id), None)
    if own and own.is_chosen:
        raise Refusal("You have been given this shift. To change that, swap it.")
    if wants and not own:
        if not taking(in_force(db, shift.period), shift, nurse):
            raise Refusal("This shift does not fit your roster, or needs another grade.")
        shift.volunteers.append(VolunteerRow(nurse=nurse, created_at=now()))
        tell_managers(db, nurse.ward_id, "volunteered", period_id=shift.period_id, first=shift.date)
        audit.record(db, nurse.ward_id, by, f"Volunteered for open shift {shift.id}.")
    elif own and not wants:
        shift.volunteers.remove(own)
        audit.record(db, nurse.ward_id, by, f"Stood down from open shift {shift.id}.")


def give(db: Session, shift: OpenShiftRow, nurse_id: int, by: UserRow) -> NurseRow:
    """Check a volunteer again, and publish a version in which they work the shift."""
    _require_open(shift)
    chosen = next((v for v in _waiting(shift) if v.nurse_id == nurse_id), None)
    if chosen is None:
        raise Refusal("That nurse is no longer waiting for this shift.")
    roster, period = in_force(db, shift.period), shift.period
    if (move := taking(roster, shift, chosen.nurse)) is None:
        raise Refusal(f"{chosen.nurse.name} can no longer work this shift within the hard rules.")
    chosen.is_chosen, version = True, roster.publish(db, move, by)
    _leave(db, shift, shift.places - 1)
    what = f"Published version {version.number} of {period.title}, for open shift {shift.id}."
    audit.record(db, period.ward_id, by, what)
    swaps.end_overtaken(db, period)
    return chosen.nurse


def withdraw(db: Session, shift: OpenShiftRow, by: UserRow) -> None:
    if shift.places:
        _leave(db, shift, 0)
        audit.record(db, shift.period.ward_id, by, f"Withdrew open shift {shift.id}.")


def _opened(db: Session, roster: InForce, asked: Offer) -> OpenShiftRow:
    """Add places to the same open shift, or make a new one."""
    ward, period = roster.ward, roster.version.period
    if asked.date not in ward.dates:
        raise Refusal(date="That day is outside the period.")
    if not ward.knows_code(asked.code) or ward.value_of(asked.code) not in ward.work - ward.duties:
        raise Refusal(code="The published roster has no such shift. Publish the draft first.")
    closes_at = deadline(ward, [(ward.day_of(asked.date), ward.value_of(asked.code))])
    if closes_at <= now():
        raise Refusal(date="That shift has begun, or begins within the hour.")
    key = asked.model_dump(exclude={"places"})
    alike = (s for s in of_period(db, period) if all(getattr(s, k) == key[k] for k in key))
    shift = next((each for each in alike if each.is_open), None)
    shift = shift or OpenShiftRow(period=period, places=0, closes_at=closes_at, **key)
    shift.places += asked.places
    db.add(shift)
    db.flush()
    return shift


def _leave(db: Session, shift: OpenShiftRow, places: int) -> None:
    """Set how many places are left. At none, tell those who are still waiting."""
    shift.places = places
    if not places:
        waiting = (each.nurse for each in _waiting(shift))
        tell_nurses(db, waiting, "open_shift_closed", first=shift.date)


def _waiting(shift: OpenShiftRow) -> list[VolunteerRow]:
    return [each for each in shift.volunteers if not each.is_chosen]


def _require_open(shift: OpenShiftRow) -> None:
    if not shift.is_open:
        raise Refusal(f"{_named(shift)} is no longer open.")


def _named(shift: OpenShiftRow) -> str:
    return f"{cell_label(shift.period.ward.setup, shift.code)} on {day_name(shift.date)}"
