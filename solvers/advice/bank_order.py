"""The fewest extra shifts that close a roster's gaps.

Each extra shift is worked by someone new, so no rule on a nurse's line applies, and each day is a
small set multicover problem of its own. One shift can close several gaps: a registered nurse also
counts among all staff, and a long day may cover both the early and the late.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import groupby, product
from typing import NamedTuple

from solvers.feasibility import Effort, OutOfEffortError
from solvers.model.nurses import is_student_grade
from solvers.model.shifts import Roster
from solvers.rules.primitives import Demand
from solvers.ward import Ward

EFFORT_FOR_A_DAY = 20_000
MAX_EXACT_GAPS = 150
"""In one day. The exact search recurses once for each shift."""

_Shortfalls = tuple[int, ...]


class Place(NamedTuple):
    """One shift, for someone who is in all of `groups`."""

    day: int
    shift: int
    groups: tuple[str, ...] = ()

    def counts_towards(self, ward: Ward, demand: Demand) -> bool:
        if demand.day != self.day or self.shift not in ward.covering[demand.shift]:
            return False
        if demand.group:
            return demand.group.casefold() in map(str.casefold, self.groups)
        return not any(map(is_student_grade, self.groups))


class Order(NamedTuple):
    places: Counter[Place]
    is_smallest: bool
    """False if a day was too tangled to search in full."""


def smallest_order(ward: Ward, roster: Roster, planned: Sequence[Place] = ()) -> Order:
    """Find the fewest shifts, and of those the fewest hours, that close what `planned` does not."""
    places, is_smallest, kinds = Counter[Place](), True, kinds_of_staff(ward)
    for day, demands in groupby(ward.cover_demands, lambda demand: demand.day):
        gaps = {
            demand: demand.minimum
            - ward.on_duty(demand, roster)
            - sum(place.counts_towards(ward, demand) for place in planned)
            for demand in demands
        }
        if gaps := {demand: short for demand, short in gaps.items() if short > 0}:
            shifts = sorted(ward.work - ward.duties)
            problem = _Day(ward, gaps, [Place(day, *each) for each in product(shifts, kinds)])
            try:
                chosen = problem.exactly()
            except OutOfEffortError:
                chosen, is_smallest = problem.greedily(), False
            places.update(problem.least_qualified(chosen))
    return Order(Counter(dict(sorted(places.items()))), is_smallest)


def kinds_of_staff(ward: Ward) -> list[tuple[str, ...]]:
    """The sets of cover's groups that one person can be in, going by the ward's own staff."""
    named = {d.group.casefold(): d.group for d in ward.cover_demands if d.group and d.minimum}
    groups = sorted(named.values())
    qualified = [group for group in groups if not is_student_grade(group)]
    of_nurses = (tuple(g for g in qualified if ward.in_group(nurse, g)) for nurse in ward.nurses)
    return sorted({(), *((group,) for group in groups), *of_nurses})


class _Day:
    def __init__(self, ward: Ward, gaps: dict[Demand, int], candidates: Iterable[Place]) -> None:
        self._ward, self._demands, self._gaps = ward, list(gaps), tuple(gaps.values())
        self._options: dict[Place, frozenset[int]] = {}
        """The places that no other beats, each with the positions of the demands that it meets."""
        for place in sorted(candidates, key=lambda p: (self._minutes([p]), -len(self._meets(p)))):
            if not any(self._meets(place) <= other for other in self._options.values()):
                self._options[place] = self._meets(place)

    def exactly(self) -> tuple[Place, ...]:
        """Branch on who closes the first gap that is left. Raises `OutOfEffortError`."""
        effort = Effort(EFFORT_FOR_A_DAY if sum(self._gaps) <= MAX_EXACT_GAPS else 0)

        @cache
        def best(gaps: _Shortfalls) -> tuple[Place, ...]:
            if (first := next((at for at, short in enumerate(gaps) if short), None)) is None:
                return ()
            effort.spend(len(self._options))
            useful = (place for place, meets in self._options.items() if first in meets)
            orders = [(place, *best(self._less(gaps, [place]))) for place in useful]
            return min(orders, key=lambda order: (len(order), self._minutes(order)))

        return best(self._gaps)

    def greedily(self) -> tuple[Place, ...]:
        gaps, chosen = self._gaps, []
        while any(gaps):
            chosen.append(min((sum(self._less(gaps, [p])), p) for p in self._options)[1])
            gaps = self._less(gaps, chosen[-1:])
        return tuple(chosen)

    def least_qualified(self, chosen: Sequence[Place]) -> list[Place]:
        """Ask for no group that the order can do without."""
        places = list(chosen)
        for at, place in enumerate(chosen):
            for group in place.groups:
                before = places[at]
                places[at] = before._replace(groups=tuple(g for g in before.groups if g != group))
                if any(self._less(self._gaps, places)):
                    places[at] = before
        return places

    def _meets(self, place: Place) -> frozenset[int]:
        demands = enumerate(self._demands)
        return frozenset(at for at, demand in demands if place.counts_towards(self._ward, demand))

    def _less(self, gaps: _Shortfalls, places: Iterable[Place]) -> _Shortfalls:
        met = Counter(at for p in places for at in self._options.get(p) or self._meets(p))
        return tuple(max(0, short - met[at]) for at, short in enumerate(gaps))

    def _minutes(self, places: Iterable[Place]) -> int:
        return self._ward.minutes_in(place.shift for place in places)
