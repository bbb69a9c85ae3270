import pytest

from app.models.runs import RunRow
from solvers.scoring import score
from tests.app.drafting import act, cell, choose_a_roster, drafted, edit, lines, state
from tests.app.site import MONDAY, day, on_both_databases

DRAFT = "/periods/1/draft"
CHOSEN = {"Ann": "EEEE---", "Bea": "LLL-EEE", "Cy": "---LLLL"}


@pytest.fixture(autouse=True)
def chosen(site, manager, small):
    choose_a_roster(site, manager)


@pytest.mark.parametrize("path", ["/rosters/1", DRAFT])
def test_the_grid_shows_totals_and_explains_a_refusal(manager, path):
    page = manager.get(path)
    assert lines(page) == CHOSEN
    assert "Ann RN E E E E 30 / 37.5 0 0 0 / 1" in page.text
    assert "Early: all staff 1 1 1 1 1 1 1" in page.text
    marks, notes = cell(page, "Ann", 0)
    assert (marks, "Ann: Asked for the day off" in notes) == ({"refused"}, True)
    why = manager.get(f"{path}/why/{MONDAY}?nurse=Ann").text
    assert "Early would have 0 staff of the 1 needed" in why
    assert "cheapest way found to grant it" in why
    assert ("Make th" in why) == (path == DRAFT)
    assert manager.get(f"{path}/why/{day(9)}?shift=E").status == 404


def test_a_gap_is_explained_and_its_remedy_is_one_edit(manager):
    edit(manager, "Ann", 1, "-")
    why = manager.get(f"{DRAFT}/why/{day(1)}?shift=E")
    assert "Bea is on Late that day" in why.text
    assert "0 gaps in cover" in act(manager, "cell", **why.form[1]).text


def test_clearing_a_cell_and_raising_demand_change_the_scores_at_once(manager):
    cleared = edit(manager, "Ann", 1, "-")
    assert "1 gap in cover" in cleared.text
    assert "Gaps in cover: 1 more" in cleared.text
    assert lines(cleared) == {"Ann": "E-EE---"}
    manager.submit("/wards/1/cover/exceptions/new", date=str(day(4)), shift="L", minimum="3")
    assert "3 gaps in cover" in manager.get(DRAFT).text
    from_the_old_page = edit(manager, "Ann", 4, "L", version=state(cleared))
    assert "2 gaps in cover" in from_the_old_page.text
    assert list(lines(from_the_old_page)) == ["Ann", "Bea", "Cy"]


@on_both_databases
def test_undo_walks_back_through_edits_pins_and_the_choice(manager):
    edit(manager, "Ann", 1, "L")
    act(manager, "pin", nurse="Cy", pinned="on")
    assert cell(act(manager, "undo"), "Cy", 3)[0] == set()
    act(manager, "undo")
    assert drafted(manager) == CHOSEN
    act(manager, "undo")
    assert set(drafted(manager).values()) == {"-------"}
    assert "nothing to undo" in act(manager, "undo").text


def test_a_hard_breach_is_saved_with_a_warning_on_its_cells(manager):
    page = edit(manager, "Bea", 3, "L")
    assert "Hard rule. Bea:" in page.text
    assert all("hard" in cell(page, "Bea", number)[0] for number in range(7))


def test_a_shift_on_leave_offers_to_cancel_the_leave_and_is_logged(site, manager):
    def leave():
        return [request.date for request in site.problem().requests if request.kind == "leave"]

    manager.tap(5, "leave")
    page = edit(manager, "Ann", 5, "E")
    assert "No work while on leave" in page.text
    assert {"hard", "over-leave"} <= cell(page, "Ann", 5)[0]
    page = act(manager, "cancel-leave", nurse="Ann", date=str(day(5)))
    assert ("0 breaches of a hard rule" in page.text, leave()) == (True, [])
    log = manager.get("/wards/1/log").text
    assert "Cancelled the leave of Ann" in log
    assert "Early instead of a day off" in log
    act(manager, "undo")
    assert leave() == [day(5)]


@pytest.mark.parametrize(
    ("nurse", "number", "code", "words"),
    [
        ("Ann", 1, "X", "“X” is not one of the ward's shifts"),
        ("Ann", 1, "al", "“al” is not one of the ward's shifts"),
        ("Ann", 7, "E", "outside the period"),
        ("Zed", 1, "E", "not on the ward"),
    ],
)
def test_a_bad_edit_is_refused(manager, nurse, number, code, words):
    page = edit(manager, nurse, number, code)
    assert (page.status, words in page.text, lines(page)) == (422, True, CHOSEN)


