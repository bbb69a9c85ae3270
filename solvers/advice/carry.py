"""What the last published period hands on to the next."""

from collections.abc import Sequence

from solvers.advice.totals import nurse_totals
from solvers.model.nurses import Carried
from solvers.model.requests import StandingRequest
from solvers.model.shifts import LEAVE_CODE, OFF, Line, Roster, most_like
from solvers.rules.context import NurseContext
from solvers.rules.fairness import Shared, counting, share_of, shares_in
from solvers.rules.working_time import MAX_AVERAGE_WEEKS
from solvers.ward import Ward

HISTORY_DAYS = 7 * MAX_AVERAGE_WEEKS


def carry_over(before: Ward, roster: Roster, ward: Ward) -> Ward:
    """Return `ward` with the history and running totals that follow from `roster`.

    Nurses are matched by id. One who has just joined is left as they are.
    """
    histories, totals = _histories(before, roster, ward), _running_totals(before, roster)
    nurses = [
        nurse.replace(
            history=histories.get(nurse.id, nurse.history),
            carried=totals.get(nurse.id, nurse.carried),
        )
        for nurse in ward.nurses
    ]
    return ward.replace(nurses=nurses)


def _histories(before: Ward, roster: Roster, ward: Ward) -> dict[str, tuple[str, ...]]:
    if not 0 < before.day_of(ward.start) <= before.days:
        return {}
    lines = zip(before.contexts, roster, strict=True)
    return {context.nurse.id: history_after(context, line, ward) for context, line in lines}


def history_after(context: NurseContext, line: Line, following: Ward) -> tuple[str, ...]:
    """A nurse's history, in the codes of a period that starts within or just after their line."""
    before = context.ward
    codes = {shift.code: most_like(shift, following.shifts).code for shift in before.shifts}
    worked = (
        LEAVE_CODE if value == OFF and day in context.leave else before.code_of(value)
        for day, value in enumerate(line[: before.day_of(following.start)])
    )
    return tuple(codes.get(code, code) for code in (*context.nurse.history, *worked))[
        -HISTORY_DAYS:
    ]


def _running_totals(ward: Ward, roster: Roster) -> dict[str, Carried]:
    totals, days = nurse_totals(ward, roster), range(ward.days)

    def over_share(what: Shared) -> list[float]:
        pairs = zip(ward.contexts, roster, strict=True)
        counts = [sum(len(p.matches(line)) for p in counting(c, what, days)) for c, line in pairs]
        shares = [share_of(c, what, days) * shares_in(c, what) for c in ward.contexts]
        return _over_share(counts, shares)

    dated = [[o for o in t.outcomes if not isinstance(o.request, StandingRequest)] for t in totals]
    gained = {
        "nights": over_share("nights"),
        "weekends": over_share("weekends"),
        "holidays": over_share("holidays"),
        "refusals": _over_share(
            [sum(not outcome.granted for outcome in own) for own in dated],
            [
                each.contracted_minutes if own and not each.nurse.is_bank else 0
                for each, own in zip(totals, dated, strict=True)
            ],
        ),
        "hours": [each.minutes_over / 60 for each in totals],
    }
    return {
        nurse.id: Carried(
            **{name: round(old + gained[name][index], 2) for name, old in nurse.carried}
        )
        for index, nurse in enumerate(ward.nurses)
    }


def _over_share(counts: Sequence[int], parts: Sequence[float]) -> list[float]:
    """Each count less its share of their sum, so that a hard month leaves nobody in credit."""
    pairs = list(zip(counts, parts, strict=True))
    shared, whole = sum(count for count, part in pairs if part), sum(parts)
    return [count - shared * part / whole if part else 0 for count, part in pairs]
