"""Searching for cover for an absence, and taking one of the answers into the draft."""

import datetime as dt
from collections.abc import Sequence

from pydantic import BaseModel
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.clock import today
from app.core.errors import Refusal
from app.models.drafts import Edit
from app.models.repairs import RepairRow
from app.models.requests import AbsenceKind
from app.models.runs import RunRow
from app.rosters import edits
from app.rosters.drafts import Draft, apply
from app.runs.front import front_of
from app.runs.runs import RunSettings, launch_problem
from solvers.advice.absence import Absence
from solvers.advice.repair import REPAIR_OPTIONS, REPAIR_SECONDS, Repair, repair_ward, repairs
from solvers.errors import InputError
from solvers.wording import day_span

SEARCH = RunSettings(algorithms=[REPAIR_OPTIONS.algorithm], seconds=REPAIR_SECONDS)
"""Short, because the manager waits for the queue and the page as well."""


class Report(BaseModel):
    nurse: str
    first: dt.date
    last: dt.date | None
    kind: AbsenceKind = "other"


def launch(db: Session, draft: Draft, report: Report, per_hour: int) -> RepairRow:
    """Queue a search for cover, or return the same one if it has just been asked for."""
    absence = Absence(report.nurse, report.first, report.last or report.first)
    same_draft = select(RepairRow).filter_by(draft_state=draft.state).join(RunRow)
    for earlier in db.scalars(same_draft.where(RunRow.period_id == draft.period.id)):
        if earlier.absence == absence and earlier.run.is_active:
            earlier.kind = report.kind
            return earlier
    try:
        problem = repair_ward(draft.ward, draft.roster, absence, today(), draft.pins)
    except InputError as error:
        raise Refusal(str(error)) from None
    run = launch_problem(db, draft.period, problem, "repair", SEARCH, per_hour)
    repair = RepairRow(run=run, absence=absence, today=today(), draft_state=draft.state)
    repair.kind = report.kind
    db.add(repair)
    return repair


def still_holds(repair: RepairRow, draft: Draft) -> bool:
    """Whether the repair's answers can still be taken.

    Not once the draft has changed, nor once a day that it may alter has passed.
    """
    first_day = draft.ward.start
    same_past = max(repair.today, first_day) == max(today(), first_day)
    return repair.draft_state == draft.state and same_past


def options(db: Session, repair: RepairRow, draft: Draft) -> list[Repair]:
    found = [roster.cells for roster in front_of(db, repair.run).rosters]
    return repairs(draft.ward, draft.roster, repair.absence, repair.today, found)


def safest(offered: Sequence[Repair]) -> Repair | None:
    """The answer with the fewest gaps and, among equals, one that breaks no hard rule."""
    return min(
        offered, key=lambda each: (each.gaps, any(b.hard for b in each.breaches)), default=None
    )


def take(db: Session, repair: RepairRow, draft: Draft, option: str) -> Edit:
    """Put an answer, named by its position, into the draft."""
    _require_current(repair, draft)
    offered = {str(position): each for position, each in enumerate(options(db, repair, draft))}
    if option not in offered:
        raise Refusal("Choose one of the answers.")
    return _put_in_draft(db, repair, draft, offered[option])


def record_absence(db: Session, repair: RepairRow, draft: Draft) -> Edit:
    """Put the absence into the draft, with no cover for it."""
    _require_current(repair, draft)
    (unchanged,) = repairs(draft.ward, draft.roster, repair.absence, repair.today, found=())
    return _put_in_draft(db, repair, draft, unchanged)


def _require_current(repair: RepairRow, draft: Draft) -> None:
    if repair.run.is_active or not still_holds(repair, draft):
        raise Refusal("These answers are not for the draft as it stands. Nothing was changed.")


def _put_in_draft(db: Session, repair: RepairRow, draft: Draft, option: Repair) -> Edit:
    """Make an answer's changes. The absence becomes leave, in place of any request on its days."""
    ward, key = draft.ward, repair.absence.nurse
    dates = [date for date in ward.dates if repair.absence.covers(key, date)]
    leave = edits.as_leave(ward, key, dates, repair.kind)
    absent = f"{ward.nurses[ward.index_of(key)].name} is absent {day_span(dates)}"
    words = ". ".join([absent, *(change.message for change in option.changes)])
    edit = edits.repairing(draft, option.roster, leave, f"{words}.")
    apply(db, draft, edit)
    return edit
