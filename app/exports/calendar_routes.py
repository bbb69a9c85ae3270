"""A nurse's page for putting their shifts on a calendar: a file, or a private link."""

from typing import Annotated

from fastapi import APIRouter, Depends, Response

from app.access import User, found, managed_nurse
from app.exports import calendars
from app.exports.download import download
from app.nurses.tables import NurseRow
from app.receipts.service import sending_of
from app.refusal import Refusal
from app.wards.service import lock as lock_ward
from app.web.visit import AnyVisit, RowId, Visit

router = APIRouter(prefix="/nurses/{nurse_id}")


def _own_or_managed_nurse(visit: AnyVisit, user: User, nurse_id: RowId) -> NurseRow:
    nurse = found(visit.db.get(NurseRow, nurse_id))
    if nurse.user_id != user.id or nurse.has_left:
        return managed_nurse(visit, nurse_id)
    if visit.request.method == "POST":
        lock_ward(visit.db, nurse.ward_id)
    return found(visit.db.get(NurseRow, nurse_id))


OwnOrManagedNurse = Annotated[NurseRow, Depends(_own_or_managed_nurse)]


@router.get("/calendar")
def calendar_page(visit: AnyVisit, nurse: OwnOrManagedNurse) -> Response:
    return _page(visit, nurse, link=None)


@router.get("/calendar.ics")
def calendar_file(visit: AnyVisit, nurse: OwnOrManagedNurse) -> Response:
    return download(calendars.calendar_of(visit.db, nurse), f"{nurse.name} shifts", "ics")


@router.post("/calendar")
def open_feed(visit: AnyVisit, nurse: OwnOrManagedNurse) -> Response:
    with visit.attempt():
        sending, seen = sending_of(visit), visit.form.value("version")
        token = sending.secret(nurse.id)
        if sending.is_first:
            if seen and seen != calendars.feed_version(visit.db, nurse):
                raise Refusal(
                    "The link was changed after you opened this page, so it stays as it is."
                )
            calendars.open_feed(visit.db, nurse, token)
            visit.record(nurse.ward_id, f"Made a new calendar link for {nurse.name}.")
        if calendars.nurse_fed_by(visit.db, token):
            return _page(visit, nurse, f"{visit.site}/calendar/{token}.ics")
    return calendar_page(visit, nurse)


@router.post("/calendar/revoke")
def revoke_feed(visit: AnyVisit, nurse: OwnOrManagedNurse) -> Response:
    if calendars.revoke_feed(visit.db, nurse):
        visit.record(nurse.ward_id, f"Turned off the calendar link of {nurse.name}.")
    return visit.redirect(f"/nurses/{nurse.id}/calendar", "The link no longer works.")


def _page(visit: Visit, nurse: NurseRow, link: str | None) -> Response:
    return visit.page(
        "exports/calendar.html",
        nurse=nurse,
        feed=calendars.feed_of(visit.db, nurse),
        version=calendars.feed_version(visit.db, nurse),
        link=link,
    )
