"""How a draft differs from what the nurses have been told."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sqlalchemy.orm import Session

from app.core.errors import Refusal
from app.core.wording import times
from app.models.drafts import DraftRow
from app.models.versions import DAY_OFF_WORDS, LEAVE_WORDS, Amendment, VersionRow
from app.rosters.clashes import Clash, elsewhere_in, since_publishing
from app.rosters.drafts import Draft, fitted
from app.wards.elsewhere import Elsewhere
from app.wards.periods import problem_of
from solvers.formats.exports.in_charge import InCharge, cells_in_charge
from solvers.model.shifts import LEAVE_CODE, OFF_CODE, Roster
from solvers.ward import Ward


class Meaning(NamedTuple):
    """What a cell tells its nurse."""

    label: str
    times: str = ""
    in_charge: str = ""
    """Such as “in charge”, if they are."""

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (self.label, self.in_charge)))


Meanings = dict[str, list[Meaning]]
"""By the nurse's key, and then by day."""

DAY_OFF = Meaning(DAY_OFF_WORDS)


def meanings(ward: Ward) -> dict[str, Meaning]:
    """What each of the ward's codes tells a nurse."""
    shifts = {shift.code: Meaning(shift.label, times(shift)) for shift in ward.shifts}
    return shifts | {OFF_CODE: DAY_OFF, LEAVE_CODE: Meaning(LEAVE_WORDS)}


def unpublished(draft: Draft, version: VersionRow | None) -> tuple[Amendment, ...]:
    if version is None:
        return ()
    new = _meanings_with(draft.ward, draft.roster, draft.in_charge)
    return _amendments(version, draft.ward, new)


def since(version: VersionRow, ward: Ward, roster: Roster) -> tuple[Amendment, ...]:
    return _amendments(version, ward, cell_meanings(ward, roster))


class Outstanding(NamedTuple):
    """What the version in force leaves a manager to do."""

    amendments: tuple[Amendment, ...] = ()
    """The draft's changes that are not yet published."""
    clashes: Sequence[Clash] = ()
    elsewhere: Elsewhere | None = None
    """The nurses' shifts on other wards as they are now, if that is known."""


def outstanding(db: Session, version: VersionRow) -> Outstanding:
    """Compare a version with the draft and the ward as they now stand, without scoring either."""
    try:
        ward = problem_of(db, version.period)
    except Refusal:
        return Outstanding()
    row = db.get(DraftRow, version.period_id)
    roster = fitted(ward, row.lines if row else {})
    amendments = since(version, ward, roster)
    return Outstanding(amendments, since_publishing(version, ward), elsewhere_in(ward))


def _amendments(version: VersionRow, ward: Ward, new: Meanings) -> tuple[Amendment, ...]:
    """List the cells in which a roster's meanings differ from a version.

    Nurses and shifts may have come and gone, so cells are compared by what they say.
    """
    old = cell_meanings(version.problem, version.cells)
    names = {nurse.id: nurse.name for nurse in (*version.problem.nurses, *ward.nurses)}
    nothing = [DAY_OFF] * ward.days
    return tuple(
        Amendment(nurse=key, name=name, date=date, before=_words(was, now), after=_words(now, was))
        for key, name in names.items()
        if old.get(key) != new.get(key)
        for date, was, now in zip(
            ward.dates, old.get(key, nothing), new.get(key, nothing), strict=True
        )
        if was != now
    )


def cell_meanings(ward: Ward, roster: Roster) -> Meanings:
    """What each cell tells its nurse."""
    return _meanings_with(ward, roster, cells_in_charge(ward, roster))


def _meanings_with(
    ward: Ward, roster: Roster, in_charge: Mapping[tuple[int, int], InCharge]
) -> Meanings:
    meaning, lines = meanings(ward), ward.write_lines(roster)
    cells = {nurse.id: [meaning[code] for code in lines[nurse.name]] for nurse in ward.nurses}
    for (position, day), charge in in_charge.items():
        line = cells[ward.nurses[position].id]
        line[day] = line[day]._replace(in_charge=charge.words)
    return cells


def _words(cell: Meaning, other: Meaning) -> str:
    retimed = cell.label == other.label and cell.times != other.times
    return (
        cell._replace(label=f"{cell.label} {cell.times}".strip()).title if retimed else cell.title
    )
