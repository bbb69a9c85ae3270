"""What differs between two rosters of one ward."""

import datetime as dt
from dataclasses import dataclass

from solvers.model.nurses import Nurse
from solvers.model.shifts import Roster
from solvers.ward import Ward
from solvers.wording import day_name


@dataclass(frozen=True, slots=True)
class Change:
    nurse: Nurse
    date: dt.date
    before: str
    after: str
    """A code, like `before`."""
    message: str


def changes(ward: Ward, before: Roster, after: Roster) -> list[Change]:
    return [
        Change(
            nurse,
            date,
            ward.code_of(old),
            ward.code_of(new),
            f"{nurse.name}, {day_name(date)}: {ward.label_of(new)} instead of {ward.label_of(old)}",
        )
        for nurse, old_line, new_line in zip(ward.nurses, before, after, strict=True)
        if old_line != new_line
        for date, old, new in zip(ward.dates, old_line, new_line, strict=True)
        if old != new
    ]
