import json
import re

import pytest
from sqlalchemy import select

from app.models.accounts import UserRow
from app.models.audit import AuditEntryRow
from app.models.balances import AdjustmentRow
from app.models.nurses import NurseRow
from app.models.rosters import RosterRow
from app.models.schema import metadata
from app.models.versions import VersionRow
from app.privacy.mentions import WITHHELD
from app.privacy.rewriting import INTERRUPTED
from app.wards import balances
from solvers.formats.sheets.spelling import folded
from solvers.scoring import score
from tests.app.drafting import choose_a_roster, edit, lines, publish
from tests.app.results import launch, report, result
from tests.app.site import day, on_both_databases
from tests.releases.contents import (
    backup_of,
    restore_into,
    rows_in,
    shown_to,
    signed_in,
    ward_pages,
)
from tests.releases.lived_in import EMAIL, FIRST_NAME_USED, MANAGER, NAME, NICKNAME, live_in, sample
from tests.releases.whole_ward import COLLEAGUES
from worker import records

STAND_IN = "Former nurse 1"
TRACES = re.compile(r"zofia|wojcik|nowak|zosia|zw1984")
HIDING_PLACES = """
    users.name users.email nurses.key nurses.name nurses.skills wards.setup periods.givens
    runs.problem tasks.outcome tasks.failure repairs.absence drafts.lines drafts.pins undos.edit
    versions.problem versions.amendments versions.handover versions.reason audit_entries.what
    uploads.filename uploads.content uploads.answers vocabularies.words own_rosters.lines
    balance_adjustments.reason open_shifts.groups what_ifs.words
"""


def anonymise(person, path, name):
    return person.submit(f"{path}/anonymise", name=name)


def columns_with(site, pattern):
    """Every column of every table is searched, as the database gives it to the models."""
    with site.database.reading() as db:
        return {
            str(column)
            for table in metadata.tables.values()
            for column in table.columns
            if any(
                re.search(pattern, folded(repr(value)))
                for value in db.scalars(select(column)).all()
            )
        }


def scores(site):
    with site.database.reading() as db:
        found = [(row.task.run.problem, row.cells) for row in db.scalars(select(RosterRow))]
        published = [(row.problem, row.cells) for row in db.scalars(select(VersionRow))]
    return [(s.vector, s.legal, len(s.breaches)) for s in (score(*r) for r in found + published)]


def log(site):
    with site.database.reading() as db:
        return list(db.scalars(select(AuditEntryRow.what).order_by(AuditEntryRow.id)))


@on_both_databases
def test_no_trace_of_an_anonymised_nurse_is_left_and_nothing_else_changes(site, settings):
    restore_into(settings.database(), sample().backup)
    manager, nurse = signed_in(site, MANAGER), signed_in(site, EMAIL)
    before, scored = rows_in(sample().backup), scores(site)
    assert columns_with(site, TRACES) >= set(HIDING_PLACES.split())
    frozen = ["/versions/1/ward.json", "/versions/2/ward.json", "/runs/3/ward.json"]
    grids = {path: lines(manager.get(path)) for path in ("/versions/2", "/rosters/1")}
    files, entries = shown_to(manager, frozen), log(site)

    assert f"The nurse is now {STAND_IN}." in anonymise(manager, "/nurses/1", NAME).text

    assert columns_with(site, TRACES) == set()
    everything = [path for path in ward_pages() if not path.startswith("/imports")]
    pages = shown_to(manager, frozen if settings.database_url else everything)
    assert [path for path, (_, words) in pages.items() if TRACES.search(folded(words))] == []
    assert [path for path, (status, _) in pages.items() if status != 200] == []
    assert scores(site) == scored

    def renamed(text):
        return re.sub(rf"{NAME}|{FIRST_NAME_USED}|anonymous-\w+", STAND_IN, text)

    for path, grid in grids.items():
        assert lines(manager.get(path)) == {renamed(name): line for name, line in grid.items()}
    for path in frozen:
        assert renamed(pages[path][1]) == renamed(files[path][1])
    assert log(site) == [*map(renamed, entries), f"Anonymised a nurse, who is now {STAND_IN}."]
    after = rows_in(backup_of(settings.database()))
    for table in ("requests", "answers", "rosters", "choices", "links", "managers"):
        assert after[table] == before[table]
    assert [row["name"] for row in after["nurses"]] == [STAND_IN, *COLLEAGUES]

    assert nurse.get("/requests").path == "/sign-in"
    assert site.stranger().get(sample().feed).status == 404
    assert site.api(sample().api_token).get("/wards").status_code == 401


def test_a_nurse_called_e_is_told_from_the_shift(site):
    live_in(site, "E", "E")
    manager = signed_in(site, MANAGER)
    entries, scored, grid = log(site), scores(site), lines(manager.get("/versions/2"))
    anonymise(manager, "/nurses/1", "E")
    assert scores(site) == scored
    assert lines(manager.get("/versions/2")) == {STAND_IN: grid.pop("E"), **grid}
    # In what a manager typed, a bare E is taken for the shift.
    ours = re.compile(r"(?<!“)\bE\b(?!\.csv)")
    assert log(site)[:-1] == [ours.sub(STAND_IN, entry) for entry in entries]
    assert sum(STAND_IN in entry for entry in log(site)) >= 8


