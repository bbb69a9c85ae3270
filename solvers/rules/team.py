"""Rules that tie several nurses together."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from pydantic import Field

from solvers.rules.base import GroupChoice, NurseChoice, TeamRule
from solvers.rules.primitives import Band, Charge, Demand, Spread
from solvers.wording import listed

if TYPE_CHECKING:
    from solvers.setup import Setup
    from solvers.ward import Ward


class EvenCover(TeamRule):
    title = "Even cover"
    kind: Literal["even_cover"] = "even_cover"
    group: GroupChoice = Field(default="", title="Of this group")

    def wording(self, setup: Setup) -> str:
        return f"Spread any surplus or shortage of {self.group or 'staff'} evenly over the shifts"

    def terms(self, ward: Ward) -> Iterator[Spread]:
        group = self.group.casefold()
        if demands := tuple(d for d in ward.cover_demands if d.group.casefold() == group):
            yield Spread(demands, Charge(self.objective, self.weight), self.wording(ward))


class KeepApart(TeamRule):
    title = "Never on the same shift"
    kind: Literal["keep_apart"] = "keep_apart"
    nurses: NurseChoice = Field(min_length=2, title="These nurses")

    def wording(self, setup: Setup) -> str:
        return f"Keep {len(self.nurses)} nurses on different shifts"

    def terms(self, ward: Ward) -> Iterator[Demand]:
        members = [index for index, nurse in enumerate(ward.nurses) if nurse.id in self.nurses]
        names = listed([ward.nurses[index].name for index in members])
        band = Band(maximum=1, charge=Charge(self.objective, self.weight))
        # A shift that covers others is counted in theirs.
        shifts = [v for v, s in enumerate(ward.shifts, 1) if not s.duty and not s.also_covers]
        for day in range(ward.days):
            for shift in shifts:
                yield Demand(day, shift, frozenset(members), (band,), f"of {names}")
