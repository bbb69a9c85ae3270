"""Let runs take turns, and tasks be tried again."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    instant = sa.DateTime(timezone=True)
    op.add_column("runs", sa.Column("deadline", instant))
    op.add_column("runs", sa.Column("admitted_at", instant))
    op.alter_column("tasks", "sends", new_column_name="attempts")
    op.execute("UPDATE tasks SET attempts = CASE WHEN heartbeat_at IS NULL THEN 0 ELSE 1 END")
    op.add_column("tasks", sa.Column("slot_given_at", instant))
    op.add_column(
        "tasks", sa.Column("retried", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    op.create_table(
        "watch",
        sa.Column("id", sa.Integer(), primary_key=True, autoincrement=False),
        sa.Column("swept_at", instant, nullable=False),
        sa.Column("unbroken_since", instant, nullable=False),
        sa.Column("worker_seen_at", instant, nullable=False),
    )
