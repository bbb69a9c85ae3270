"""Add suspension, links for roles and passwords, API tokens and rate limits."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    # Wards and accounts can now be removed, so SQLite must not hand their ids on.
    fresh_ids = {
        "recreate": "always" if op.get_bind().dialect.name == "sqlite" else "auto",
        "table_kwargs": {"sqlite_autoincrement": True},
    }
    with op.batch_alter_table("users", **fresh_ids) as users:
        users.add_column(_filled("is_suspended", sa.Boolean(), sa.false()))
    with op.batch_alter_table("wards", **fresh_ids):
        pass
    op.create_index(op.f("ix_managers_ward_id"), "managers", ["ward_id"])

    with op.batch_alter_table("links") as links:
        links.add_column(_filled("purpose", sa.String(), "nurse"))
        links.add_column(_filled("name", sa.String(), ""))
        for column, table in (("ward_id", "wards"), ("user_id", "users"), ("maker_id", "users")):
            links.add_column(sa.Column(column, sa.Integer()))
            name = op.f(f"fk_links_{column}")
            links.create_foreign_key(name, table, [column], ["id"], ondelete="CASCADE")
    op.execute("UPDATE links SET purpose = 'administrator' WHERE nurse_id IS NULL")

    op.create_table(
        "api_tokens",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column(
            "user_id", sa.Integer(), sa.ForeignKey("users.id", ondelete="CASCADE"), nullable=False
        ),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("token_hash", sa.String(), nullable=False, unique=True),
        sa.Column("may_write", sa.Boolean(), nullable=False),
        sa.Column("expires_at", sa.DateTime(timezone=True), nullable=False),
        sa.UniqueConstraint("user_id", "name"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "ticks",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("key_hash", sa.String(), nullable=False, index=True),
        sa.Column("expires_at", sa.DateTime(timezone=True), nullable=False, index=True),
        sqlite_autoincrement=True,
    )


def _filled(name: str, kind: sa.types.TypeEngine, value: object) -> sa.Column:
    """A new column, with a value for the rows that are there already."""
    return sa.Column(name, kind, nullable=False, server_default=value)
