import gzip
import json
import os
import stat
import sys

import pytest
from sqlalchemy import create_engine, inspect

from app.core.migrate import changing_schema, revisions, upgrade
from app.models.runs import TaskRow
from app.ops.backups import backup as backing_up
from app.ops.backups.new_file import new_file
from app.ops.backups.restore import INTERRUPTED
from app.ops.cli import main
from solvers.errors import InputError
from tests.app.booking import book
from tests.app.site import on_both_databases
from tests.releases.contents import (
    RELEASES,
    address,
    backup_of,
    holds,
    installation,
    lines_in,
    restore_into,
    rows_in,
    shown_to,
    signed_in,
)
from tests.releases.lived_in import EMAIL, MANAGER, sample

BACKUP = (RELEASES[-1] / "backup.jsonl.gz").read_bytes()
UPKEEP = "watch", "workers"
"""Tables that the running processes keep up by themselves."""


def stored(url):
    return {t: rows for t, rows in rows_in(backup_of(url)).items() if t not in UPKEEP}


def test_an_installation_moves_to_postgresql_and_back(postgres_url, tmp_path):
    backup = sample().backup
    original = {t: rows for t, rows in rows_in(backup).items() if t not in (*UPKEEP, "tasks")}
    for folder, url in ((tmp_path / "there", postgres_url), (tmp_path / "back", None)):
        restore_into(address(folder, url), backup)
        backup = backup_of(address(folder, url))
        assert {table: rows_in(backup)[table] for table in original} == original
        with installation(folder, url) as site:
            manager = signed_in(site, MANAGER)
            assert shown_to(manager, sample().shown) == sample().shown
            assert book(signed_in(site, EMAIL), 210).status == 200
            assert "/nurses/6" in manager.submit("/wards/1/nurses/new", name="New").html
            assert site.add_small_ward() == 2
    assert {status for status, _ in sample().shown.values()} == {200}


def test_a_search_that_was_going_fails_and_can_be_tried_again(site, settings):
    restore_into(settings.database(), BACKUP)
    assert [t["run_id"] for t in rows_in(BACKUP)["tasks"] if t["status"] == "queued"] == [3]
    manager = signed_in(site, MANAGER)
    assert INTERRUPTED in manager.get("/runs/3").text
    assert (
        manager.post("/periods/1/draft/solve").path == f"/runs/{len(rows_in(BACKUP)['runs']) + 1}"
    )
    with site.database.reading() as db:
        assert db.get_one(TaskRow, 1).status == "done"


@on_both_databases
def test_a_backup_is_of_one_moment_and_holds_nobody_up(site, settings, monkeypatch):
    restore_into(settings.database(), BACKUP)
    before, section = stored(settings.database()), backing_up._section

    def section_then_a_change(connection, table):
        if table.name == "nurses":
            site.add_small_ward()
        return section(connection, table)

    with monkeypatch.context() as meanwhile:
        meanwhile.setattr(backing_up, "_section", section_then_a_change)
        assert stored(settings.database()) == before
    assert len(stored(settings.database())["nurses"]) == 7


@on_both_databases
def test_an_older_schema_is_backed_up_as_it_is_and_migrated_when_restored(settings, tmp_path):
    old = address(tmp_path / "old")
    with changing_schema(old) as connection:
        upgrade(connection, revisions()[0])
        connection.exec_driver_sql("INSERT INTO users VALUES (7, 'a@b', 'Åse', 'hash', 1)")
    with changing_schema(settings.database()) as connection:
        connection.exec_driver_sql("CREATE TABLE not_ours (id INTEGER)")
    assert lines_in(backup_of(old))[0]["revision"] == revisions()[0]
    restore_into(settings.database(), backup_of(old))
    (user,) = stored(settings.database())["users"]
    assert (user["id"], user["name"], user["is_suspended"]) == (7, "Åse", False)
    assert "not_ours" not in stored(settings.database())


@on_both_databases
def test_only_an_unused_installation_is_restored_into_and_all_or_nothing(site, settings):
    site.first_link()
    url = settings.database()
    unused = stored(url)
    with pytest.raises(InputError, match="cut off"):
        restore_into(url, BACKUP[:-1])
    assert stored(url) == unused
    restore_into(url, BACKUP)
    used = stored(url)
    with pytest.raises(InputError, match="not empty"):
        restore_into(url, BACKUP)
    assert stored(url) == used


