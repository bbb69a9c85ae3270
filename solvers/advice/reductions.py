"""Wards that are cut down to their hard rules, so that the engine's bound answers one question.

In each, the first objective counts the gaps in cover, one point for each.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count

from solvers.advice.bank_order import Place, kinds_of_staff
from solvers.model.cover import Cover, CoverObjectives
from solvers.model.frozen import MAX_WEIGHT
from solvers.model.nurses import Carried, Nurse, is_student_grade
from solvers.model.objectives import Objective
from solvers.model.requests import Request
from solvers.rules.bank import SpareBank
from solvers.rules.base import NurseRule, Rule
from solvers.rules.requests import GrantRequests
from solvers.ward import Ward

GAPS = Objective(key="gaps", label="Gaps in cover")
BANK = Objective(key="bank", label="Bank shifts")
REFUSALS = Objective(key="refusals", label="Requests refused")
ORDERED = Objective(key="shifts_to_order", label="Shifts to order")
ORDER_OUTWEIGHS = 100
"""How many of the ward's heaviest breaches one more shift to order counts as."""

_TO_GAPS = CoverObjectives(under_minimum=GAPS.key, over_maximum=GAPS.key, off_preferred=GAPS.key)


def gaps_only(ward: Ward) -> Ward:
    """Keep cover, hard rules, contracts, agreements and leave. A roster then costs its gaps.

    All else is cleared, so two wards that differ only in their requests give equal results.
    """
    paid = {(r.nurse, r.date): r.paid_minutes for r in ward.requests if r.kind == "leave"}
    return _with_hard_rules(ward).replace(
        name="",
        in_charge=(),
        requests=[
            Request(nurse=key, date=date, kind="leave", paid_minutes=paid[key, date])
            for key, date in sorted(paid)
        ],
        nurses=[
            nurse.replace(
                preferences=(),
                carried=Carried(hours=nurse.carried.hours),
                day_after="leave" if nurse.day_after == "leave" else None,
            )
            for nurse in ward.nurses
        ],
    )


def lexicographic(ward: Ward) -> Ward:
    """Rank rosters by their gaps, then by their bank shifts, and then by their refused requests.

    Each weight is more than all that the later objectives can add up to.
    """
    asked = sum(len(context.requests) for context in ward.contexts)
    per_bank_shift = asked + 1
    per_gap = per_bank_shift * (ward.days * sum(nurse.is_bank for nurse in ward.nurses) + 1)
    granting = GrantRequests(
        objective=REFUSALS.key,
        important_weight=1,
        standing_weight=1,
        day_off_will_do=any(
            isinstance(rule, GrantRequests) and rule.enabled and rule.day_off_will_do
            for rule in ward.rules
        ),
    )
    reduced = _with_hard_rules(ward)
    return reduced.replace(
        rules=[*reduced.rules, granting, SpareBank(objective=BANK.key)],
        objectives=[GAPS.replace(weight=per_gap), BANK.replace(weight=per_bank_shift), REFUSALS],
        requests=[request.replace(weight=1) for request in ward.requests],
    )


def fewest_to_order(ward: Ward) -> Ward:
    """Make the least cost that of the smallest bank order with which any legal roster has no gap.

    A gap that is left costs 1, as the shift that would close it does.
    """
    return _with_outsiders(_with_hard_rules(ward), ORDERED)


def good_with_few_to_order(ward: Ward) -> Ward:
    """Keep every rule and objective, but put a small bank order before them all."""
    heaviest = max(o.weight for o in ward.objectives) * max([1, *(r.weight for r in ward.rules)])
    weight = min(MAX_WEIGHT, ORDER_OUTWEIGHS * max(1, heaviest))
    first = ward.replace(
        objectives=[*ward.objectives, ORDERED.replace(key="gaps_to_order", weight=weight)],
        cover=[each.replace(under_minimum_weight=1) for each in ward.cover],
        cover_objectives=ward.cover_objectives.replace(under_minimum="gaps_to_order"),
    )
    return _with_outsiders(first, ORDERED.replace(weight=weight))


def without_outsiders(ward: Ward) -> Ward:
    """Take out the staff who stand for shifts to order. They come last in any roster."""
    *rules, charging = ward.rules
    outsiders = set(charging.named("nurses"))
    return ward.replace(rules=rules, nurses=[n for n in ward.nurses if n.id not in outsiders])


def _with_hard_rules(ward: Ward) -> Ward:
    needs = {"shift", "group", "weekdays", "date", "date_set", "minimum"}
    return ward.replace(
        cover=[Cover(**each.model_dump(include=needs)) for each in ward.cover],
        cover_objectives=_TO_GAPS,
        rules=[r for r in ward.rules if isinstance(r, NurseRule) and r.enabled and r.hard],
        objectives=[GAPS],
    )


def _with_outsiders(ward: Ward, objective: Objective) -> Ward:
    """Add bank staff whom no rule binds, and charge each of their shifts to `objective`."""
    own, outsiders = [nurse.id for nurse in ward.nurses], list(_outsiders(ward))

    def for_own_staff(rule: Rule) -> Rule:
        return rule.replace(nurses=own) if isinstance(rule, NurseRule) and not rule.nurses else rule

    keys = [nurse.id for nurse in outsiders]
    charging = SpareBank(objective=objective.key, nurses=keys, enabled=bool(keys))
    return ward.replace(
        nurses=[*ward.nurses, *outsiders],
        rules=[*map(for_own_staff, ward.rules), charging],
        objectives=[*ward.objectives, objective],
    )


def _outsiders(ward: Ward) -> Iterator[Nurse]:
    """Yield as many of each kind of staff as any one day could use.

    A kind is left out if another counts towards all that it does.
    """
    taken = {text for nurse in ward.nurses for text in (nurse.id, nurse.name)}
    names = (name for number in count(1) if (name := f"To order {number}") not in taken)
    qualified = [k for k in kinds_of_staff(ward) if not any(map(is_student_grade, k))]
    for kind in kinds_of_staff(ward):
        if any(set(kind) < set(other) for other in qualified):
            continue
        most = defaultdict[int, dict[int, int]](dict)
        for need in ward.cover_demands:
            if Place(need.day, need.shift, kind).counts_towards(ward, need):
                of_day = most[need.day]
                of_day[need.shift] = max(need.minimum, of_day.get(need.shift, 0))
        for _ in range(max((sum(of_day.values()) for of_day in most.values()), default=0)):
            yield _member_of(ward, kind, next(names))


def _member_of(ward: Ward, kind: tuple[str, ...], name: str) -> Nurse:
    """Make one of the bank staff who is in each of some groups."""
    listed = {group.name.casefold(): group for group in ward.groups}
    groups = [listed[each.casefold()] for each in kind if each.casefold() in listed]
    tags = [each for each in kind if each.casefold() not in listed]
    return Nurse(
        name=name,
        contract="Bank",
        skills=(*tags, *(tag for group in groups for tag in group.tags[:1])),
        hours_per_week=max((group.min_hours for group in groups), default=0),
        supernumerary=any(map(is_student_grade, kind)),
    )
