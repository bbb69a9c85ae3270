"""One roster: its grid, its downloads, and choosing it."""

import re
from collections.abc import Callable
from urllib.parse import quote

from fastapi import APIRouter, Response

from app.access import ManagedRoster
from app.rosters import service
from app.rosters.grid import grid_of
from app.rosters.tables import RosterRow
from app.runs.front import front_of
from app.web.visit import AnyVisit
from solvers.formats.roster_csv import write_roster_csv
from solvers.formats.roster_xml import write_roster_xml
from solvers.front.similarity import similarity
from solvers.model.shifts import Roster
from solvers.ward import Ward

router = APIRouter(prefix="/rosters/{roster_id}")


@router.get("")
def roster_page(visit: AnyVisit, roster: ManagedRoster) -> Response:
    run = roster.task.run
    front = front_of(visit.db, run)
    return visit.page(
        "rosters/roster.html",
        ward=run.period.ward,
        period=run.period,
        run=run,
        problem=run.problem,
        roster=roster,
        number=front.number(roster),
        grid=grid_of(run.problem, roster.cells),
        chosen=service.chosen_for(visit.db, run.period),
        others=[
            (number, other, similarity(roster.cells, other.cells))
            for number, other in enumerate(front.rosters, 1)
            if other is not roster
        ],
    )


@router.post("/choose")
def choose(visit: AnyVisit, roster: ManagedRoster) -> Response:
    service.choose(visit.db, roster)
    return visit.redirect(f"/rosters/{roster.id}", "This is now the period's roster.")


@router.get("/roster.csv")
def download_csv(roster: ManagedRoster) -> Response:
    return _download(roster, write_roster_csv, "csv", "text/csv")


@router.get("/roster.roster")
def download_xml(roster: ManagedRoster) -> Response:
    return _download(roster, write_roster_xml, "roster", "application/xml")


def _download(
    roster: RosterRow, write: Callable[[Ward, Roster], bytes], ending: str, media_type: str
) -> Response:
    problem = roster.task.run.problem
    stem = re.sub(r"\W+", "-", f"{problem.name} {problem.start} roster").strip("-")
    disposition = f"attachment; filename*=UTF-8''{quote(stem)}.{ending}"
    return Response(
        write(problem, roster.cells),
        media_type=media_type,
        headers={"Content-Disposition": disposition},
    )
