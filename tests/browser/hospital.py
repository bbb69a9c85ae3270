"""One running Rotafront for all the browser's tests. Each has an account and a ward of its own."""

from contextlib import closing, contextmanager
from functools import cached_property

import httpx2
from sqlalchemy import select

from app.accounts import links, sessions
from app.core.database import Database
from app.core.settings import Settings
from app.core.tokens import new_token
from app.models.accounts import UserRow
from app.models.drafts import DraftRow
from app.models.messages import MailRow
from app.models.rosters import RosterRow
from app.models.runs import RunRow, TaskRow
from app.web.context import SESSION_COOKIE
from benchmarks.load.servers import free_port
from solvers.advice.pins import NO_PINS
from tests.app.mail import MailServer
from tests.app.provider import Provider
from tests.app.results import launch
from tests.app.servers import READY, await_page, running
from tests.app.site import Person


class Hospital:
    def __init__(self, served, client, database, mail):
        self.mail = mail
        self.served, self.database, self.address = served, database, str(client.base_url)
        with database.writing() as db:
            links.cancel(db, "administrator")  # The founder stands for whoever used it.
            founder = UserRow(name="Rose Hill", email="rose@example.org", password_hash="")
            founder.is_admin = True
            db.add(founder)
            db.flush()
            self.founder_id, self._token = founder.id, sessions.begin(db, founder, hours=1)
        client.cookies[SESSION_COOKIE] = self._token
        self.founder = Person(client)

    def invitation(self):
        """For a new administrator."""
        with self.database.writing() as db:
            founder = db.get_one(UserRow, self.founder_id)
            links.invite_administrator(db, founder, "Mary Grant", 1, token := new_token())
        return self.address + links.invitation_path(token)

    def sign_in(self, page):
        """As the founder."""
        page.context.add_cookies(
            [{"name": SESSION_COOKIE, "value": self._token, "url": self.address}]
        )

    def outbox_is_empty(self):
        with self.database.reading() as db:
            return db.scalar(select(MailRow.id)) is None

    def wait_for_solvers(self):
        self.served.printed(READY)

    def new_draft(self):
        """The address of a draft, on an example ward of the founder's that is new."""
        lines, period = self._lines_of_one_search, self._new_period()
        with self.database.writing() as db:
            db.add(DraftRow(period_id=period, lines=lines, pins=NO_PINS, revision=1, edited=False))
        return f"{self.address}/periods/{period}/draft"

    def latest_lines(self, name):
        """A nurse's codes in each roster of the latest search."""
        with self.database.reading() as db:
            run = db.scalar(select(RunRow).order_by(RunRow.id.desc()))
            found = db.scalars(select(RosterRow).join(TaskRow).where(TaskRow.run_id == run.id))
            return [run.problem.write_lines(roster.cells)[name] for roster in found]

    def _new_period(self):
        return int(self.founder.post("/wards/example").path.rpartition("/")[2])

    @cached_property
    def _lines_of_one_search(self):
        """Stopped at its first roster, however long a busy machine takes to find that."""
        self.wait_for_solvers()
        period = self._new_period()
        run = launch(self.founder, seconds=600, period=period).path
        roster = await_page(self.founder, run, r"/rosters/\d+")
        self.founder.post(f"{run}/stop")
        self.founder.post(f"{roster}/choose")
        with self.database.reading() as db:
            return db.get_one(DraftRow, period).lines


@contextmanager
def hospital_in(folder):
    port = free_port()
    address = f"http://127.0.0.1:{port}"
    settings = {"public_url": address, "solver_threads": 1}
    with (
        MailServer() as mail,
        Provider() as provider,
        running(
            folder, "serve", "--port", port, **settings, **mail.settings, **provider.settings
        ) as served,
    ):
        served.printed(address)
        url = Settings(data_dir=folder / "data", database_url=None).database()
        with (
            httpx2.Client(
                base_url=address, follow_redirects=True, trust_env=False, timeout=60
            ) as client,
            closing(Database(url)) as database,
        ):
            yield Hospital(served, client, database, mail)
