"""Deleting expired rows in the course of a request."""

from typing import Any

from sqlalchemy import ColumnElement, delete, select
from sqlalchemy.orm import InstrumentedAttribute, Session


def delete_expired(
    db: Session, key: InstrumentedAttribute[Any], is_expired: ColumnElement[bool]
) -> None:
    """Delete the expired rows of `key`'s table, passing over any that another request holds."""
    unlocked = select(key).where(is_expired).with_for_update(skip_locked=True)
    # The condition is repeated because `key` may be only a part of the primary key.
    db.execute(delete(key.class_).where(key.in_(unlocked), is_expired))
