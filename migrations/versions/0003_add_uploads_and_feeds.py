"""Add uploads, each ward's vocabulary, its own rosters, and calendar feeds."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "uploads",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("ward_id", sa.Integer(), _goes_with("wards"), nullable=False, index=True),
        sa.Column("period_id", sa.Integer(), _goes_with("periods")),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("filename", sa.String()),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.Column("sheets", sa.JSON(), nullable=False),
        sa.Column("answers", sa.JSON(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("applied", sa.Boolean(), nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "vocabularies",
        sa.Column("ward_id", sa.Integer(), _goes_with("wards"), primary_key=True),
        sa.Column("words", sa.JSON(), nullable=False),
    )
    op.create_table(
        "own_rosters",
        sa.Column("period_id", sa.Integer(), _goes_with("periods"), primary_key=True),
        sa.Column("lines", sa.JSON(), nullable=False),
    )
    op.create_table(
        "feeds",
        sa.Column("nurse_id", sa.Integer(), _goes_with("nurses"), primary_key=True),
        sa.Column("token_hash", sa.String(), nullable=False, unique=True),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
    )


def _goes_with(table: str) -> sa.ForeignKey:
    return sa.ForeignKey(f"{table}.id", ondelete="CASCADE")
