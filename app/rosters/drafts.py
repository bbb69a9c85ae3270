"""A period's draft, read against the ward as it stands now, and changed one edit at a time.

Whoever changes it holds the ward's lock, which `app.web.access` takes for every change.
"""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.core.errors import Refusal
from app.models.drafts import Cell, DraftRow, Edit, Lines, UndoRow, Wishes
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.requests import WISH, RequestRow
from app.rosters.scorers import CachingScorer, scorer_for
from app.wards.nurses import hold_requests
from app.wards.periods import problem_of
from solvers.advice.changes import Change
from solvers.advice.pins import NO_PINS, Pins
from solvers.formats.exports.in_charge import InCharge
from solvers.model.requests import FixedCell
from solvers.model.shifts import OFF, OFF_CODE, Roster
from solvers.ward import Ward

MAX_UNDOS = 100
DRAFT_ENTRY = "Draft of "
"""How each entry of the audit log about a draft begins. Nurses must not be shown these."""


@dataclass(frozen=True)
class Draft:
    period: PeriodRow
    row: DraftRow
    scorer: CachingScorer
    roster: Roster
    pins: Pins
    revision: int

    @property
    def ward(self) -> Ward:
        return self.scorer.ward

    @property
    def in_charge(self) -> Mapping[tuple[int, int], InCharge]:
        return self.scorer.in_charge(self.roster)

    @property
    def state(self) -> str:
        """A version that changes with any edit, and with any change to the ward."""
        return f"{self.revision}-{self.scorer.fingerprint}"

    @property
    def is_blank(self) -> bool:
        return not any(map(any, self.roster))


def draft_of(db: Session, period: PeriodRow) -> Draft:
    """Load the period's draft, which is blank until a roster is chosen or a cell is filled."""
    return _read(period, _row_of(db, period), scorer_for(problem_of(db, period)))


def fitted(ward: Ward, lines: Lines) -> Roster:
    """Turn stored lines into a roster for the ward as it now stands.

    A newcomer starts with days off, a leaver's later shifts go, and fixed cells hold.
    """
    roster = []
    for context in ward.contexts:
        codes = lines.get(context.nurse.id) or [OFF_CODE] * ward.days
        line = [ward.value_of(code) if ward.knows_code(code) else OFF for code in codes]
        for day, value in (context.fixed | dict.fromkeys(context.unemployed, OFF)).items():
            line[day] = value
        roster.append(tuple(line))
    return tuple(roster)


def apply(db: Session, draft: Draft, edit: Edit) -> Draft:
    """Make an edit and return the new draft, or the very same one if nothing changes."""
    repins = edit.pins not in (None, draft.pins)
    if not (edit.cells or edit.wishes or repins or edit.in_charge is not None):
        return draft
    after, reverse = _make(db, draft, edit)
    db.add(UndoRow(period_id=draft.period.id, edit=reverse))
    latest = select(UndoRow.id).filter_by(period_id=draft.period.id).order_by(UndoRow.id.desc())
    db.execute(delete(UndoRow).where(UndoRow.id.in_(latest.offset(MAX_UNDOS))))
    return after


def undo(db: Session, draft: Draft) -> tuple[Draft, str]:
    """Undo the last edit, and return the new draft with that edit's words."""
    last = last_undo(db, draft.period)
    if last is None:
        raise Refusal("There is nothing to undo.")
    db.delete(last)
    return _make(db, draft, last.edit)[0], last.edit.words


def last_undo(db: Session, period: PeriodRow) -> UndoRow | None:
    query = select(UndoRow).filter_by(period_id=period.id)
    return db.scalar(query.order_by(UndoRow.id.desc()).limit(1))


def log_entry(period: PeriodRow, words: str) -> str:
    return f"{DRAFT_ENTRY}{period.title}: {words}"


def settle(db: Session, draft: Draft) -> None:
    """Start afresh from what has just been published, with no pins and nothing to undo."""
    db.execute(delete(UndoRow).filter_by(period_id=draft.period.id))
    draft.row.pins = NO_PINS
    if draft.period.givens.in_charge:  # The version names them from now on.
        draft.period.givens = draft.period.givens.replace(in_charge=())


