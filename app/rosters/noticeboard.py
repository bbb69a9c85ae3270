"""The whole published roster as a nurse may see it: shifts alone, with any absence as a day off."""

from collections.abc import Sequence
from typing import NamedTuple

from app.models.nurses import NurseRow
from app.models.versions import VersionRow
from solvers.model.shifts import OFF


class PublicLine(NamedTuple):
    nurse: NurseRow
    codes: list[str]
    """For each day, a shift's code or nothing."""


def public_lines(version: VersionRow, staff: Sequence[NurseRow]) -> list[PublicLine]:
    ward, rows = version.problem, {nurse.key: nurse for nurse in staff}
    return [
        PublicLine(
            row,
            [
                ward.code_of(value) if value != OFF and row.employed_between(date, date) else ""
                for date, value in zip(ward.dates, line, strict=True)
            ],
        )
        for nurse, line in zip(ward.nurses, version.cells, strict=True)
        if (row := rows.get(nurse.id))
    ]
