"""What a period takes from the periods on either side of it, and from its own last version."""

import datetime as dt
from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.models.nurses import NurseRow
from app.models.periods import DayAfter, Givens, PeriodRow
from app.models.requests import RequestRow
from app.models.versions import VersionRow, version_before
from app.wards import balances
from app.wards.elsewhere import shifts_elsewhere
from solvers.advice.carry import carry_over
from solvers.model.nurses import Carried
from solvers.model.requests import FixedCell, Request
from solvers.ward import Ward


def givens_of(
    db: Session, period: PeriodRow, staff: Sequence[NurseRow], published: VersionRow | None
) -> Givens:
    """All that is settled for a period, in a number of queries that no ward's size changes.

    `published` is the period's own latest version.
    """
    givens, ledgers = inherited(db, period), balances.of_ward(db, period.ward_id)
    carried = {
        nurse.key: givens.carried.get(nurse.key, Carried()).replace(
            hours=round(ledgers[nurse.id].before(period) / 60, 2)
        )
        for nurse in staff
    }
    standing = published.problem.in_charge if published else ()
    return givens.replace(
        carried=carried,
        elsewhere=shifts_elsewhere(db, period, staff),
        day_after=givens.day_after | _asked_for_day_after(db, period),
        in_charge=overlaid(standing, givens.in_charge),
    )


def inherited(db: Session, period: PeriodRow) -> Givens:
    """Merge the period's history and running totals with those of the version before.

    What was published outranks what was imported. History needs the periods to adjoin.
    """
    own, last = period.givens, version_before(db, period)
    if last is None:
        return own
    adjoins = last.period.end + dt.timedelta(1) == period.start
    history = last.handover.history if adjoins else {}
    if adjoins and not all(map(period.ward.setup.knows_code, last.handover.codes)):
        history = _history_in_new_shifts(last, period)
    return own.replace(history=own.history | history, carried=own.carried | last.handover.carried)


def overlaid(in_charge: Sequence[FixedCell], named: Sequence[FixedCell]) -> tuple[FixedCell, ...]:
    """Who is in charge, with those `named` in place of any others on the same shifts."""
    return tuple({(cell.date, cell.code): cell for cell in (*in_charge, *named)}.values())


def credited(requests: Sequence[Request], published: VersionRow | None) -> list[Request]:
    """The requests, with leave that came after publication credited with the shifts that it took.

    A day that was leave in the version keeps the credit that it had there.
    """
    if published is None:
        return list(requests)
    ward, lines = published.problem, published.cells
    positions = {nurse.id: position for position, nurse in enumerate(ward.nurses)}
    leave = {(each.nurse, each.date): each for each in ward.requests if each.kind == "leave"}

    def credit(request: Request) -> int | None:
        position, day = positions.get(request.nurse), ward.day_of(request.date)
        if before := leave.get((request.nurse, request.date)):
            return before.paid_minutes
        if position is None or not ward.nurses[position].employed_on(request.date):
            return None
        return ward.minutes_on(day, lines[position][day])

    return [
        each.replace(paid_minutes=credit(each))
        if each.kind == "leave" and each.paid_minutes is None
        else each
        for each in requests
    ]


def _asked_for_day_after(db: Session, period: PeriodRow) -> dict[str, DayAfter]:
    """Who has leave, or has asked to be off, on the day after a period."""
    day_after = period.end + dt.timedelta(1)
    asked = db.execute(
        select(NurseRow.key, RequestRow.approval)
        .join_from(RequestRow, NurseRow)
        .where(NurseRow.ward_id == period.ward_id, RequestRow.date == day_after)
        .where(RequestRow.kind.in_(("leave", "off")))
    ).all()
    on_leave = {key for key, approval in asked if approval == "approved"}
    return {key: "leave" if key in on_leave else "off" for key, _ in asked}


def _history_in_new_shifts(last: VersionRow, period: PeriodRow) -> dict[str, tuple[str, ...]]:
    nurses = [n.replace(history=(), agreements=(), preferences=()) for n in last.problem.nurses]
    following = Ward.of(period.ward.setup, start=period.start, days=1, nurses=nurses)
    carried = carry_over(last.problem, last.cells, following)
    return {nurse.id: nurse.history for nurse in carried.nurses}
