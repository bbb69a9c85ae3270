"""Turns a ward's rules and cover into primitives."""

from dataclasses import dataclass

from solvers.rules.availability import availability
from solvers.rules.base import TeamRule
from solvers.rules.diary import Diary
from solvers.rules.easing import eased
from solvers.rules.primitives import Demand, Limit, Spread
from solvers.ward import Ward


@dataclass(frozen=True)
class Lowered:
    limits: tuple[tuple[Limit, ...], ...]
    """For each nurse."""
    demands: tuple[Demand, ...]
    spreads: tuple[Spread, ...]


def lower(ward: Ward) -> Lowered:
    team = [rule for rule in ward.rules if isinstance(rule, TeamRule) and rule.enabled]
    terms = [term for rule in team for term in rule.terms(ward)]
    return Lowered(
        limits=tuple(limits_of(diary) for diary in ward.diaries),
        demands=(*ward.cover_demands, *(term for term in terms if isinstance(term, Demand))),
        spreads=tuple(term for term in terms if isinstance(term, Spread)),
    )


def limits_of(diary: Diary) -> tuple[Limit, ...]:
    rules, leeway = diary.ward.rules_for(diary.nurse), diary.ward.leeway
    limits = (*availability(diary), *(limit for rule in rules for limit in rule.limits(diary)))
    return tuple(eased(limits, diary, leeway)) if leeway else limits
