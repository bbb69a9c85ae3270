"""One roster: its grid, its downloads, and choosing it."""

from collections.abc import Callable

from fastapi import APIRouter, Response

from app.access import ManagedRoster, found
from app.drafts.tables import DraftRow
from app.exports.download import download
from app.rosters import service, why
from app.rosters.grid import grid_of
from app.rosters.scorers import scorer_for
from app.rosters.tables import RosterRow
from app.runs.front import front_of
from app.runs.tables import RunRow
from app.web.visit import AnyVisit
from solvers.formats.roster_csv import write_roster_csv
from solvers.formats.roster_xml import write_roster_xml
from solvers.model.shifts import Roster
from solvers.ward import Ward

router = APIRouter(prefix="/rosters/{roster_id}")


@router.get("")
def roster_page(visit: AnyVisit, roster: ManagedRoster) -> Response:
    run = _search_of(roster)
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
        edited_draft=draft if draft and draft.edited else None,
    )


@router.get("/why/{date}")
def explain(visit: AnyVisit, roster: ManagedRoster, question: why.Question) -> Response:
    return why.answer(visit, scorer_for(_search_of(roster).problem), roster.cells, question)


@router.post("/choose")
def choose(visit: AnyVisit, roster: ManagedRoster) -> Response:
    period = _search_of(roster).period
    with visit.attempt():
        if service.choose(visit.db, roster, replacing=visit.form.value("version")):
            visit.record(period.ward_id, f"Draft of {period.title}: {service.CHOSEN}")
        notice = "This roster is now your draft. Adjust it if you wish, then publish it."
        return visit.redirect(f"/periods/{period.id}/draft", notice)
    return roster_page(visit, roster)


@router.get("/roster.csv")
def download_csv(roster: ManagedRoster) -> Response:
    return _file(roster, write_roster_csv, "csv")


@router.get("/roster.roster")
def download_xml(roster: ManagedRoster) -> Response:
    return _file(roster, write_roster_xml, "roster")


def _file(roster: RosterRow, write: Callable[[Ward, Roster], bytes], ending: str) -> Response:
    ward = roster.task.run.problem
    return download(write(ward, roster.cells), f"{ward.name} {ward.start} roster", ending)


def _search_of(roster: RosterRow) -> RunRow:
    """A repair's rosters are scored by other measures, and have a page of their own."""
    run = roster.task.run
    return found(None if run.purpose == "repair" else run)
