"""The ways to hand a published shift to a colleague: directly, or by a chain of several nurses."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby, islice, product

from solvers.advice.legality import Legality, Obstacle, by_nurse
from solvers.advice.moves import Move, Trials
from solvers.feasibility import Effort, OutOfEffortError
from solvers.model.shifts import OFF, Line

LONGEST_RUN = 7
MAX_NURSES = 4
MAX_CHAINS = 20
CHAIN_EFFORT = 12_000
"""Lines to check in a search for chains, which bounds its time."""

_Shift = tuple[int, int]
"""A day and a value."""


@dataclass(frozen=True)
class Need:
    """The shift of `giver` on `day` is to go to someone else."""

    giver: int
    day: int
    colleagues: Sequence[int]
    """The others who may take part."""
    taker: int | None = None
    """Who wants the shift. If nobody does, it is the giver who wants the day off."""
    barred: frozenset[tuple[int, int]] = frozenset()
    """Nurses, each with a day on which they are not to be asked to work."""

    @property
    def asker(self) -> int:
        return self.giver if self.taker is None else self.taker

    def is_met_by(self, move: Move) -> bool:
        frees_the_day = self.taker is not None or move[self.giver, self.day] == OFF
        return frees_the_day and not any(move[cell] != OFF for cell in self.barred & move.keys())


def direct_ways(legality: Legality, need: Need) -> Iterator[Move]:
    """Yield every way between two nurses, best first."""
    moves = _exchanges(legality, need)
    return _best_first(legality, (m for m in moves if not legality.obstacle_in_period(m)))


def direct_obstacles(legality: Legality, need: Need) -> Counter[Obstacle]:
    """Count what stands in the way of each exchange. The asker's own rules are looked at first."""
    obstacles = (
        legality.line_obstacle(need.asker, by_nurse(move)[need.asker]) or legality.obstacle(move)
        for move in _exchanges(legality, need)
    )
    return Counter(filter(None, obstacles))


def chains(legality: Legality, need: Need) -> Iterator[Move]:
    """Yield some ways that take three or four nurses, best first. There may be others."""
    found: list[Move] = []
    search = _ChainSearch(legality, need)
    with suppress(OutOfEffortError):
        for length in range(3, MAX_NURSES + 1):
            for chain in islice(search.of_length(length), MAX_CHAINS - len(found)):
                found.append(chain)
    return _best_first(legality, found)


def _best_first(legality: Legality, moves: Iterable[Move]) -> Iterator[Move]:
    """Rank by the fewest nurses, the least harm to the roster, and then the fewest cells."""
    present = legality.present
    trials = Trials(present.scorer, present.roster)

    def rank(move: Move) -> tuple[int, float, int]:
        cost = trials.cost(present.translated(move))
        return len(by_nurse(move)), math.inf if cost is None else max(0, cost), len(move)

    return (move for move in sorted(moves, key=rank) if not legality.later_obstacle(move))


def _exchanges(legality: Legality, need: Need) -> Iterator[Move]:
    own = legality.roster[need.giver]
    for colleague in need.colleagues if need.taker is None else [need.taker]:
        theirs = legality.roster[colleague]
        if own[need.day] in (OFF, theirs[need.day]):
            continue
        sets = (
            frozenset(d for d in days if own[d] != theirs[d])
            for days in _days(own, theirs, need.day)
        )
        for days in dict.fromkeys(sets):
            move = {(need.giver, d): theirs[d] for d in days} | {
                (colleague, d): own[d] for d in days
            }
            if need.is_met_by(move):
                yield move


def _days(own: Line, theirs: Line, day: int) -> Iterator[Iterable[int]]:
    """Yield the days on which two nurses might exchange their cells.

    They are a run that holds `day`; or `day` and one on which the shift is paid back; or the whole
    block of shifts around `day` and a block of the colleague's.
    """
    days = range(len(own))
    for length in range(1, LONGEST_RUN + 1):
        yield from (
            days[first : first + length] for first in days[max(0, day - length + 1) : day + 1]
        )
    yield from ((day, other) for other in days if own[other] == OFF != theirs[other])
    block = next(block for block in _blocks(own) if day in block)
    yield from ((*block, *other) for other in _blocks(theirs))


