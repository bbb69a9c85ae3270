"""A swap from being asked for to being published. Whoever changes one holds the ward's lock."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from app.core.clock import now
from app.core.errors import Refusal
from app.messages.inbox import tell_managers, tell_nurses
from app.messages.wording import SWAP_STATES
from app.models.accounts import UserRow
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.swaps import WAITING, SwapPartRow, SwapRow, SwapStatus
from app.rosters import drafts
from app.swaps.in_force import InForce, deadline, in_force
from app.swaps.ways import NO_SWAPS, Part, Way, move_of, way_of
from app.wards import audit, wards
from solvers.advice.moves import Move, applied
from solvers.wording import counted, day_name

MAX_WAITING = 10
"""Swaps that one nurse has asked for in one period."""
MAX_LISTED = 100


class Review(NamedTuple):
    """What a manager should know of a swap that still works."""

    side_effects: list[str]
    """The soft rules and cover that it makes worse. Its nurses' requests are theirs to give up."""
    in_draft: list[str]
    """Its cells that the manager has changed in the draft."""

    @property
    def is_clean(self) -> bool:
        return not (self.side_effects or self.in_draft)


def ask(db: Session, period: PeriodRow, nurse: NurseRow, asked: Way, by: UserRow) -> SwapRow:
    """Ask the colleagues in a way to accept it, unless the same is waiting already."""
    if period.ward.swap_policy.swaps == "off":
        raise Refusal(NO_SWAPS)
    roster = in_force(db, period)
    move = _legal_move(roster, asked.parts)
    if move is None or all(part.nurse_id != nurse.id for part in asked.parts):
        raise Refusal("That way no longer works, as the roster has changed. Choose again.")
    way, others = way_of(roster, move), db.scalars(_waiting().filter_by(period_id=period.id)).all()
    if same := next((each for each in others if _move(roster, each.parts) == move), None):
        return same
    if sum(each.asker_id == nurse.id for each in others) >= MAX_WAITING:
        raise Refusal(f"You have {MAX_WAITING} swaps waiting. Withdraw one first.")
    lapses_at = deadline(roster.ward, ((day, value) for (_, day), value in move.items()))
    swap = SwapRow(
        period=period, asker=nurse, status="asked", created_at=now(), lapses_at=lapses_at
    )
    swap.parts = [
        SwapPartRow(**dict(part), accepts=part.nurse_id == nurse.id or None) for part in way.parts
    ]
    db.add(swap)
    db.flush()
    tell_nurses(db, _nurses(swap, but=by), "swap_asked", swap_id=swap.id)
    what = f"for {counted(len(swap.parts), 'nurse')} from {day_name(swap.first_date)}"
    audit.record(db, period.ward_id, by, f"Asked for swap {swap.id}, {what}.")
    return swap


def answer(db: Session, swap: SwapRow, part: SwapPartRow, accepts: bool, by: UserRow) -> None:
    """Record a nurse's answer. Until a swap is made, one who has accepted may still back out."""
    _require(swap, *WAITING)
    if not accepts:
        part.accepts = False
        _end(db, swap, "withdrawn" if part.nurse_id == swap.asker_id else "declined", by)
    elif not part.accepts:
        part.accepts = True
        audit.record(db, swap.period.ward_id, by, f"Accepted swap {swap.id}.")
        if all(each.accepts for each in swap.parts):
            _settle(db, swap, by, is_approved=False)


def decide(db: Session, swap: SwapRow, approves: bool, manager: UserRow) -> None:
    if approves:
        _require(swap, "agreed")
        _settle(db, swap, manager, is_approved=True)
    else:
        _require(swap, *WAITING)
        _end(db, swap, "refused", manager)


def review(db: Session, roster: InForce, swap: SwapRow) -> Review | None:
    """Weigh a swap against the roster and the ward as they stand. None if it no longer works."""
    if (move := _legal_move(roster, swap.parts)) is None:
        return None
    present = roster.legality.present
    after = applied(present.roster, present.translated(move))
    known = set(present.scorer.score(present.roster).breaches)
    new = (each for each in present.scorer.score(after).breaches if each not in known)
    differing = (c for c in roster.changes(move) if drafts.differs_in_draft(db, swap.period, c))
    return Review(
        [breach.message for breach in new if breach.kind != "request"],
        [f"{change.nurse.name}, {day_name(change.date)}" for change in differing],
    )


