"""A tap on a calendar: the one thing that a whole hospital does at once."""

import datetime as dt

from fastapi import APIRouter, HTTPException, Response

from app.access import own_or_managed_calendar, signed_in
from app.requests import marks, stored_days
from app.web.visit import AnyVisit, RowId

router = APIRouter()


@router.post("/periods/{period_id}/nurses/{nurse_id}/days/{date}")
def tap(visit: AnyVisit, period_id: RowId, nurse_id: RowId, date: dt.date) -> Response:
    """It checks access and commits for itself, since each dependency costs a change of thread."""
    calendar = own_or_managed_calendar(visit, period_id, nurse_id)
    if not calendar.period.start <= date <= calendar.period.end:
        raise HTTPException(404)
    with visit.attempt():
        kind, _, shift = visit.form.value("mark").partition(":")
        mark = visit.form.parse(marks.Mark, date=date, kind=kind, shift=shift or None)
        day = marks.apply(visit.db, calendar, mark, signed_in(visit))
    if visit.form.errors:
        day = stored_days.read(visit.db, calendar, date).day
    answer = visit.page("requests/tapped.html", period=calendar.period, day=day)
    visit.db.commit()
    return answer
