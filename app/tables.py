"""Every table, for the migrations."""

import app.accounts.tables
import app.exports.tables
import app.imports.tables
import app.nurses.tables
import app.periods.tables
import app.requests.tables
import app.rosters.tables
import app.runs.tables
import app.wards.tables  # noqa: F401
from app.database.base import Base

metadata = Base.metadata
