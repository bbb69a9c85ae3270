"""Writing messages, in the transaction of their cause, and reading them."""

from collections.abc import Iterable
from datetime import timedelta

from sqlalchemy import ColumnElement, and_, delete, exists, func, or_, select, update
from sqlalchemy.orm import Session

from app.core.clock import now
from app.models.accounts import UserRow
from app.models.messages import Kind, MailRow, MessageRow
from app.models.nurses import NurseRow
from app.models.wards import ManagerRow

OPTIONAL: dict[str, tuple[Kind, ...]] = {
    "requests": ("requests_open", "reminder"),
    "swaps": ("swap_asked", "swap_agreed", "swap_ended"),
    "open_shifts": ("open_shifts", "volunteered", "open_shift_closed"),
}
"""The topics on which a person may turn e-mail off. They still get the messages in the app."""
KEPT_FOR = timedelta(days=366)


def tell_nurses(db: Session, nurses: Iterable[NurseRow], kind: Kind, **about: object) -> int:
    """Write a message to each nurse who has an account and has not left. Returns how many."""
    posts = {nurse.user_id: nurse for nurse in nurses if nurse.user_id and not nurse.has_left}
    for user in db.scalars(select(UserRow).where(UserRow.id.in_(posts))).all():
        post = posts[user.id]
        tell(db, user, kind, ward_id=post.ward_id, nurse_id=post.id, **about)
    return len(posts)


def tell_managers(db: Session, ward_id: int, kind: Kind, **about: object) -> None:
    for user in db.scalars(select(UserRow).join(ManagerRow).filter_by(ward_id=ward_id)).all():
        tell(db, user, kind, ward_id=ward_id, **about)


def tell(db: Session, user: UserRow, kind: Kind, **about: object) -> None:
    """Write a message, and put it in the outbox if the person wants it by e-mail."""
    message = MessageRow(user=user, kind=kind, created_at=now(), **about)
    db.add(message)
    if wants_mail(user, kind):
        db.add(MailRow(message=message, created_at=now(), due_at=now()))


def wants_mail(user: UserRow, kind: Kind) -> bool:
    is_muted = any(kind in OPTIONAL.get(topic, ()) for topic in user.muted)
    return user.is_confirmed and not user.is_suspended and not is_muted


def still_theirs() -> ColumnElement[bool]:
    """The condition on `MessageRow` that its reader still has the post or role that it was for."""
    message = MessageRow
    in_post = exists().where(NurseRow.id == message.nurse_id, NurseRow.user_id == message.user_id)
    manages = exists().where(
        ManagerRow.ward_id == message.ward_id, ManagerRow.user_id == message.user_id
    )
    return or_(message.ward_id.is_(None), in_post, and_(message.nurse_id.is_(None), manages))


def of_user(
    db: Session, user: UserRow, before: int | None = None, limit: int | None = None
) -> list[MessageRow]:
    """A person's messages, latest first, from those older than the one with the id `before`."""
    query = select(MessageRow).filter_by(user_id=user.id).where(still_theirs())
    if before is not None:
        query = query.where(MessageRow.id < before)
    return list(db.scalars(query.order_by(MessageRow.id.desc()).limit(limit)))


def unread(db: Session, user: UserRow) -> int:
    query = select(func.count(MessageRow.id)).filter_by(user_id=user.id, read_at=None)
    return db.execute(query.where(still_theirs())).scalar_one()


def mark_read(db: Session, user: UserRow, up_to: int) -> None:
    own = update(MessageRow).filter_by(user_id=user.id, read_at=None)
    db.execute(own.where(MessageRow.id <= up_to).values(read_at=now()))


def delete_old(db: Session) -> None:
    db.execute(delete(MessageRow).where(MessageRow.created_at < now() - KEPT_FOR))