def follow(db: Session, period: PeriodRow, changes: Sequence[Change]) -> None:
    """Bring into the draft some changes that were published without it.

    A cell that the manager has changed in the draft stays as she has it.
    """
    row = _row_of(db, period)
    lines = {nurse: list(line) for nurse, line in row.lines.items()}
    for change in changes:
        if not differs_in_draft(db, period, change):
            line = lines.setdefault(change.nurse.id, [OFF_CODE] * len(period.dates))
            line[period.dates.index(change.date)] = change.after
    row.lines = {nurse: tuple(line) for nurse, line in lines.items()}
    row.revision += 1
    db.add(row)


def differs_in_draft(db: Session, period: PeriodRow, change: Change) -> bool:
    """Whether the draft's cell differs from the published one that is to change."""
    line = _row_of(db, period).lines.get(change.nurse.id)
    return (line[period.dates.index(change.date)] if line else OFF_CODE) != change.before


def _row_of(db: Session, period: PeriodRow) -> DraftRow:
    return db.get(DraftRow, period.id) or DraftRow(
        period_id=period.id, lines={}, pins=NO_PINS, revision=0, edited=False
    )


def _read(period: PeriodRow, row: DraftRow, scorer: CachingScorer) -> Draft:
    return Draft(period, row, scorer, fitted(scorer.ward, row.lines), row.pins, row.revision)


def _make(db: Session, draft: Draft, edit: Edit) -> tuple[Draft, Edit]:
    period, row, givens = draft.period, draft.row, draft.period.givens
    reverse = Edit(
        words=edit.words,
        cells=_swap_cells(draft, edit.cells),
        wishes=tuple(_swap_wishes(db, draft, wishes) for wishes in edit.wishes),
        pins=edit.pins and row.pins,
        in_charge=None if edit.in_charge is None else givens.in_charge,
    )
    if edit.in_charge is not None:
        period.givens = period.givens.replace(in_charge=edit.in_charge)
    row.pins = edit.pins or row.pins
    row.revision += 1
    row.edited = row.edited or bool(edit.cells)
    db.add(row)
    ward_changed = edit.wishes or period.givens is not givens
    scorer = scorer_for(problem_of(db, period)) if ward_changed else draft.scorer
    return _read(period, row, scorer), reverse


def _swap_cells(draft: Draft, cells: Sequence[Cell]) -> tuple[Cell, ...]:
    """Write the cells, and return what they replace."""
    ward, period = draft.ward, draft.period
    lines = {nurse: list(line) for nurse, line in draft.row.lines.items()}
    fixed: dict[tuple[str, dt.date], FixedCell] = {
        (cell.nurse, cell.date): cell for cell in period.givens.fixed
    }
    replaced = []
    for cell in cells:
        line, day = lines.setdefault(cell.nurse, [OFF_CODE] * ward.days), ward.day_of(cell.date)
        was_fixed = fixed.pop((cell.nurse, cell.date), None)
        code = was_fixed.code if was_fixed else line[day]
        replaced.append(Cell(nurse=cell.nurse, date=cell.date, code=code, fixed=bool(was_fixed)))
        line[day] = cell.code
        if cell.fixed and ward.knows_code(cell.code):
            fixed[cell.nurse, cell.date] = FixedCell(**cell.model_dump(exclude={"fixed"}))
    draft.row.lines = {nurse: tuple(line) for nurse, line in lines.items()}
    if tuple(fixed.values()) != period.givens.fixed:
        period.givens = period.givens.replace(fixed=tuple(fixed.values()))
    return tuple(reversed(replaced))


def _swap_wishes(db: Session, draft: Draft, wishes: Wishes) -> Wishes:
    """Write a day's requests, and return what they replace."""
    period = draft.period
    nurse = db.scalar(select(NurseRow.id).filter_by(ward_id=period.ward_id, key=wishes.nurse))
    if nurse is None:
        return wishes
    hold_requests(db, period.ward_id)
    day = {"period_id": period.id, "nurse_id": nurse}
    old = db.scalars(select(RequestRow).filter_by(**day, date=wishes.date)).all()
    replaced = [(row.as_asked(wishes.nurse), row.approval) for row in old]
    for row in old:
        db.delete(row)
    db.add_all(
        RequestRow(
            **day, approval=approval, absence=wishes.absence, **request.model_dump(include=WISH)
        )
        for request, approval in wishes.requests
        if all(map(draft.ward.knows_code, request.shifts))
    )
    return wishes.replace(requests=replaced, absence=old[0].absence if old else "annual")
