"""What a manager sees of open shifts: the gaps that she could offer, and who could fill each."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sqlalchemy.orm import Session

from app.core.clock import now
from app.models.nurses import NurseRow
from app.models.swaps import OpenShiftRow
from app.swaps import free_days
from app.swaps.in_force import InForce, deadline
from app.swaps.open_shifts import Offer, taking
from solvers.advice.bank_order import Place, smallest_order
from solvers.advice.moves import applied
from solvers.advice.totals import NurseTotals, line_totals
from solvers.ward import Ward


class Candidate(NamedTuple):
    nurse: NurseRow
    totals: NurseTotals | None
    """With the shift. None if they can no longer work it."""
    has_volunteered: bool
    said_free: bool


def unoffered(roster: InForce, shifts: Iterable[OpenShiftRow]) -> list[Offer]:
    """The fewest further shifts that close the gaps still to come, absences included."""
    present, moment = roster.legality.present, now()
    ward = present.ward
    planned = [
        Place(ward.day_of(shift.date), ward.value_of(shift.code), shift.groups)
        for shift in shifts
        if shift.is_open and ward.knows_code(shift.code)
        for _ in range(shift.places)
    ]
    places = smallest_order(ward, present.roster, planned).places
    return [
        as_offer(ward, place, count)
        for place, count in places.items()
        if deadline(ward, [(place.day, place.shift)]) > moment
    ]


def as_offer(ward: Ward, place: Place, count: int) -> Offer:
    date, code = ward.dates[place.day], ward.code_of(place.shift)
    return Offer.model_construct(date=date, code=code, groups=place.groups, places=count)


def candidates(
    db: Session, roster: InForce, shifts: Sequence[OpenShiftRow]
) -> dict[OpenShiftRow, list[Candidate]]:
    """For each shift, its volunteers and then the others who could work it."""
    free, present = free_days.of_period(db, roster.version.period), roster.legality.present

    def candidate(shift: OpenShiftRow, nurse: NurseRow, has_volunteered: bool) -> Candidate:
        totals = None
        if move := taking(roster, shift, nurse):
            ((position, _),) = translated = present.translated(move)
            line = applied(present.roster, translated)[position]
            totals = line_totals(present.ward.contexts[position], line)
        return Candidate(nurse, totals, has_volunteered, shift.date in free[nurse.id])

    def of_shift(shift: OpenShiftRow) -> list[Candidate]:
        volunteers = [each.nurse for each in shift.volunteers if not each.is_chosen]
        others = (candidate(shift, n, False) for n in roster.staff.values() if n not in volunteers)
        return [*(candidate(shift, n, True) for n in volunteers), *(c for c in others if c.totals)]

    return {shift: of_shift(shift) for shift in shifts}
