"""Rules on weekends, as the ward defines them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from pydantic import Field

from solvers.model.shifts import Values
from solvers.rules.base import NurseRule, SequenceRule
from solvers.rules.diary import Diary
from solvers.rules.primitives import Limit, Pattern
from solvers.wording import counted

if TYPE_CHECKING:
    from solvers.setup import Setup
    from solvers.ward import Ward, Weekend


def weekend_worked(ward: Ward, weekend: Weekend) -> Iterator[Pattern]:
    """Disjoint patterns, one of which matches if any of the weekend in the period is worked."""
    days = [day for day in weekend if 0 <= day < ward.days]
    for position, day in enumerate(days):
        free = [ward.any_value - weekend[earlier] for earlier in days[:position]]
        yield Pattern((*free, weekend[day]), (days[0],))


class WholeWeekends(SequenceRule):
    title = "Whole weekends"
    calls_for_work = True
    kind: Literal["whole_weekends"] = "whole_weekends"

    def wording(self, setup: Setup) -> str:
        return "No weekend with only one day worked"

    def patterns(self, diary: Diary) -> Iterator[Pattern]:
        ward = diary.ward
        for weekend in ward.weekends:
            if max(weekend) >= ward.days:
                continue
            for worked in weekend:
                cells = [v if day == worked else ward.any_value - v for day, v in weekend.items()]
                yield Pattern(tuple(cells), (min(weekend),))


class MaxWeekends(NurseRule):
    title = "Most weekends worked"
    kind: Literal["max_weekends"] = "max_weekends"
    limit: int = Field(default=3, ge=0, le=60, title="At most")
    out_of: int | None = Field(
        default=None, ge=1, le=60, title="In any this many in a row (empty for the whole period)"
    )
    waived_if_asked: bool = Field(
        default=False, title="Allow it where the nurse asked for a shift in each"
    )

    def wording(self, setup: Setup) -> str:
        within = f"in any {self.out_of}" if self.out_of else "in the period"
        return f"At most {counted(self.limit, 'weekend')} worked {within}"

    def ruled_out(self, diary: Diary) -> Iterator[tuple[int, Values]]:
        if self.limit == 0:
            for weekend in diary.ward.weekends:
                yield from weekend.items()

    def limits(self, diary: Diary) -> Iterator[Limit]:
        ward = diary.ward
        size = min(self.out_of or len(ward.weekends), len(ward.weekends))
        for first in range(len(ward.weekends) - size + 1):
            weekends = ward.weekends[first : first + size]
            if self.waived_if_asked and all(_asked_to_work(diary, each) for each in weekends):
                continue
            patterns = tuple(p for weekend in weekends for p in weekend_worked(ward, weekend))
            yield Limit(patterns, self.band(0, self.limit), self.wording(ward))


def _asked_to_work(diary: Diary, weekend: Weekend) -> bool:
    return any((asked := diary.asked.get(day)) and asked <= weekend[day] for day in weekend)