def end_overtaken(db: Session, period: PeriodRow) -> None:
    """End the waiting swaps that do not work on a version that has just been published."""
    if waiting := db.scalars(_waiting().filter_by(period_id=period.id)).all():
        roster = in_force(db, period)
        for swap in waiting:
            if _legal_move(roster, swap.parts) is None:
                _end(db, swap, "overtaken", None)


def due_to_lapse(db: Session) -> Sequence[int]:
    late = SwapRow.status.in_(WAITING), SwapRow.lapses_at <= now()
    return db.scalars(select(SwapRow.id).where(*late)).all()


def lapse(db: Session, swap_id: int) -> None:
    if swap := db.get(SwapRow, swap_id):
        wards.lock(db, swap.period.ward_id)
        if swap.status in WAITING:
            _end(db, swap, "lapsed", None)


def of_ward(db: Session, ward_id: int, limit: int | None = MAX_LISTED) -> Sequence[SwapRow]:
    """The ward's swaps: those that wait, and then the rest, latest first."""
    query = select(SwapRow).join(PeriodRow).filter_by(ward_id=ward_id)
    ordered = query.order_by(SwapRow.status.not_in(WAITING), SwapRow.id.desc())
    return db.scalars(ordered.limit(limit)).all()


def for_approval(db: Session, ward_id: int) -> Sequence[SwapRow]:
    agreed = _waiting().filter_by(status="agreed")
    return db.scalars(agreed.join(PeriodRow).filter_by(ward_id=ward_id)).all()


def waiting_with(db: Session, nurses: Sequence[NurseRow]) -> Sequence[SwapRow]:
    own = SwapPartRow.nurse_id.in_([nurse.id for nurse in nurses])
    return db.scalars(_waiting().join(SwapPartRow).where(own)).all()


def _waiting() -> Select[SwapRow]:
    live = SwapRow.status.in_(WAITING), SwapRow.lapses_at > now()
    return select(SwapRow).where(*live).order_by(SwapRow.lapses_at, SwapRow.id)


def _settle(db: Session, swap: SwapRow, by: UserRow, *, is_approved: bool) -> None:
    """Check an agreed swap again, and publish it if a manager or the ward's policy lets it."""
    period, roster = swap.period, in_force(db, swap.period)
    found, move = review(db, roster, swap), _move(roster, swap.parts)
    if found is None or move is None:
        _end(db, swap, "overtaken", None)
    elif is_approved or (found.is_clean and period.ward.swap_policy.swaps == "clean_pass"):
        swap.status, version = "made", roster.publish(db, move, by if is_approved else None)
        what = f"Published version {version.number} of {period.title}, for swap {swap.id}."
        audit.record(db, period.ward_id, by, what + ("" if is_approved else " It was clean."))
        end_overtaken(db, period)
    else:
        swap.status = "agreed"
        tell_managers(db, period.ward_id, "swap_agreed", swap_id=swap.id)


def _end(db: Session, swap: SwapRow, status: SwapStatus, by: UserRow | None) -> None:
    """End a swap that changes nothing. It is logged only if someone ends it."""
    swap.status = status
    tell_nurses(db, _nurses(swap, but=by), "swap_ended", swap_id=swap.id)
    if by:
        audit.record(db, swap.period.ward_id, by, f"Ended swap {swap.id}. {SWAP_STATES[status]}.")


def _require(swap: SwapRow, *states: SwapStatus) -> None:
    if swap.state not in states:
        raise Refusal(f"Nothing was changed. {SWAP_STATES[swap.state]}.")


def _nurses(swap: SwapRow, but: UserRow | None) -> list[NurseRow]:
    return [part.nurse for part in swap.parts if not but or part.nurse.user_id != but.id]


def _move(roster: InForce, parts: Sequence[Part | SwapPartRow]) -> Move | None:
    return move_of(roster, ((part.nurse_id, part.cells) for part in parts))


def _legal_move(roster: InForce, parts: Sequence[Part | SwapPartRow]) -> Move | None:
    move = _move(roster, parts)
    can_answer = move and all(roster.staff[nurse].user_id for nurse, _ in move)
    return move if move and can_answer and not roster.legality.obstacle(move) else None
