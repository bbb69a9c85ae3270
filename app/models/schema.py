"""Every table, for the migrations."""

import app.models.accounts
import app.models.audit
import app.models.balances
import app.models.drafts
import app.models.idempotency
import app.models.imports
import app.models.messages
import app.models.nurses
import app.models.periods
import app.models.prices
import app.models.repairs
import app.models.requests
import app.models.rosters
import app.models.runs
import app.models.sign_in
import app.models.swaps
import app.models.versions
import app.models.wards
import app.models.what_ifs  # noqa: F401
from app.models.base import Base

metadata = Base.metadata
