"""A ward's periods, and the page of one: its requests, its leave and its runs."""

from fastapi import APIRouter, Response

from app.access import ManagedPeriod, ManagedWard
from app.audit.differences import differences
from app.nurses import service as nurses
from app.periods import service
from app.requests import answers, leave
from app.rosters.service import chosen_for
from app.runs import service as runs
from app.runs.timing import outlook
from app.versions.amendments import waiting
from app.versions.shelf import latest_version, versions_in_force
from app.web.visit import AnyVisit
from solvers.search.catalogue import ALGORITHMS

router = APIRouter()


@router.get("/wards/{ward_id}")
def periods(visit: AnyVisit, ward: ManagedWard) -> Response:
    return visit.page(
        "periods/list.html",
        ward=ward,
        periods=[(p, chosen_for(visit.db, p)) for p in service.of_ward(visit.db, ward)],
        published={each.period_id: each for each in versions_in_force(visit.db, ward.id)},
        nurses=nurses.of_ward(visit.db, ward),
    )


@router.get("/wards/{ward_id}/periods/new")
def new_form(visit: AnyVisit, ward: ManagedWard) -> Response:
    initial = dict(service.suggestion(visit.db, ward))
    return visit.page("periods/new.html", initial, ward=ward, lengths=service.LENGTHS.items())


@router.post("/wards/{ward_id}/periods/new")
def open_period(visit: AnyVisit, ward: ManagedWard) -> Response:
    with visit.attempt():
        period = service.open_period(visit.db, ward, visit.form.parse(service.NewPeriod))
        visit.record(ward.id, f"Opened the period {period.title}.")
        return visit.redirect(f"/periods/{period.id}", "The period is created.")
    return new_form(visit, ward)


@router.get("/periods/{period_id}")
def period_page(visit: AnyVisit, period: ManagedPeriod) -> Response:
    published = latest_version(visit.db, period)
    return visit.page(
        "periods/period.html",
        dict(runs.RunSettings()),
        ward=period.ward,
        period=period,
        answers=answers.of_period(visit.db, period),
        leave=leave.awaiting_approval(visit.db, period),
        runs=runs.of_period(visit.db, period),
        chosen=chosen_for(visit.db, period),
        published=published,
        waiting=waiting(visit.db, published) if published else (),
        outlook=outlook(visit.db, period),
        algorithms=ALGORITHMS,
    )


@router.get("/periods/{period_id}/terms")
def terms_form(visit: AnyVisit, period: ManagedPeriod) -> Response:
    return visit.page(
        "periods/terms.html", service.terms_of(period), ward=period.ward, period=period
    )


@router.post("/periods/{period_id}/terms")
def save_terms(visit: AnyVisit, period: ManagedPeriod) -> Response:
    with visit.attempt():
        visit.require_version(period.version)
        terms = visit.form.parse(service.RequestTerms)
        changed = differences(service.terms_of(period), dict(terms))
        service.set_terms(period, terms)
        visit.record(period.ward_id, f"Changed the period {period.title}: {changed}.")
        return visit.redirect(f"/periods/{period.id}", "The period is saved.")
    return terms_form(visit, period)


@router.post("/periods/{period_id}/remove")
def remove(visit: AnyVisit, period: ManagedPeriod) -> Response:
    with visit.attempt():
        service.remove(visit.db, period)
        visit.record(period.ward_id, f"Removed the period {period.title}.")
        return visit.redirect(f"/wards/{period.ward_id}", f"The period {period.title} is removed.")
    return terms_form(visit, period)
