"""The ways to swap a shift that a nurse is offered, and why there may be none."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from pydantic import Field
from sqlalchemy.orm import Session

from app.core.errors import Refusal
from app.models.nurses import NurseRow
from app.models.swaps import SwappedCell
from app.swaps import free_days
from app.swaps.in_force import InForce
from solvers.advice import swaps
from solvers.advice.legality import by_nurse
from solvers.advice.moves import Move, applied
from solvers.model.frozen import Frozen
from solvers.model.shifts import OFF, OFF_CODE
from solvers.wording import day_name

MAX_DIRECT, MAX_FOR_A_COLLEAGUE, MAX_CHAINS = 10, 2, 5
MAX_RULES_NAMED = 2
NO_SWAPS = "This ward does not use swaps. Speak to your manager."


class Part(Frozen):
    """What a way changes for one nurse."""

    nurse_id: int
    cells: tuple[SwappedCell, ...] = Field(min_length=1)
    extra_minutes: int = 0


class Way(Frozen):
    parts: tuple[Part, ...] = Field(min_length=2, max_length=swaps.MAX_NURSES)

    @property
    def title(self) -> str:
        if len(self.parts) > 2:
            return f"A chain of {len(self.parts)} nurses"
        first, *more = self.parts[0].cells
        if more:
            return f"An exchange on {1 + len(more)} days"
        is_given = OFF_CODE in (first.before, first.after)
        return "One shift changes hands" if is_given else "An exchange on one day"


def need_of(
    db: Session, roster: InForce, nurse: NurseRow, date: dt.date, colleague_id: int | None
) -> swaps.Need:
    """What a nurse asks for: to be off on a date, or else to have a colleague's shift on it."""
    own, day = roster.position_of(nurse.id), roster.ward.day_of(date)
    giver = own if colleague_id is None else roster.position_of(colleague_id)
    if own is None or giver is None or roster.roster[giver][day] == OFF:
        raise Refusal(f"The published roster has no such shift on {day_name(date)}.")
    able = [at for at, each in roster.staff.items() if each.user_id and not each.has_left]
    if giver not in (own, *able):
        raise Refusal("That colleague has no account, so cannot accept. Speak to your manager.")
    bank = {at: roster.staff[at].id for at in able if roster.ward.nurses[at].is_bank and at != own}
    free = free_days.of_period(db, roster.version.period)
    barred = frozenset(
        (at, number)
        for at, nurse_id in bank.items()
        for number, each in enumerate(roster.ward.dates)
        if each not in free[nurse_id]
    )
    colleagues = [at for at in able if at != giver]
    return swaps.Need(giver, day, colleagues, None if giver == own else own, barred)


def direct(roster: InForce, need: swaps.Need) -> list[Way]:
    moves = swaps.direct_ways(roster.legality, need)
    varied = _few_for_each_colleague(moves) if need.taker is None else moves
    return [way_of(roster, move) for move in islice(varied, MAX_DIRECT)]


def chains(roster: InForce, need: swaps.Need) -> list[Way]:
    return [way_of(roster, m) for m in islice(swaps.chains(roster.legality, need), MAX_CHAINS)]


def why_none(roster: InForce, need: swaps.Need) -> list[str]:
    """Say why no direct way works. Nothing is said of any one colleague."""
    obstacles = swaps.direct_obstacles(roster.legality, need)
    if not obstacles:
        alone = "No colleague who has an account is free that day."
        return [alone if need.taker is None else "You already work that shift."]
    own = [o.rule for o, _ in obstacles.most_common() if o.nurse == need.asker and o.rule]
    kinds = {each.kind for each in obstacles if each.nurse is None}
    of_colleagues = any(each.nurse not in (None, need.asker) for each in obstacles)
    reasons = [f"It would break your rule “{rule}”." for rule in own[:MAX_RULES_NAMED]]
    reasons += ["It would leave a gap in cover."] * ("gap" in kinds)
    reasons += ["It would leave a shift with nobody in charge."] * ("in_charge" in kinds)
    reasons += ["It would not fit the colleague's own roster."] * of_colleagues
    return reasons or ["The shift is too near, or is no longer yours to work."]


def way_of(roster: InForce, move: Move) -> Way:
    ward, before, after = roster.ward, roster.roster, applied(roster.roster, move)

    def cell(nurse: int, day: int) -> SwappedCell:
        old, new = (ward.code_of(each[nurse][day]) for each in (before, after))
        return SwappedCell(date=ward.dates[day], before=old, after=new)

    return Way(
        parts=tuple(
            Part(
                nurse_id=roster.staff[at].id,
                cells=tuple(cell(at, day) for day, _ in cells),
                extra_minutes=ward.minutes_worked(after[at]) - ward.minutes_worked(before[at]),
            )
            for at, cells in by_nurse(move).items()
        )
    )


def move_of(roster: InForce, parts: Iterable[tuple[int, Sequence[SwappedCell]]]) -> Move | None:
    """Turn each nurse's id and cells into a move, unless the roster no longer has those cells.

    There is no move either if it would add a shift to a day, or lose one.
    """
    ward, move = roster.ward, {}
    for nurse_id, cells in parts:
        if (at := roster.position_of(nurse_id)) is None:
            return None
        for cell in cells:
            if cell.date not in ward.dates or not ward.knows_code(cell.after):
                return None
            day, value = ward.day_of(cell.date), ward.value_of(cell.after)
            if (
                ward.code_of(roster.roster[at][day]) != cell.before
                or roster.roster[at][day] == value
            ):
                return None
            move[at, day] = value
    old = Counter((day, roster.roster[at][day]) for at, day in move)
    return move if old == Counter((day, value) for (_, day), value in move.items()) else None


def _few_for_each_colleague(moves: Iterable[Move]) -> Iterator[Move]:
    seen: Counter[frozenset[int]] = Counter()
    for move in moves:
        seen[pair := frozenset(by_nurse(move))] += 1
        if seen[pair] <= MAX_FOR_A_COLLEAGUE:
            yield move
