"""Creating an account, admitting its owner, and changing it."""

import re
from typing import Annotated

from pydantic import AfterValidator, BaseModel, Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.accounts import api_tokens, devices, links, sessions
from app.accounts.passwords import NewPassword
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


def require_admission(db: Session, user: UserRow) -> None:
    if user.is_suspended:
        raise Refusal("This account is suspended. Ask whoever looks after Rotafront.")
    if not db.scalar(select(UserRow.id).where(UserRow.id == user.id, may_sign_in())):
        raise Refusal("You are no longer on any ward. Ask your manager if that is a mistake.")


def create(db: Session, details: Details, password_hash: str) -> UserRow:
    if with_email(db, details.email):
        raise Refusal(email="Another account has this address.")
    user = UserRow(name=details.name, email=details.email, password_hash=password_hash)
    db.add(user)
    db.flush()
    return user


def join(db: Session, link: LinkRow, user: UserRow) -> None:
    """Use up an invitation. Someone with several roles takes them all with one account."""
    if link.nurse_id is not None:
        _attach(db, user, db.get_one(NurseRow, link.nurse_id))
    elif link.ward_id is not None:
        db.merge(ManagerRow(user_id=user.id, ward_id=link.ward_id))
    elif link.purpose == "administrator":
        user.is_admin = True
    user.is_confirmed = user.is_confirmed or link.email == user.email
    db.delete(link)
    require_admission(db, user)


def change_details(db: Session, user: UserRow, details: Details) -> None:
    if with_email(db, details.email) not in (None, user):
        raise Refusal(email="Another account has this address.")
    if details.email != user.email:
        user.is_confirmed = False
        for purpose in ("password", "confirmation"):
            links.cancel(db, purpose, user_id=user.id, email=user.email)
    user.name, user.email = details.name, details.email


def change_password(db: Session, user: UserRow, password_hash: str) -> None:
    """Set a new password, and end every sign-in and token that the old one may have given."""
    user.password_hash = password_hash
    revoke_access(db, user)


def revoke_access(db: Session, user: UserRow) -> None:
    """End every sign-in, API token and password link, and forget the known devices."""
    sessions.end_all(db, user)
    devices.forget_all(db, user)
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
