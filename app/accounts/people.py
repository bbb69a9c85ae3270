"""What administrators do to other people's accounts: find them, promote, suspend and unlock."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from app.accounts import links, users
from app.accounts.roles import still_on_the_ward
from app.core.errors import Refusal
from app.models.accounts import UserRow
from app.models.nurses import NurseRow
from app.models.wards import ManagerRow, WardRow
from solvers.errors import InputError
from solvers.wording import listed

MAX_SHOWN = 100


@dataclass(frozen=True)
class Listing:
    person: UserRow
    manages: list[str]
    nurses_on: list[str]


def search(db: Session, text: str) -> tuple[list[Listing], bool]:
    """The first accounts whose name or address holds `text`, and whether there are more."""
    matching = or_(*(c.icontains(text, autoescape=True) for c in (UserRow.name, UserRow.email)))
    query = select(UserRow).where(matching).order_by(UserRow.name, UserRow.id)
    people = db.scalars(query.limit(MAX_SHOWN + 1)).all()
    return _listings(db, people[:MAX_SHOWN]), len(people) > MAX_SHOWN


def set_administrator(db: Session, actor: UserRow, person: UserRow, is_admin: bool) -> None:
    _require_another(db, actor, person)
    person.is_admin = is_admin


def set_suspended(db: Session, actor: UserRow, person: UserRow, is_suspended: bool) -> None:
    _require_another(db, actor, person)
    person.is_suspended = is_suspended
    if is_suspended:
        users.revoke_access(db, person)


def _require_another(db: Session, actor: UserRow, person: UserRow) -> None:
    """Lock both accounts, and refuse unless the actor is another, serving administrator.

    So one administrator always remains, even if two remove each other at once.
    """
    if person.id == actor.id:
        raise Refusal("You cannot do this to your own account. Ask another administrator.")
    for row in sorted((actor, person), key=lambda row: row.id):
        db.refresh(row, with_for_update=True)
    if actor.is_suspended or not actor.is_admin:
        raise Refusal("You are no longer an administrator.")


def _listings(db: Session, people: Sequence[UserRow]) -> list[Listing]:
    ids = [person.id for person in people]
    managers = select(ManagerRow.user_id, WardRow.name).join(WardRow)
    nurses = select(NurseRow.user_id, WardRow.name).join(WardRow).where(still_on_the_ward())
    manages, nurses_on = defaultdict(list), defaultdict(list)
    for manager, ward in db.execute(managers.where(ManagerRow.user_id.in_(ids))):
        manages[manager].append(ward)
    for nurse, ward in db.execute(nurses.where(NurseRow.user_id.in_(ids))):
        nurses_on[nurse].append(ward)
    return [Listing(each, sorted(manages[each.id]), sorted(nurses_on[each.id])) for each in people]


def password_link(db: Session, email: str) -> str:
    """Make a password link from the command line, as for the only administrator."""
    account = for_operator(db, email)
    try:
        users.require_admission(db, account)
    except Refusal:
        raise InputError(f"{email} is suspended or has no role, so cannot sign in.") from None
    return links.for_new_password(db, None, account)


def for_operator(db: Session, email: str) -> UserRow:
    """Find the account that a command names."""
    account = users.with_email(db, email.strip().lower())
    if account is None:
        raise InputError(f"No account has the address {email}. {_administrators(db)}")
    return account


def _administrators(db: Session) -> str:
    query = select(UserRow.email).filter_by(is_admin=True, is_suspended=False)
    emails = db.scalars(query.order_by(UserRow.email)).all()
    return f"Administrators: {listed(emails)}." if emails else "There are no accounts yet."
