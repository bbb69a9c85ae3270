"""The figures that stand beside and under a roster's grid, and the words over it."""

from collections import Counter
from dataclasses import dataclass

from solvers.model.shifts import Roster
from solvers.rules.primitives import Demand
from solvers.rules.weekends import weekend_worked
from solvers.scoring import Score, Scorer
from solvers.ward import Ward
from solvers.wording import counted, day_name

HEADINGS = ("Hours", "Contract", "Nights", "Weekends", "Requests", "Refused")


@dataclass(frozen=True)
class CoverRow:
    label: str
    on_duty: dict[int, int]
    """For each day on which there is a need."""
    short: frozenset[int]
    """The days under the minimum."""


def nurse_totals(ward: Ward, roster: Roster, score: Score) -> list[tuple[float, ...]]:
    """For each nurse, the figures of `HEADINGS`."""
    weekends = [pattern for weekend in ward.weekends for pattern in weekend_worked(ward, weekend)]
    refused = Counter(breach.nurse for breach in score.breaches if breach.kind == "request")
    return [
        (
            round(sum(ward.shifts[value - 1].minutes for value in line if value) / 60, 2),
            round(diary.contracted_minutes / 60, 2),
            sum(value in ward.nights for value in line),
            sum(len(pattern.matches(line)) for pattern in weekends),
            len(diary.requests),
            refused[diary.nurse.name],
        )
        for diary, line in zip(ward.diaries, roster, strict=True)
    ]


def cover_rows(scorer: Scorer, roster: Roster) -> list[CoverRow]:
    ward = scorer.ward
    rows: dict[tuple[int, str], list[Demand]] = {}
    for demand in ward.cover_demands:
        rows.setdefault((demand.shift, demand.group), []).append(demand)
    result = []
    for (shift, group), demands in sorted(rows.items()):
        on_duty = {demand.day: scorer.on_duty(demand, roster) for demand in demands}
        least, most = min(d.minimum for d in demands), max(d.minimum for d in demands)
        needed = f"{least}" if least == most else f"{least} to {most}"
        label = f"{ward.label_of(shift)}: {group or 'all staff'} (min {needed})"
        short = frozenset(d.day for d in demands if on_duty[d.day] < d.minimum)
        result.append(CoverRow(label, on_duty, short))
    return result


def heading(ward: Ward) -> str:
    first, last = ward.dates[0], ward.dates[-1]
    period = f"{day_name(first)} {first.year} to {day_name(last)} {last.year}"
    return f"{ward.name}: {period}" if ward.name else period


def verdict(score: Score) -> str:
    broken = sum(breach.hard for breach in score.breaches)
    warning = f"; {counted(broken, 'breach', 'breaches')} of hard rules" if broken else ""
    granted = f"{score.granted} of {counted(score.requests, 'request')} granted"
    return f"{counted(score.gaps, 'gap')} in cover, {granted}{warning}"