def _blocks(line: Line) -> list[list[int]]:
    runs = groupby(range(len(line)), lambda day: line[day] != OFF)
    return [list(days) for works, days in runs if works]


class _ChainSearch:
    """Depth-first search for nurses who each take one shift and pass another on.

    The last of them passes a shift back to the giver, or passes none.
    """

    def __init__(self, legality: Legality, need: Need) -> None:
        self._legality, self._need, self._roster = legality, need, legality.roster
        self._effort = Effort(CHAIN_EFFORT)
        self._dead_ends: set[tuple[_Shift, int]] = set()
        giver, own = need.giver, legality.roster[need.giver]
        self._endings: dict[_Shift | None, Move] = {}
        """The giver's part, by the shift that comes back to them."""
        for shift in (None, *product(range(len(own)), sorted(legality.ward.work))):
            part = {(giver, need.day): OFF} | ({(giver, shift[0]): shift[1]} if shift else {})
            has_room = not shift or own[shift[0]] == OFF or shift[0] == need.day
            helps = part[giver, need.day] != own[need.day] and need.is_met_by(part)
            if has_room and helps and not legality.line_obstacle(giver, by_nurse(part)[giver]):
                self._endings[shift] = part

    def of_length(self, nurses: int) -> Iterator[Move]:
        """Yield one chain, if there is one, for each way in which the first taker can begin it."""
        need = self._need
        shift = need.day, self._roster[need.giver][need.day]
        takers = need.colleagues if need.taker is None else [need.taker]
        for taker in takers if self._endings and shift[1] != OFF else ():
            for move, passed in self._links({(need.giver, need.day): OFF}, taker, shift):
                if passed and (chain := self._completed(move, passed, nurses - 2)):
                    yield chain

    def _completed(self, move: Move, shift: _Shift | None, more: int) -> Move | None:
        """Extend a chain by exactly so many `more` nurses. One that needs fewer is not wanted."""
        if shift in self._endings:
            whole = {**move, **self._endings[shift]}
            if not self._legality.cover_obstacle(whole):
                return None if more else whole
        if not (more and shift) or (shift, more) in self._dead_ends:
            return None
        taking_part = {nurse for nurse, _ in move}
        for nurse in (each for each in self._need.colleagues if each not in taking_part):
            for longer, passed in self._links(move, nurse, shift, is_last=more == 1):
                if chain := self._completed(longer, passed, more - 1):
                    return chain
        self._dead_ends.add((shift, more))
        return None

    def _links(
        self, move: Move, nurse: int, shift: _Shift, *, is_last: bool = False
    ) -> Iterator[tuple[Move, _Shift | None]]:
        """Yield each way for a nurse to take `shift`: the longer move, and what they pass on."""
        (day, value), line, legality = shift, self._roster[nurse], self._legality
        if line[day] == value or (nurse, day) in self._need.barred:
            return
        used = {each for _, each in move}
        others = [(d, own) for d, own in enumerate(line) if own != OFF and d not in used]
        for passed in [(day, line[day])] if line[day] != OFF else [None, *others]:
            if is_last and passed not in self._endings:
                continue
            self._effort.spend(1)
            part = ({(nurse, passed[0]): OFF} if passed else {}) | {(nurse, day): value}
            if legality.line_obstacle(nurse, by_nurse(part)[nurse]):
                continue
            longer = {**move, **part}
            # A nurse who was free settles the day, so nobody later can mend its cover.
            that_day = {cell: new for cell, new in longer.items() if cell[1] == day}
            if line[day] == OFF and legality.cover_obstacle(that_day):
                return
            yield longer, passed
