"""A running installation in which each test has a ward, and two managers, of its own."""

import re
from contextlib import contextmanager
from itertools import count

import httpx2
from argon2 import PasswordHasher
from argon2.profiles import CHEAPEST
from sqlalchemy import func, select

from app.accounts import sessions
from app.models.accounts import UserRow
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.rosters import RosterRow
from app.models.runs import RunRow
from app.models.schema import metadata
from app.models.wards import ManagerRow
from app.rosters.choosing import choose
from app.rosters.drafts import draft_of
from app.rosters.publishing import Release, publish
from app.runs import repairs, runs
from app.runs.front import front_of
from app.wards.nurses import of_ward
from app.wards.periods import problem_of
from app.wards.rules import remove as remove_rule
from app.wards.wards import create_whole
from app.web.context import SESSION_COOKIE
from solvers.model.nurses import Group
from solvers.rules.runs import MaxInARow
from tests.app.drafting import state
from tests.app.results import add_an_order, report, result, result_for
from tests.app.site import PASSWORD, Page, day, small_ward
from tests.app.swapping import add_a_swap

PASSWORD_HASH = PasswordHasher.from_parameters(CHEAPEST).hash(PASSWORD)
BOOKKEEPING = {"devices", "receipts", "sessions", "ticks", "workers"}
TABLES = [table for name, table in metadata.tables.items() if name not in BOOKKEEPING]
COUNTS = select(*(select(func.count()).select_from(table).scalar_subquery() for table in TABLES))


class Hospital:
    def __init__(self, address, database):
        self.address, self.database = address, database
        self._transport, self._numbers = httpx2.HTTPTransport(), count(1)

    def new_ward(self):
        """The small ward, with a group and with two rules of one kind after its own two."""
        small = small_ward()
        rules = [*small.rules, MaxInARow(limit=5, shifts=["E"]), MaxInARow(limit=5, shifts=["L"])]
        groups = [Group(name="Seniors", tags=["RN"]), Group(name="Juniors", tags=["RN"])]
        with self.database.writing() as db:
            mary, nora = self.account(db, "Mary"), self.account(db, "Nora")
            period = create_whole(db, mary, "Elm", small.replace(rules=rules, groups=groups))
            db.add(ManagerRow(user_id=nora.id, ward_id=period.ward_id))
            ids = {"ward_id": period.ward_id, "period_id": period.id, "user_id": nora.id}
            ids |= {"nurse_id": of_ward(db, period.ward)[0].id, "email": mary.email}
            return Ward(self, self.signed_in(db, mary), self.signed_in(db, nora), ids)

    def browser(self):
        return Browser(self.address, self._transport)

    def counts(self):
        with self.database.reading() as db:
            return dict(zip((t.name for t in TABLES), db.execute(COUNTS).one(), strict=True))

    def growth_since(self, before):
        return {name: n - before[name] for name, n in self.counts().items() if n != before[name]}

    def close(self):
        self._transport.close()

    def account(self, db, name, is_admin=True):
        email = f"{name.lower()}{next(self._numbers)}@example.org"
        user = UserRow(name=name, email=email, password_hash=PASSWORD_HASH, is_admin=is_admin)
        db.add(user)
        db.flush()
        return user

    def signed_in(self, db, user):
        browser = self.browser()
        browser.client.cookies.set(SESSION_COOKIE, sessions.begin(db, user, 1), "127.0.0.1")
        return browser


class Browser:
    def __init__(self, address, transport):
        self.client = httpx2.Client(base_url=address, transport=transport, timeout=60)

    def get(self, path):
        return Page(self.client.get(path, follow_redirects=True))

    def fill(self, page, action=None, to=None, **typed):
        """The form on a page that posts to `action`, or else its last, ready to be sent.

        `to` is for a button that sends its form elsewhere, or for a script that sends its own.
        """
        page = self.get(page) if isinstance(page, str) else page
        assert page.status in (200, 422), page.text
        address, fields = page.form
        if action:
            address = next(a for a in page.forms if httpx2.URL(a).path == action)
            fields = page.forms[address]
        if 'id="draft-state"' in page.html and to:
            fields = {"csrf_token": fields["csrf_token"], "version": state(page)}
        return Filled(self, to or address, fields | typed)


class Filled:
    def __init__(self, browser, address, fields):
        self.browser, self.address, self.fields = browser, address, fields

    def post(self, **options):
        files = {"file": self.fields["file"]} if isinstance(self.fields.get("file"), tuple) else {}
        data = {name: value for name, value in self.fields.items() if name not in files}
        return self.browser.client.post(self.address, data=data, files=files or None, **options)

    def page_after(self, answer):
        """As a browser would, it follows the answer with that answer's own cookies."""
        if not answer.is_redirect:
            return Page(answer)
        self.browser.client.cookies.update(answer.cookies)
        return self.browser.get(answer.headers["location"])

    def send(self):
        return self.page_after(self.post())


