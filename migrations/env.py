"""Runs the migrations, for `rotafront serve` and for the `alembic` command alike."""

from typing import Literal

from alembic import context
from sqlalchemy import NullPool, create_engine

from app.database.base import Document, Instant
from app.settings import read_settings
from app.tables import metadata

PLAIN_TYPES = {Document: "sa.JSON()", Instant: "sa.DateTime(timezone=True)"}


def render_item(kind: str, item: object, _context: object) -> str | Literal[False]:
    """A migration must outlive the application's own column types, so it names plain ones."""
    return PLAIN_TYPES.get(type(item), False)


url = context.config.attributes.get("url") or read_settings().database()

# Not the application's engine, which turns SQLite's foreign keys on: rebuilding a table would then
# delete its children. Without isolation_level, the driver would commit each statement on its own.
sqlite = url.startswith("sqlite")
arguments = {"isolation_level": None} if sqlite else {}
with create_engine(url, poolclass=NullPool, connect_args=arguments).begin() as connection:
    if sqlite:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    context.configure(
        connection, target_metadata=metadata, render_as_batch=True, render_item=render_item
    )
    context.run_migrations()
