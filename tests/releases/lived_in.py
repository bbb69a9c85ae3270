"""An installation with a row in every table and every kind of document, made through its pages."""

import re
import tempfile
from dataclasses import dataclass, replace
from functools import cache
from unittest.mock import patch

from argon2 import PasswordHasher
from argon2.profiles import CHEAPEST

from app.accounts import identities
from app.accounts.provider import Claims
from app.core.clock import now
from app.core.migrate import migrate
from app.messages.inbox import tell_nurses
from app.models.accounts import UserRow
from app.models.nurses import NurseRow
from app.models.prices import FewestGapsRow
from app.models.runs import Priorities, RegionRow, RunRow, TaskRow, WorkerRow
from app.models.schema import metadata
from app.models.swaps import OpenShiftRow, VolunteerRow
from app.models.what_ifs import WhatIfRow
from app.runs.runs import RunSettings, launch_problem, stop
from solvers.advice.leave_price import FewestGaps
from solvers.errors import NoLegalLineError
from solvers.formats.ward_file import write_ward_file
from solvers.search.result import KNOWN, Contribution, Result
from tests.app.booking import book
from tests.app.codes import set_up
from tests.app.drafting import act, edit, publish
from tests.app.results import add_an_order, launch, report, result_for
from tests.app.site import PASSWORD, Page, day
from tests.app.swapping import add_a_swap
from tests.app.ward_sheets import answer, confirm, grid, hand_over
from tests.releases.contents import address, backup_of, installation, rows_in, shown_to, signed_in
from tests.releases.whole_ward import COLLEAGUES, whole_ward

NAME, FIRST_NAME_USED, NICKNAME = "Zofia Wójcik", "Zofia Nowak", "Zosia"
EMAIL, MANAGER = "zw1984@example.org", "mary@example.org"

PAGES = (
    *("/runs/1", "/rosters/1", "/periods/1/draft", "/versions/2", "/wards/1/log", "/imports/1"),
    *("/versions/2/roster.xlsx", "/versions/2/ward.json", "/nurses/1/data.json"),
)
ROSTERS = (
    ("EE-CE--", "L-LL---", "-LE-NN-", "--E----"),
    ("-E-CE--", "EEL-L--", "L-E-N--", "-------"),
)
REPAIRED = ("EE-C---", "L-LLE--", "-LE-NNE", "--E----")


@dataclass(frozen=True)
class Sample:
    backup: bytes
    feed: str
    api_token: str
    shown: dict
    """Some pages and downloads, as the manager saw them just before the backup."""


@cache
def sample():
    """Made once: restoring it is much quicker than living it again."""
    quick = patch("app.accounts.passwords._hasher", PasswordHasher.from_parameters(CHEAPEST))
    with tempfile.TemporaryDirectory() as folder, quick:
        migrate(url := address(folder))
        with installation(folder) as site:
            nurse = live_in(site)
            feed = re.search(r"/calendar/[\w-]+\.ics", nurse.post("/nurses/1/calendar").html)[0]
            api_token = nurse.api_token()
            shown = shown_to(signed_in(site, MANAGER), [*PAGES, feed])
            backup = backup_of(url)
    empty = metadata.tables.keys() - {table for table, rows in rows_in(backup).items() if rows}
    assert not empty, f"live_in() must leave a row in {empty}"
    return Sample(backup, feed, api_token, shown)


def live_in(site, key=FIRST_NAME_USED, name=NAME):
    """Returns nurse 1, who comes from a file as `key` and becomes `name` after version 1."""
    manager = site.first_manager()
    file = "ward.json", write_ward_file(whole_ward(key))
    form = manager.get("/wards").forms["/wards/upload"]
    _ok(Page(manager.client.post("/wards/upload", data=form, files={"file": file})))
    nurse = site.stranger()
    _ok(nurse.submit(site.invitation(manager, 1), name=name, email=EMAIL, password=PASSWORD))
    site.invitation(manager, 2)
    site.stranger().submit("/sign-in", email=EMAIL, password="not the password")
    _ok(manager.tap(5, "off"))
    _import_a_roster(manager, key)
    _search(site, manager, key)
    _ok(manager.post("/rosters/1/choose"))
    _ok(edit(manager, "payroll-17", 6, "E"))  # After a night, so publishing needs a reason.
    _ok(publish(manager, reason=f"{key} and Anna agreed. It is only once."))
    _ok(manager.submit("/nurses/1", name=name))
    _ok(manager.submit("/wards/1/rules/0", nurses=[key, "Anna"]))
    _cover_an_absence(site, manager, key)
    _ok(publish(manager, reason=f"{name} asked for it."))
    _ok(act(manager, "cancel-leave", nurse=key, date=str(day(6))))
    _ok(edit(manager, key, 2, "L"))
    _ok(act(manager, "pin", nurse=key, pinned="on"))
    _ok(manager.post("/periods/1/draft/solve"))
    _search_a_region(site)
    _adjust_balances(manager, name)
    _swap_and_offer(site, manager, name)
    _plan_ahead(site, manager, nurse)
    _protect_an_account(site, manager)
    _ok(manager.submit("/wards/1/nurses/new", name="Dee"))
    _ok(manager.post("/nurses/5/remove"))
    with site.database.writing() as db:
        db.add(WorkerRow(name="worker", slots=2, heartbeat_at=now()))
    return nurse


