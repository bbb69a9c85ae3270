"""Anonymising a nurse of one ward, or an account with all its posts. Neither can be undone."""

import re

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from app.accounts import roles, users
from app.accounts.people import set_administrator
from app.core.errors import Refusal
from app.exports.calendars import revoke_feed
from app.models.accounts import LinkRow, UserRow
from app.models.audit import AuditEntryRow
from app.models.balances import AdjustmentRow
from app.models.messages import MessageRow
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.swaps import FreeDayRow
from app.models.versions import VersionRow
from app.models.wards import WardRow
from app.privacy.identity import Identity, identity_of, post_on, wards_of
from app.privacy.pseudonyms import KEY_PREFIX, Pseudonymiser
from app.privacy.rewriting import rewrite
from app.wards import audit, wards
from app.wards.nurses import mark_as_left

FORMER_NURSE = "Former nurse"
FORMER_MANAGER = "Former manager"


def is_anonymous(nurse: NurseRow) -> bool:
    renamed = not re.fullmatch(rf"{FORMER_NURSE} \d+", nurse.name)
    return nurse.key.startswith(KEY_PREFIX) and not renamed and nurse.user_id is None


def has_another_use(db: Session, account: UserRow, nurse: NurseRow) -> bool:
    """Whether the account is more than this post, and so is not one ward's to delete."""
    return account.is_admin or wards_of(db, account) not in ([], [nurse.ward])


def anonymise_nurse(db: Session, manager: UserRow, nurse: NurseRow) -> None:
    wards.lock(db, nurse.ward_id)
    db.refresh(nurse, with_for_update=True)
    if is_anonymous(nurse):
        return
    account = users.of_nurse(db, nurse)
    if account and roles.manages(db, account, nurse.ward_id):
        raise Refusal(
            f"{nurse.name} is also a manager of this ward. Remove them as a manager first, "
            "or ask an administrator to anonymise their whole account."
        )
    _anonymise_on(db, manager, nurse.ward, nurse, account)
    if account and not has_another_use(db, account, nurse):
        db.delete(account)


def anonymise_account(db: Session, administrator: UserRow, account: UserRow) -> None:
    set_administrator(db, administrator, account, False)  # Refuses unless another one remains.
    for ward in wards_of(db, account):
        wards.lock(db, ward.id)
        if post := post_on(db, ward, account):
            db.refresh(post, with_for_update=True)  # A tap locks the nurse, and not the ward.
        _anonymise_on(db, administrator, ward, post, account)
    db.execute(delete(LinkRow).filter_by(name=account.name))  # Invitations not yet taken up.
    db.delete(account)  # Its sessions, tokens and links go with it, by their foreign keys.


def _anonymise_on(
    db: Session, actor: UserRow, ward: WardRow, post: NurseRow | None, account: UserRow | None
) -> None:
    identity = identity_of(db, ward, post, account)
    pseudonym = _next_pseudonym(db, identity) if post else FORMER_MANAGER
    rewrite(db, identity, Pseudonymiser(identity, pseudonym))
    if post:
        _end_post(db, post)
    if account:
        _disown(db, ward, account)
    what = f"Anonymised a nurse, who is now {pseudonym}." if post else "Anonymised a manager."
    audit.record(db, ward.id, actor, what)


def _next_pseudonym(db: Session, identity: Identity) -> str:
    """Return the first “Former nurse” number that the ward has not used.

    The log is read too, for a former nurse may since have been removed.
    """
    texts = (
        *db.scalars(select(NurseRow.name).filter_by(ward_id=identity.ward.id)),
        *(entry.what for entry, _ in identity.log),
    )
    taken = re.findall(rf"(?i){FORMER_NURSE} (\d{{1,6}})\b", "\n".join(texts))
    return f"{FORMER_NURSE} {max(map(int, taken), default=0) + 1}"


def _end_post(db: Session, post: NurseRow) -> None:
    """Mark the nurse as having left, and cut off their account, feed, invitation and messages."""
    mark_as_left(post)
    post.user_id = None
    revoke_feed(db, post)
    for table in (LinkRow, MessageRow, FreeDayRow):
        db.execute(delete(table).filter_by(nurse_id=post.id))


def _disown(db: Session, ward: WardRow, account: UserRow) -> None:
    """Unlink the account from the ward's log, versions and balances.

    Else an account that lives on would sign what the former nurse did.
    """
    db.flush()
    for column in (AuditEntryRow.user_id, AuditEntryRow.about_id):
        entries = update(AuditEntryRow).where(
            AuditEntryRow.ward_id == ward.id, column == account.id
        )
        db.execute(entries.values({column: None}))
    periods = select(PeriodRow.id).filter_by(ward_id=ward.id)
    published = update(VersionRow).filter_by(user_id=account.id).values(user_id=None)
    db.execute(published.where(VersionRow.period_id.in_(periods)))
    staff = select(NurseRow.id).filter_by(ward_id=ward.id)
    adjusted = update(AdjustmentRow).filter_by(user_id=account.id).values(user_id=None)
    db.execute(adjusted.where(AdjustmentRow.nurse_id.in_(staff)))
