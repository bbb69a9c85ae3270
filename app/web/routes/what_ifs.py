"""What if: the changes that can be tried on a period or a search, and what came of one."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Response

from app.core.errors import found
from app.core.fingerprint import fingerprint
from app.exports.bank_orders import order_table
from app.models.nurses import NurseRow
from app.models.periods import PeriodRow
from app.models.runs import RunRow
from app.runs import what_ifs
from app.scheduler.timing import outlook
from app.wards import agreements, nurses
from app.wards.periods import problem_of, staff
from app.wards.setup import entry_at
from app.web.access import ManagedPeriod, ManagedWhatIf
from app.web.context import Context, RequestContext, RowId
from app.web.forms.cycle_forms import CycleForm
from app.web.forms.rule_forms import RuleForm
from app.web.routes.rules import rule_page
from app.web.urls import url
from solvers.rules.base import Rule
from solvers.ward import Ward

router = APIRouter()

START = "/periods/{period_id}/what-if"


@dataclass(frozen=True)
class _Basis:
    """What a change is tried on: a period as it stands, or as one of its searches had it."""

    period: PeriodRow
    run: RunRow | None
    ward: Ward

    def url(self, route: str, **values: object) -> str:
        return url(route, period_id=self.period.id, run=self.run and self.run.id, **values)


def _basis(
    context: Context,
    period: ManagedPeriod,
    run: Annotated[int | None, Query(ge=0, lt=2**31)] = None,
) -> _Basis:
    if run is None:
        return _Basis(period, None, problem_of(context.db, period))
    row = found(context.db.get(RunRow, run))
    is_its_own = row.period_id == period.id and row.purpose in ("roster", "pinned")
    return _Basis(period, row, found(row if is_its_own else None).problem)


Basis = Annotated[_Basis, Depends(_basis)]


@router.get(START)
def index(context: Context, basis: Basis) -> Response:
    period, on_staff = basis.period, staff(context.db, basis.period)
    rules = enumerate(basis.ward.rules)
    return context.page(
        "what_ifs/start.html",
        {"hours_per_week": period.ward.leave_policy.full_time_hours},
        ward=period.ward,
        period=period,
        basis=basis,
        nurses=on_staff,
        grades=nurses.distinct([*(each.grade for each in on_staff), *period.ward.setup.grades]),
        skills=nurses.skills(period.ward, on_staff),
        rules=[(at, r, fingerprint(r)) for at, r in rules if r.enabled and not r.is_charged],
        earlier=what_ifs.of_period(context.db, period),
    )


@router.post(START + "/nurse")
def try_nurse(context: Context, basis: Basis) -> Response:
    with context.attempt():
        extra = context.form.parse(what_ifs.ExtraNurse)
        return _try(context, basis, what_ifs.one_more(basis.ward, extra))
    return index(context, basis)


@router.get(START + "/rules/{position}")
def rule_form(context: Context, basis: Basis, position: RowId) -> Response:
    rule = entry_at(basis.ward.rules, position)
    trial = _trial(basis, basis.url("what_ifs.try_rule", position=position), fingerprint(rule))
    return rule_page(context, _rule_form(context, basis, rule), None, trial)


@router.post(START + "/rules/{position}")
def try_rule(context: Context, basis: Basis, position: RowId) -> Response:
    """Try a rule as its form has it or, if the form says `off`, without it."""
    rule, is_off = entry_at(basis.ward.rules, position), context.form.value("off")
    with context.attempt():
        context.require_version(fingerprint(rule))
        editing = _rule_form(context, basis, rule)
        tried = rule.replace(enabled=False) if is_off else editing.typed(context.form)
        return _try(context, basis, what_ifs.with_rule(basis.ward, position, tried))
    return index(context, basis) if is_off else rule_form(context, basis, position)


@router.get(START + "/nurses/{nurse_id}")
def agreement_form(context: Context, basis: Basis, nurse_id: RowId) -> Response:
    editing = CycleForm(basis.period.ward.setup, "agreements", None)
    return context.page(
        "nurses/cycle.html",
        editing.initial(),
        ward=basis.period.ward,
        nurse=_nurse(context, basis, nurse_id),
        editing=editing,
        position=None,
        as_manager=True,
        is_ending=False,
        trial=_trial(basis, basis.url("what_ifs.try_agreement", nurse_id=nurse_id)),
    )


@router.post(START + "/nurses/{nurse_id}")
def try_agreement(context: Context, basis: Basis, nurse_id: RowId) -> Response:
    nurse = _nurse(context, basis, nurse_id)
    with context.attempt():
        editing = CycleForm(basis.period.ward.setup, "agreements", None)
        cycle = editing.parse(context.form)
        agreements.check(editing.setup, nurse, "agreements", len(nurse.agreements), cycle)
        change = what_ifs.with_agreement(basis.ward, nurse.key, cycle, editing.setup)
        return _try(context, basis, change)
    return agreement_form(context, basis, nurse_id)


@router.post(START + "/order")
def find_order(context: Context, basis: Basis) -> Response:
    with context.attempt():
        row = what_ifs.find_order(
            context.db, basis.period, basis.ward, context.settings.runs_per_hour
        )
        return context.redirect_and_wake(url("what_ifs.show", what_if_id=row.id))
    return index(context, basis)


@router.get("/what-ifs/{what_if_id}")
def show(context: Context, what_if: ManagedWhatIf) -> Response:
    db, is_active = context.db, what_if.is_active
    if context.is_htmx:
        return Response(status_code=204, headers={} if is_active else {"HX-Refresh": "true"})
    order = what_ifs.bank_order(db, what_if) if what_if.is_order and not is_active else None
    return context.page(
        "what_ifs/result.html",
        ward=what_if.period.ward,
        period=what_if.period,
        what_if=what_if,
        comparison=None if is_active or what_if.is_order else what_ifs.comparison(db, what_if),
        order=order,
        table=order and order_table(order.ward, order.order),
        reasons=what_ifs.reasons(what_if),
        outlook=outlook(db, what_if.first),
    )


def _try(context: RequestContext, basis: _Basis, change: what_ifs.Change) -> Response:
    per_hour = context.settings.runs_per_hour
    row = what_ifs.try_change(context.db, basis.period, basis.ward, change, per_hour)
    return context.redirect_and_wake(url("what_ifs.show", what_if_id=row.id))


def _trial(basis: _Basis, action: str, version: str | None = None) -> dict[str, str | None]:
    """What turns a form that would save a change into one that tries it."""
    return {"action": action, "back": basis.url("what_ifs.index"), "version": version}


def _rule_form(context: RequestContext, basis: _Basis, rule: Rule) -> RuleForm:
    ward = basis.period.ward
    return RuleForm(ward, nurses.of_ward(context.db, ward), type(rule), rule)


def _nurse(context: RequestContext, basis: _Basis, nurse_id: int) -> NurseRow:
    nurse = found(context.db.get(NurseRow, nurse_id))
    return found(nurse if nurse.ward_id == basis.period.ward_id else None)
