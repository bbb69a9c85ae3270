"""Choosing a sheet, settling its preview and applying it; and scoring the ward's own roster."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response
from sqlalchemy import select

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
from app.wards.service import lock as lock_ward
from app.wards.tables import WardRow
from app.web.forms import cleaned
from app.web.visit import AnyVisit, RowId, Visit

router = APIRouter()

_NEXT_KIND = {"staff": "requests", "cover": "requests", "requests": "history", "history": "roster"}


def _managed_upload(visit: AnyVisit, upload_id: RowId) -> UploadRow:
    managed_ward(visit, found(visit.db.scalar(select(UploadRow.ward_id).filter_by(id=upload_id))))
    return found(visit.db.get(UploadRow, upload_id))


async def _pasted(request: Request, _: AnyVisit) -> str:
    """With its tabs and line ends, which `Form` would turn into spaces."""
    text = (await request.form()).get("pasted") if request.method == "POST" else None
    return text if isinstance(text, str) else ""


ManagedUpload = Annotated[UploadRow, Depends(_managed_upload)]
Pasted = Annotated[str, Depends(_pasted)]


@router.get("/wards/{ward_id}/import")
def start_page(
    visit: AnyVisit, ward: ManagedWard, pasted: Pasted, period: str = "", kind: str = ""
) -> Response:
    staff, chosen = nurses.of_ward(visit.db, ward), _period(visit, ward, period)
    suggested = kind or ("requests" if staff else "staff")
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
        file, cells = _file(visit, ward.id), uploads.received_cells(pasted)
        if file and cells:
            raise Refusal(file="Choose a file or paste cells, but not both.")
        received = file or cells or _received_before(visit, ward)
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
        version=uploads.version(upload),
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
    upload_id = upload.id
    with visit.attempt():
        upload.answers = questions.answered(visit.form, upload.answers)
        # A corrected file takes the place of cells that were pasted before.
        if corrected := _file(visit, upload.ward_id) or uploads.received_cells(pasted):
            _correct(visit, found(visit.db.get(UploadRow, upload_id)), corrected)
        if visit.form.value("apply"):
            return _apply(visit, upload)
        return visit.redirect(f"/imports/{upload.id}")
    return preview_page(visit, found(visit.db.get(UploadRow, upload_id)), pasted)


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


@contextmanager
def _unlocked(visit: Visit, ward_id: int) -> Iterator[None]:
    """Let others change the ward while a large file is read. What was saved so far stays saved."""
    visit.db.commit()
    yield
    if visit.request.method == "POST":
        lock_ward(visit.db, ward_id)
        nurses.hold_requests(visit.db, ward_id)
    visit.db.expire_all()


def _preview(visit: Visit, upload: UploadRow) -> preview.Preview:
    upload_id = upload.id
    try:
        inputs = preview.inputs_of(visit.db, upload)
    except Refusal:
        visit.db.commit()  # The answers are safe, even if the ward cannot take the sheet.
        raise
    with _unlocked(visit, upload.ward_id):
        reading = inputs.read()
    return preview.preview_of(visit.db, found(visit.db.get(UploadRow, upload_id)), inputs, reading)


def _correct(visit: Visit, upload: UploadRow, corrected: uploads.Received) -> None:
    seen = visit.form.value("version")
    if seen and seen != uploads.version(upload) and corrected.content != upload.content:
        visit.db.commit()
        raise Refusal(
            "Someone else has corrected this sheet since you opened it, and the preview now shows "
            "theirs. Send yours again to replace it."
        )
    uploads.fill(upload, corrected)


def _apply(visit: Visit, upload: UploadRow) -> Response:
    plan = preview.apply(visit.db, upload, _preview(visit, upload), visit.form.value("seen"))
    notice = "The ward already has all of this, so nothing was changed."
    if plan.changes:
        notice = f"Imported {plan.summary}."
        when = f" for {upload.period.title}" if upload.period and KINDS[upload.kind].is_grid else ""
        visit.record(upload.ward_id, f"Imported {plan.summary}{when} from {upload.title}.")
    if upload.kind == "roster":
        return visit.redirect(f"/periods/{upload.period_id}/own-roster", notice)
    return visit.redirect(f"{_start_path(upload)}&kind={_NEXT_KIND[upload.kind]}", notice)


def _start_path(upload: UploadRow) -> str:
    return f"/wards/{upload.ward_id}/import?period={upload.period_id or ''}"


def _period(visit: Visit, ward: WardRow, asked: str) -> PeriodRow | None:
    """The one asked for, or else the next to start, or else the latest."""
    known = periods.of_ward(visit.db, ward)
    named = [period for period in known if str(period.id) == asked]
    to_come = [period for period in reversed(known) if period.start >= today()]
    return next(iter(named or to_come or known), None)


def _file(visit: Visit, ward_id: int) -> uploads.Received | None:
    file = visit.form.files.get("file")
    if file is None or not file.filename:
        return None
    with _unlocked(visit, ward_id):
        return uploads.received_file(cleaned(file.filename)[:120] or "the file", file.file.read())


def _received_before(visit: Visit, ward: WardRow) -> uploads.Received:
    """One workbook often holds the staff, the requests and the last roster."""
    for upload in uploads.of_ward(visit.db, ward):
        if str(upload.id) == visit.form.value("again"):
            return uploads.Received(upload.filename, upload.content, upload.sheets)
    raise Refusal(file="Choose a file, or paste cells below.")
