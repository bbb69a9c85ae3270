"""Shifts, groups and rules are entries in the set-up's lists, addressed by position.

A position goes stale when an earlier entry is removed, so a form also names its entry.
"""

from collections.abc import Sequence
from typing import TypeVar

from app.access import found
from app.wards.tables import WardRow
from app.web.forms import Form

Entry = TypeVar("Entry")

ALREADY_GONE = "Someone else had already removed or replaced that."
GONE_MEANWHILE = (
    "Someone else removed or replaced this after you opened it. Nothing was saved. "
    "What you typed is below: save it to add it afresh."
)


def entry_at(entries: tuple[Entry, ...], position: int) -> Entry:
    return found(entries[position] if position < len(entries) else None)


def spliced(entries: tuple[Entry, ...], position: int, *new: Entry) -> tuple[Entry, ...]:
    """With `new` in place of the entry at `position`. A position past the end appends."""
    return (*entries[:position], *new, *entries[position + 1 :])


def position_now(
    ward: WardRow, form: Form, position: int, *, field: str, names: Sequence[str]
) -> int | None:
    """Where the entry that the form names in `field` has moved to. None if it has gone."""
    name = form.value(field)
    if not name or form.value("version") == str(ward.version):
        return position
    return names.index(name) if name in names else None
