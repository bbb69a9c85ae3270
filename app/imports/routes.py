"""Choosing a sheet, settling its preview and applying it; and scoring the ward's own roster."""

from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response

from app.access import ManagedPeriod, ManagedWard, found, managed_ward
from app.clock import today
from app.imports import own_roster, preview, questions, uploads, vocabulary
from app.imports.kinds import KINDS
from app.imports.tables import UploadRow
from app.nurses import service as nurses
from app.periods import service as periods
from app.periods.tables import PeriodRow
from app.refusal import Refusal
from app.rosters.grid import grid_of
from app.rosters.scorers import scorer_for
from app.wards.tables import WardRow
from app.web.forms import cleaned
from app.web.visit import AnyVisit, RowId, Visit

router = APIRouter()

_NEXT_KIND = {"staff": "requests", "cover": "requests", "requests": "history", "history": "roster"}


def _managed_upload(visit: AnyVisit, upload_id: RowId) -> UploadRow:
    upload = found(visit.db.get(UploadRow, upload_id))
    managed_ward(visit, upload.ward_id)
    return upload


async def _pasted(request: Request, _: AnyVisit) -> str:
    """With its tabs and line ends, which `Form` would turn into spaces."""
    text = (await request.form()).get("pasted") if request.method == "POST" else None
    return text if isinstance(text, str) else ""


ManagedUpload = Annotated[UploadRow, Depends(_managed_upload)]
Pasted = Annotated[str, Depends(_pasted)]


@router.get("/wards/{ward_id}/import")
def start_page(
    visit: AnyVisit, ward: ManagedWard, pasted: Pasted, period: str = "", then: str = ""
) -> Response:
    staff, chosen = nurses.of_ward(visit.db, ward), _period(visit, ward, period)
    suggested = then or ("requests" if staff else "staff")
    return visit.page(
        "imports/start.html",
        {"kind": suggested},
        ward=ward,
        period=chosen,
        periods=periods.of_ward(visit.db, ward),
        nurses=staff,
        kinds=KINDS,
        uploads=uploads.of_ward(visit.db, ward),
        pasted=pasted,
        max_upload_mb=visit.settings.max_upload_mb,
    )


@router.post("/wards/{ward_id}/import")
def receive(visit: AnyVisit, ward: ManagedWard, pasted: Pasted, period: str = "") -> Response:
    with visit.attempt():
        received = _received(visit, pasted) or _received_before(visit, ward)
        chosen = _period(visit, ward, period)
        upload = uploads.keep(visit.db, ward, chosen, visit.form.value("kind"), received)
        return visit.redirect(f"/imports/{upload.id}")
    return start_page(visit, ward, pasted, period)


@router.get("/imports/{upload_id}")
def preview_page(visit: AnyVisit, upload: ManagedUpload, pasted: Pasted) -> Response:
    shown, words = _preview(visit, upload), vocabulary.of_ward(visit.db, upload.ward)
    return visit.page(
        "imports/preview.html",
        dict(upload.answers),
        ward=upload.ward,
        period=upload.period,
        upload=upload,
        kind=KINDS[upload.kind],
        plan=shown.plan,
        report=shown.report,
        codes=questions.about_codes(upload, shown, words),
        names=questions.about_names(upload, shown),
        clashes=vocabulary.clashes(upload, words),
        encodings=questions.ENCODINGS,
        pasted=pasted or ("" if upload.filename else upload.source),
        max_upload_mb=visit.settings.max_upload_mb,
    )


@router.post("/imports/{upload_id}")
def answer(visit: AnyVisit, upload: ManagedUpload, pasted: Pasted) -> Response:
    """The answers are kept whether or not the import then goes ahead."""
    with visit.attempt():
        upload.answers = questions.answered(visit.form, upload.answers)
        # A corrected file takes the place of cells that were pasted before.
        if corrected := _received(visit, "") or _received(visit, pasted):
            uploads.fill(upload, corrected)
        if visit.form.value("apply"):
            return _apply(visit, upload)
        return visit.redirect(f"/imports/{upload.id}")
    return preview_page(visit, upload, pasted)


@router.post("/imports/{upload_id}/discard")
def discard(visit: AnyVisit, upload: ManagedUpload) -> Response:
    visit.db.delete(upload)
    return visit.redirect(_start_path(upload), "The sheet is discarded.")


@router.get("/periods/{period_id}/own-roster")
def own_roster_page(visit: AnyVisit, period: ManagedPeriod) -> Response:
    scored: dict[str, object] = {"grid": None, "problem": None, "rivals": []}
    with visit.attempt():
        problem = periods.problem_of(visit.db, period)
        if own := own_roster.of_period(visit.db, period, problem):
            rivals = own_roster.rivals(visit.db, period, problem, own)
            scored = {
                "grid": grid_of(scorer_for(problem), own),
                "problem": problem,
                "rivals": rivals,
            }
    return visit.page("imports/own_roster.html", None, ward=period.ward, period=period, **scored)


def _preview(visit: Visit, upload: UploadRow) -> preview.Preview:
    visit.db.commit()  # The answers are safe, even if the ward cannot take the sheet.
    inputs = preview.inputs_of(visit.db, upload)
    visit.db.commit()  # Hold no lock while a large file is read.
    reading = inputs.read()
    visit.db.expire_all()
    if visit.request.method == "POST":  # One import at a time, or a double click could add twice.
        visit.db.refresh(upload.ward, with_for_update=True)
    return preview.preview_of(visit.db, upload, inputs, reading)


def _apply(visit: Visit, upload: UploadRow) -> Response:
    plan = preview.apply(visit.db, upload, _preview(visit, upload), visit.form.value("seen"))
    notice = "The ward already has all of this, so nothing was changed."
    if plan.changes:
        notice = f"Imported {plan.summary}."
        when = f" for {upload.period.title}" if upload.period and KINDS[upload.kind].is_grid else ""
        visit.record(upload.ward_id, f"Imported {plan.summary}{when} from {upload.title}.")
    if upload.kind == "roster":
        return visit.redirect(f"/periods/{upload.period_id}/own-roster", notice)
    return visit.redirect(f"{_start_path(upload)}&then={_NEXT_KIND[upload.kind]}", notice)


def _start_path(upload: UploadRow) -> str:
    return f"/wards/{upload.ward_id}/import?period={upload.period_id or ''}"


def _period(visit: Visit, ward: WardRow, asked: str) -> PeriodRow | None:
    """The one asked for, or else the next to start, or else the latest."""
    known = periods.of_ward(visit.db, ward)
    named = [period for period in known if str(period.id) == asked]
    to_come = [period for period in reversed(known) if period.start >= today()]
    return next(iter(named or to_come or known), None)


def _received(visit: Visit, pasted: str) -> uploads.Received | None:
    file = visit.form.files.get("file")
    if file is None or not file.filename:
        return uploads.Received(None, pasted.encode(errors="replace")) if pasted.strip() else None
    if pasted.strip():
        raise Refusal(file="Choose a file or paste cells, but not both.")
    visit.db.commit()  # Hold no lock while a workbook is opened.
    return uploads.received_file(cleaned(file.filename)[:120] or "the file", file.file.read())


def _received_before(visit: Visit, ward: WardRow) -> uploads.Received:
    """One workbook often holds the staff, the requests and the last roster."""
    for upload in uploads.of_ward(visit.db, ward):
        if str(upload.id) == visit.form.value("again"):
            return uploads.Received(upload.filename, upload.content, upload.sheets)
    raise Refusal(file="Choose a file, or paste cells below.")
