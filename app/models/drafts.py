"""The tables of drafts and their undo stacks, and the edits that these hold."""

import datetime as dt

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import FRESH_IDS, Base, Document
from app.models.requests import AbsenceKind, Approval
from solvers.advice.pins import Pins
from solvers.model.frozen import Frozen
from solvers.model.requests import FixedCell, Request

Lines = dict[str, tuple[str, ...]]
"""Codes by nurse's key. Unlike a `Roster`, they outlive changes to the staff and the shifts."""


class Cell(Frozen):
    nurse: str
    date: dt.date
    code: str
    fixed: bool = False
    """Whether every search must hold it, as it must a duty."""


class Wishes(Frozen):
    """All that one nurse has asked for on one day."""

    nurse: str
    date: dt.date
    requests: tuple[tuple[Request, Approval | None], ...] = ()
    absence: AbsenceKind = "annual"


class Edit(Frozen):
    """A change to a draft. Making one yields another, which undoes it."""

    words: str
    cells: tuple[Cell, ...] = ()
    wishes: tuple[Wishes, ...] = ()
    pins: Pins | None = None
    in_charge: tuple[FixedCell, ...] | None = None
    """In place of all whom the manager has named."""


class DraftRow(Base):
    __tablename__ = "drafts"

    period_id: Mapped[int] = mapped_column(
        ForeignKey("periods.id", ondelete="CASCADE"), primary_key=True
    )
    lines: Mapped[Lines] = mapped_column(Document(Lines))
    pins: Mapped[Pins] = mapped_column(Document(Pins))
    revision: Mapped[int]
    """Rises with each edit, so that an edit made on a stale page is noticed."""
    edited: Mapped[bool]
    """Whether it holds work by hand that choosing another roster would replace."""


class UndoRow(Base):
    __tablename__ = "undos"
    __table_args__ = FRESH_IDS

    id: Mapped[int] = mapped_column(primary_key=True)
    period_id: Mapped[int] = mapped_column(ForeignKey("periods.id", ondelete="CASCADE"), index=True)
    edit: Mapped[Edit] = mapped_column(Document(Edit))
