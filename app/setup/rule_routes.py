"""The list of rules and the form for one."""

from fastapi import APIRouter, Response

from app.access import ManagedWard, found
from app.audit.differences import differences
from app.nurses.service import of_ward
from app.refusal import Refusal
from app.setup import rule_forms, rules
from app.setup.entries import ALREADY_GONE, GONE_MEANWHILE, entry_at, position_now
from app.wards.tables import WardRow
from app.web.visit import AnyVisit, RowId, Visit
from solvers.rules.base import Rule

router = APIRouter(prefix="/wards/{ward_id}/rules")


@router.get("")
def rule_list(visit: AnyVisit, ward: ManagedWard) -> Response:
    return visit.page(
        "setup/rules.html",
        ward=ward,
        names={nurse.key: nurse.name for nurse in of_ward(visit.db, ward)},
        objectives={objective.key: objective.label for objective in ward.setup.objectives},
        kinds=[(kind, rule.title) for kind, rule in rule_forms.addable().items()],
    )


@router.get("/new")
def new_form(visit: AnyVisit, ward: ManagedWard, kind: str) -> Response:
    return _form(visit, ward, found(rule_forms.addable().get(kind)), None)


@router.post("/new")
def add(visit: AnyVisit, ward: ManagedWard, kind: str) -> Response:
    with visit.attempt():
        rule = _typed(visit, ward, found(rule_forms.addable().get(kind)), None)
        rules.add(ward, rule)
        wording = rule.wording(ward.setup)
        visit.record(ward.id, f"Added the rule “{wording}”.")
        return visit.redirect(f"/wards/{ward.id}/rules", f"“{wording}” is added.")
    return new_form(visit, ward, kind)


@router.get("/{position}")
def edit_form(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    return _form(visit, ward, type(entry_at(ward.setup.rules, position)), position)


@router.post("/{position}")
def save(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    at, kind = _position_now(visit, ward, position), visit.form.value("kind")
    if at is None and kind not in rule_forms.addable():
        return visit.redirect(f"/wards/{ward.id}/rules", ALREADY_GONE)
    with visit.attempt():
        if at is None:
            raise Refusal(GONE_MEANWHILE)
        visit.require_version(ward.version)
        before = entry_at(ward.setup.rules, at)
        return _change(visit, ward, at, _typed(visit, ward, type(before), before), "saved")
    return new_form(visit, ward, kind) if at is None else edit_form(visit, ward, at)


@router.post("/{position}/switch")
def switch(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    with visit.attempt():
        visit.require_version(ward.version)
        rule = entry_at(ward.setup.rules, position)
        now = "off" if rule.enabled else "on"
        return _change(visit, ward, position, rule.replace(enabled=not rule.enabled), now)
    return rule_list(visit, ward)


@router.post("/{position}/remove")
def remove(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    if (at := _position_now(visit, ward, position)) is None:
        return visit.redirect(f"/wards/{ward.id}/rules", ALREADY_GONE)
    with visit.attempt():
        visit.require_version(ward.version)
        wording = entry_at(ward.setup.rules, at).wording(ward.setup)
        rules.remove(ward, at)
        visit.record(ward.id, f"Removed the rule “{wording}”.")
        return visit.redirect(f"/wards/{ward.id}/rules", "The rule is removed.")
    return edit_form(visit, ward, at)


def _position_now(visit: Visit, ward: WardRow, position: int) -> int | None:
    names = rules.identities(ward.setup.rules)
    return position_now(ward, visit.form, position, field="identity", names=names)


def _typed(visit: Visit, ward: WardRow, kind: type[Rule], before: Rule | None) -> Rule:
    controls = rule_forms.controls(kind, ward, of_ward(visit.db, ward))
    rule_forms.require_offered(visit.form, controls.values())
    return rule_forms.typed(visit.form, kind, before)


def _change(visit: Visit, ward: WardRow, position: int, rule: Rule, done: str) -> Response:
    changed = differences(dict(ward.setup.rules[position]), dict(rule))
    rules.change(ward, position, rule)
    wording = rule.wording(ward.setup)
    visit.record(ward.id, f"Changed the rule “{wording}”: {changed}.")
    return visit.redirect(f"/wards/{ward.id}/rules", f"“{wording}” is {done}.")


def _form(visit: Visit, ward: WardRow, kind: type[Rule], position: int | None) -> Response:
    rule = None if position is None else ward.setup.rules[position]
    return visit.page(
        "setup/rule.html",
        rule_forms.starting_values(kind, ward, rule),
        ward=ward,
        title=kind.title,
        kind=kind.model_fields["kind"].default,
        rule=rule,
        position=position,
        identities=rules.identities(ward.setup.rules),
        controls=rule_forms.controls(kind, ward, of_ward(visit.db, ward)),
        own_fields=rule_forms.own_fields(kind),
    )
