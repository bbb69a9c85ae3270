"""Turns a ward's rules and cover into primitives."""

from dataclasses import dataclass

from solvers.rules.availability import availability
from solvers.rules.base import TeamRule
from solvers.rules.diary import Diary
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
        limits=tuple(_limits(diary) for diary in ward.diaries),
        demands=(*ward.cover_demands, *(term for term in terms if isinstance(term, Demand))),
        spreads=tuple(term for term in terms if isinstance(term, Spread)),
    )


def _limits(diary: Diary) -> tuple[Limit, ...]:
    rules = diary.ward.rules_for(diary.nurse)
    return (*availability(diary), *(limit for rule in rules for limit in rule.limits(diary)))
