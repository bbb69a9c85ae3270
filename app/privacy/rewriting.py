"""Pseudonymises every row of one ward. A new table that can hold a name belongs here."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.models.accounts import LinkRow
from app.models.balances import AdjustmentRow
from app.models.drafts import DraftRow, UndoRow
from app.models.imports import OwnRosterRow, UploadRow, VocabularyRow
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.repairs import RepairRow
from app.models.runs import UNFINISHED, RunRow, TaskRow
from app.models.swaps import OpenShiftRow
from app.models.versions import VersionRow
from app.models.what_ifs import WhatIfRow
from app.privacy.identity import Identity
from app.privacy.pseudonyms import Pseudonymiser
from app.wards.nurses import of_ward

INTERRUPTED = "Someone on the ward was anonymised while this search was going."

Row = TypeVar("Row", RunRow, VersionRow, UndoRow)


def rewrite(db: Session, identity: Identity, pseudonymiser: Pseudonymiser) -> None:
    ward = identity.ward
    ward.name, ward.setup = pseudonymiser.label(ward.name), pseudonymiser.setup(ward.setup)
    for nurse in of_ward(db, ward):
        if nurse.key in identity.own.keys:
            nurse.key, nurse.name = pseudonymiser.key(nurse.key), pseudonymiser.name
        nurse.grade, nurse.skills = (
            pseudonymiser.label(nurse.grade),
            pseudonymiser.labels(nurse.skills),
        )
    for period in db.scalars(select(PeriodRow).filter_by(ward_id=ward.id)).all():
        period.givens = pseudonymiser.givens(period.givens)
        _rewrite_draft(db, period, pseudonymiser)
        for shift in db.scalars(select(OpenShiftRow).filter_by(period_id=period.id)).all():
            shift.groups = tuple(pseudonymiser.labels(shift.groups))
        for what_if in db.scalars(select(WhatIfRow).filter_by(period_id=period.id)).all():
            what_if.words = pseudonymiser.text(
                what_if.words, identity.name_in(what_if.first.problem)
            )
        for run in _one_by_one(db, RunRow, period):
            _rewrite_run(db, run, identity.name_in(run.problem), pseudonymiser)
        for version in _one_by_one(db, VersionRow, period):
            _rewrite_version(version, identity.name_in(version.problem), pseudonymiser)
    for adjustment in db.scalars(select(AdjustmentRow).join(NurseRow).filter_by(ward_id=ward.id)):
        adjustment.reason = pseudonymiser.text(adjustment.reason, identity.name)
    for entry, bore in identity.log:
        entry.what = pseudonymiser.text(entry.what, bore)
    if learnt := db.get(VocabularyRow, ward.id):
        learnt.words = pseudonymiser.vocabulary(learnt.words)
    for invitation in db.scalars(select(LinkRow).filter_by(ward_id=ward.id)).all():
        if pseudonymiser.text(invitation.name, None) != invitation.name:
            db.delete(invitation)
    # A workbook can hide a name where no reader looks, and is kept only for a few days anyway.
    db.execute(delete(UploadRow).filter_by(ward_id=ward.id))


def _one_by_one(db: Session, table: type[Row], period: PeriodRow) -> Iterator[Row]:
    """Load a period's rows singly, as years of frozen wards would not fit in memory together."""
    for row_id in db.scalars(select(table.id).filter_by(period_id=period.id)).all():
        yield db.get_one(table, row_id)
        db.flush()


def _rewrite_draft(db: Session, period: PeriodRow, pseudonymiser: Pseudonymiser) -> None:
    if draft := db.get(DraftRow, period.id):
        draft.lines, draft.pins = pseudonymiser.by_key(draft.lines), pseudonymiser.pins(draft.pins)
    for undo in _one_by_one(db, UndoRow, period):
        undo.edit = pseudonymiser.edit(undo.edit)
    if own_roster := db.get(OwnRosterRow, period.id):
        own_roster.lines = pseudonymiser.by_key(own_roster.lines)


def _rewrite_run(db: Session, run: RunRow, bore: str | None, pseudonymiser: Pseudonymiser) -> None:
    run.problem = pseudonymiser.problem(run.problem)
    for task in db.scalars(select(TaskRow).filter_by(run_id=run.id).with_for_update()).all():
        if task.status in UNFINISHED:  # Its worker has the name, and could write it back.
            task.status, task.failure = "failed", INTERRUPTED
        notes = tuple(pseudonymiser.text(note, bore) for note in task.outcome.notes)
        task.outcome = task.outcome.model_copy(update={"notes": notes})
        task.failure = task.failure and pseudonymiser.text(task.failure, bore)
    if repair := db.get(RepairRow, run.id):
        repair.absence = replace(repair.absence, nurse=pseudonymiser.key(repair.absence.nurse))


def _rewrite_version(version: VersionRow, bore: str | None, pseudonymiser: Pseudonymiser) -> None:
    version.problem = pseudonymiser.problem(version.problem)
    version.amendments = tuple(map(pseudonymiser.amendment, version.amendments))
    version.handover = pseudonymiser.givens(version.handover)
    version.reason = pseudonymiser.text(version.reason, bore)
