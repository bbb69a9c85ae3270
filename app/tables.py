"""Every table, for the migrations."""

import app.accounts.tables
import app.audit.tables
import app.drafts.tables
import app.exports.tables
import app.imports.tables
import app.nurses.tables
import app.periods.tables
import app.rates.tables
import app.receipts.tables
import app.repairs.tables
import app.requests.tables
import app.rosters.tables
import app.runs.tables
import app.versions.tables
import app.wards.tables  # noqa: F401
from app.database.base import Base

metadata = Base.metadata
