"""Each nurse's days of leave, and the hours that they are worth.

A day uses as much of an entitlement as it takes off the hours that a roster asks of the nurse.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from sqlalchemy.orm import Session

from app.leave.spells import Spell, grouped, rows_of_ward
from app.models.nurses import NurseRow
from app.models.requests import Approval, RequestRow
from app.models.versions import versions_in_force
from app.wards.givens import credited
from solvers.advice.leave_price import Dates
from solvers.model.nurses import Nurse
from solvers.rules.contract import credits_for

LOOKS_BACK = dt.timedelta(weeks=4)
"""What a day is worth depends on the leave just before it."""


@dataclass(frozen=True)
class Record:
    row: NurseRow
    days: dict[dt.date, RequestRow]
    shifts_taken: dict[dt.date, int | None]
    """For each day, the minutes of any published shift that it takes."""

    @cached_property
    def nurse(self) -> Nurse:
        return self.row.as_nurse()

    @cached_property
    def spells(self) -> list[Spell]:
        return grouped(self.days.values())

    @cached_property
    def credits(self) -> dict[dt.date, float]:
        """The minutes that each approved day is worth."""
        return self.credits_with(())

    def dates(self, approval: Approval) -> list[dt.date]:
        return [date for date, day in self.days.items() if day.approval == approval]

    def credits_with(self, more: Iterable[dt.date]) -> dict[dt.date, float]:
        """The minutes that each day would be worth if some more were approved."""
        dates = filter(self.nurse.employed_on, (*self.dates("approved"), *more))
        return credits_for(self.nurse, {date: self.shifts_taken[date] for date in dates})

    def minutes_of(self, spell: Spell) -> float:
        """What a spell is worth or, if it is waiting, what approving it would add."""
        if spell.approval == "pending":
            return sum(self.credits_with(spell.dates.each).values()) - sum(self.credits.values())
        return sum(self.credits.get(date, 0) for date in spell.dates.each)


def of_nurses(db: Session, staff: Sequence[NurseRow], wanted: Dates) -> dict[int, Record]:
    """Load the leave of some nurses of one ward, by their ids. It is complete within `wanted`."""
    if not staff:
        return {}
    query = rows_of_ward(staff[0].ward_id).where(
        NurseRow.id.in_(nurse.id for nurse in staff),
        RequestRow.date.between(wanted.first - LOOKS_BACK, wanted.last),
    )
    by_period = defaultdict(list)
    records = {nurse.id: Record(nurse, {}, {}) for nurse in staff}
    for row in db.scalars(query):
        by_period[row.period_id].append(row)
        records[row.nurse_id].days[row.date] = row
    versions = {each.period_id: each for each in versions_in_force(db, staff[0].ward_id)}
    for period_id, rows in by_period.items():
        asked = [row.as_asked(row.nurse.key) for row in rows]
        for row, request in zip(rows, credited(asked, versions.get(period_id or 0)), strict=True):
            records[row.nurse_id].shifts_taken[row.date] = request.paid_minutes
    return records
