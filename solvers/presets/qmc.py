"""The ophthalmology ward of Queen's Medical Centre, as in the SEAMO-R paper."""

from datetime import time

from solvers.model.cover import Cover
from solvers.model.nurses import Group
from solvers.model.objectives import Objective
from solvers.model.shifts import Shift
from solvers.rules.hours import HoursCap
from solvers.rules.requests import GrantRequests
from solvers.rules.rest import NotFollowedBy
from solvers.rules.runs import MaxInARow, MinInARow
from solvers.rules.team import EvenCover
from solvers.rules.weekends import MaxWeekends, WholeWeekends
from solvers.setup import Setup

_MINIMUM_COVER = {
    "QN": {"E": 4, "L": 3, "N": 2},
    "RN": {"E": 1, "L": 1},
    "ET": {"E": 1, "L": 1, "N": 1},
}

SETUP = Setup(
    shifts=(
        Shift(code="E", name="Early", start=time(7), end=time(14, 45), minutes=450),
        Shift(code="L", name="Late", start=time(13), end=time(21, 15), minutes=450),
        Shift(code="N", name="Night", start=time(21), end=time(7, 15), minutes=600),
    ),
    grades=("RN", "EN", "AN", "SN"),
    skills=("ET",),
    groups=(Group(name="QN", tags=("RN", "EN")), Group(name="20 hours or more", min_hours=20)),
    cover=tuple(
        Cover(group=group, shift=shift, minimum=minimum)
        for group, minimums in _MINIMUM_COVER.items()
        for shift, minimum in minimums.items()
    ),
    rules=(
        HoursCap(weeks=2),
        MaxInARow(limit=6),
        NotFollowedBy(first=("N",), then=("E",), waived_if_asked=True),
        MinInARow(group="Full time", waived_if_asked=True),
        MinInARow(
            shifts=("N",),
            group="20 hours or more",
            waived_if_asked=True,
            hard=False,
            objective="regulations",
        ),
        WholeWeekends(waived_if_asked=True, hard=False, objective="regulations"),
        MaxWeekends(limit=3, out_of=4, waived_if_asked=True, hard=False, objective="regulations"),
        GrantRequests(day_off_will_do=True, important_weight=1, objective="requests"),
        EvenCover(group="QN", objective="balance"),
    ),
    objectives=(
        Objective(key="regulations", label="Awkward patterns", strength="Best patterns", weight=5),
        Objective(key="coverage", label="Gaps in cover", strength="Best cover", weight=3),
        Objective(key="balance", label="Unevenness of cover", strength="Evenest cover", weight=20),
        Objective(key="requests", label="Requests refused", strength="Most requests granted"),
    ),
    timezone="Europe/London",
)
