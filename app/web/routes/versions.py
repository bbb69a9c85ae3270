"""Publishing, a published version, and a nurse's own shifts."""

from fastapi import APIRouter, Response

from app.core.errors import found
from app.models.versions import latest_version, versions_of
from app.rosters import clashes, drafts, publishing
from app.rosters.amendments import Outstanding, outstanding, unpublished
from app.rosters.choosing import chosen_for
from app.rosters.grid import grid_of
from app.rosters.own_shifts import own_shifts
from app.rosters.scorers import scorer_for
from app.runs import runs
from app.swaps.in_force import swappable
from app.swaps.swaps import end_overtaken
from app.wards.nurses import of_ward
from app.web.access import ManagedPeriod, ManagedVersion, OwnOrManagedCalendar, User
from app.web.context import Context
from app.web.routes import why
from app.web.urls import url

router = APIRouter()


@router.get("/periods/{period_id}/publish")
def review(context: Context, period: ManagedPeriod) -> Response:
    draft, versions = drafts.draft_of(context.db, period), versions_of(context.db, period)
    return context.page(
        "versions/publish.html",
        ward=period.ward,
        period=period,
        run=runs.latest(context.db, period),
        chosen=chosen_for(context.db, period),
        draft=draft,
        score=draft.scorer.score(draft.roster),
        clashes=clashes.with_other_wards(
            draft.ward, draft.roster, clashes.elsewhere_in(draft.ward)
        ),
        versions=versions,
        amendments=unpublished(draft, next(iter(versions), None)),
    )


@router.post("/periods/{period_id}/publish")
def publish(context: Context, user: User, period: ManagedPeriod) -> Response:
    with context.attempt():
        release = context.form.parse(publishing.Release)
        version = publishing.publish(context.db, drafts.draft_of(context.db, period), user, release)
        if version is None:
            latest = found(latest_version(context.db, period))
            notice = f"The draft had already been published, as version {latest.number}."
            return context.redirect(url("versions.show", version_id=latest.id), notice)
        context.record(period.ward_id, publishing.log_entry(version))
        end_overtaken(context.db, period)
        notice = f"Version {version.number} is published. The nurses it concerns have a message."
        return context.redirect(url("versions.show", version_id=version.id), notice)
    return review(context, period)


@router.get("/versions/{version_id}")
def show(context: Context, version: ManagedVersion) -> Response:
    period, scorer = version.period, scorer_for(version.problem)
    versions = versions_of(context.db, period)
    to_do = outstanding(context.db, version) if version == versions[0] else Outstanding()
    return context.page(
        "versions/version.html",
        ward=period.ward,
        period=period,
        version=version,
        versions=versions,
        waiting=to_do.amendments,
        clashes=to_do.clashes,
        grid=grid_of(
            scorer, version.cells, amendments=version.amendments, elsewhere=to_do.elsewhere
        ),
        leavers=publishing.leavers(context.db, version),
    )


@router.get("/versions/{version_id}/why/{date}")
def explain(context: Context, version: ManagedVersion, question: why.Question) -> Response:
    return why.answer(context, scorer_for(version.problem), version.cells, question)


@router.get("/periods/{period_id}/nurses/{nurse_id}/shifts")
def shifts_page(context: Context, calendar: OwnOrManagedCalendar) -> Response:
    period = calendar.period
    versions = found(versions_of(context.db, period) or None)
    return context.page(
        "versions/own_shifts.html",
        ward=period.ward,
        period=period,
        nurse=calendar.nurse,
        as_manager=calendar.as_manager,
        published_at=versions[0].published_at,
        clashes=clashes.of_nurse(context.db, calendar.nurse, versions[0]),
        swappable=swappable(versions[0]),
        own=own_shifts(versions, calendar.nurse, of_ward(context.db, period.ward)),
    )
