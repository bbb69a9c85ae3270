"""What people are told, and which of it is e-mailed."""

from datetime import timedelta

import pytest
from sqlalchemy import update

from app.core.clock import now, today
from app.models.messages import MessageRow
from app.models.periods import PeriodRow
from tests.app.drafting import choose_a_roster, edit, publish
from tests.app.mail import confirm, deliver, link_in
from tests.app.site import day, on_both_databases
from tests.app.swapping import told
from worker.chores import do_chores


def open_a_period(manager):
    return manager.submit("/wards/1/periods/new")


def test_with_no_mail_server_a_message_is_in_the_app_until_it_is_read(site, manager, staff):
    open_a_period(manager)
    ann = staff[0]
    assert "Messages 1 unread" in ann.get("/").text
    page = ann.get("/messages")
    assert "Small ward: Requests are open for" in page.text
    assert "unread" not in ann.submit(page).text
    assert ann.get("/messages/1").path == "/periods/2/nurses/1"
    assert ann.get("/messages/2").path == "/messages"
    assert [m["kind"] for m in site.api(ann.api_token()).get("messages").json()] == [
        "requests_open"
    ]


@on_both_databases
def test_one_publication_is_one_mail_for_each_nurse_whose_shifts_change(site, manager, staff, mail):
    confirm(site, mail, *staff[:2])
    choose_a_roster(site, manager)
    publish(manager)
    assert [each["To"] for each in deliver(site, mail)] == [
        "nurse1@example.org",
        "nurse2@example.org",
    ]

    edit(manager, "Ann", 0, "AL")
    edit(manager, "Ann", 1, "L")
    edit(manager, "Bea", 3, "AL")
    publish(manager)
    (change,) = deliver(site, mail)
    assert "Day off instead of Early" in change.get_content()
    assert "Late instead of Early" in change.get_content()
    assert "leave" not in change.as_string().lower()
    assert staff[0].get(link_in(change)).path == "/periods/1/nurses/1/shifts"


def test_a_publication_that_is_refused_tells_nobody(site, manager, staff):
    choose_a_roster(site, manager)
    assert publish(manager, version="stale").status == 422
    assert told(site, "published") == []


@pytest.mark.parametrize("approval", ["approved", "declined"])
def test_a_nurse_is_told_of_a_decision_on_leave(site, manager, staff, approval):
    staff[0].tap(2, "leave")
    manager.post("/periods/1/leave", nurse_id=1, first=day(2), last=day(2), approval=approval)
    ((name, words),) = told(site, f"leave_{approval}")
    assert (name, f"time off is {approval}" in words) == ("nurse1", True)


def test_those_who_have_not_answered_are_reminded_once_before_closing(site, manager, staff):
    open_a_period(manager)
    staff[0].post("/periods/2/nurses/1/done")
    site.change(PeriodRow, 2, closes_on=today() + timedelta(3))
    do_chores(site.database)
    assert told(site, "reminder") == []  # They have only just heard that requests are open.
    with site.database.writing() as db:
        db.execute(update(MessageRow).values(created_at=now() - timedelta(7)))
    for _ in range(2):
        do_chores(site.database)
    assert [name for name, _ in told(site, "reminder")] == ["nurse2", "nurse3"]


def test_a_manager_can_remind_but_not_nag(site, manager, staff):
    open_a_period(manager)
    assert "3 nurses reminded" in manager.post("/periods/2/remind").text
    assert "has just been reminded" in manager.post("/periods/2/remind").text


def test_optional_mail_can_be_turned_off_and_the_rest_cannot(site, manager, staff, mail):
    confirm(site, mail, staff[0])
    staff[0].submit("/account/mail", topics=[])
    open_a_period(manager)
    choose_a_roster(site, manager)
    publish(manager)
    assert ["is published" in each["Subject"] for each in deliver(site, mail)] == [True]
    assert "Requests are open" in staff[0].get("/messages").text


def test_messages_end_with_the_post_that_they_were_for(site, manager, staff, mail):
    confirm(site, mail, staff[0])
    site.add_small_ward(user=2)
    open_a_period(manager)
    site.join(site.invitation(manager, 1), "the_real_ann")
    assert deliver(site, mail) == []
    assert "You have no messages" in staff[0].get("/messages").text


@pytest.mark.parametrize(
    "name", ["Öak <b>ward</b>", "=?utf-8?q?x=0D=0ABcc:_e@example.org?=", "A\u2028B"]
)
def test_a_wards_name_stays_text_in_a_subject(site, manager, staff, mail, name):
    confirm(site, mail, staff[0])
    manager.submit("/wards/1/details", name=name)
    open_a_period(manager)
    (sent,) = deliver(site, mail)
    assert sent["Subject"].startswith(" ".join(name.split()) + ": Requests are open")
    assert "Bcc" not in sent