def test_a_double_click_is_one_edit(manager):
    manager.post("/rosters/1/choose")
    edit(manager, "Ann", 5, "E")
    edit(manager, "Ann", 5, "E")
    act(manager, "undo")
    assert drafted(manager) == CHOSEN
    assert manager.get("/wards/1/log").text.count("Chose a roster") == 1


def test_choosing_again_never_replaces_work_by_hand_unannounced(manager):
    opened_earlier = manager.get("/rosters/2")
    edit(manager, "Ann", 5, "E")
    refused = manager.submit(opened_earlier)
    assert "changed by hand" in refused.text
    assert lines(manager.submit(refused))["Ann"] == "-EEE---"
    assert lines(act(manager, "undo"))["Ann"] == "EEEE-E-"


def test_an_edited_draft_can_be_reset_to_the_chosen_roster(manager):
    edit(manager, "Ann", 5, "E")
    assert lines(manager.submit("/rosters/1")) == CHOSEN


def test_solving_again_holds_pinned_cells_nurses_and_days(site, manager):
    edit(manager, "Ann", 5, "E")
    act(manager, "pin", nurse="Cy", pinned="on")
    act(manager, "pin", date=str(day(2)), pinned="on")
    assert "All of Cy is pinned" in act(manager, "pin", nurse="Cy", date=str(day(1))).text
    assert [manager.post(f"{DRAFT}/solve").path for _ in range(2)] == ["/runs/2"] * 2
    with site.database.reading() as db:
        ward = db.get_one(RunRow, 2).problem

    def legal(**changes):
        return score(ward, ward.read_lines(CHOSEN | {"Ann": "EEEE-E-"} | changes)).legal

    assert legal(Ann="--E--E-", Bea="--L----")
    assert not any([legal(Ann="EEEE---"), legal(Cy="---LLL-"), legal(Bea="LL--EEE")])


def test_trying_a_pinned_search_again_takes_the_pins_as_they_now_are(site, manager):
    manager.post(f"{DRAFT}/solve")
    manager.post("/runs/2/stop")
    edit(manager, "Ann", 5, "E")
    assert manager.post("/runs/2/again").path == "/runs/3"
    with site.database.reading() as db:
        ward = db.get_one(RunRow, 3).problem
    assert not score(ward, ward.read_lines(CHOSEN)).legal
    assert score(ward, ward.read_lines(CHOSEN | {"Ann": "EEEE-E-"})).legal


def test_a_duty_is_paid_gives_no_cover_and_binds_later_searches(site, manager):
    manager.submit(f"{DRAFT}/duty")
    page = edit(manager, "Ann", 1, "SD")
    assert "1 gap in cover 1 of 3 requests granted 0 breaches" in page.text
    assert "Ann RN E SD E E 30 / 37.5" in page.text
    assert [(c.nurse, c.date, c.code) for c in site.problem().fixed] == [("Ann", day(1), "SD")]
    other = manager.submit("/rosters/2")
    assert lines(other)["Ann"] == "-SDEE---"
    act(manager, "undo")
    act(manager, "undo")
    assert (site.problem().fixed, drafted(manager)) == ((), CHOSEN)


def test_bank_staff_get_a_line_and_close_a_gap(site, manager):
    edit(manager, "Ann", 1, "-")
    assert lines(manager.submit(f"{DRAFT}/bank", name="<b>Bank</b>"))["&lt;b&gt;Bank&lt;/b&gt;"]
    bank = site.problem().nurses[-1]
    assert bank.is_bank
    assert "0 gaps in cover" in edit(manager, bank.id, 1, "E").text


def test_a_shift_that_the_draft_uses_is_not_removed(manager):
    _, fields = manager.get("/wards/1/shifts/1").form
    page = manager.post("/wards/1/shifts/1/remove", version=fields["version"])
    assert "uses this shift" in page.text


def test_the_rows_are_grouped_by_grade(site, manager, small):
    manager.submit("/nurses/2", grade="HCA")
    assert list(drafted(manager)) == ["Ann", "Cy", "Bea"]
