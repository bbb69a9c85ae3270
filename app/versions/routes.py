"""Publishing, a published version, and a nurse's own shifts."""

from fastapi import APIRouter, Response

from app.access import ManagedPeriod, ManagedVersion, OwnOrManagedCalendar, User, found
from app.drafts import service as drafts
from app.nurses.service import of_ward
from app.rosters import why
from app.rosters.grid import grid_of
from app.rosters.scorers import scorer_for
from app.rosters.service import chosen_for
from app.runs import service as runs
from app.versions import service
from app.versions.amendments import unpublished, waiting
from app.versions.own_shifts import own_shifts
from app.versions.shelf import latest_version, versions_of
from app.web.visit import AnyVisit

router = APIRouter()


@router.get("/periods/{period_id}/publish")
def review(visit: AnyVisit, period: ManagedPeriod) -> Response:
    draft, versions = drafts.draft_of(visit.db, period), versions_of(visit.db, period)
    return visit.page(
        "versions/publish.html",
        ward=period.ward,
        period=period,
        run=runs.latest(visit.db, period),
        chosen=chosen_for(visit.db, period),
        draft=draft,
        score=draft.scorer.score(draft.roster),
        versions=versions,
        amendments=unpublished(draft, next(iter(versions), None)),
    )


@router.post("/periods/{period_id}/publish")
def publish(visit: AnyVisit, user: User, period: ManagedPeriod) -> Response:
    with visit.attempt():
        release = visit.form.parse(service.Release)
        version = service.publish(visit.db, drafts.draft_of(visit.db, period), user, release)
        if version is None:
            latest = found(latest_version(visit.db, period))
            notice = f"The draft had already been published, as version {latest.number}."
            return visit.redirect(f"/versions/{latest.id}", notice)
        visit.record(period.ward_id, service.log_entry(version))
        notice = (
            f"Version {version.number} is published. Nurses see their shifts when they sign in."
        )
        return visit.redirect(f"/versions/{version.id}", notice)
    return review(visit, period)


@router.get("/versions/{version_id}")
def version_page(visit: AnyVisit, version: ManagedVersion) -> Response:
    period, scorer = version.period, scorer_for(version.problem)
    versions = versions_of(visit.db, period)
    return visit.page(
        "versions/version.html",
        ward=period.ward,
        period=period,
        version=version,
        versions=versions,
        waiting=waiting(visit.db, version) if version == versions[0] else (),
        grid=grid_of(scorer, version.cells, amendments=version.amendments),
        leavers=service.leavers(visit.db, version),
    )


@router.get("/versions/{version_id}/why/{date}")
def explain(visit: AnyVisit, version: ManagedVersion, question: why.Question) -> Response:
    return why.answer(visit, scorer_for(version.problem), version.cells, question)


@router.get("/periods/{period_id}/nurses/{nurse_id}/shifts")
def shifts_page(visit: AnyVisit, calendar: OwnOrManagedCalendar) -> Response:
    period = calendar.period
    versions = found(versions_of(visit.db, period) or None)
    return visit.page(
        "versions/own_shifts.html",
        ward=period.ward,
        period=period,
        nurse=calendar.nurse,
        as_manager=calendar.as_manager,
        published_at=versions[0].published_at,
        own=own_shifts(versions, calendar.nurse, of_ward(visit.db, period.ward)),
    )
