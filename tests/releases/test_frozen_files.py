"""What each release stored must open whole. If one of these fails, mend the code, not the file."""

import json
from contextlib import closing
from datetime import date, datetime
from types import SimpleNamespace

import pytest
from pydantic import TypeAdapter
from sqlalchemy import select

from app.core.database import Database
from app.models.base import Document
from app.models.rosters import RosterRow
from app.models.schema import metadata
from solvers.formats.ward_file import read_ward_file, write_ward_file
from solvers.scoring import score
from tests.app.site import on_both_databases
from tests.releases.contents import (
    RELEASES,
    holds,
    installation,
    lines_in,
    restore_into,
    rows_in,
    shown_to,
    signed_in,
    ward_pages,
)

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def test_a_ward_file_keeps_every_value(release):
    file = (release / "ward.json").read_bytes()
    old, new = json.loads(file), json.loads(write_ward_file(read_ward_file(file)))
    assert holds(new | {"version": old["version"]}, old)


@on_both_databases
def test_a_backup_keeps_every_document_and_score(release, settings):
    backup = (release / "backup.jsonl.gz").read_bytes()
    restore_into(settings.database(), backup)
    with closing(Database(settings.database())) as database, database.reading() as db:
        _assert_documents_are_whole(db, rows_in(backup))
        for roster in db.scalars(select(RosterRow)):
            scored = score(roster.task.run.problem, roster.cells)
            assert scored.vector == pytest.approx(roster.vector)


def test_every_page_opens_on_a_backup(release, settings, monkeypatch):
    backup = (release / "backup.jsonl.gz").read_bytes()
    made_at = datetime.fromisoformat(lines_in(backup)[0]["made_at"])
    monkeypatch.setattr("app.core.clock.datetime", SimpleNamespace(now=lambda _: made_at))
    restore_into(settings.database(), backup)
    with installation(settings.data_dir) as site:
        monday = date.fromisoformat(rows_in(backup)["periods"][0]["start"])
        pages = shown_to(signed_in(site, "mary@example.org"), ward_pages(monday, rows_in(backup)))
    assert [path for path, (status, _) in pages.items() if status != 200] == []
    assert "Zofia Wójcik" in pages["/versions/2"][1]


def _assert_documents_are_whole(db, stored):
    """Read by today's models and written again, each has all that it had."""
    for table in (metadata.tables[name] for name in stored):
        rows = db.execute(select(table).order_by(*table.primary_key)).mappings().all()
        for column in (c for c in table.columns if isinstance(c.type, Document)):
            shape = TypeAdapter(column.type.shape)
            for row, old in zip(rows, stored[table.name], strict=True):
                written = shape.dump_python(row[column.name])
                assert column.name not in old or holds(written, old[column.name]), column
