"""The calendar feed. A calendar app cannot sign in, so the address itself is the secret."""

from fastapi import APIRouter, Response

from app.access import found
from app.exports import calendars
from app.exports.download import MEDIA_TYPES
from app.web.visit import AnyVisit

router = APIRouter()


@router.get("/calendar/{token}.ics")
def feed(visit: AnyVisit, token: str) -> Response:
    nurse = found(calendars.nurse_fed_by(visit.db, token))
    return Response(calendars.calendar_of(visit.db, nurse), media_type=MEDIA_TYPES["ics"])
