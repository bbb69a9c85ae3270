"""A ward's periods, and the page of one: its requests, its leave and its runs."""

from fastapi import APIRouter, Response

from app.leave.prices import waiting_with_prices
from app.leave.spells import awaiting_approval
from app.models.versions import latest_version, versions_in_force
from app.rosters.amendments import outstanding
from app.rosters.choosing import chosen_for
from app.runs import runs
from app.scheduler.timing import outlook
from app.swaps import open_shifts, swaps
from app.wards import answers, nurses, periods, reminders
from app.wards.audit import differences
from app.web.access import ManagedPeriod, ManagedWard
from app.web.context import Context
from app.web.urls import url
from solvers.advice.leave_price import Dates
from solvers.search.catalogue import ALGORITHMS

router = APIRouter()


@router.get("/wards/{ward_id}")
def index(context: Context, ward: ManagedWard) -> Response:
    return context.page(
        "periods/list.html",
        ward=ward,
        periods=[(p, chosen_for(context.db, p)) for p in periods.of_ward(context.db, ward)],
        published={each.period_id: each for each in versions_in_force(context.db, ward.id)},
        nurses=nurses.of_ward(context.db, ward),
        leave=awaiting_approval(context.db, ward.id),
        swaps=swaps.for_approval(context.db, ward.id),
        open_shifts=open_shifts.open_on(context.db, ward.id),
    )


@router.get("/wards/{ward_id}/periods/new")
def new_form(context: Context, ward: ManagedWard) -> Response:
    initial = dict(periods.suggestion(context.db, ward))
    return context.page("periods/new.html", initial, ward=ward, lengths=periods.LENGTHS.items())


@router.post("/wards/{ward_id}/periods/new")
def open_period(context: Context, ward: ManagedWard) -> Response:
    with context.attempt():
        period = periods.open_period(context.db, ward, context.form.parse(periods.NewPeriod))
        reminders.announce(context.db, period)
        context.record(ward.id, f"Opened the period {period.title}.")
        return context.redirect(url("periods.show", period_id=period.id), "The period is created.")
    return new_form(context, ward)


@router.get("/periods/{period_id}")
def show(context: Context, period: ManagedPeriod) -> Response:
    published = latest_version(context.db, period)
    return context.page(
        "periods/period.html",
        dict(runs.RunSettings()),
        ward=period.ward,
        period=period,
        answers=answers.of_period(context.db, period),
        leave=waiting_with_prices(context.db, period.ward, Dates(period.start, period.end)),
        runs=runs.of_period(context.db, period),
        chosen=chosen_for(context.db, period),
        published=published,
        outstanding=published and outstanding(context.db, published),
        outlook=outlook(context.db, period),
        algorithms=ALGORITHMS,
    )


@router.get("/periods/{period_id}/terms")
def terms_form(context: Context, period: ManagedPeriod) -> Response:
    return context.page(
        "periods/terms.html", periods.terms_of(period), ward=period.ward, period=period
    )


@router.post("/periods/{period_id}/terms")
def save_terms(context: Context, period: ManagedPeriod) -> Response:
    with context.attempt():
        context.require_version(period.version)
        unsent = context.form.left_out(periods.terms_of(period), ["request_limit"])
        terms = context.form.parse(periods.RequestTerms, **unsent)
        changed = differences(periods.terms_of(period), dict(terms))
        was_open = period.is_open
        periods.set_terms(period, terms)
        if not was_open:
            reminders.announce(context.db, period)
        context.record(period.ward_id, f"Changed the period {period.title}: {changed}.")
        return context.redirect(url("periods.show", period_id=period.id), "The period is saved.")
    return terms_form(context, period)


@router.post("/periods/{period_id}/remove")
def remove(context: Context, period: ManagedPeriod) -> Response:
    with context.attempt():
        periods.remove(context.db, period)
        context.record(period.ward_id, f"Removed the period {period.title}.")
        return context.redirect(
            url("periods.index", ward_id=period.ward_id), f"The period {period.title} is removed."
        )
    return terms_form(context, period)
