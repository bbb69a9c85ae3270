"""A tap on a calendar: the one thing that a whole hospital does at once."""

import datetime as dt

from fastapi import APIRouter, HTTPException, Response

from app.core.errors import Refusal
from app.wards import marks, stored_days
from app.web.access import own_or_managed_calendar, signed_in
from app.web.context import Context, RowId
from app.web.forms.form import Form

router = APIRouter()


@router.post("/periods/{period_id}/nurses/{nurse_id}/days/{date}")
def tap(context: Context, period_id: RowId, nurse_id: RowId, date: dt.date) -> Response:
    """Store one day's request, and answer with the day as it then is.

    It checks access and commits for itself, since each dependency costs a change of thread.
    """
    calendar = own_or_managed_calendar(context, period_id, nurse_id)
    if not calendar.period.start <= date <= calendar.period.end:
        raise HTTPException(404)
    with context.attempt():
        day = marks.apply(context.db, calendar, _mark(context.form, date), signed_in(context))
    if context.form.errors:
        day = stored_days.read(context.db, calendar, date).day
    in_grid = bool(context.form.value("in_grid"))
    answer = context.page("requests/tapped.html", period=calendar.period, day=day, in_grid=in_grid)
    context.db.commit()
    return answer


def _mark(form: Form, date: dt.date) -> marks.Mark:
    kind, _, shift = form.value("mark").partition(":")
    others: list[str] = []
    if kind == "any_of":
        if not form.chosen("shifts"):
            raise Refusal("Tick the shifts that would suit before you tap the day.")
        kind, (shift, *others) = "shift", form.chosen("shifts")
    return form.parse(marks.Mark, date=date, kind=kind, shift=shift or None, other_shifts=others)