def _ok(page):
    assert page.status == 200, page.text


def _swap_and_offer(site, manager, name):
    """Not through the pages, since only one of the nurses has an account."""
    _ok(manager.submit("/wards/1/swaps", shows_roster="on"))
    _ok(manager.submit("/nurses/1/free-days", dates=str(day(3))))
    with site.database.writing() as db:
        nurse = db.get_one(NurseRow, 1)
        db.get_one(UserRow, nurse.user_id).is_confirmed = True
        tell_nurses(db, [nurse], "swap_asked", swap_id=add_a_swap(db, 1, giver=2, taker=1))
        shift = OpenShiftRow(period_id=1, date=day(5), code="E", places=1, closes_at=now())
        shift.groups = (f"Team of {name}",)
        shift.volunteers = [VolunteerRow(nurse=nurse, created_at=now())]
        db.add(shift)


def _plan_ahead(site, manager, nurse):
    _ok(manager.submit("/wards/1/leave/settings", entitlement="202.5", most_away="15"))
    _ok(manager.submit("/nurses/1/leave", entitlement="217.5", adjustment="7.5"))
    _ok(book(nurse, 200, 202, kind="study"))
    add_an_order(site, period=1)
    _ok(manager.submit("/periods/1/what-if/nurses/1", hours_per_week="20"))
    with site.database.writing() as db:
        for run in db.get_one(WhatIfRow, 2).runs:
            stop(db, run)
        known = FewestGaps(1, 2, ((0, 1),))
        db.add(FewestGapsRow(ward_id=1, fingerprint="0" * 16, known=known, seconds=1))


def _protect_an_account(site, manager):
    """An administrator's, so that the manager and the nurse still sign in by password alone."""
    set_up(site.administrator(manager))
    with site.database.writing() as db:
        claims = Claims("https://login.example.org", "a1b2c3", name="", email="")
        identities.connect(db, db.get_one(UserRow, 3), claims)
        identities.start_flow(db, "a browser", "sign_in", "/", link=None)


def _adjust_balances(manager, name):
    for nurse, reason in ((1, f"{name} was paid. Anna checked."), (2, f"Covered {name}'s day")):
        path = f"/nurses/{nurse}/balance"
        fields = manager.get(path).forms[f"{path}/opening"]
        typed = {"opening_hours": "3", "side": "over", "opening_reason": reason}
        _ok(manager.post(f"{path}/opening", **fields | typed))


def _import_a_roster(manager, name):
    code = f"swap with {name}"
    sheet = grid(f"{NICKNAME},E,{code},,C", *(f"{each},,L" for each in COLLEAGUES))
    preview = hand_over(manager, "roster", sheet.encode(), f"From {name}.csv")
    preview = answer(manager, preview, {NICKNAME: name})
    _ok(confirm(manager, answer(manager, preview, {code: "L"})))


def _search(site, manager, name):
    _ok(launch(manager, "auto", "mosa", floor_percent="10"))
    note = str(NoLegalLineError(name, proved=False))
    found = result_for(site.problem(), *ROSTERS)
    part = Contribution("auto", 1.5, 10, tuple(each.score.vector for each in found.rosters))
    proofs = {"bound": 1, "objective_bounds": {"gaps": 0}, "fewest_gaps": 0}
    report(site, 1, replace(found, notes=(note,), contributions=(part,), **proofs))
    site.change(TaskRow, 2, status="failed", failure=f"The rules for {name} allow too many.")
    site.change(RunRow, 1, priorities=Priorities(order=("requests",), limits={"patterns": 900}))


def _search_a_region(site):
    """Not through its page, since the first run is out of date by now."""
    with site.database.writing() as db:
        first = db.get_one(RunRow, 1)
        run = launch_problem(db, first.period, first.problem, "region", RunSettings(), per_hour=9)
        db.add(RegionRow(run=run, parent=first, limits={"patterns": 900}, roster_ids=()))
        task, found = run.tasks[0].id, result_for(first.problem, ROSTERS[0]).rosters[0]
    report(site, task, Result((replace(found, found_by=KNOWN, proved=True),), "budget", 1))


def _cover_an_absence(site, manager, key):
    _ok(manager.submit("/periods/1/absence", nurse=key, first=str(day(4))))
    with site.database.reading() as db:
        problem = db.get_one(RunRow, 2).problem
    report(site, 3, result_for(problem, REPAIRED))
    _ok(manager.post("/runs/2/repair", option="0"))
