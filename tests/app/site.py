"""Drives the web app as a person would, through its pages and forms."""

import html
import io
import re
from datetime import time, timedelta
from html.parser import HTMLParser

import pytest
from fastapi.testclient import TestClient
from python_calamine import CalamineWorkbook

from app.accounts.links import invite_first_administrator
from app.accounts.passwords import hash_of
from app.accounts.sessions import begin, csrf_token
from app.models.accounts import UserRow
from app.models.periods import PeriodRow
from app.wards.periods import problem_of
from app.wards.wards import create_whole, first_free_monday
from app.web.context import SESSION_COOKIE
from solvers.model.cover import Cover
from solvers.model.nurses import Nurse
from solvers.model.objectives import Objective
from solvers.model.requests import Request
from solvers.model.shifts import Shift
from solvers.rules.requests import GrantRequests
from solvers.rules.runs import MaxInARow
from solvers.ward import Ward

PASSWORD = "correct horse battery"
MONDAY = first_free_monday()

on_both_databases = pytest.mark.parametrize("settings", ["sqlite", "postgresql"], indirect=True)


def day(number):
    return MONDAY + timedelta(number)


def small_ward():
    """Three nurses for a week. All want Monday off, so cover trades against requests."""
    nurses = [Nurse(name=name, grade="RN") for name in ("Ann", "Bea", "Cy")]
    return Ward(
        name="Small ward",
        start=MONDAY,
        days=7,
        shifts=[
            Shift(code="E", name="Early", start=time(7), end=time(15), minutes=450),
            Shift(code="L", name="Late", start=time(13), end=time(21), minutes=450),
        ],
        cover=[Cover(shift="E", minimum=1), Cover(shift="L", minimum=1)],
        rules=[MaxInARow(limit=6), GrantRequests(objective="requests")],
        objectives=[
            Objective(key="coverage", label="Gaps in cover", strength="Best cover"),
            Objective(key="requests", label="Requests refused", strength="Most requests granted"),
        ],
        nurses=nurses,
        requests=[Request(nurse=nurse.id, date=MONDAY, kind="off") for nurse in nurses],
    )


class Page(HTMLParser):
    """An answer's words, and its forms as a browser would send them."""

    def __init__(self, response):
        super().__init__()
        self.response, self.status, self.path = response, response.status_code, response.url.path
        self.html = response.text
        self.text = " ".join(html.unescape(re.sub(r"<[^>]+>", " ", self.html)).split())
        self.forms, self._fields, self._select = {}, {}, None
        self.feed(self.html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        unticked = given.get("type") in ("checkbox", "radio") and "checked" not in given
        if tag == "form":
            self._fields = self.forms[given.get("action") or str(self.response.url)] = {}
        elif tag == "select":
            self._select = given["name"]
        elif tag == "option" and self._select:
            if "selected" in given or self._select not in self._fields:
                self._fields[self._select] = [given["value"]]
        elif tag == "input" and "name" in given and not unticked:
            self._fields.setdefault(given["name"], []).append(given.get("value", ""))

    def handle_endtag(self, tag):
        if tag == "select":
            self._select = None

    @property
    def form(self):
        """The address and fields of the page's last form."""
        return list(self.forms.items())[-1]

    def error(self, field):
        found = re.search(rf'id="{field}-notes">\s*<p class="error">(.*?)</p>', self.html)
        return found and html.unescape(found[1])


def secret(page):
    """The link's path, or the token, that a page shows once."""
    return re.search(r'id="secret" value="(?:https?://[^/]+)?(.*?)"', page.html)[1]


class Person:
    def __init__(self, client):
        self.client = client
        self.client.get("/sign-in")

    def get(self, path, **options):
        return Page(self.client.get(path, **options))

    def sheets(self, path):
        """The rows of each sheet of a workbook that is downloaded, by its name."""
        book = CalamineWorkbook.from_filelike(io.BytesIO(self.client.get(path).content))
        return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}

    def post(self, path, files=None, **fields):
        token = csrf_token(self.client.cookies[SESSION_COOKIE])
        return Page(self.client.post(path, data=fields | {"csrf_token": token}, files=files))

    def submit(self, page, **changes):
        """Send the last form of a page, or of the page at a path, with some fields changed."""
        action, fields = (self.get(page) if isinstance(page, str) else page).form
        return Page(self.client.post(action, data=fields | changes))

    def api_token(self, may_write="on"):
        fields = {"name": "Test", "password": PASSWORD, "may_write": may_write}
        return secret(self.submit("/account/tokens/new", **fields))

    def tap(self, number, mark, nurse=1, **fields):
        return self.post(f"/periods/1/nurses/{nurse}/days/{day(number)}", mark=mark, **fields)


class Site:
    def __init__(self, app, database, portal=None):
        self.app, self.database, self._portal = app, database, portal

    def stranger(self, address="testclient"):
        client = TestClient(self.app, client=(address, 1))
        # One event loop for all, as in a server: a request that waits its turn in another hangs.
        client.portal = self._portal
        return Person(client)

    def join(self, link, name):
        person = self.stranger()
        page = person.submit(link, name=name, email=f"{name}@example.org", password=PASSWORD)
        assert page.status == 200, page.text
        return person

    def first_link(self):
        with self.database.writing() as db:
            return invite_first_administrator(db, days=1)

    def first_manager(self):
        """As if she had joined by the first link, which would be a quarter of a short test."""
        mary = UserRow(name="mary", email="mary@example.org", is_admin=True)
        mary.password_hash = hash_of(PASSWORD)
        with self.database.writing() as db:
            db.add(mary)
            db.flush()
            token = begin(db, mary, self.app.state.settings.session_hours)
        person = self.stranger()
        (cookie,) = person.client.cookies.jar
        cookie.value = token
        return person

    def invitation(self, manager, nurse):
        return re.search(r"/join/[\w-]+", manager.post(f"/nurses/{nurse}/invitation").html)[0]

    def nurse(self, manager, nurse=1):
        return self.join(self.invitation(manager, nurse), f"nurse{nurse}")

    def deputy(self, manager, ward=1):
        """A second manager, who is no administrator."""
        page = manager.post(f"/wards/{ward}/managers/invitations", name="Deputy")
        return self.join(secret(page), "deputy")

    def administrator(self, inviter):
        """One who manages no ward."""
        return self.join(secret(inviter.post("/people/invitations", name="Ada")), "ada")

    def api(self, token):
        headers = {"Authorization": f"Bearer {token}"}
        return TestClient(self.app, base_url="http://testserver/api/v1", headers=headers)

    def add_small_ward(self, user=1):
        with self.database.writing() as db:
            return create_whole(db, db.get_one(UserRow, user), "Small ward", small_ward()).id

    def problem(self, period=1):
        with self.database.reading() as db:
            return problem_of(db, db.get_one(PeriodRow, period))

    def change(self, table, key, **values):
        with self.database.writing() as db:
            row = db.get_one(table, key)
            for name, value in values.items():
                setattr(row, name, value)
