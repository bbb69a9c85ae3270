"""What one nurse may see of a published roster. Of colleagues, only who is on the same shift."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.models.nurses import NurseRow
from app.models.versions import Amendment, VersionRow
from app.rosters.amendments import Meaning, cell_meanings
from app.rosters.grid import cell_colours
from solvers.advice.totals import NurseTotals, line_totals
from solvers.model.shifts import OFF
from solvers.ward import Ward


@dataclass(frozen=True)
class OwnDay:
    date: dt.date
    meaning: Meaning
    colour: str
    works: bool
    changed: bool
    colleagues: list[str]


@dataclass(frozen=True)
class OwnShifts:
    days: list[OwnDay]
    totals: NurseTotals
    changes: list[tuple[dt.datetime, list[Amendment]]]
    """By the moment of publishing, latest first."""


def own_shifts(
    versions: Sequence[VersionRow], nurse: NurseRow, staff: Sequence[NurseRow]
) -> OwnShifts | None:
    """Lay out a nurse's line, or return None if they are not in the latest version.

    `versions` are those of one period, latest first.
    """
    ward, roster = versions[0].problem, versions[0].cells
    if all(each.id != nurse.key for each in ward.nurses):
        return None
    position = ward.index_of(nurse.key)
    changes = [
        (version.published_at, own)
        for version in versions
        if (own := [each for each in version.amendments if each.nurse == nurse.key])
    ]
    changed = {each.date for _, own in changes for each in own}
    rows = {row.key: row for row in staff if row is not nurse}
    others = [
        (rows[n.id], line) for n, line in zip(ward.nurses, roster, strict=True) if n.id in rows
    ]
    meanings, colours = cell_meanings(ward, roster), cell_colours(ward)

    days = []
    for day, code in enumerate(ward.write_lines(roster)[ward.nurses[position].name]):
        date, value = ward.dates[day], roster[position][day]
        together = _alongside(ward, value)
        colleagues = [
            _colleague(row.name, meanings[row.key][day], on_the_same=line[day] == value)
            for row, line in others
            if line[day] in together and row.employed_between(date, date)
        ]
        meaning = meanings[nurse.key][day]
        days.append(OwnDay(date, meaning, colours[code], value != OFF, date in changed, colleagues))
    return OwnShifts(days, line_totals(ward.contexts[position], roster[position]), changes)


class NextShift(NamedTuple):
    date: dt.date
    meaning: Meaning
    colour: str
    nurse: NurseRow
    period_id: int


def next_shifts(
    rosters: Iterable[tuple[VersionRow, NurseRow]], first: dt.date, count: int
) -> list[NextShift]:
    """A person's first few shifts from a date on, over some versions, each with their post."""
    shifts = [
        NextShift(day.date, day.meaning, day.colour, nurse, version.period_id)
        for version, nurse in rosters
        if version.period.end >= first and (own := own_shifts([version], nurse, ()))
        for day in own.days
        if day.works and day.date >= first and nurse.employed_between(day.date, day.date)
    ]
    return sorted(shifts, key=lambda shift: shift.date)[:count]


def _colleague(name: str, theirs: Meaning, *, on_the_same: bool) -> str:
    aside = theirs.in_charge if on_the_same else theirs.title
    return f"{name} ({aside})" if aside else name


def _alongside(ward: Ward, value: int) -> set[int]:
    """The shifts that share cover with this one, as a long day does with an early."""
    return set().union(*(values for values in ward.covering.values() if value in values))
