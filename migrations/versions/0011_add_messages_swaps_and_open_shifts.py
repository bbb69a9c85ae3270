"""Add messages, swaps and open shifts."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.create_table(
        "free_days",
        sa.Column("nurse_id", sa.Integer(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.ForeignKeyConstraint(
            ["nurse_id"], ["nurses.id"], name="fk_free_days_nurse_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("nurse_id", "date", name="pk_free_days"),
    )
    op.create_table(
        "open_shifts",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("period_id", sa.Integer(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("code", sa.String(), nullable=False),
        sa.Column("groups", sa.JSON(), nullable=False),
        sa.Column("places", sa.Integer(), nullable=False),
        sa.Column("closes_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["period_id"], ["periods.id"], name="fk_open_shifts_period_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_open_shifts"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_open_shifts_period_id", "open_shifts", ["period_id"])
    op.create_table(
        "swaps",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("period_id", sa.Integer(), nullable=False),
        sa.Column("asker_id", sa.Integer(), nullable=False),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("lapses_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["asker_id"], ["nurses.id"], name="fk_swaps_asker_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["period_id"], ["periods.id"], name="fk_swaps_period_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_swaps"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_swaps_period_id", "swaps", ["period_id"])
    op.create_index("ix_swaps_status", "swaps", ["status"])
    op.create_table(
        "messages",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("ward_id", sa.Integer()),
        sa.Column("nurse_id", sa.Integer()),
        sa.Column("period_id", sa.Integer()),
        sa.Column("version_id", sa.Integer()),
        sa.Column("swap_id", sa.Integer()),
        sa.Column("first", sa.Date()),
        sa.Column("last", sa.Date()),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("read_at", sa.DateTime(timezone=True)),
        sa.ForeignKeyConstraint(
            ["nurse_id"], ["nurses.id"], name="fk_messages_nurse_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["period_id"], ["periods.id"], name="fk_messages_period_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["swap_id"], ["swaps.id"], name="fk_messages_swap_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["user_id"], ["users.id"], name="fk_messages_user_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["version_id"], ["versions.id"], name="fk_messages_version_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["ward_id"], ["wards.id"], name="fk_messages_ward_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_messages"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_messages_period_id", "messages", ["period_id"])
    op.create_index("ix_messages_user_id", "messages", ["user_id"])
    op.create_table(
        "swap_parts",
        sa.Column("swap_id", sa.Integer(), nullable=False),
        sa.Column("nurse_id", sa.Integer(), nullable=False),
        sa.Column("cells", sa.JSON(), nullable=False),
        sa.Column("extra_minutes", sa.Integer(), nullable=False),
        sa.Column("accepts", sa.Boolean()),
        sa.ForeignKeyConstraint(
            ["nurse_id"], ["nurses.id"], name="fk_swap_parts_nurse_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["swap_id"], ["swaps.id"], name="fk_swap_parts_swap_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("swap_id", "nurse_id", name="pk_swap_parts"),
    )
    op.create_index("ix_swap_parts_nurse_id", "swap_parts", ["nurse_id"])
    op.create_table(
        "volunteers",
        sa.Column("open_shift_id", sa.Integer(), nullable=False),
        sa.Column("nurse_id", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("is_chosen", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["nurse_id"], ["nurses.id"], name="fk_volunteers_nurse_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["open_shift_id"],
            ["open_shifts.id"],
            name="fk_volunteers_open_shift_id",
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("open_shift_id", "nurse_id", name="pk_volunteers"),
    )
    op.create_index("ix_volunteers_nurse_id", "volunteers", ["nurse_id"])
    op.create_table(
        "outbox",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("message_id", sa.Integer()),
        sa.Column("link_hash", sa.String()),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("due_at", sa.DateTime(timezone=True)),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("failure", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["link_hash"],
            ["links.token_hash"],
            name="fk_outbox_link_hash",
            onupdate="CASCADE",
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["message_id"], ["messages.id"], name="fk_outbox_message_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_outbox"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_outbox_due_at", "outbox", ["due_at"])
    op.add_column("links", sa.Column("email", sa.String()))
    op.add_column(
        "periods",
        sa.Column("is_published", sa.Boolean(), server_default=sa.false(), nullable=False),
    )
    op.add_column(
        "users", sa.Column("is_confirmed", sa.Boolean(), server_default=sa.false(), nullable=False)
    )
    op.add_column("users", sa.Column("muted", sa.JSON(), server_default="[]", nullable=False))
    op.add_column("wards", sa.Column("swap_policy", sa.JSON(), server_default="{}", nullable=False))
    op.add_column(
        "workers", sa.Column("spare_slots", sa.Integer(), server_default="0", nullable=False)
    )
    op.execute(
        "UPDATE periods SET is_published = TRUE WHERE id IN (SELECT period_id FROM versions)"
    )
