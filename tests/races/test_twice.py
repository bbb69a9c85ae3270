"""Every button, pressed twice: by one manager, and by two."""

import re
from functools import partial
from types import SimpleNamespace
from unittest.mock import ANY

import pytest

from tests.app.servers import PROJECT
from tests.app.site import PASSWORD, secret
from tests.races import buttons, leave_buttons, sign_in_buttons, swap_buttons
from tests.races.buttons import SEARCHED_HERE
from tests.races.hospital import Filled
from tests.races.together import answers_at_once, at_once

BUTTONS = [*buttons.BUTTONS, *swap_buttons.MESSAGES, *swap_buttons.SWAPS, *leave_buttons.BUTTONS]
BUTTONS += sign_in_buttons.BUTTONS


def outcome(answer):
    """Where it leads, or else its status, and any links or tokens that it shows."""
    secrets = re.findall(r'value="([^"]+)" readonly', answer.text)
    return answer.headers.get("location", answer.status_code), secrets


@pytest.mark.parametrize("button", BUTTONS, ids=lambda button: button.route)
def test_a_button_has_one_effect(hospital, ward, button):
    """Mary clicks twice, just as Nora does once if it is `shared`. Then Mary clicks again."""
    if button.given:
        button.given(ward)
    marys = button.filled(ward, ward.mary)
    forms = [marys, marys, *([button.filled(ward, ward.nora)] if button.shared else [])]
    before = hospital.counts()
    answers = answers_at_once(hospital, *forms)
    assert hospital.growth_since(before) == button.adds
    again = marys.post()
    assert hospital.growth_since(before) == button.adds

    if button.answers == {200}:
        assert outcome(answers[0]) == outcome(answers[1]) == outcome(again)
    assert any(outcome(answer)[1] for answer in answers) == button.shows_secret

    # Whoever is slower is told that it is done, or why not, or that the thing has gone.
    gone = {404} if any(rows is not ANY and rows < 0 for rows in button.adds.values()) else set()
    allowed = button.answers | ({422} | gone if button.shared else set())
    distinct = {
        outcome(answer)[0]: (form, answer) for form, answer in zip(forms, answers, strict=True)
    }
    statuses = {form.page_after(answer).status for form, answer in distinct.values()}
    assert 200 in statuses
    assert statuses <= allowed
    assert again.is_redirect or again.status_code in allowed


def test_a_program_launches_and_stops_twice_at_once(hospital, ward):
    page = ward.do("/account/tokens/new", name="Payroll", password=PASSWORD, may_write="on")
    program, before = hospital.browser(), hospital.counts()
    program.client.headers["Authorization"] = f"Bearer {secret(page)}"
    launch = Filled(program, f"/api/v1{ward.period}/runs", {})
    (run,) = {page.response.json()["id"] for page in at_once(hospital, launch, launch)}
    stop = Filled(program, f"/api/v1/runs/{run}/stop", {})
    assert [page.status for page in at_once(hospital, stop, stop)] == [204, 204]
    assert hospital.growth_since(before) == {"runs": 1, "tasks": 1}


def test_a_program_searches_a_region_twice_at_once(hospital, ward):
    ward.searched()
    page = ward.do("/account/tokens/new", name="Payroll", password=PASSWORD, may_write="on")
    program, before = hospital.browser(), hospital.counts()
    program.client.headers["Authorization"] = f"Bearer {secret(page)}"
    path, body = f"/api/v1/runs/{ward.ids['run_id']}/regions", {"limits": {"coverage": 1}}
    call = SimpleNamespace(post=partial(program.client.post, path, json=body))
    assert [answer.status_code for answer in answers_at_once(hospital, call, call)] == [202, 202]
    assert hospital.growth_since(before) == SEARCHED_HERE


def test_no_route_that_takes_a_post_is_left_out():
    """test_every_route.py checks that the list of policies names every route."""
    policies = (PROJECT / "tests/app/web/policies.txt").read_text()
    routes = set(re.findall(r"^[A-Z ]*POST[A-Z ]* (/\S*)$", policies, re.M))
    by_programs = {"/api/v1/periods/{period_id}/runs", "/api/v1/runs/{run_id}/stop"}
    by_programs.add("/api/v1/runs/{run_id}/regions")
    assert {button.route for button in BUTTONS} | by_programs == routes
