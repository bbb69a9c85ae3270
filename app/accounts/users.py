"""Creating an account, authenticating its owner, and changing it."""

import re
from typing import Annotated

from pydantic import AfterValidator, BaseModel, Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.accounts import api_tokens, links, sessions
from app.accounts.passwords import NewPassword, hash_of, is_password_of
from app.accounts.roles import may_sign_in
from app.core.errors import Refusal
from app.models.accounts import LinkRow, UserRow
from app.models.nurses import NurseRow
from app.models.wards import ManagerRow


def _email(text: str) -> str:
    if not re.fullmatch(r"[^@\s]+@[^@\s]+", text):
        raise ValueError("Enter an e-mail address, such as name@example.org.")
    return text.lower()


Email = Annotated[str, Field(max_length=254), AfterValidator(_email)]


class Credentials(BaseModel):
    email: Email
    password: str


class Named(BaseModel):
    name: str = Field(max_length=100)


class Details(Named):
    email: Email


class NewAccount(Details):
    password: NewPassword


class PasswordChange(BaseModel):
    new_password: NewPassword


def with_email(db: Session, email: str) -> UserRow | None:
    return db.scalar(select(UserRow).where(UserRow.email == email))


def authenticate(db: Session, credentials: Credentials) -> UserRow:
    user = with_email(db, credentials.email)
    if not is_password_of(user, credentials.password) or user is None:
        raise Refusal("That e-mail address and password do not match.")
    require_admission(db, user)
    return user


def require_admission(db: Session, user: UserRow) -> None:
    if user.is_suspended:
        raise Refusal("This account is suspended. Ask whoever looks after Rotafront.")
    if not db.scalar(select(UserRow.id).where(UserRow.id == user.id, may_sign_in())):
        raise Refusal("You are no longer on any ward. Ask your manager if that is a mistake.")


def join(db: Session, link: LinkRow, account: NewAccount) -> UserRow:
    """Use up an invitation. Someone with several roles takes them all with one account."""
    user = with_email(db, account.email)
    if user is None:
        user = UserRow(
            name=account.name, email=account.email, password_hash=hash_of(account.password)
        )
        db.add(user)
        db.flush()
    elif not is_password_of(user, account.password):
        raise Refusal(password="This address already has an account. Enter its password.")
    if link.nurse_id is not None:
        _attach(db, user, db.get_one(NurseRow, link.nurse_id))
    elif link.ward_id is not None:
        db.merge(ManagerRow(user_id=user.id, ward_id=link.ward_id))
    elif link.purpose == "administrator":
        user.is_admin = True
    user.is_confirmed = user.is_confirmed or link.email == user.email
    db.delete(link)
    require_admission(db, user)
    return user


def change_details(db: Session, user: UserRow, details: Details) -> None:
    if with_email(db, details.email) not in (None, user):
        raise Refusal(email="Another account has this address.")
    if details.email != user.email:
        user.is_confirmed = False
        for purpose in ("password", "confirmation"):
            links.cancel(db, purpose, user_id=user.id, email=user.email)
    user.name, user.email = details.name, details.email


def change_password(db: Session, user: UserRow, change: PasswordChange) -> None:
    """Set a new password, and end every sign-in and token that the old one may have given."""
    user.password_hash = hash_of(change.new_password)
    revoke_access(db, user)


def revoke_access(db: Session, user: UserRow) -> None:
    """End every sign-in, API token and password link."""
    sessions.end_all(db, user)
    api_tokens.revoke_all(db, user)
    links.cancel(db, "password", user_id=user.id)


def _attach(db: Session, user: UserRow, nurse: NurseRow) -> None:
    if db.scalar(
        select(NurseRow.id).where(
            NurseRow.ward_id == nurse.ward_id, NurseRow.user_id == user.id, NurseRow.id != nurse.id
        )
    ):
        raise Refusal(email="This address belongs to another nurse on the ward.")
    nurse.user_id = user.id


def of_nurse(db: Session, nurse: NurseRow) -> UserRow | None:
    return None if nurse.user_id is None else db.get(UserRow, nurse.user_id)
