"""Resetting someone's second factor, which each of their wards logs."""

from sqlalchemy.orm import Session

from app.accounts import second_factor, throttle, users
from app.accounts.roles import managed_by, posts_of
from app.models.accounts import UserRow
from app.wards import audit


def reset_second_factor(db: Session, person: UserRow, by: UserRow | None) -> bool:
    """Remove it, sign the person out and tell them. Returns whether they had one."""
    if not second_factor.remove(db, person, is_reset=True):
        return False
    users.revoke_access(db, person)
    throttle.forgive_codes(db, person.id)
    names = {ward.id: person.name for ward in managed_by(db, person)}
    names |= {post.ward_id: post.name for post in posts_of(db, person)}
    for ward_id, name in names.items():
        how = "" if by else ", from the command line"
        audit.record(db, ward_id, by, f"Reset the second factor of {name}{how}.", about=person)
    return True
