"""The links that go by e-mail: to invite someone, to confirm an address, or for a password."""

from datetime import timedelta

from pydantic import BaseModel
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.accounts import links, rate_limits
from app.accounts.roles import may_sign_in
from app.accounts.throttle import PEOPLE_PER_NETWORK, network
from app.accounts.users import Email
from app.messages.outbox import post_link
from app.models.accounts import LinkRow, UserRow

WINDOW = timedelta(hours=1)
LINKS_PER_ADDRESS = 5
INVITATIONS_PER_PERSON = 500
TOO_MANY = "Too many links have been asked for."


class Addressed(BaseModel):
    email: Email


class MaybeAddressed(BaseModel):
    email: Email | None


def send_invitation(db: Session, inviter: UserRow, link: LinkRow, email: str) -> None:
    _spend(db, f"invitations by {inviter.id}", INVITATIONS_PER_PERSON)
    link.email = email
    post_link(db, link)


def send_confirmation(db: Session, user: UserRow) -> None:
    _spend(db, f"confirmations by {user.id}", LINKS_PER_ADDRESS)
    post_link(db, links.for_own_address(db, user, "confirmation"))


def confirm(db: Session, link: LinkRow) -> None:
    """Use up a confirmation link. A change of address has cancelled any for the old one."""
    db.get_one(UserRow, link.user_id).is_confirmed = True
    db.delete(link)


def send_password_link(db: Session, email: str, host: str) -> None:
    """E-mail a password link, if the address is confirmed. The caller learns nothing either way."""
    _spend(db, f"password links from {network(host)}", LINKS_PER_ADDRESS * PEOPLE_PER_NETWORK)
    _spend(db, f"password links for {email}", LINKS_PER_ADDRESS)
    confirmed = select(UserRow).filter_by(email=email, is_confirmed=True).where(may_sign_in())
    # Else someone whom the hospital's directory has shut out could give themselves a password.
    if account := db.scalar(confirmed.where(UserRow.password_hash != "")):
        post_link(db, links.for_own_address(db, account, "password"))


def _spend(db: Session, key: str, limit: int) -> None:
    rate_limits.spend(db, rate_limits.Rate(key, limit, WINDOW, TOO_MANY))
