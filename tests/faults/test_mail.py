"""A real worker that is killed while the mail server has not yet answered."""

import asyncio
import threading

from sqlalchemy import select, update

from app.core.clock import now
from app.messages.inbox import tell_nurses
from app.models.accounts import UserRow
from app.models.messages import MailRow
from app.models.nurses import NurseRow
from app.wards.wards import create_whole
from tests.app.conftest import database, settings  # noqa: F401
from tests.app.mail import MailServer
from tests.app.servers import eventually, running
from tests.app.site import MONDAY, on_both_databases, small_ward


class SlowAtFirst(MailServer):
    def __init__(self):
        super().__init__()
        self.is_holding = threading.Event()

    async def handle_DATA(self, *given):  # noqa: N802
        if not self.is_holding.is_set():
            self.is_holding.set()
            await asyncio.Event().wait()
        return await super().handle_DATA(*given)


@on_both_databases
def test_a_worker_killed_while_sending_loses_no_message(settings, database, tmp_path):  # noqa: F811
    with database.writing() as db:
        db.add(user := UserRow(name="Ann", email="ann@example.org", password_hash=""))
        create_whole(db, user, "Elm", small_ward())
        ann = db.get_one(NurseRow, 1)
        ann.user_id, user.is_confirmed = user.id, True
        for kind in ("leave_approved", "leave_declined"):
            tell_nurses(db, [ann], kind, first=MONDAY)

    def waiting():
        with database.reading() as db:
            return db.scalars(select(MailRow.attempts).order_by(MailRow.id)).all()

    with SlowAtFirst() as server:
        variables = server.settings | {"public_url": "http://127.0.0.1", "worker_slots": 1}
        variables |= {"data_dir": settings.data_dir, "database_url": settings.database_url or ""}
        with running(tmp_path, "worker", **variables) as worker:
            assert server.is_holding.wait(120)
            worker.kill()
        assert (waiting(), server.mails) == ([1, 0], [])
        with database.writing() as db:
            db.execute(update(MailRow).values(due_at=now()))  # The lease ends.
        with running(tmp_path, "worker", **variables) as worker:
            eventually(lambda: not waiting())
            worker.kill()
    assert ["approved" in mail["Subject"] for mail in server.mails] == [True, False]
