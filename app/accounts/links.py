"""Links that work once and expire. A new one replaces any earlier one for the same person.

Whoever invites to a ward holds its lock, so that two links for one person cannot be made at once.
"""

from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.accounts.roles import may_appoint, may_reset_password
from app.core.clock import now
from app.core.tokens import hashed, new_token
from app.models.accounts import INVITATION_PATH, LINK_PATHS, LinkPurpose, LinkRow, UserRow
from app.models.wards import WardRow

PASSWORD_LINK_DAYS = 1


def invite(db: Session, nurse_id: int, days: int, token: str) -> LinkRow:
    return _replace(db, "nurse", token, days, None, nurse_id=nurse_id)


def invite_manager(
    db: Session, maker: UserRow, ward: WardRow, name: str, days: int, token: str
) -> LinkRow:
    return _replace(db, "manager", token, days, maker, ward_id=ward.id, name=name)


def invite_administrator(db: Session, maker: UserRow, name: str, days: int, token: str) -> LinkRow:
    db.refresh(maker, with_for_update=True)
    return _replace(db, "administrator", token, days, maker, name=name)


def invite_first_administrator(db: Session, days: int) -> str | None:
    """Return the path of a link that makes an administrator, or None once anyone has an account."""
    if db.scalar(select(UserRow.id).limit(1)):
        return None
    _replace(db, "administrator", token := new_token(), days, None)
    return invitation_path(token)


def for_new_password(
    db: Session, maker: UserRow | None, account: UserRow, token: str | None = None
) -> str:
    db.refresh(account, with_for_update=True)
    token = token or new_token()
    _replace(db, "password", token, PASSWORD_LINK_DAYS, maker, user_id=account.id)
    return password_path(token)


def for_own_address(db: Session, account: UserRow, purpose: LinkPurpose) -> LinkRow:
    """Make a link for the account's e-mail address. Any that was passed on by hand still works."""
    db.refresh(account, with_for_update=True)
    subject = {"user_id": account.id, "email": account.email}
    return _replace(db, purpose, new_token(), PASSWORD_LINK_DAYS, None, **subject)


def invitation_path(token: str) -> str:
    return INVITATION_PATH.format(token=token)


def password_path(token: str) -> str:
    return LINK_PATHS["password"].format(token=token)


def find(db: Session, token: str, *, lock: bool = False) -> LinkRow | None:
    return with_hash(db, hashed(token), lock=lock)


def with_hash(db: Session, token_hash: str | None, *, lock: bool = False) -> LinkRow | None:
    query = select(LinkRow).where(LinkRow.token_hash == token_hash, LinkRow.expires_at > now())
    link = db.scalar(query.with_for_update() if lock else query)
    return link if link and _is_backed(db, link) else None


def waiting(db: Session, purpose: LinkPurpose, ward_id: int | None = None) -> list[LinkRow]:
    """The invitations of managers or administrators that still work."""
    query = select(LinkRow).filter_by(purpose=purpose, ward_id=ward_id).order_by(LinkRow.name)
    unexpired = db.scalars(query.where(LinkRow.expires_at > now()))
    return [link for link in unexpired if _is_backed(db, link)]


def cancel(db: Session, purpose: LinkPurpose, **subject: object) -> None:
    db.execute(delete(LinkRow).filter_by(purpose=purpose, **subject))


def _replace(
    db: Session,
    purpose: LinkPurpose,
    token: str,
    days: int,
    maker: UserRow | None,
    **subject: object,
) -> LinkRow:
    cancel(db, purpose, **subject)
    link = LinkRow(token_hash=hashed(token), purpose=purpose, **subject)
    link.maker_id, link.expires_at = maker.id if maker else None, now() + timedelta(days=days)
    db.add(link)
    return link


def _is_backed(db: Session, link: LinkRow) -> bool:
    """Whether its maker could still make it. Else a link would outlast the role that it needed."""
    if link.maker_id is None:
        return True
    maker = db.get_one(UserRow, link.maker_id)
    if maker.is_suspended:
        return False
    if link.user_id is not None:
        return may_reset_password(db, maker, db.get_one(UserRow, link.user_id))
    if link.ward_id is not None:
        return may_appoint(db, maker, link.ward_id)
    return maker.is_admin
