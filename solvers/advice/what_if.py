"""Compares two wards by their best rosters, and says which differences are proved.

Both are `lexicographic`, so a bound on the cost is also one on the gaps.
"""

from typing import NamedTuple

from solvers.model.shifts import Roster
from solvers.scoring import score
from solvers.ward import Ward


class Figures(NamedTuple):
    gaps: int
    fewest_gaps: int
    """No legal roster has fewer."""
    bank_shifts: int
    asked: int
    granted: int
    minutes_worked: int
    minutes_due: float
    is_best: bool
    """Whether it is proved that no roster comes before this one."""


class Comparison(NamedTuple):
    today: Figures
    changed: Figures

    @property
    def gaps_are_proved(self) -> bool:
        """Whether the fewest gaps are proved to fall, to rise or to stay, as the rosters' do."""
        better, worse = sorted(self, key=lambda each: each.gaps)
        if better.gaps == worse.gaps:
            return all(each.gaps == each.fewest_gaps for each in self)
        return better.gaps < worse.fewest_gaps

    @property
    def all_are_proved(self) -> bool:
        return all(each.is_best for each in self)


def figures(ward: Ward, roster: Roster, bound: float | None) -> Figures:
    """Read a roster of a `lexicographic` ward, and the bound on that ward's cost."""
    scored, least = score(ward, roster), round(bound or 0)
    gaps, bank_shifts, refused = map(round, scored.vector)
    asked = sum(len(context.requests) for context in ward.contexts)
    return Figures(
        gaps=gaps,
        fewest_gaps=int(least // ward.objectives[0].weight),
        bank_shifts=bank_shifts,
        asked=asked,
        granted=asked - refused,
        minutes_worked=sum(map(ward.minutes_worked, roster)),
        minutes_due=sum(
            each.contracted_minutes for each in ward.contexts if not each.nurse.is_bank
        ),
        is_best=least >= round(scored.cost),
    )
