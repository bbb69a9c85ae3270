"""A nurse's home page, the calendar of requests, and the manager's word on leave."""

from fastapi import APIRouter, Response

from app.access import ManagedPeriod, OwnOrManagedCalendar, User
from app.clock import today
from app.nurses.service import posts_of
from app.periods import service as periods
from app.requests import leave, marks
from app.requests.answers import has_answered
from app.requests.days import days_of
from app.versions.shelf import versions_in_force
from app.web.visit import AnyVisit
from solvers.wording import counted

router = APIRouter()

CALENDAR = "/periods/{period_id}/nurses/{nurse_id}"


@router.get("/requests")
def my_periods(visit: AnyVisit, user: User) -> Response:
    posts = posts_of(visit.db, user)
    calendars = [
        (period, nurse, has_answered(visit.db, period, nurse))
        for nurse in posts
        for period in reversed(periods.of_ward(visit.db, nurse.ward))
        if period.end >= today() and nurse.employed_between(period.start, period.end)
    ]
    rosters = [
        (version, nurse)
        for nurse in posts
        for version in versions_in_force(visit.db, nurse.ward_id)
        if nurse.employed_between(version.period.start, version.period.end)
    ]
    return visit.page("requests/home.html", calendars=calendars, rosters=rosters, today=today())


@router.get(CALENDAR)
def calendar_page(visit: AnyVisit, calendar: OwnOrManagedCalendar) -> Response:
    return visit.page(
        "requests/calendar.html",
        {"mark": "off"},
        ward=calendar.period.ward,
        period=calendar.period,
        nurse=calendar.nurse,
        as_manager=calendar.as_manager,
        days=days_of(visit.db, calendar, marks.requests_of(visit.db, calendar)),
    )


@router.post(CALENDAR + "/done")
def done(visit: AnyVisit, calendar: OwnOrManagedCalendar) -> Response:
    with visit.attempt():
        marks.record_answer(visit.db, calendar)
        if calendar.as_manager:
            notice = f"{calendar.nurse.name} has answered."
            return visit.redirect(f"/periods/{calendar.period.id}", notice)
        return visit.redirect(
            "/requests", "Thank you. Your manager can see that you have answered."
        )
    return calendar_page(visit, calendar)


@router.post("/periods/{period_id}/leave")
def decide_leave(visit: AnyVisit, user: User, period: ManagedPeriod) -> Response:
    decision = visit.form.parse(leave.Decision)
    days = leave.decide(visit.db, period, decision, user)
    notice = f"{counted(days, 'day')} of leave {decision.approval}."
    return visit.redirect(
        f"/periods/{period.id}", notice if days else "That leave was not waiting."
    )
