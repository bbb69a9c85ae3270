"""The prices of a ward's waiting leave: what is known of them, and what to work out next.

Pages and the worker ask the same questions of the ward as it stands, and look the answers up by
fingerprint. So a price is never shown for a ward that has since changed.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import bindparam, delete, func, select
from sqlalchemy.orm import Session

from app.core.clock import today
from app.leave.questions import Problem, Question, Questions
from app.leave.spells import Spell, awaiting_approval
from app.models.audit import AuditEntryRow
from app.models.nurses import NurseRow
from app.models.prices import FewestGapsRow
from app.models.requests import RequestRow
from app.models.wards import WardRow
from solvers.advice.leave_price import Dates, FewestGaps, Price, moves_nearest_first, price_of

FIRST_SECONDS, LONGER_SECONDS = 2.0, 20.0
"""For each problem. The second is for a price that the first leaves unsettled."""

_WAITING = (
    select(NurseRow.ward_id)
    .join(RequestRow)
    .where(RequestRow.approval == "pending", RequestRow.date >= bindparam("today", callable_=today))
)


class Quote(NamedTuple):
    question: Question
    price: Price
    """Of the days that are not published."""
    is_being_worked_out: bool

    @property
    def adds_no_gap(self) -> bool:
        return self.price.verdict == "no_gap" and not self.question.gaps_opened

    @property
    def adds_gaps(self) -> bool:
        return self.price.verdict == "gaps" or self.question.gaps_opened > 0


class Nearest(NamedTuple):
    moves: list[int]
    """In days: the least that adds no gap, each way."""
    is_being_worked_out: bool


class Step(NamedTuple):
    """One search for the worker. Those of the lowest `stage` are the most urgent."""

    stage: int
    problem: Problem
    seconds: float


class Prices:
    def __init__(self, db: Session, ward: WardRow, spells: Sequence[Spell]) -> None:
        self.ward_id, self._asked = ward.id, [(spell.nurse.key, spell.dates) for spell in spells]
        self._questions = Questions(db, ward, [spell.dates for spell in spells])
        rows = db.scalars(select(FewestGapsRow).filter_by(ward_id=ward.id))
        self._answers = {row.fingerprint: (row.known, row.seconds) for row in rows}
        self._used: set[str] = set()

    def known(self, problem: Problem) -> FewestGaps:
        self._used.add(problem.fingerprint)
        return self._answers.get(problem.fingerprint, (FewestGaps(), 0))[0]

    def seconds_spent(self, problem: Problem) -> float:
        return self._answers.get(problem.fingerprint, (None, 0))[1]

    def quote(self, key: str, dates: Dates) -> Quote:
        question = self._questions.of(key, dates)
        unknown = self._unknown(question, LONGER_SECONDS)
        return Quote(question, self._price(question), unknown is not None)

    def nearest(self, key: str, dates: Dates) -> Nearest:
        found: list[int] = []
        return Nearest(found, any(self._walk(key, dates, found)))

    def steps(self) -> Iterator[Step]:
        """Yield the searches that are wanted. Each must be `learnt` before the next is taken."""
        for stage, seconds in ((0, FIRST_SECONDS), (2, LONGER_SECONDS)):
            for key, dates in self._asked:
                while problem := self._unknown(self._questions.of(key, dates), seconds):
                    yield Step(stage, problem, seconds)
            for key, dates in self._asked:
                if self.quote(key, dates).adds_gaps:
                    yield from (
                        Step(stage + 1, p, FIRST_SECONDS) for p in self._walk(key, dates, [])
                    )

    def learnt(self, db: Session, problem: Problem, known: FewestGaps, seconds: float) -> None:
        spent = self.seconds_spent(problem) + seconds
        self._answers[problem.fingerprint] = known, spent
        if db.get(WardRow, self.ward_id):
            keys = {"ward_id": self.ward_id, "fingerprint": problem.fingerprint}
            db.merge(FewestGapsRow(**keys, known=known, seconds=spent))

    def delete_unused(self, db: Session) -> None:
        """Delete the answers that `steps`, taken to their end, did not look at."""
        unused = FewestGapsRow.fingerprint.in_(self._answers.keys() - self._used)
        db.execute(delete(FewestGapsRow).filter_by(ward_id=self.ward_id).where(unused))

    def _price(self, question: Question) -> Price:
        if not question.problems:
            return Price("no_gap" if question.is_all_published else "unsettled")
        with_it, without = map(self.known, question.problems)
        return price_of(without, with_it)

    def _unknown(self, question: Question, seconds: float) -> Problem | None:
        """A problem that has had under half of `seconds`, and whose answer could settle a price."""
        if self._price(question).verdict != "unsettled":
            return None
        inexact = (each for each in question.problems if not self.known(each).is_exact)
        return next((each for each in inexact if self.seconds_spent(each) < seconds / 2), None)

    def _walk(self, key: str, dates: Dates, found: list[int]) -> Iterator[Problem]:
        """Try ever further dates, adding to `found`. It yields each problem that holds it up."""
        for move in moves_nearest_first():
            moved = dates.moved(move)
            if any(move * each > 0 for each in found):
                continue
            if self._questions.could_ask_for(key, moved):
                question = self._questions.of(key, moved)
                while not question.gaps_opened and (p := self._unknown(question, FIRST_SECONDS)):
                    yield p
                if self.quote(key, moved).adds_no_gap:
                    found.append(move)


def waiting_with_prices(
    db: Session, ward: WardRow, touching: Dates | None = None
) -> list[tuple[Spell, Quote]]:
    if not (spells := awaiting_approval(db, ward.id, touching)):
        return []
    prices = Prices(db, ward, spells)
    return [(spell, prices.quote(spell.nurse.key, spell.dates)) for spell in spells]


def stamps(db: Session) -> dict[int, object]:
    """For each ward with waiting leave, a value that changes with it or with the ward's log."""
    logged = select(func.max(AuditEntryRow.id)).where(AuditEntryRow.ward_id == NurseRow.ward_id)
    counts = func.count(), func.sum(RequestRow.id), func.min(RequestRow.date)
    query = _WAITING.add_columns(*counts, func.max(RequestRow.date), logged.scalar_subquery())
    return {row[0]: tuple(row) for row in db.execute(query.group_by(NurseRow.ward_id))}


def delete_unwanted(db: Session) -> None:
    """Delete the answers of the wards on which no leave is waiting."""
    db.execute(delete(FewestGapsRow).where(FewestGapsRow.ward_id.not_in(_WAITING)))
