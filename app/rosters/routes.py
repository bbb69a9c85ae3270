"""One roster of a search: its grid, and choosing it."""

from fastapi import APIRouter, Response

from app.access import ManagedRoster, rostering_run
from app.drafts.tables import DraftRow
from app.rosters import service, why
from app.rosters.grid import grid_of
from app.rosters.scorers import scorer_for
from app.runs.front import front_of
from app.web.visit import AnyVisit

router = APIRouter(prefix="/rosters/{roster_id}")


@router.get("")
def roster_page(visit: AnyVisit, roster: ManagedRoster) -> Response:
    run = rostering_run(roster.task.run)
    draft = visit.db.get(DraftRow, run.period_id)
    return visit.page(
        "rosters/roster.html",
        ward=run.period.ward,
        period=run.period,
        run=run,
        roster=roster,
        number=front_of(visit.db, run).number(roster),
        grid=grid_of(scorer_for(run.problem), roster.cells),
        chosen=service.chosen_for(visit.db, run.period),
        revision=draft.revision if draft else 0,
        edited=bool(draft and draft.edited),
    )


@router.get("/why/{date}")
def explain(visit: AnyVisit, roster: ManagedRoster, question: why.Question) -> Response:
    return why.answer(
        visit, scorer_for(rostering_run(roster.task.run).problem), roster.cells, question
    )


@router.post("/choose")
def choose(visit: AnyVisit, roster: ManagedRoster) -> Response:
    period = rostering_run(roster.task.run).period
    with visit.attempt():
        if service.choose(visit.db, roster, replacing=visit.form.value("version")):
            visit.record(period.ward_id, f"Draft of {period.title}: {service.CHOSEN}")
        notice = "This roster is now your draft. Adjust it if you wish, then publish it."
        return visit.redirect(f"/periods/{period.id}/draft", notice)
    return roster_page(visit, roster)
