"""The page of a period's draft, and the edits that are made on it."""

from collections.abc import Callable
from itertools import zip_longest
from typing import Any

from fastapi import APIRouter, Response

from app.access import ManagedPeriod
from app.drafts import edits, service
from app.drafts.service import Draft
from app.drafts.tables import Edit
from app.periods.tables import PeriodRow
from app.refusal import Refusal
from app.rosters import why
from app.rosters.grid import grid_of
from app.rosters.service import chosen_for
from app.runs import service as runs
from app.validation import validated
from app.versions.amendments import unpublished
from app.versions.shelf import latest_version
from app.web.visit import AnyVisit, Visit
from solvers.advice.choice import compare

router = APIRouter(prefix="/periods/{period_id}/draft")

STALE = (
    "Someone else, or another tab, has changed this draft. "
    "It now shows their change. Make yours again if it should stand."
)


@router.get("")
def draft_page(visit: AnyVisit, period: ManagedPeriod) -> Response:
    return visit.page(
        "drafts/draft.html",
        ward=period.ward,
        chosen=chosen_for(visit.db, period),
        run=runs.latest(visit.db, period),
        **_board(visit, service.draft_of(visit.db, period)),
    )


@router.get("/why/{date}")
def explain(visit: AnyVisit, period: ManagedPeriod, question: why.Question) -> Response:
    draft = service.draft_of(visit.db, period)
    return why.answer(visit, draft.scorer, draft.roster, question, editable=True)


@router.post("/cell")
def fill(visit: AnyVisit, period: ManagedPeriod) -> Response:
    """One cell or, with each field repeated, several as one edit."""

    def edit(draft: Draft) -> Edit:
        names = list(edits.Entry.model_fields)
        typed = list(zip_longest(*map(visit.form.chosen, names))) or [(None,) * len(names)]
        entries = [validated(edits.Entry, dict(zip(names, each, strict=True))) for each in typed]
        return edits.filling(draft, entries)

    return _apply(visit, period, edit)


@router.post("/pin")
def pin(visit: AnyVisit, period: ManagedPeriod) -> Response:
    return _apply(visit, period, lambda d: edits.pinning(d, visit.form.parse(edits.Pinning)))


@router.post("/cancel-leave")
def cancel_leave(visit: AnyVisit, period: ManagedPeriod) -> Response:
    return _apply(visit, period, lambda d: edits.cancelling_leave(d, visit.form.parse(edits.Spot)))


@router.post("/undo")
def undo(visit: AnyVisit, period: ManagedPeriod) -> Response:
    def change(draft: Draft) -> tuple[Draft, str]:
        after, words = service.undo(visit.db, draft)
        return after, f"Undid: {words}"

    return _change(visit, period, change)


def _apply(visit: Visit, period: PeriodRow, edit_of: Callable[[Draft], Edit]) -> Response:
    def change(draft: Draft) -> tuple[Draft, str]:
        edit = edit_of(draft)
        return service.apply(visit.db, draft, edit), edit.words

    return _change(visit, period, change)


def _change(
    visit: Visit, period: PeriodRow, change: Callable[[Draft], tuple[Draft, str]]
) -> Response:
    """Answers with the parts of the page that differ afterwards."""
    revision, _, stamp = visit.form.value("version").partition("-")
    with visit.attempt():
        before = service.draft_of(visit.db, period)
        if revision != str(before.revision):
            raise Refusal(STALE)
        after, words = change(before)
        if after is not before:
            visit.record(period.ward_id, f"Draft of {period.title}: {words}")
        same_ward = stamp == before.scorer.stamp == after.scorer.stamp
        board = _board(visit, after, _lines_touched(before, after) if same_ward else None)
        old, new = before.scorer.score(before.roster), board["grid"].score
        gains, losses = compare(after.ward.objectives, new.vector, old.vector)
        known = {breach for breach in old.breaches if breach.hard}
        return visit.page(
            "drafts/edited.html",
            words=words if after is not before else "",
            effects=gains + losses,
            warnings=[each for each in new.breaches if each.hard and each not in known],
            **board,
        )
    return visit.page("drafts/edited.html", **_board(visit, service.draft_of(visit.db, period)))


def _lines_touched(before: Draft, after: Draft) -> set[int] | None:
    """None for all of them."""
    if before.pins.dates != after.pins.dates:
        return None
    repinned = {nurse for nurse, _ in before.pins.cells ^ after.pins.cells}
    repinned |= before.pins.nurses ^ after.pins.nurses
    return {
        position
        for position, nurse in enumerate(after.ward.nurses)
        if nurse.id in repinned or before.roster[position] != after.roster[position]
    }


def _board(visit: Visit, draft: Draft, only: set[int] | None = None) -> dict[str, Any]:
    published = latest_version(visit.db, draft.period)
    amendments = unpublished(draft, published)
    return {
        "period": draft.period,
        "draft": draft,
        "grid": grid_of(draft.scorer, draft.roster, draft.pins, amendments, only),
        "whole": only is None,
        "published": published,
        "amendments": amendments,
        "last_undo": service.last_undo(visit.db, draft.period),
    }
