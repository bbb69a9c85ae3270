"""Who still has a place here. A sign-in ends with a person's last role."""

from sqlalchemy import ColumnElement, exists, or_

from app.accounts.tables import UserRow
from app.clock import today
from app.nurses.tables import NurseRow
from app.wards.tables import ManagerRow


def has_a_role() -> ColumnElement[bool]:
    """A condition on `UserRow`."""
    still_here = or_(NurseRow.end.is_(None), NurseRow.end >= today())
    return or_(
        UserRow.is_admin,
        exists().where(ManagerRow.user_id == UserRow.id),
        exists().where(NurseRow.user_id == UserRow.id, still_here),
    )
