"""Which account an identity at the provider belongs to, and the flows that prove one.

An identity is its issuer and subject. An e-mail address never joins it to an account.
"""

from contextlib import suppress
from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.accounts import second_factor, users
from app.accounts.provider import Claims
from app.core.clock import now
from app.core.errors import Refusal
from app.core.expiry import delete_expired
from app.core.tokens import hashed, new_token
from app.core.validation import cleaned, validated
from app.messages import inbox
from app.models.accounts import LinkRow, UserRow
from app.models.nurses import NurseRow
from app.models.sign_in import FlowPurpose, FlowRow, IdentityRow

FLOW_LASTS = timedelta(minutes=10)


def start_flow(
    db: Session, browser: str, purpose: FlowPurpose, return_to: str, link: LinkRow | None
) -> tuple[FlowRow, str]:
    """Store a new flow, and return it with its state."""
    delete_expired(db, FlowRow.state_hash, FlowRow.started_at <= now() - FLOW_LASTS)
    flow = FlowRow(
        state_hash=hashed(f"{(state := new_token())} {browser}"),
        purpose=purpose,
        nonce=new_token(),
        verifier=new_token(),
        link_hash=link.token_hash if link else None,
        return_to=return_to,
        started_at=now(),
    )
    db.add(flow)
    return flow, state


def end_flow(db: Session, browser: str, state: str) -> FlowRow:
    """Delete a flow that this browser started, and return it. So its answer works only once."""
    flow = db.get(FlowRow, hashed(f"{state} {browser}"), with_for_update=True)
    if flow is None or flow.started_at + FLOW_LASTS <= now():
        raise Refusal("This sign-in has expired, or was begun in another browser. Start again.")
    db.delete(flow)
    return flow


def of_user(db: Session, user: UserRow) -> list[IdentityRow]:
    return list(db.scalars(select(IdentityRow).filter_by(user_id=user.id)))


def owner(db: Session, claims: Claims) -> UserRow | None:
    identity = db.get(IdentityRow, (claims.issuer, claims.subject))
    return identity.user if identity else None


def connect(db: Session, user: UserRow, claims: Claims) -> None:
    """Give an account an identity, in place of any that it has, and tell its owner."""
    if (holder := owner(db, claims)) is None:
        disconnect(db, user)
        _add(db, user, claims)
        inbox.tell(db, user, "identity_connected")
    elif holder is not user:
        raise Refusal("That hospital sign-in belongs to another account here.")


def disconnect(db: Session, user: UserRow) -> None:
    db.execute(delete(IdentityRow).filter_by(user_id=user.id))


def join(db: Session, invitation: LinkRow, claims: Claims) -> UserRow:
    """Use up an invitation, for the identity's account or else for a new one."""
    if (user := owner(db, claims)) is None:
        details = _details(db, invitation, claims)
        if users.with_email(db, details.email):
            raise Refusal(
                f"An account here already has the address {details.email}. If it is yours, connect "
                "your hospital sign-in to it first, and then open this invitation again."
            )
        _add(db, user := users.create(db, details, password_hash=""), claims)
    users.join(db, invitation, user)
    return user


def recover(db: Session, link: LinkRow, claims: Claims) -> UserRow:
    """Use up a password link to connect an identity, as is done when passwords are off."""
    user = db.get_one(UserRow, link.user_id)
    if second_factor.of_user(db, user):
        raise Refusal(
            "This account has a second factor, which a link does not get round. "
            "Ask an administrator to reset it, and then for a new link."
        )
    connect(db, user, claims)
    users.revoke_access(db, user)
    return user


def _add(db: Session, user: UserRow, claims: Claims) -> None:
    db.add(IdentityRow(issuer=claims.issuer, subject=claims.subject, user=user, created_at=now()))


def _details(db: Session, invitation: LinkRow, claims: Claims) -> users.Details:
    invited = db.get_one(NurseRow, invitation.nurse_id) if invitation.nurse_id else invitation
    for email in filter(None, (cleaned(claims.email), invitation.email)):
        name = cleaned(claims.name) or invited.name or email
        with suppress(Refusal):
            return validated(users.Details, {"name": name[:100], "email": email})
    raise Refusal(
        "Your hospital's sign-in gave no e-mail address, which an account needs. "
        "Tell whoever looks after Rotafront."
    )
