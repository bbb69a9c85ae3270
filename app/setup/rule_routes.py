"""The list of rules and the form for one."""

from fastapi import APIRouter, Response

from app.access import ManagedWard, found
from app.audit.differences import differences
from app.nurses.service import of_ward
from app.setup import rule_forms
from app.setup.entries import entry_at, spliced
from app.wards.service import change_setup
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
    return _form(visit, ward, found(rule_forms.addable().get(kind)), None, f"new?kind={kind}")


@router.post("/new")
def add(visit: AnyVisit, ward: ManagedWard, kind: str) -> Response:
    with visit.attempt():
        visit.require_version(ward.version)
        rule = rule_forms.typed(visit.form, found(rule_forms.addable().get(kind)))
        return _put(visit, ward, len(ward.setup.rules), rule, "added")
    return new_form(visit, ward, kind)


@router.get("/{position}")
def edit_form(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    rule = entry_at(ward.setup.rules, position)
    return _form(visit, ward, type(rule), rule, str(position))


@router.post("/{position}")
def save(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    with visit.attempt():
        visit.require_version(ward.version)
        before = entry_at(ward.setup.rules, position)
        rule = rule_forms.typed(visit.form, type(before), before)
        return _put(visit, ward, position, rule, "saved")
    return edit_form(visit, ward, position)


@router.post("/{position}/switch")
def switch(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    with visit.attempt():
        visit.require_version(ward.version)
        rule = entry_at(ward.setup.rules, position)
        now = "off" if rule.enabled else "on"
        return _put(visit, ward, position, rule.replace(enabled=not rule.enabled), now)
    return rule_list(visit, ward)


@router.post("/{position}/remove")
def remove(visit: AnyVisit, ward: ManagedWard, position: RowId) -> Response:
    with visit.attempt():
        visit.require_version(ward.version)
        wording = entry_at(ward.setup.rules, position).wording(ward.setup)
        change_setup(ward, rules=spliced(ward.setup.rules, position))
        visit.record(ward.id, f"Removed the rule “{wording}”.")
        return visit.redirect(f"/wards/{ward.id}/rules", "The rule is removed.")
    return edit_form(visit, ward, position)


def _put(visit: Visit, ward: WardRow, position: int, rule: Rule, done: str) -> Response:
    before = ward.setup.rules
    change_setup(ward, rules=spliced(before, position, rule))
    wording = rule.wording(ward.setup)
    if position < len(before):
        changed = differences(dict(before[position]), dict(rule))
        visit.record(ward.id, f"Changed the rule “{wording}”: {changed}.")
    else:
        visit.record(ward.id, f"Added the rule “{wording}”.")
    return visit.redirect(f"/wards/{ward.id}/rules", f"“{wording}” is {done}.")


def _form(visit: Visit, ward: WardRow, kind: type[Rule], rule: Rule | None, path: str) -> Response:
    initial = rule_forms.starting_values(kind, ward)
    if rule:
        initial |= dict(rule, objective=rule.objective or initial["objective"])
    return visit.page(
        "setup/rule.html",
        initial | {"hard": "on" if initial.get("hard") else ""},
        ward=ward,
        title=kind.title,
        rule=rule,
        path=path,
        controls=rule_forms.controls(kind, ward, of_ward(visit.db, ward)),
        own_fields=rule_forms.own_fields(kind),
    )
