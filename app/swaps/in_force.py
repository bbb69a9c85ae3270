"""The version in force for a period, ready to judge small changes and to publish one."""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product

from sqlalchemy.orm import Session

from app.core.clock import now
from app.core.errors import Refusal
from app.models.accounts import UserRow
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.versions import VersionRow, latest_version, versions_in_force
from app.rosters import drafts, publishing
from app.rosters.scorers import scorer_for
from app.wards.elsewhere import moments
from app.wards.nurses import of_ward
from app.wards.periods import problem_of
from solvers.advice.changes import Change, changes
from solvers.advice.legality import Legality
from solvers.advice.moves import Move, applied
from solvers.model.nurses import Nurse
from solvers.model.shifts import OFF, Roster
from solvers.ward import Ward

NOTICE = dt.timedelta(hours=1)
"""A shift can change hands until this long before it begins."""


@dataclass(frozen=True)
class InForce:
    version: VersionRow
    legality: Legality
    """Its ward is the version's, with an empty line for any bank staff who have joined since."""
    staff: dict[int, NurseRow]
    """By position in that ward."""

    @property
    def ward(self) -> Ward:
        return self.legality.ward

    @property
    def roster(self) -> Roster:
        return self.legality.roster

    def position_of(self, nurse_id: int) -> int | None:
        return next((at for at, nurse in self.staff.items() if nurse.id == nurse_id), None)

    def changes(self, move: Move) -> list[Change]:
        return changes(self.ward, self.roster, applied(self.roster, move))

    def publish(self, db: Session, move: Move, user: UserRow | None) -> VersionRow:
        """Publish a move to which there is no obstacle, and bring it into the draft."""
        roster, published = applied(self.roster, move), self.version.problem
        kept = [at for at, line in enumerate(roster) if at < len(published.nurses) or any(line)]
        ward = published.replace(nurses=[self.ward.nurses[at] for at in kept])
        drafts.follow(db, self.version.period, self.changes(move))
        return publishing.amend(db, self.version, ward, tuple(roster[at] for at in kept), user)


def in_force(db: Session, period: PeriodRow) -> InForce:
    if (version := latest_version(db, period)) is None:
        raise Refusal("This period is not published yet.")
    ward, present = version.problem, problem_of(db, period)
    if newcomers := _new_bank_staff(ward, present):
        ward = ward.replace(nurses=[*ward.nurses, *newcomers])
    roster = (*version.cells, *[(OFF,) * ward.days] * len(newcomers))
    following = [(each.problem, each.cells) for each in _following(db, period)]
    legality = Legality(scorer_for(ward), roster, scorer_for(present), following, begun(ward))
    rows = {nurse.key: nurse for nurse in of_ward(db, period.ward)}
    staff = {at: rows[nurse.id] for at, nurse in enumerate(ward.nurses) if nurse.id in rows}
    return InForce(version, legality, staff)


def deadline(ward: Ward, shifts: Iterable[tuple[int, int]]) -> dt.datetime:
    """The last moment at which some shifts, each a day and a value, can all change hands."""
    starts = (
        moments(ward.shifts[value - 1], ward.dates[day], ward.timezone)[0]
        for day, value in shifts
        if value != OFF
    )
    return min(starts) - NOTICE


def begun(ward: Ward) -> set[tuple[int, int]]:
    """Each day and value whose shift can no longer change hands."""
    moment = now()
    near = range(min(ward.days, ward.day_of(moment.date()) + 2))
    return {each for each in product(near, ward.assigned) if deadline(ward, [each]) <= moment}


def swappable(version: VersionRow) -> set[tuple[str, dt.date]]:
    """Each nurse's key and date with a shift that they could ask to swap."""
    if version.period.ward.swap_policy.swaps == "off":
        return set()
    ward, too_near = version.problem, begun(version.problem)
    return {
        (nurse.id, ward.dates[day])
        for nurse, line in zip(ward.nurses, version.cells, strict=True)
        for day, value in enumerate(line)
        if value != OFF and value not in ward.duties and (day, value) not in too_near
    }


def _new_bank_staff(published: Ward, present: Ward) -> list[Nurse]:
    """Those who have joined since, less whatever could name a shift that is as new as they are."""
    known = {text for nurse in published.nurses for text in (nurse.id, nurse.name)}
    return [
        nurse.replace(history=(), agreements=(), preferences=())
        for nurse in present.nurses
        if nurse.is_bank and known.isdisjoint((nurse.id, nurse.name))
    ]


def _following(db: Session, period: PeriodRow) -> Iterator[VersionRow]:
    last_day = period.end
    for version in versions_in_force(db, period.ward_id):
        if version.period.start == last_day + dt.timedelta(1):
            last_day = version.period.end
            yield version
