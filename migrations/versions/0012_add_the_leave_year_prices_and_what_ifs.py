"""Add the leave year, prices and what-ifs."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    op.create_table(
        "fewest_gaps",
        sa.Column("ward_id", sa.Integer(), nullable=False),
        sa.Column("fingerprint", sa.String(), nullable=False),
        sa.Column("known", sa.JSON(), nullable=False),
        sa.Column("seconds", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(
            ["ward_id"], ["wards.id"], name="fk_fewest_gaps_ward_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("ward_id", "fingerprint", name="pk_fewest_gaps"),
    )
    op.create_table(
        "what_ifs",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("period_id", sa.Integer(), nullable=False),
        sa.Column("words", sa.String(), nullable=False),
        sa.Column("is_order", sa.Boolean(), nullable=False),
        sa.Column("first_id", sa.Integer(), nullable=False),
        sa.Column("second_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["first_id"], ["runs.id"], name="fk_what_ifs_first_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["period_id"], ["periods.id"], name="fk_what_ifs_period_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["second_id"], ["runs.id"], name="fk_what_ifs_second_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_what_ifs"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_what_ifs_period_id", "what_ifs", ["period_id"])
    op.add_column(
        "nurses", sa.Column("leave_terms", sa.JSON(), server_default="{}", nullable=False)
    )
    op.add_column("periods", sa.Column("request_limit", sa.Integer()))
    op.add_column("repairs", sa.Column("kind", sa.String(), server_default="other", nullable=False))
    op.add_column(
        "requests", sa.Column("absence", sa.String(), server_default="annual", nullable=False)
    )
    with op.batch_alter_table("requests") as requests:
        requests.alter_column("period_id", existing_type=sa.Integer(), nullable=True)
    op.create_index("ix_requests_approval", "requests", ["approval"])
    op.add_column(
        "wards", sa.Column("leave_policy", sa.JSON(), server_default="{}", nullable=False)
    )
