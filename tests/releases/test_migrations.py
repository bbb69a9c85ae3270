"""Every migration, run on a database with rows in every table."""

import datetime as dt

from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import JSON, inspect, select

from app.core.migrate import changing_schema, revisions, upgrade
from app.models.schema import metadata
from app.ops.backups.tables import from_json, last_id, resume_after, tables_at, to_json
from tests.app.site import on_both_databases
from tests.releases.contents import RELEASES, holds, rows_in

GIVEN_UP = {"tasks.sends"}
"""The columns that a migration drops or rewrites on purpose, as "table.column"."""

HIGHEST_ID = 1000
STAND_INS = {str: "text", int: 1, float: 1.5, bool: True, bytes: b"\0\xff"} | {
    dt.datetime: dt.datetime(2030, 1, 2, 3, tzinfo=dt.UTC),
    dt.date: dt.date(2030, 1, 2),
    dt.time: dt.time(3),
}


@on_both_databases
def test_no_migration_loses_a_row_and_the_last_matches_the_models(settings):
    before, counted = {}, []
    for revision in revisions():
        with changing_schema(settings.database()) as connection:
            upgrade(connection, revision)
            tables = {table.name: table for table in tables_at(connection, revision)}
            for name, rows in before.items():
                assert holds(_rows(connection, tables[name]), rows), f"{revision} changed {name}"
            for name in counted:
                assert last_id(connection, tables[name]) >= HIGHEST_ID, f"{revision} reset {name}"
            for table in tables.values():
                if not _rows(connection, table):
                    connection.execute(table.insert(), _samples(connection, table))
            counted = [name for name in tables if _has_fresh_ids(connection, tables[name])]
            for name in counted:
                resume_after(connection, tables[name], HIGHEST_ID)
            before = {name: _rows(connection, table) for name, table in tables.items()}
            assert all(before.values())

    with changing_schema(settings.database()) as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
        # Alembic compares neither primary keys nor SQLite's autoincrement.
        for table in metadata.tables.values():
            key = inspect(connection).get_pk_constraint(table.name)["constrained_columns"]
            assert key == table.primary_key.columns.keys()
            assert table.name in counted or not table.kwargs.get("sqlite_autoincrement"), table
        if connection.dialect.name == "sqlite":
            assert connection.exec_driver_sql("PRAGMA foreign_key_check").all() == []


def _rows(connection, table):
    kept = [column for column in table.columns if str(column) not in GIVEN_UP]
    rows = connection.execute(select(*kept).order_by(*table.primary_key)).mappings()
    return [{name: to_json(value) for name, value in row.items()} for row in rows]


def _has_fresh_ids(connection, table):
    if connection.dialect.name == "postgresql":
        return table.autoincrement_column is not None and bool(
            table.autoincrement_column.server_default
        )
    made_by = connection.exec_driver_sql(
        "SELECT sql FROM sqlite_master WHERE name = ?", (table.name,)
    )
    return "AUTOINCREMENT" in made_by.scalar()


def _samples(connection, table):
    """The first release's rows or, for a newer table, one made up.

    A later release's would refer to rows that only its own backup has.
    """
    rows = rows_in((RELEASES[0] / "backup.jsonl.gz").read_bytes()).get(table.name, [{}])
    return [
        {
            c.name: from_json(c, row[c.name]) if c.name in row else _stand_in(connection, c)
            for c in table.columns
        }
        for row in rows
    ]


def _stand_in(connection, column):
    for key in column.foreign_keys:
        return connection.scalar(select(key.column).limit(1))
    return {} if isinstance(column.type, JSON) else STAND_INS[column.type.python_type]
