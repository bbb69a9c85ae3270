"""Creating accounts and checking passwords."""

import re
from functools import cache
from typing import Annotated

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from pydantic import AfterValidator, BaseModel, Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.accounts.roles import has_a_role
from app.accounts.tables import LinkRow, UserRow
from app.accounts.tokens import new_token
from app.nurses.tables import NurseRow
from app.refusal import Refusal

_hasher = PasswordHasher()


def _email(text: str) -> str:
    if not re.fullmatch(r"[^@\s]+@[^@\s]+", text):
        raise ValueError("Enter an e-mail address, such as name@example.org.")
    return text.lower()


Email = Annotated[str, Field(max_length=254), AfterValidator(_email)]


class Credentials(BaseModel):
    email: Email
    password: str


class NewAccount(BaseModel):
    name: str = Field(max_length=100)
    email: Email
    password: str = Field(min_length=10, max_length=200)


def authenticate(db: Session, credentials: Credentials) -> UserRow:
    user = _with_email(db, credentials.email)
    # An unknown address costs as much time as a known one, so that the time tells nothing.
    matches = _matches(user.password_hash if user else _decoy_hash(), credentials.password)
    if user is None or not matches:
        raise Refusal("That e-mail address and password do not match.")
    if not db.scalar(select(UserRow.id).where(UserRow.id == user.id, has_a_role())):
        raise Refusal("You are no longer on any ward. Ask your manager if that is a mistake.")
    return user


def join(db: Session, link: LinkRow, account: NewAccount) -> UserRow:
    """Use up a link. Someone who works on two wards joins both with one account."""
    user = _with_email(db, account.email)
    if user is None:
        user = UserRow(
            name=account.name,
            email=account.email,
            password_hash=_hasher.hash(account.password),
            is_admin=link.nurse_id is None,
        )
        db.add(user)
        db.flush()
    elif not _matches(user.password_hash, account.password):
        raise Refusal(password="This address already has an account. Enter its password.")
    if link.nurse_id is not None:
        _attach(db, user, db.get_one(NurseRow, link.nurse_id))
    db.delete(link)
    return user


def _attach(db: Session, user: UserRow, nurse: NurseRow) -> None:
    if db.scalar(
        select(NurseRow.id).where(
            NurseRow.ward_id == nurse.ward_id, NurseRow.user_id == user.id, NurseRow.id != nurse.id
        )
    ):
        raise Refusal(email="This address belongs to another nurse on the ward.")
    nurse.user_id = user.id


def _with_email(db: Session, email: str) -> UserRow | None:
    return db.scalar(select(UserRow).where(UserRow.email == email))


def _matches(password_hash: str, password: str) -> bool:
    try:
        return _hasher.verify(password_hash, password)
    except VerificationError:
        return False


@cache
def _decoy_hash() -> str:
    return _hasher.hash(new_token())