def test_colleagues_keep_a_name_that_is_like_the_persons_or_was_once_theirs(site, manager, small):
    site.invitation(manager, 1)
    for nurse, name in ((3, "Ann Lee"), (3, "Anna"), (1, "Ann Roy"), (2, "Ann")):
        manager.submit(f"/nurses/{nurse}", name=name)
    site.invitation(manager, 2)
    for name in ("Ann Roy's team", "Roy's team", "Ann's team", "Ann Roy " + "x" * 112):
        manager.submit("/wards/1/groups/new", name=name)
    anonymise(manager, "/nurses/1", "ann roy")
    assert log(site)[:6] == [
        f"Made a sign-in link for {STAND_IN}.",
        "Changed the nurse Ann Lee: name from Cy to Ann Lee.",
        "Changed the nurse Anna: name from Ann Lee to Anna.",
        f"Changed the nurse {STAND_IN}: name from {STAND_IN} to {STAND_IN}.",
        "Changed the nurse Ann: name from Bea to Ann.",
        "Made a sign-in link for Ann.",
    ]
    *teams, longest = (group.name for group in site.problem().groups)
    assert teams == [f"{STAND_IN}'s team", f"{STAND_IN}'s team (2)", "Ann's team"]
    assert longest.startswith(f"{STAND_IN} xxx")


def test_a_removed_nurse_is_reached_by_adding_them_again(site, manager, small):
    manager.post("/nurses/3/remove")
    launch(manager)
    manager.post("/nurses/2/remove")
    for path, name in (("/nurses/4", "Bea"), ("/nurses/5", "Cy")):
        manager.submit("/wards/1/nurses/new", name=name)
        (entry,) = data(manager, path)["wards"][0]["log"]
        assert entry["what"] == f"Added the nurse {name}."
        anonymise(manager, path, name)
    assert columns_with(site, r"\b(bea|cy)\b") == set()


def test_a_worker_cannot_write_the_name_back(site, manager, small):
    launch(manager)
    report(site, 1, result("auto", (0, 2), ending="running"), final=False)
    claim = records.Claim(run_id=1, task_id=1, attempt=1, options=None)
    with site.database.writing() as db:
        assert records.holds(db, claim)
    anonymise(manager, "/nurses/2", "Bea")
    with site.database.writing() as db:
        assert not records.holds(db, claim)
    assert INTERRUPTED in manager.get("/runs/1").text


def test_it_needs_the_name_typed_and_happens_once(site, manager, small):
    link, form = site.invitation(manager, 1), manager.get("/nurses/1/anonymise")
    assert "Nothing was changed" in manager.submit(form, name="Bea").error("name")
    assert "Ann" in manager.get("/wards/1/nurses").text
    assert [manager.submit(form, name="Ann").path for _ in range(2)] == ["/wards/1/nurses"] * 2
    anonymise(manager, "/nurses/2", "Bea")
    assert log(site)[1:] == [f"Anonymised a nurse, who is now Former nurse {n}." for n in (1, 2)]
    assert [nurse.name for nurse in site.problem().nurses] == ["Cy"]
    assert site.stranger().get(link).status == 410


@pytest.fixture
def on_two_wards(site, manager, small):
    """Account 2 is Bea on the first ward, and Cy on a second."""
    nurse = site.nurse(manager, 2)
    site.add_small_ward()
    site.change(NurseRow, 6, user_id=2)
    nurse.post("/nurses/2/calendar")
    return nurse


def test_a_manager_reaches_only_their_own_wards_part(site, manager, on_two_wards):
    assert len(data(manager, "/nurses/2")["wards"]) == 1
    assert len(data(on_two_wards, "/account")["wards"]) == 2
    assert "The account itself stays" in manager.get("/nurses/2/anonymise").text
    anonymise(manager, "/nurses/2", "Bea")
    assert [w["nurse"]["name"] for w in data(on_two_wards, "/account")["wards"]] == ["Cy"]
    assert on_two_wards.get("/periods/1/nurses/2").status == 404
    assert "nurse2" not in manager.get("/wards/1/log").text
    assert "Bea" in manager.get("/wards/2/nurses").text


def test_an_account_that_lives_on_no_longer_signs_an_adjustment(site, manager, on_two_wards):
    with site.database.writing() as db:
        for nurse in (1, 4):
            balances.adjust(db, db.get(NurseRow, nurse), day(0), 60, "Owed", db.get(UserRow, 2))
    anonymise(manager, "/nurses/2", "Bea")
    with site.database.reading() as db:
        assert [db.get(AdjustmentRow, row).user_id for row in (1, 2)] == [None, 2]


