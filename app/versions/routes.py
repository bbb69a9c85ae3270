"""Publishing, a published version, and a nurse's own shifts."""

from fastapi import APIRouter, Response

from app.access import ManagedPeriod, ManagedVersion, OwnOrManagedCalendar, User, found
from app.drafts import service as drafts
from app.exports.download import download
from app.nurses.service import of_ward
from app.rosters import why
from app.rosters.grid import grid_of
from app.rosters.scorers import scorer_for
from app.rosters.service import chosen_for
from app.runs import service as runs
from app.versions import service
from app.versions.amendments import unpublished
from app.versions.own_shifts import own_shifts
from app.versions.shelf import latest_version, versions_of
from app.web.visit import AnyVisit
from solvers.formats.roster_csv import write_roster_csv
from solvers.wording import counted

router = APIRouter()


@router.get("/periods/{period_id}/publish")
def review(visit: AnyVisit, period: ManagedPeriod) -> Response:
    draft, versions = drafts.draft_of(visit.db, period), versions_of(visit.db, period)
    return visit.page(
        "versions/publish.html",
        ward=period.ward,
        period=period,
        run=next(iter(runs.of_period(visit.db, period)), None),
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
        version = service.publish(visit.db, drafts.lock(visit.db, period), user, release)
        if version:
            what = f"Published version {version.number} of {period.title}"
            what += f", with {counted(len(version.amendments), 'change')}" * (version.number > 1)
            what += f", over a hard breach: “{version.reason}”" * bool(version.reason)
            visit.record(period.ward_id, f"{what}.")
        latest = found(latest_version(visit.db, period))
        notice = f"Version {latest.number} is published. Nurses see their shifts when they sign in."
        return visit.redirect(f"/versions/{latest.id}", notice)
    return review(visit, period)


@router.get("/versions/{version_id}")
def version_page(visit: AnyVisit, version: ManagedVersion) -> Response:
    period, scorer = version.period, scorer_for(version.problem)
    return visit.page(
        "versions/version.html",
        ward=period.ward,
        period=period,
        version=version,
        versions=versions_of(visit.db, period),
        grid=grid_of(scorer, version.cells, amendments=version.amendments),
        leavers=service.leavers(visit.db, version),
    )


@router.get("/versions/{version_id}/why/{date}")
def explain(visit: AnyVisit, version: ManagedVersion, question: why.Question) -> Response:
    return why.answer(visit, scorer_for(version.problem), version.cells, question)


@router.get("/versions/{version_id}/roster.csv")
def download_csv(version: ManagedVersion) -> Response:
    ward = version.problem
    return download(
        write_roster_csv(ward, version.cells), f"{ward.name} {ward.start} roster", "csv"
    )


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
