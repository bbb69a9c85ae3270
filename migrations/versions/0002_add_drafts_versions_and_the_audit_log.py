"""Add drafts, published versions, repairs and the audit log."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column(
        "runs", sa.Column("purpose", sa.String(), nullable=False, server_default="roster")
    )
    op.create_table(
        "audit_entries",
        sa.Column("id", sa.Integer(), primary_key=True),
        _reference("ward_id", "wards.id", index=True),
        _person("user_id"),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("what", sa.String(), nullable=False),
        _person("about_id"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "drafts",
        _reference("period_id", "periods.id", primary_key=True),
        sa.Column("lines", sa.JSON(), nullable=False),
        sa.Column("pins", sa.JSON(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("edited", sa.Boolean(), nullable=False),
    )
    op.create_table(
        "undos",
        sa.Column("id", sa.Integer(), primary_key=True),
        _reference("period_id", "periods.id", index=True),
        sa.Column("edit", sa.JSON(), nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "versions",
        sa.Column("id", sa.Integer(), primary_key=True),
        _reference("period_id", "periods.id"),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("problem", sa.JSON(), nullable=False),
        sa.Column("cells", sa.JSON(), nullable=False),
        sa.Column("amendments", sa.JSON(), nullable=False),
        sa.Column("handover", sa.JSON(), nullable=False),
        sa.Column("reason", sa.String(), nullable=False),
        _person("user_id"),
        sa.Column("published_at", sa.DateTime(timezone=True), nullable=False),
        sa.UniqueConstraint("period_id", "number"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "repairs",
        _reference("run_id", "runs.id", primary_key=True),
        sa.Column("absence", sa.JSON(), nullable=False),
        sa.Column("today", sa.Date(), nullable=False),
        sa.Column("draft_state", sa.String(), nullable=False),
    )


def _reference(name: str, target: str, **options: bool) -> sa.Column[int]:
    key = sa.ForeignKey(target, ondelete="CASCADE")
    return sa.Column(name, sa.Integer(), key, nullable=False, **options)


def _person(name: str) -> sa.Column[int]:
    return sa.Column(name, sa.Integer(), sa.ForeignKey("users.id", ondelete="SET NULL"))
