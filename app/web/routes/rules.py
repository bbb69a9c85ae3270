"""The list of rules and the form for one."""

from typing import Any

from fastapi import APIRouter, Response

from app.core.errors import Refusal, found
from app.models.wards import WardRow
from app.wards import objectives, offers, rules
from app.wards.nurses import of_ward
from app.wards.rule_reading import Reading, sections
from app.wards.setup import entry_at
from app.web.access import ManagedWard
from app.web.context import Context, RequestContext, RowId
from app.web.forms import patterns, rule_kinds
from app.web.forms.form import Form
from app.web.forms.positions import ALREADY_GONE, position_now, require_unchanged
from app.web.forms.rule_forms import RuleForm
from app.web.urls import url
from solvers.rules import RULE_CLASSES
from solvers.rules.base import Rule
from solvers.wording import counted

router = APIRouter(prefix="/wards/{ward_id}/rules")


@router.get("")
def index(context: Context, ward: ManagedWard) -> Response:
    setup, names = ward.setup, {nurse.key: nurse.name for nurse in of_ward(context.db, ward)}
    readings = [Reading(rule, setup, names) for rule in setup.rules]
    return context.page(
        "setup/rules.html",
        ward=ward,
        hard=sections(readings, soft=False),
        soft=sections(readings, soft=True),
        objectives=objectives.labels(setup),
        offers=offers.against_tiredness(setup),
        kinds=rule_kinds.grouped(),
    )


@router.post("/offers")
def accept_offers(context: Context, ward: ManagedWard, offer: str | None = None) -> Response:
    """Take up the offer whose key is given, or else all of them."""
    with context.attempt():
        context.require_version(ward.version)
        taken = [each for each in offers.against_tiredness(ward.setup) if offer in (None, each.key)]
        if not taken:
            raise Refusal("That is no longer on offer.")
        for each in taken:
            each.accept(ward)
        wordings = "; ".join(f"“{each.rule.wording(ward.setup)}”" for each in taken)
        context.record(ward.id, f"Added {counted(len(taken), 'suggested rule')}: {wordings}.")
        notice = f"{wordings} is added." if len(taken) == 1 else f"{len(taken)} rules are added."
        return context.redirect(url("rules.index", ward_id=ward.id), notice)
    return index(context, ward)


@router.post("/reading")
def read_back(context: Context, ward: ManagedWard, kind: str = "") -> Response:
    """Say what a form would save, while it is being filled in. Nothing is changed."""
    before = dict(zip(rules.identities(ward.setup.rules), ward.setup.rules, strict=True))
    rule = before.get(context.form.value("identity"))
    rule_form = _rule_form(context, ward, rule or kind)
    return context.page("setup/rule_reading.html", ward=ward, **_reading(rule_form, context.form))


@router.get("/new")
def new_form(context: Context, ward: ManagedWard, kind: str) -> Response:
    return rule_page(context, _rule_form(context, ward, kind), None)


@router.post("/new")
def add(context: Context, ward: ManagedWard, kind: str) -> Response:
    with context.attempt():
        rule = _rule_form(context, ward, kind).typed(context.form)
        rules.add(ward, rule)
        wording = rule.wording(ward.setup)
        context.record(ward.id, f"Added the rule “{wording}”.")
        return context.redirect(url("rules.index", ward_id=ward.id), f"“{wording}” is added.")
    return new_form(context, ward, kind)


@router.get("/{position}")
def edit_form(context: Context, ward: ManagedWard, position: RowId) -> Response:
    return rule_page(
        context, _rule_form(context, ward, entry_at(ward.setup.rules, position)), position
    )


@router.post("/{position}")
def save(context: Context, ward: ManagedWard, position: RowId) -> Response:
    at, kind = _position_now(context, ward, position), context.form.value("kind")
    if at is None and kind not in RULE_CLASSES:
        return context.redirect(url("rules.index", ward_id=ward.id), ALREADY_GONE)
    with context.attempt():
        at = require_unchanged(context, ward, at)
        rule = _rule_form(context, ward, entry_at(ward.setup.rules, at)).typed(context.form)
        return _change(context, ward, at, rule, "saved")
    return new_form(context, ward, kind) if at is None else edit_form(context, ward, at)


@router.post("/{position}/switch")
def switch(context: Context, ward: ManagedWard, position: RowId) -> Response:
    with context.attempt():
        context.require_version(ward.version)
        rule = entry_at(ward.setup.rules, position)
        now = "off" if rule.enabled else "on"
        return _change(context, ward, position, rule.replace(enabled=not rule.enabled), now)
    return index(context, ward)


@router.post("/{position}/remove")
def remove(context: Context, ward: ManagedWard, position: RowId) -> Response:
    if (at := _position_now(context, ward, position)) is None:
        return context.redirect(url("rules.index", ward_id=ward.id), ALREADY_GONE)
    with context.attempt():
        context.require_version(ward.version)
        wording = entry_at(ward.setup.rules, at).wording(ward.setup)
        rules.remove(ward, at)
        context.record(ward.id, f"Removed the rule “{wording}”.")
        return context.redirect(url("rules.index", ward_id=ward.id), "The rule is removed.")
    return edit_form(context, ward, at)


def _position_now(context: RequestContext, ward: WardRow, position: int) -> int | None:
    names = rules.identities(ward.setup.rules)
    return position_now(ward, context.form, position, field="identity", names=names)


def _rule_form(context: RequestContext, ward: WardRow, subject: Rule | str) -> RuleForm:
    """The form for a stored rule, or for a new one of the kind that is named."""
    nurses = of_ward(context.db, ward)
    if isinstance(subject, Rule):
        return RuleForm(ward, nurses, type(subject), subject)
    return RuleForm(ward, nurses, found(RULE_CLASSES.get(subject)))


def _change(
    context: RequestContext, ward: WardRow, position: int, rule: Rule, done: str
) -> Response:
    changed = rules.changes(ward.setup, ward.setup.rules[position], rule)
    rules.change(ward, position, rule)
    wording = rule.wording(ward.setup)
    context.record(ward.id, f"Changed the rule “{wording}”: {changed}.")
    return context.redirect(url("rules.index", ward_id=ward.id), f"“{wording}” is {done}.")


def _reading(rule_form: RuleForm, form: Form) -> dict[str, Any]:
    """The rule that a form describes, or else what it still needs."""
    try:
        rule = rule_form.typed(form)
    except Refusal as refusal:
        labels = {name: f"{control.label}: " for name, control in rule_form.controls.items()}
        needs = [labels.get(name, "") + reason for name, reason in refusal.reasons.items()]
        return {"reading": None, "needs": needs}
    return {"reading": Reading(rule, rule_form.ward.setup, rule_form.names), "needs": []}


def rule_page(
    context: RequestContext, rule_form: RuleForm, position: int | None, trial: object = None
) -> Response:
    initial, ward = rule_form.starting_values(), rule_form.ward
    shown = context.form if context.refusal else Form.showing(initial)
    kind = rule_form.kind.model_fields["kind"].default
    return context.page(
        "setup/rule.html",
        initial,
        ward=ward,
        rule_form=rule_form,
        kind=kind,
        introduction=rule_kinds.INTRODUCTIONS.get(kind),
        position=position,
        trial=trial,
        identities=rules.identities(ward.setup.rules),
        patterns=patterns.layout(shown),
        **_reading(rule_form, shown),
    )
