"""A period's report and its bank order, on the page and in Excel."""

from typing import NamedTuple

from fastapi import APIRouter, Response

from app.core.errors import found
from app.exports.bank_orders import order_table
from app.exports.report import report
from app.exports.tables import Table, as_workbook
from app.models.periods import PeriodRow
from app.models.versions import latest_version
from app.models.what_ifs import WhatIfRow
from app.rosters import drafts, edits
from app.runs import what_ifs
from app.web.access import ManagedPeriod, ManagedWhatIf
from app.web.context import Context, RequestContext
from app.web.download import download
from app.web.urls import url
from solvers.advice.bank_order import smallest_order
from solvers.model.shifts import Roster
from solvers.ward import Ward

router = APIRouter()

ADOPTED = "Took the roster that goes with a bank order."


class _Subject(NamedTuple):
    """The roster that a period has: the published one, or else the draft."""

    name: str
    ward: Ward
    roster: Roster


def _subject(context: RequestContext, period: PeriodRow) -> _Subject:
    if version := latest_version(context.db, period):
        return _Subject(f"version {version.number}", version.problem, version.cells)
    draft = drafts.draft_of(context.db, period)
    return _Subject("the draft", draft.ward, draft.roster)


@router.get("/periods/{period_id}/report")
def show(context: Context, period: ManagedPeriod) -> Response:
    name, ward, roster = _subject(context, period)
    tables = report(context.db, period, ward, roster)
    return context.page(
        "reports/report.html", ward=period.ward, period=period, subject=name, tables=tables
    )


@router.get("/periods/{period_id}/report.xlsx")
def excel(context: Context, period: ManagedPeriod) -> Response:
    name, ward, roster = _subject(context, period)
    return _workbook(period, f"report on {name}", report(context.db, period, ward, roster))


@router.get("/periods/{period_id}/bank-order")
def bank_order(context: Context, period: ManagedPeriod) -> Response:
    name, ward, roster = _subject(context, period)
    order = smallest_order(ward, roster)
    return context.page(
        "reports/bank_order.html",
        ward=period.ward,
        period=period,
        subject=name,
        order=order,
        table=order_table(ward, order),
    )


@router.get("/periods/{period_id}/bank-order.xlsx")
def bank_order_excel(context: Context, period: ManagedPeriod) -> Response:
    _, ward, roster = _subject(context, period)
    return _workbook(period, "bank order", [order_table(ward, smallest_order(ward, roster))])


@router.get("/what-ifs/{what_if_id}/order.xlsx")
def smallest_order_excel(context: Context, what_if: ManagedWhatIf) -> Response:
    best = _order_of(context, what_if)
    return _workbook(what_if.period, "bank order", [order_table(best.ward, best.order)])


@router.post("/what-ifs/{what_if_id}/draft")
def adopt(context: Context, what_if: ManagedWhatIf) -> Response:
    """Make the roster that goes with a bank order the draft."""
    best, period = _order_of(context, what_if), what_if.period
    draft = drafts.draft_of(context.db, period)
    edit = edits.adopting(draft, best.ward, best.roster, ADOPTED)
    if drafts.apply(context.db, draft, edit) is not draft:
        context.record(period.ward_id, drafts.log_entry(period, ADOPTED))
    notice = "This roster is now your draft. Once it is published, offer its gaps as open shifts."
    return context.redirect(url("drafts.show", period_id=period.id), notice)


def _order_of(context: RequestContext, what_if: WhatIfRow) -> what_ifs.BankOrder:
    is_ready = what_if.is_order and not what_if.is_active
    return found(what_ifs.bank_order(context.db, what_if) if is_ready else None)


def _workbook(period: PeriodRow, what: str, tables: list[Table]) -> Response:
    content = as_workbook(f"{period.ward.name}, {period.title}, {what}", tables)
    return download(content, f"{period.ward.name} {period.start} {what}", "xlsx")
