"""The report on one period: hours, absence, bank use and cover. It says nothing of pay."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from sqlalchemy.orm import Session

from app.exports.tables import Table
from app.leave.spells import rows_of_ward
from app.models.periods import PeriodRow
from app.models.requests import ABSENCE_KINDS, AbsenceKind, RequestRow
from solvers.advice.totals import cover_rows, nurse_totals
from solvers.formats.exports.book import Value
from solvers.model.dates import PUBLIC_HOLIDAYS
from solvers.model.shifts import Roster
from solvers.rules.contract import leave_credits
from solvers.ward import Ward


def report(db: Session, period: PeriodRow, ward: Ward, roster: Roster) -> list[Table]:
    """The tables that have anything to say of a roster."""
    rows = db.scalars(rows_of_ward(period.ward_id).where(RequestRow.period_id == period.id))
    kinds = {(row.nurse.key, row.date): row.absence for row in rows}
    tables = _hours(ward, roster), _absence(ward, kinds), _bank(ward, roster), _cover(ward, roster)
    return [table for table in tables if table.rows]


def _hours(ward: Ward, roster: Roster) -> Table:
    holidays = [day for day, on in enumerate(ward.dates) if ward.in_date_set(PUBLIC_HOLIDAYS, on)]
    rows = [
        (
            *(each.nurse.name, each.nurse.grade),
            *map(_in_hours, (each.minutes, each.contracted_minutes)),
            _in_hours(each.minutes - each.contracted_minutes),
            _in_hours(each.balance) if each.keeps_balance else None,
            *(each.nights, each.weekends, sum(line[day] in ward.work for day in holidays)),
        )
        for each, line in zip(nurse_totals(ward, roster), roster, strict=True)
        if not each.nurse.is_bank
    ]
    headings = "Worked", "Contract", "Difference", "Balance", "Nights", "Weekends", "Holidays"
    note = "The contract is less leave, and the balance is in hours at the period's end."
    return Table("Hours", note, ("Nurse", "Grade", *headings), rows, _total(rows))


def _absence(ward: Ward, kinds: Mapping[tuple[str, dt.date], AbsenceKind]) -> Table:
    rows: list[Sequence[Value]] = []
    for context in ward.contexts:
        credits, nurse = leave_credits(context), context.nurse
        minutes = defaultdict[AbsenceKind, float](float)
        for day in (days := context.leave.keys() - context.unemployed):
            minutes[kinds.get((nurse.id, ward.dates[day]), "annual")] += credits.get(day, 0)
        if days:
            by_kind = (_in_hours(minutes[kind]) for kind in ABSENCE_KINDS)
            rows.append((nurse.name, nurse.grade, len(days), *by_kind))
    headings = "Nurse", "Grade", "Days", *ABSENCE_KINDS.values()
    note = "Each kind is in hours. It is for the ward's managers alone."
    return Table("Absence", note, headings, rows, _total(rows))


def _bank(ward: Ward, roster: Roster) -> Table:
    rows = [
        (each.nurse.name, each.nurse.grade, shifts, each.nights, _in_hours(each.minutes))
        for each, line in zip(nurse_totals(ward, roster), roster, strict=True)
        if each.nurse.is_bank and (shifts := sum(value in ward.work for value in line))
    ]
    headings = "Nurse", "Grade", "Shifts", "Nights", "Hours"
    return Table("Bank", "The shifts of bank staff.", headings, rows, _total(rows))


def _cover(ward: Ward, roster: Roster) -> Table:
    sums = defaultdict[tuple[str, str], Counter[str]](Counter)
    for row in cover_rows(ward, roster):
        own = sums[row.group or "All staff", "Night" if row.shift.is_night else "Day"]
        for day in row.days.values():
            own.update(needed=day.minimum, gaps=day.short, on_duty=day.on_duty)
    rows = [
        (*key, own["needed"], own["on_duty"], own["gaps"], _percent_filled(own))
        for key, own in sorted(sums.items())
    ]
    headings = "Group", "Shifts", "Needed", "On duty", "Gaps", "Filled, %"
    note = "In places on shifts. One over the minimum does not make up for a gap elsewhere."
    return Table("Cover", note, headings, rows)


def _percent_filled(own: Counter[str]) -> float | None:
    # Rounded down, so that 100 means no gap.
    return 1000 * (own["needed"] - own["gaps"]) // own["needed"] / 10 if own["needed"] else None


def _in_hours(minutes: float) -> float:
    return round(minutes / 60, 2)


def _total(rows: Sequence[Sequence[Value]]) -> list[Value]:
    """Add up all but the first two columns, which hold names."""
    columns = list(zip(*rows, strict=True))[2:]
    return ["All", "", *(round(sum(each or 0 for each in column), 2) for column in columns)]