@on_both_databases
def test_an_administrator_anonymises_an_account_with_every_role(site, manager, on_two_wards):
    site.change(UserRow, 2, name="Beatrix Quill")
    manager.post("/wards/1/managers", person="2")
    site.change(UserRow, 2, name="Trixie Vane")
    choose_a_roster(site, on_two_wards)
    publish(on_two_wards)
    assert "also a manager" in manager.post("/nurses/2/anonymise", name="Bea").text
    assert anonymise(manager, "/people/2", "Trixie Vane").path == "/people"
    assert columns_with(site, "beatrix|quill|trixie|vane|nurse2") == set()
    assert list(lines(manager.get("/versions/1"))) == ["Ann", STAND_IN, "Cy"]
    assert [nurse.name for nurse in site.problem(2).nurses] == ["Ann", "Bea"]
    assert on_two_wards.get("/wards").path == "/sign-in"


def test_an_administrator_always_remains(site, manager, small):
    refused = manager.post("/people/1/anonymise", name="mary")
    assert (refused.status, "Ask another administrator" in refused.text) == (422, True)
    other = site.administrator(manager)
    assert "leaves Small ward with no manager" in other.get("/people/1/anonymise").text
    anonymise(other, "/people/1", "mary")
    assert other.post("/people/2/anonymise", name="ada").status == 422
    assert columns_with(site, "mary") == set()


def data(person, path):
    answer = person.get(f"{path}/data.json").response
    assert answer.headers["Content-Disposition"].startswith("attachment")
    return answer.json()


def test_an_export_has_the_person_and_no_colleague(site, settings):
    restore_into(settings.database(), sample().backup)
    manager = signed_in(site, MANAGER)
    own, managers = data(signed_in(site, EMAIL), "/account"), data(manager, "/nurses/1")
    assert data(manager, "/people/2")["wards"] == managers["wards"]
    assert managers["account"] == {"name": NAME, "email": EMAIL}
    assert [token["name"] for token in own["account"]["api_tokens"]] == ["Test"]
    assert not re.search(
        r"Anna|Ann Lee|payroll|Siobh|mary|argon2|[0-9a-f]{64}", json.dumps([own, managers])
    )

    (ward,) = managers["wards"]
    nurse, entries = ward["nurse"], [entry["what"] for entry in ward["log"]]
    assert (nurse["grade"], nurse["other_names"]) == ("RN", [FIRST_NAME_USED, NICKNAME])
    assert "Keep 2 nurses on different shifts" in nurse["own_rules"]
    assert [each["hours_per_week"] for each in nurse["agreements"]] == [30]
    assert nurse["preferences"][0]["in_words"] == ["Would rather work on Tuesdays"]
    assert f"{NAME} was paid. {WITHHELD}" in [each.get("reason") for each in nurse["balance"]]
    assert not re.search(r"13\.25|Covered", json.dumps(nurse))
    (period,) = nurse["periods"]
    assert [(each["date"], each["kind"]) for each in period["requests"]] == [
        (str(day(number)), kind) for number, kind in ((0, "off"), (4, "leave"), (5, "off"))
    ]
    assert [each["shifts"] for each in period["published"]] == ["E E - C E - AL", "E E - C AL - AL"]
    assert period["draft"]["shifts"] == "E E L C - - -"
    assert period["wards_own_roster"] == "E L - C - - -"
    search, repair, *_ = period["searches"]
    assert search["proposed_shifts"] == ["E E - C E - AL", "- E - C E - AL"]
    assert (len(search["notes"]), repair["absence"]["first"]) == (2, str(day(4)))
    assert any(f"“{NAME} asked for it.”" in entry for entry in entries)
    assert WITHHELD in entries


def test_nothing_unpublished_is_exported_but_to_a_manager(site, manager, small):
    nurse, administrator = site.nurse(manager, 1), site.administrator(manager)

    def exported():
        return data(nurse, "/account")["wards"], data(administrator, "/people/2")["wards"]

    before = exported()
    choose_a_roster(site, manager)
    manager.submit("/periods/1/draft/duty")
    edit(manager, "Ann", 4, "SD")
    assert exported()[0][0]["nurse"]["periods"] == before[0][0]["nurse"]["periods"]

    publish(manager)
    published = exported()
    assert published[0][0]["nurse"]["periods"][0]["published"][0]["shifts"] == "E E E E SD - -"
    edit(manager, "Ann", 0, "L")
    manager.post("/periods/1/absence", nurse="Ann", first=str(day(2)))
    assert exported() == published
    assert "Late instead of Early" in json.dumps(data(manager, "/nurses/1"))


def test_an_account_name_is_no_way_to_search_the_log(site, manager, small):
    nurse = site.nurse(manager, 1)
    manager.submit("/wards/1/groups/new", name="Redundancies", min_hours="100")
    assert "Redundancies" in json.dumps(data(manager, "/account"))
    site.change(UserRow, 2, name="Added")
    assert "Redundancies" not in json.dumps(data(nurse, "/account"))
