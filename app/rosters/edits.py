"""Turns what a manager asks for into an `Edit`, or refuses it."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from pydantic import BaseModel

from app.core.errors import Refusal
from app.models.drafts import Cell, Edit, Wishes
from app.models.requests import AbsenceKind
from app.rosters.drafts import Draft, fitted
from app.wards.givens import overlaid
from solvers.advice.changes import Change, changes
from solvers.advice.in_charge import as_cells
from solvers.model.nurses import Nurse
from solvers.model.requests import FixedCell, Request
from solvers.model.shifts import LEAVE_CODE, Roster
from solvers.ward import Ward
from solvers.wording import day_name, listed

Member = TypeVar("Member")


class CellAddress(BaseModel):
    nurse: str
    date: dt.date


class Entry(CellAddress):
    code: str


class Pinning(BaseModel):
    """A request to pin or unpin a cell or, with one part left out, a whole nurse or day."""

    nurse: str | None
    date: dt.date | None
    pinned: bool


def filling(draft: Draft, entries: Sequence[Entry]) -> Edit:
    """Build the edit that writes codes into cells. The code for leave makes it approved leave.

    What is filled by hand is pinned, so that solving again cannot take it back.
    """
    ward, after = draft.ward, [list(line) for line in draft.roster]
    leave: dict[Wishes, str] = {}
    for entry in entries:
        nurse, day = _nurse(ward, entry.nurse), _day(ward, entry.date)
        if not ward.knows_code(entry.code):
            raise Refusal(f"“{entry.code}” is not one of the ward's shifts.")
        if not nurse.employed_on(entry.date):
            raise Refusal(f"{nurse.name} is not employed on {day_name(entry.date)}.")
        after[ward.index_of(nurse.id)][day] = ward.value_of(entry.code)
        for wishes in as_leave(ward, nurse.id, [entry.date] if entry.code == LEAVE_CODE else []):
            leave[wishes] = f"{nurse.name} is on leave on {day_name(entry.date)}."
    roster, pins = tuple(map(tuple, after)), draft.pins
    made = changes(ward, draft.roster, roster)
    return Edit(
        words=" ".join([*leave.values(), *(f"{change.message}." for change in made)]),
        cells=_differences(draft, roster),
        wishes=tuple(leave),
        pins=replace(pins, cells=pins.cells | {(change.nurse.id, change.date) for change in made}),
    )


def as_leave(
    ward: Ward, key: str, dates: Sequence[dt.date], kind: AbsenceKind = "annual"
) -> list[Wishes]:
    """Approved leave in place of whatever a nurse asked of some days, if they are not leave yet."""
    already = ward.contexts[ward.index_of(key)].leave
    leave = (Request(nurse=key, date=date, kind="leave") for date in dates)
    return [
        Wishes(nurse=key, date=each.date, requests=((each, "approved"),), absence=kind)
        for each in leave
        if ward.day_of(each.date) not in already
    ]


def putting_in_charge(draft: Draft, cell: CellAddress) -> Edit:
    """Build the edit that puts a nurse in charge of each shift that they work and may lead."""
    ward, nurse, when = draft.ward, _nurse(draft.ward, cell.nurse), day_name(cell.date)
    value = draft.roster[ward.index_of(nurse.id)][_day(ward, cell.date)]
    worked = [
        FixedCell(nurse=nurse.id, date=cell.date, code=ward.code_of(shift))
        for shift, values in ward.covering.items()
        if value in values
    ]
    if not worked:
        raise Refusal(f"{nurse.name} has no shift on {when} to be in charge of.")
    after = as_cells(ward.replace(in_charge=overlaid(ward.in_charge, worked)), draft.roster)
    if not (led := [each for each in worked if each in after]):
        raise Refusal(
            f"No rule lets {nurse.name} be in charge of {ward.label_of(value)} on {when}."
        )
    named = draft.period.givens.in_charge
    if set(led) <= set(ward.in_charge):
        return Edit(words="")
    shifts = listed([ward.label_of(ward.value_of(each.code)) for each in led])
    words = f"{nurse.name} is in charge of {shifts} on {when}."
    return Edit(words=words, in_charge=overlaid(named, led))


def adopting(draft: Draft, source: Ward, roster: Roster, words: str) -> Edit:
    """Take a whole roster, though the ward may have changed since it was found."""
    lines = {
        nurse.id: tuple(map(source.code_of, line))
        for nurse, line in zip(source.nurses, roster, strict=True)
    }
    return Edit(words=words, cells=_differences(draft, fitted(draft.ward, lines)))


def repairing(draft: Draft, roster: Roster, absence: Sequence[Wishes], words: str) -> Edit:
    return Edit(words=words, cells=_differences(draft, roster), wishes=tuple(absence))


def cancelling_leave(draft: Draft, cell: CellAddress) -> Edit:
    ward = draft.ward
    nurse = _nurse(ward, cell.nurse)
    if _day(ward, cell.date) not in ward.contexts[ward.index_of(nurse.id)].leave:
        raise Refusal(f"{nurse.name} has no leave on {day_name(cell.date)}.")
    words = f"Cancelled the leave of {nurse.name} on {day_name(cell.date)}."
    return Edit(words=words, wishes=(Wishes(nurse=nurse.id, date=cell.date),))


def pinning(draft: Draft, asked: Pinning) -> Edit:
    pins, key, date, on = draft.pins, asked.nurse, asked.date, asked.pinned
    name = _nurse(draft.ward, key).name if key else ""
    when = day_name(draft.ward.dates[_day(draft.ward, date)]) if date else ""
    if key and date:
        if not on and (key in pins.nurses or date in pins.dates):
            whole = name if key in pins.nurses else when
            raise Refusal(f"All of {whole} is pinned. Unpin that first.")
        pins = replace(pins, cells=_switched(pins.cells, (key, date), on))
    elif key:
        pins = replace(pins, nurses=_switched(pins.nurses, key, on))
    elif date:
        pins = replace(pins, dates=_switched(pins.dates, date, on))
    else:
        raise Refusal("Select a cell, a nurse or a day first.")
    what = ", ".join(filter(None, (name, when)))
    return Edit(words=f"{'Pinned' if on else 'Unpinned'} {what}.", pins=pins)


def _switched(members: frozenset[Member], member: Member, on: bool) -> frozenset[Member]:
    return members | {member} if on else members - {member}


def _differences(draft: Draft, roster: Roster) -> tuple[Cell, ...]:
    return tuple(
        Cell(nurse=c.nurse.id, date=c.date, code=c.after, fixed=_needs_fixing(draft.ward, c))
        for c in changes(draft.ward, draft.roster, roster)
    )


def _needs_fixing(ward: Ward, change: Change) -> bool:
    """Whether a cell is a duty that no agreement places, which a search would otherwise drop."""
    agreements = change.nurse.agreements_on(change.date)
    terms = (term for agreement in agreements for term in agreement.terms_on(change.date))
    is_agreed = any(term.stance == "always" and change.after in term.shifts for term in terms)
    return ward.value_of(change.after) in ward.duties and not is_agreed


def _nurse(ward: Ward, key: str) -> Nurse:
    for nurse in ward.nurses:
        if nurse.id == key:
            return nurse
    raise Refusal("That nurse is not on the ward in this period.")


def _day(ward: Ward, date: dt.date) -> int:
    if date not in ward.dates:
        raise Refusal("That day is outside the period.")
    return ward.day_of(date)
