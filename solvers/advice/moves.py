"""Small changes to a roster that a manager could make by hand, and the cheapest legal one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache

from solvers.model.shifts import OFF, Line, Roster
from solvers.rules.primitives import Demand
from solvers.scoring import Breach, Scorer

Move = Mapping[tuple[int, int], int]
"""New values, by nurse and day."""

LONGEST_SWAP = 3


def applied(roster: Roster, move: Move) -> Roster:
    lines = list(roster)
    for (nurse, day), value in move.items():
        lines[nurse] = (*lines[nurse][:day], value, *lines[nurse][day + 1 :])
    return tuple(lines)


def own_moves(roster: Roster, nurse: int, day: int, value: int) -> Iterator[Move]:
    """Set one cell: alone, or making up for it on another day so that the hours hold."""
    line = roster[nurse]
    yield {(nurse, day): value}
    for other, held in enumerate(line):
        if other != day and held != line[day] and (held == OFF) == (value == OFF):
            yield {(nurse, day): value, (nurse, other): line[day]}


def swaps(roster: Roster, nurse: int, colleague: int, day: int) -> Iterator[Move]:
    """Exchange that day: in a run of a few days, or with another day that pays it back."""
    own, theirs = roster[nurse], roster[colleague]
    days = range(len(own))
    runs = [
        days[first : first + length]
        for length in range(1, LONGEST_SWAP + 1)
        for first in range(max(0, day - length + 1), day + 1)
    ]
    paybacks = [
        (day, other)
        for other in days
        if (own[other] == OFF, theirs[other] == OFF) == (theirs[day] == OFF, own[day] == OFF)
        and (own[other] == OFF) != (theirs[other] == OFF)
    ]
    for swapped in (*runs, *paybacks):
        differing = [each for each in swapped if own[each] != theirs[each]]
        yield {(nurse, each): theirs[each] for each in differing} | {
            (colleague, each): own[each] for each in differing
        }


class Trials:
    """Tries moves on one roster. A hard breach that it already has does not count against any."""

    def __init__(self, scorer: Scorer, roster: Roster) -> None:
        self._scorer, self._roster = scorer, roster
        self._weights = {objective.key: objective.weight for objective in scorer.ward.objectives}
        self._known = cache(self._standing_breaches)
        self._line_cost = cache(self._cost_of_line)
        self._demands: defaultdict[int, list[Demand]] = defaultdict(list)
        for demand in scorer.lowered.demands:
            self._demands[demand.day].append(demand)

    def cheapest(self, moves: Iterable[Move]) -> Move | None:
        """The legal move with the least weighted cost, and then the fewest cells changed."""
        legal = [(cost, move) for move in moves if (cost := self.cost(move)) is not None]
        return min(legal, key=lambda each: (each[0], len(each[1])))[1] if legal else None

    def new_hard_breaches(self, nurse: int, day: int, value: int) -> list[Breach]:
        line = applied(self._roster, {(nurse, day): value})[nurse]
        breaches = self._scorer.line_breaches(nurse, line)
        return [b for b in breaches if b.hard and b.message not in self._known(nurse)]

    def _standing_breaches(self, nurse: int) -> set[str]:
        return {b.message for b in self._scorer.line_breaches(nurse, self._roster[nurse]) if b.hard}

    def cost(self, move: Move) -> float | None:
        """What a move adds to the weighted cost, or None if it is illegal."""
        before, after, cost = self._roster, applied(self._roster, move), 0.0
        for nurse in dict.fromkeys(nurse for nurse, _ in move):
            if (new := self._line_cost(nurse, after[nurse])) is None:
                return None
            cost += new - (self._line_cost(nurse, before[nurse]) or 0)
        for day in {day for _, day in move}:
            cost += self._cover_cost(after, day) - self._cover_cost(before, day)
        return round(cost + self._pairing_cost(after) - self._pairing_cost(before), 6)

    def _pairing_cost(self, roster: Roster) -> float:
        breaches = self._scorer.pairing_breaches(roster)
        return sum(self._weights[b.objective] * b.amount for b in breaches if b.objective)

    def _cost_of_line(self, nurse: int, line: Line) -> float | None:
        cost = 0.0
        for breach in self._scorer.line_breaches(nurse, line):
            if breach.objective is not None:
                cost += self._weights[breach.objective] * breach.amount
            elif breach.message not in self._known(nurse):
                return None
        return cost

    def _cover_cost(self, roster: Roster, day: int) -> float:
        counts = [(d, self._scorer.ward.on_duty(d, roster)) for d in self._demands[day]]
        return sum(
            self._weights[band.charge.objective] * band.charge.of(band.miss(on_duty))
            for demand, on_duty in counts
            for band in demand.bands
            if band.charge
        )