class Ward:
    """Its methods bring it to a stage, and add what they make to `ids`."""

    def __init__(self, hospital, mary, nora, ids):
        self.hospital, self.mary, self.nora, self.ids = hospital, mary, nora, ids
        self.path, self.period = f"/wards/{ids['ward_id']}", f"/periods/{ids['period_id']}"

    def do(self, page, action=None, to=None, **typed):
        page, action, to = (path and path.format(**self.ids) for path in (page, action, to))
        done = self.mary.fill(page, action, to, **typed).send()
        assert done.status == 200, done.text
        return done

    def problem(self):
        with self.hospital.database.reading() as db:
            return problem_of(db, db.get_one(PeriodRow, self.ids["period_id"]))

    def note(self, name, pattern, text):
        self.ids[name] = re.search(pattern, text)[1]

    def invited(self):
        page = self.do(f"{self.path}/nurses", "/nurses/{nurse_id}/invitation")
        self.note("token", r"/join/([\w-]+)", page.html)

    def joined(self):
        """Ann's browser."""
        with self.hospital.database.writing() as db:
            account = self.hospital.account(db, "Ann", is_admin=False)
            db.get_one(NurseRow, self.ids["nurse_id"]).user_id = account.id
            self.ids["account_id"] = account.id
            return self.hospital.signed_in(db, account)

    def all_joined(self):
        """Sets the browsers `ann`, `bea` and `cy`."""
        with self._changing() as (db, period):
            for nurse in of_ward(db, period.ward):
                account = self.hospital.account(db, nurse.name, is_admin=False)
                nurse.user_id, self.ids[nurse.name] = account.id, nurse.id
                setattr(self, nurse.name.lower(), self.hospital.signed_in(db, account))

    def in_force(self):
        self.published()
        self.all_joined()

    def swap_asked(self, status="asked"):
        """Ann's Monday, to Cy."""
        self.in_force()
        with self._changing() as (db, period):
            self.ids["swap_id"] = add_a_swap(db, period.id, self.ids["Ann"], self.ids["Cy"], status)

    def swap_agreed(self):
        self.swap_asked("agreed")

    def shift_offered(self):
        """Saturday's early, which only Ann is free for."""
        self.in_force()
        page = self.do(f"{self.period}/open-shifts", date=str(day(5)), code="E")
        self.note("shift_id", r"/open-shifts/(\d+)/withdraw", page.html)

    def volunteered(self):
        self.shift_offered()
        self.ann.fill("/nurses/{Ann}/open-shifts".format(**self.ids)).send()

    def leave_asked(self):
        calendar = f"{self.period}/nurses/{self.ids['nurse_id']}"
        self.joined().fill(calendar, to=f"{calendar}/days/{day(2)}", mark="leave").send()

    def searching(self):
        with self._changing() as (db, period):
            self.ids["run_id"] = runs.launch(db, period, runs.RunSettings(), per_hour=1000).id

    def searched(self):
        """The first roster has no gap, and the second refuses no request."""
        self.searching()
        self._answer(lambda _: result("auto", (0, 2), (2, 0)))
        with self._changing() as (db, _):
            first, second = front_of(db, db.get_one(RunRow, self.ids["run_id"])).rosters
            self.ids |= {"roster_id": first.id, "other_roster_id": second.id}

    def chosen(self):
        self.searched()
        with self._changing() as (db, _):
            choose(db, db.get_one(RosterRow, self.ids["roster_id"]))

    def published(self):
        self.chosen()
        with self._changing() as (db, period):
            draft = draft_of(db, period)
            publish(db, draft, None, Release(version=draft.state, reason=None))

    def repaired(self):
        self.published()
        with self._changing() as (db, period):
            absence = repairs.Report(nurse="Ann", first=day(1), last=None)
            self.ids["run_id"] = repairs.launch(db, draft_of(db, period), absence, 1).run.id
        self._answer(lambda ward: result_for(ward, ("E-EE---", "LLL-EEE", "-E-LLLL")))

    def order_found(self):
        self.ids["what_if_id"] = add_an_order(self.hospital, self.ids["period_id"])

    def without_rule(self, position):
        with self._changing() as (_, period):
            remove_rule(period.ward, position)

    def previewing(self, kind="staff", pasted="Name\tGrade\nDee\tRN\nEve\tRN\n"):
        preview = self.do(f"{self.path}/import", kind=kind, pasted=pasted)
        self.note("upload_id", r"/imports/(\d+)", preview.path)

    @contextmanager
    def _changing(self):
        with self.hospital.database.writing() as db:
            yield db, db.get_one(PeriodRow, self.ids["period_id"])

    def _answer(self, outcome_for):
        with self.hospital.database.reading() as db:
            run = db.get_one(RunRow, self.ids["run_id"])
            task, outcome = run.tasks[0].id, outcome_for(run.problem)
        report(self.hospital, task, outcome)
