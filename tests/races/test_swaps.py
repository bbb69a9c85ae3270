"""Swaps, open shifts and publishing at one moment: the roster stays legal, and everyone is told."""

from sqlalchemy import select

from app.models.drafts import DraftRow
from app.models.messages import MessageRow
from app.models.periods import PeriodRow
from app.models.versions import versions_of
from solvers.scoring import score
from tests.app.site import day
from tests.app.swapping import way
from tests.races.together import at_once


def published(ward):
    """Each version's lines, earliest first, after checking that it is legal and was announced."""
    with ward.hospital.database.reading() as db:
        versions = versions_of(db, db.get_one(PeriodRow, ward.ids["period_id"]))[::-1]
        for version in versions[1:]:
            assert score(version.problem, version.cells).legal
            told = db.scalars(select(MessageRow).filter_by(version_id=version.id))
            assert sorted(m.nurse.key for m in told) == sorted(
                {a.nurse for a in version.amendments}
            )
        return [tuple(map("".join, v.problem.write_lines(v.cells).values())) for v in versions]


def agreed(ward, *cells):
    """The page of a swap in which Ann's early shifts on some days go to Cy."""
    asked = way(
        (ward.ids["Ann"], *(f"{each}E-" for each in cells)),
        (ward.ids["Cy"], *(f"{each}-E" for each in cells)),
    )
    path = ward.ann.fill("/account", to=f"{ward.period}/swaps", way=asked).send().path
    accept = ward.cy.fill(path)
    accept.fields["to"] = "yes"
    accept.send()
    return path


def test_two_swaps_that_are_legal_only_one_at_a_time(hospital, ward):
    """Together they would give Cy seven shifts in a row."""
    ward.in_force()
    first, second = agreed(ward, 0), agreed(ward, 1, 2)
    at_once(hospital, ward.mary.fill(first), ward.nora.fill(second))
    assert len(published(ward)) == 2
    states = sorted("No longer works" in ward.cy.get(path).text for path in (first, second))
    assert states == [False, True]
    assert "will not go ahead" in ward.ann.get("/messages").text


def test_two_swaps_that_fit_together_are_both_made(hospital, ward):
    ward.in_force()
    first, second = agreed(ward, 0), agreed(ward, 1)
    at_once(hospital, ward.mary.fill(first), ward.nora.fill(second))
    assert published(ward)[-1] == ("--EE---", "LLL-EEE", "EE-LLLL")


def test_a_swap_against_a_publication(hospital, ward):
    """The draft gives Cy Tuesday and Wednesday, so with Monday too there would be seven."""
    ward.in_force()
    swap, draft = agreed(ward, 0), f"{ward.period}/draft"
    for number in (1, 2):
        ward.do(draft, to=f"{draft}/cell", nurse="Cy", date=str(day(number)), code="E")
    at_once(hospital, ward.mary.fill(swap), ward.nora.fill(f"{ward.period}/publish"))
    (cys,) = (lines[2] for lines in published(ward)[1:])
    assert cys in ("E--LLLL", "-EELLLL")


def test_two_volunteers_for_one_place_never_both_get_it(hospital, ward):
    ward.in_force()
    with hospital.database.writing() as db:
        row = db.get_one(DraftRow, ward.ids["period_id"])
        row.lines = row.lines | {"Ann": tuple("EEE----")}
    ward.do(f"{ward.period}/publish")
    page = ward.do(f"{ward.period}/open-shifts", date=str(day(3)), code="E")
    ward.note("shift_id", r"/open-shifts/(\d+)/withdraw", page.html)
    give, picks = f"/open-shifts/{ward.ids['shift_id']}/give", []
    for name, manager in (("Ann", ward.mary), ("Bea", ward.nora)):
        getattr(ward, name.lower()).fill(f"/nurses/{ward.ids[name]}/open-shifts").send()
        picks.append(manager.fill(f"{ward.period}/open-shifts", give, nurse_id=ward.ids[name]))
    assert sorted(page.status for page in at_once(hospital, *picks)) == [200, 422]
    assert sorted(line[3] for line in published(ward)[-1][:2]) == ["-", "E"]
