"""A nurse's home page, the calendar of requests, and the manager's word on leave."""

from fastapi import APIRouter, Response

from app.accounts.roles import posts_of
from app.core.clock import today
from app.leave import spells
from app.models.versions import versions_in_force
from app.rosters.own_shifts import next_shifts
from app.swaps import open_shifts, swaps
from app.wards import marks, periods, reminders
from app.wards.answers import has_answered
from app.wards.request_days import days_of
from app.web.access import ManagedPeriod, OwnOrManagedCalendar, User
from app.web.context import Context
from app.web.urls import url
from solvers.wording import counted

router = APIRouter()

CALENDAR = "/periods/{period_id}/nurses/{nurse_id}"
NEXT_SHIFTS = 4


@router.get("/requests")
def index(context: Context, user: User) -> Response:
    posts = posts_of(context.db, user)
    calendars = [
        (period, nurse, has_answered(context.db, period, nurse))
        for nurse in posts
        for period in reversed(periods.of_ward(context.db, nurse.ward))
        if period.end >= today() and nurse.employed_between(period.start, period.end)
    ]
    rosters = [
        (version, nurse)
        for nurse in posts
        for version in versions_in_force(context.db, nurse.ward_id)
        if nurse.employed_between(version.period.start, version.period.end)
    ]
    return context.page(
        "requests/home.html",
        posts=posts,
        calendars=calendars,
        rosters=rosters,
        today=today(),
        next_shifts=next_shifts(rosters, today(), NEXT_SHIFTS),
        swaps=swaps.waiting_with(context.db, posts),
        open_shifts={nurse: open_shifts.for_nurse(context.db, nurse) for nurse in posts},
    )


@router.get(CALENDAR)
def calendar_page(context: Context, calendar: OwnOrManagedCalendar) -> Response:
    return context.page(
        "requests/calendar.html",
        {"mark": "off"},
        ward=calendar.period.ward,
        period=calendar.period,
        nurse=calendar.nurse,
        as_manager=calendar.as_manager,
        agreements=[
            each
            for each in calendar.nurse.agreements
            if any(map(each.holds_on, calendar.period.dates))
        ],
        request_limit=marks.request_limit(calendar),
        days=days_of(context.db, calendar, marks.requests_of(context.db, calendar)),
    )


@router.post(CALENDAR + "/done")
def done(context: Context, calendar: OwnOrManagedCalendar) -> Response:
    with context.attempt():
        marks.record_answer(context.db, calendar)
        if calendar.as_manager:
            notice = f"{calendar.nurse.name} has answered."
            return context.redirect(url("periods.show", period_id=calendar.period.id), notice)
        return context.redirect(
            url("requests.index"), "Thank you. Your manager can see that you have answered."
        )
    return calendar_page(context, calendar)


@router.post("/periods/{period_id}/remind")
def remind(context: Context, period: ManagedPeriod) -> Response:
    told = reminders.remind(context.db, period)
    nobody = "Everyone who has an account has answered, or has just been reminded."
    notice = f"{counted(told, 'nurse')} reminded." if told else nobody
    return context.redirect(url("periods.show", period_id=period.id), notice)


@router.post("/periods/{period_id}/leave")
def decide_leave(context: Context, user: User, period: ManagedPeriod) -> Response:
    decision = context.form.parse(spells.Decision)
    days = spells.decide(context.db, period.ward_id, decision, user, period.id)
    return context.redirect(url("periods.show", period_id=period.id), decision.outcome(days))
