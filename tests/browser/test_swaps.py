"""Three nurses and their manager, each on a phone, complete a chain."""

from playwright.sync_api import expect

from app.models.accounts import UserRow
from app.rosters.drafts import apply, draft_of
from app.rosters.edits import adopting
from app.rosters.publishing import Release, publish
from app.wards.wards import create_whole
from solvers.model.nurses import Nurse
from solvers.rules.hours import ContractedHours
from solvers.wording import day_name
from tests.app.mail import link_in
from tests.app.servers import eventually
from tests.app.site import PASSWORD, day, small_ward
from tests.browser.inspection import faults_of
from tests.browser.steps import press

NAMES = "Ann", "Bea", "Cy"


def ward_that_needs_a_chain(hospital):
    """Each has one of the first three days, and cannot work the one after it. Returns the ward."""
    problem = small_ward().replace(
        nurses=[Nurse(name=name, hours_per_week=7.5) for name in NAMES],
        cover=[],
        rules=[ContractedHours()],
        requests=[],
        fixed=[{"nurse": n, "date": day((at + 1) % 3), "code": "-"} for at, n in enumerate(NAMES)],
    )
    roster = problem.read_lines({"Ann": "E------", "Bea": "-E-----", "Cy": "--E----"})
    with hospital.database.writing() as db:
        founder = db.get_one(UserRow, hospital.founder_id)
        founder.is_confirmed, period = True, create_whole(db, founder, "Elm", problem)
        blank = draft_of(db, period)
        draft = apply(db, blank, adopting(blank, problem, roster, "Chose a roster."))
        publish(db, draft, founder, Release(version=draft.state, reason=None))
        return period.ward_id


def mail_to(hospital, *names):
    """Wait until the outbox is empty, and check that just these people had one mail each."""
    eventually(hospital.outbox_is_empty)
    mails = {mail["To"].partition("@")[0]: mail for mail in hospital.mail.mails}
    assert (sorted(mails), len(hospital.mail.take())) == (sorted(names), len(names))
    return mails


def test_a_chain_is_asked_for_accepted_and_approved(hospital, new_page):
    eventually(hospital.outbox_is_empty)
    hospital.mail.take()
    ward, manager = ward_that_needs_a_chain(hospital), new_page(phone=True)
    hospital.sign_in(manager)
    manager.goto(f"{hospital.address}/wards/{ward}/nurses")
    press(manager, "Invite by e-mail")
    for name in NAMES:
        manager.get_by_label(name, exact=True).fill(f"{name}@elm.example.org")
    press(manager, "Send the invitations")
    phones, feeds = {}, {}
    for name, invitation in mail_to(hospital, "ann", "bea", "cy").items():
        phone = phones[name] = new_page(phone=True)
        phone.goto(link_in(invitation))
        phone.get_by_label("Password").fill(PASSWORD)
        for button in ("Create account", "See your shifts", "Add to my calendar", "Make my link"):
            press(phone, button)
        feeds[name] = phone.locator("input[readonly]").first.input_value()

    def days_in_feeds():
        texts = [manager.request.get(feeds[name]).text() for name in ("ann", "bea", "cy")]
        return [[n for n in range(3) if f"{day(n):%Y%m%d}T07" in text] for text in texts]

    assert days_in_feeds() == [[0], [1], [2]]
    ann = phones["ann"]
    ann.goto(hospital.address)
    press(ann, "See your shifts")
    press(ann, f"{day_name(day(0))}: Early")
    expect(ann.get_by_text("No direct swap works")).to_be_visible()
    expect(ann.get_by_role("heading", name="A chain of 3 nurses")).to_be_visible()
    assert faults_of(ann) == []
    press(ann, "Ask Bea and Cy")

    for name, mail in mail_to(hospital, "bea", "cy").items():
        phones[name].goto(link_in(mail))
        assert faults_of(phones[name]) == []
        press(phones[name], "Accept")
    manager.goto(link_in(mail_to(hospital, "rose")["rose"]))
    assert faults_of(manager) == []
    press(manager, "Approve and publish")

    changes = mail_to(hospital, "ann", "bea", "cy")
    assert f"{day_name(day(2))}: Early instead of Day off" in changes["ann"].get_content()
    assert days_in_feeds() == [[2], [0], [1]]
    ann.goto(f"{hospital.address}/messages")
    expect(ann.get_by_text("New", exact=True)).to_be_visible()
    eventually(lambda: ann.reload() and not ann.get_by_text("New", exact=True).count(), pause=0.5)
