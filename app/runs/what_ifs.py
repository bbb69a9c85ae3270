"""Trying a change to a period without making it, and looking for the smallest bank order."""

from collections.abc import Callable
from itertools import count
from typing import NamedTuple

from pydantic import BaseModel, Field, ValidationError
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.errors import Refusal
from app.models.periods import PeriodRow
from app.models.runs import RunRow
from app.models.what_ifs import WhatIfRow
from app.runs.front import front_of
from app.runs.runs import RunSettings, launch_problem
from app.wards.agreements import summary
from app.wards.setup import spliced
from solvers.advice import reductions
from solvers.advice.bank_order import Order, smallest_order
from solvers.advice.what_if import Comparison, Figures, figures
from solvers.model.agreements import Cycle
from solvers.model.frozen import Name
from solvers.model.nurses import Nurse
from solvers.model.shifts import Roster
from solvers.rules.base import Rule
from solvers.setup import Setup
from solvers.ward import Ward

BRIEF = RunSettings(algorithms=["colgen"], seconds=8)
"""With only hard rules, most searches are proved well before this."""
FULL = RunSettings(algorithms=["colgen"])
ORDER_WORDS = "The smallest order of bank shifts"
MAX_LISTED = 20


class ExtraNurse(BaseModel):
    grade: str = Field("", max_length=120)
    skills: list[Name]
    hours_per_week: float = Field(gt=0, le=168, allow_inf_nan=False)


class Change(NamedTuple):
    words: str
    fields: dict[str, object]
    """Those of the ward that it replaces."""


class BankOrder(NamedTuple):
    ward: Ward
    roster: Roster
    order: Order
    at_least: int
    """No legal roster needs fewer shifts."""
    heeds_soft_rules: bool

    @property
    def size(self) -> int:
        return self.order.places.total()


def one_more(ward: Ward, extra: ExtraNurse) -> Change:
    taken = {text for nurse in ward.nurses for text in (nurse.id, nurse.name)}
    name = next(name for number in count(1) if (name := f"New nurse {number}") not in taken)
    is_full_time = extra.hours_per_week >= max(nurse.hours_per_week for nurse in ward.nurses)
    nurse = Nurse(name=name, contract="Full time" if is_full_time else "Part time", **dict(extra))
    words = f"One more {extra.grade or 'nurse'} on {extra.hours_per_week:g} h a week"
    return Change(words, {"nurses": [*ward.nurses, nurse]})


def with_rule(ward: Ward, position: int, rule: Rule) -> Change:
    before = ward.rules[position].wording(ward)
    words = f"“{rule.wording(ward)}” in place of “{before}”"
    if not rule.enabled or rule.is_charged:
        words = f"Without the hard rule “{before}”"
    return Change(words, {"rules": spliced(ward.rules, position, rule)})


def with_agreement(ward: Ward, key: str, agreement: Cycle, setup: Setup) -> Change:
    """Add to a nurse's agreements. `setup` may have a new duty, which the agreement can name."""
    if all(nurse.id != key for nurse in ward.nurses):
        raise Refusal("That nurse is not on the ward in this period.")
    nurse = ward.nurses[position := ward.index_of(key)]
    agreed = nurse.replace(agreements=(*nurse.agreements, agreement))
    new = (s for s in setup.shifts if s.code in agreement.codes and not ward.knows_code(s.code))
    fields = {"nurses": spliced(ward.nurses, position, agreed), "shifts": (*ward.shifts, *new)}
    return Change(f"An agreement for {nurse.name}: {summary(setup, agreement)}", dict(fields))


def try_change(
    db: Session, period: PeriodRow, ward: Ward, change: Change, per_hour: int
) -> WhatIfRow:
    today = _built(lambda: reductions.lexicographic(ward))
    changed = _built(lambda: reductions.lexicographic(ward.replace(**change.fields)))
    first, second = (
        launch_problem(db, period, each, "what_if", BRIEF, per_hour) for each in (today, changed)
    )
    return _stored(db, change.words, first, second, is_order=False)


def find_order(db: Session, period: PeriodRow, ward: Ward, per_hour: int) -> WhatIfRow:
    fewest = _built(lambda: reductions.fewest_to_order(ward))
    good = _built(lambda: reductions.good_with_few_to_order(ward))
    first = launch_problem(db, period, fewest, "what_if", BRIEF, per_hour)
    second = launch_problem(db, period, good, "what_if", FULL, per_hour)
    return _stored(db, ORDER_WORDS, first, second, is_order=True)


def of_period(db: Session, period: PeriodRow) -> list[WhatIfRow]:
    query = select(WhatIfRow).filter_by(period_id=period.id).order_by(WhatIfRow.id.desc())
    return list(db.scalars(query.limit(MAX_LISTED)))


def comparison(db: Session, what_if: WhatIfRow) -> Comparison | None:
    """Compare the two runs, if each has found a roster."""

    def of_run(run: RunRow) -> Figures | None:
        roster = _cheapest(db, run)
        return (roster and figures(run.problem, roster, run.tasks[0].outcome.bound)) or None

    today, changed = map(of_run, what_if.runs)
    return Comparison(today, changed) if today and changed else None


def bank_order(db: Session, what_if: WhatIfRow) -> BankOrder | None:
    """The smaller of the two runs' orders. Of equals, the one whose roster heeds the soft rules."""
    at_least, orders = round(what_if.first.tasks[0].outcome.bound or 0), []
    for run in reversed(what_if.runs):
        if roster := _cheapest(db, run):
            ward = reductions.without_outsiders(run.problem)
            own = roster[: len(ward.nurses)]
            order = smallest_order(ward, own)
            orders.append(BankOrder(ward, own, order, at_least, run is what_if.second))
    return min(orders, key=lambda each: each.size, default=None)


def reasons(what_if: WhatIfRow) -> list[str]:
    """What the searches say of finding no roster."""
    tasks = (task for run in what_if.runs for task in run.tasks)
    said = (text for task in tasks for text in (task.failure, *task.outcome.notes))
    return list(dict.fromkeys(filter(None, said)))


def _cheapest(db: Session, run: RunRow) -> Roster | None:
    best = min(front_of(db, run).rosters, key=lambda roster: roster.cost, default=None)
    return best.cells if best else None


def _built(build: Callable[[], Ward]) -> Ward:
    try:
        return build()
    except ValidationError as error:
        reason = error.errors()[0]["msg"].removeprefix("Value error, ")
        raise Refusal(f"That cannot be tried: {reason}.") from None


def _stored(db: Session, words: str, first: RunRow, second: RunRow, *, is_order: bool) -> WhatIfRow:
    row = WhatIfRow(period=first.period, words=words, is_order=is_order, first=first, second=second)
    db.add(row)
    db.flush()
    return row