def edited(change):
    """The backup, with `change` made to the lines that follow its header or a table's heading."""
    lines = lines_in(BACKUP)
    start = {line.get("table"): n for n, line in enumerate(lines[:-1]) if isinstance(line, dict)}
    change(lines, start)
    return gzip.compress("".join(f"{json.dumps(line)}\n" for line in lines).encode())


def with_value(table, column, value):
    def change(lines, start):
        lines[start[table] + 1][lines[start[table]]["columns"].index(column)] = value

    return edited(change)


FAULTS = {
    "is empty": b"",
    "not a file that": b"Name,Grade\n",
    "not a file that `": gzip.compress(b"[1]"),
    "has been unpacked": gzip.decompress(BACKUP),
    "cut off": BACKUP[: len(BACKUP) // 2],
    "end is missing": edited(lambda lines, _: lines.pop()),
    "bytes are not": BACKUP[:-8] + bytes(4) + BACKUP[-4:],
    "after its end": BACKUP + BACKUP,
    "newer release": edited(lambda lines, _: lines[0].update(revision="9999")),
    "Upgrade": edited(lambda lines, _: lines[0].update(version=2)),
    "no version": edited(lambda lines, _: lines[0].update(version="1")),
    "should count": edited(lambda lines, start: lines.pop(start["sessions"] + 1)),
    "values, not": edited(lambda lines, start: lines[start["users"] + 1].pop()),
    "“people” is not as": edited(lambda lines, at: lines[at["users"]].update(table="people")),
    "wrong type": with_value("periods", "start", 5),
    "“nurses” does not fit": with_value("nurses", "ward_id", 9),
    "“users” does not fit": with_value("users", "name", None),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_bad_file_is_refused_with_its_cause_and_leaves_nothing(tmp_path, cause):
    with pytest.raises(InputError, match=cause):
        restore_into(address(tmp_path), FAULTS[cause])
    assert inspect(create_engine(address(tmp_path))).get_table_names() == []


def test_what_postgresql_cannot_store_is_named(tmp_path, postgres_url):
    with pytest.raises(InputError, match=r"“users”.*null character"):
        restore_into(address(tmp_path, postgres_url), with_value("users", "name", "a\0b"))


@pytest.fixture
def rotafront(tmp_path, monkeypatch, capsys):
    """Runs a command on the installation in a folder, and gives its error, if any."""

    def run(folder, *arguments):
        monkeypatch.setenv("ROTAFRONT_DATA_DIR", str(tmp_path / folder))
        monkeypatch.delenv("ROTAFRONT_DATABASE_URL", raising=False)
        monkeypatch.setattr(sys, "argv", ["rotafront", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            main()
        return capsys.readouterr().err if ending.value.code else None

    return run


def test_the_file_is_private_whole_and_never_overwritten(rotafront, tmp_path):
    (folder := tmp_path / "backups").mkdir()
    file = folder / "monday.jsonl.gz"
    assert "no installation" in rotafront("a", "backup", file)
    assert "No such file" in rotafront("a", "restore", file)
    assert rotafront("a", "restore", RELEASES[-1] / "backup.jsonl.gz") is None
    assert "No such file" in rotafront("a", "backup", folder / "missing" / "file")
    assert rotafront("a", "backup", file) is None
    first = file.read_bytes()
    assert "exists already" in rotafront("a", "backup", file)
    assert (list(folder.iterdir()), file.read_bytes()) == ([file], first)
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert rows_in(first)["nurses"] == stored(address(tmp_path / "a"))["nurses"]


def test_a_name_that_is_taken_during_the_backup_is_not_overwritten(tmp_path):
    with pytest.raises(FileExistsError), new_file(tmp_path / "backup"):
        (tmp_path / "backup").write_text("theirs")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["theirs"]


def test_a_dash_is_stdin_or_stdout(rotafront, tmp_path, monkeypatch):
    reading, writing = os.pipe()
    os.write(writing, BACKUP)
    os.close(writing)
    with os.fdopen(reading) as stdin, (tmp_path / "out").open("w") as stdout:
        monkeypatch.setattr(sys, "stdin", stdin)
        monkeypatch.setattr(sys, "stdout", stdout)
        assert (rotafront("a", "restore", "-"), rotafront("a", "backup", "-")) == (None, None)
    assert holds(rows_in((tmp_path / "out").read_bytes())["nurses"], rows_in(BACKUP)["nurses"])
