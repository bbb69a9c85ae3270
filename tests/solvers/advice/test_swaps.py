"""Swaps, against the plain scorer and against every exchange of days on small wards."""

import datetime as dt
from itertools import combinations

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from solvers.advice.carry import carry_over
from solvers.advice.legality import Legality, Obstacle, by_nurse
from solvers.advice.moves import applied
from solvers.advice.swaps import Need, chains, direct_obstacles, direct_ways
from solvers.model.nurses import Nurse
from solvers.rules.hours import ContractedHours
from solvers.rules.rest import MinRest
from solvers.rules.runs import MaxInARow
from solvers.rules.team import NurseInCharge
from solvers.scoring import Scorer
from tests.solvers.rules.wards import MONDAY, ward_of

NAMES = "Ann", "Bea", "Cal", "Dee", "Eve"


def on(day):
    return MONDAY + dt.timedelta(day)


def legality_of(ward, *lines, present=None, **more):
    roster = ward.read_lines(dict(zip(NAMES, lines, strict=False)))
    return Legality(Scorer(ward), roster, Scorer(present or ward), **more)


def shown(legality, move):
    return tuple(map("".join, legality.ward.write_lines(applied(legality.roster, move)).values()))


@st.composite
def legal_rosters(draw):
    """Five nurses for a week, with grades, leave, rest, runs, hours and a nurse in charge."""
    lines = [draw(st.lists(st.sampled_from("--EL"), min_size=7, max_size=7)) for _ in NAMES]
    for line in lines:
        for day in range(1, 7):
            if line[day - 1 : day + 1] == ["L", "E"] or "-" not in line[max(0, day - 4) : day + 1]:
                line[day] = "-"
    grades = draw(st.lists(st.sampled_from(["RN", "HCA"]), min_size=5, max_size=5))
    nurses = [
        Nurse(name=name, grade=grade, hours_per_week=7.5 * (7 - line.count("-")))
        for name, grade, line in zip(NAMES, grades, lines, strict=True)
    ]
    off = [
        (name, d)
        for name, line in zip(NAMES, lines, strict=True)
        for d in range(7)
        if line[d] == "-"
    ]
    leave = draw(st.sets(st.sampled_from(off), max_size=2))
    ward = ward_of(
        7,
        nurses,
        cover=[{"shift": "E", "minimum": 1}, {"shift": "L", "group": "RN", "minimum": 1}],
        requests=[
            {"nurse": n, "date": on(d), "kind": "leave", "paid_minutes": 0} for n, d in leave
        ],
        rules=[
            MinRest(hours=11),
            MaxInARow(limit=4),
            ContractedHours(margin=draw(st.sampled_from([1, 8]))),
            NurseInCharge(group="RN", shifts=["E"], objective="soft"),
        ],
    )
    legality = legality_of(ward, *lines)
    shifts = [(n, day) for n, line in enumerate(legality.roster) for day in range(7) if line[day]]
    assume(shifts and legality.present.scorer.score(legality.roster).legal)
    giver, day = draw(st.sampled_from(shifts))
    others = [nurse for nurse in range(5) if nurse != giver]
    return legality, Need(giver, day, others, draw(st.sampled_from([None, None, *others])))


def passes_the_plain_scorer(legality, move):
    scorer, ward = legality.present.scorer, legality.ward
    before, after = legality.roster, applied(legality.roster, move)
    needs = [(d, d.minimum or 1) for d in scorer.lowered.demands]
    keeps_cover = all(ward.on_duty(d, after) >= min(n, ward.on_duty(d, before)) for d, n in needs)
    return scorer.score(after).legal and keeps_cover


def is_a_direct_swap(own, theirs, day, days):
    def whole_block(line, some):
        return [d for d in range(7) if all(line[min(d, some) : max(d, some) + 1])]

    def differing(some):
        return {d for d in some if own[d] != theirs[d]}

    is_run = days == differing(range(min(days), max(days) + 1))
    pays_back = len(days) == 2 and all(theirs[d] and not own[d] for d in days - {day})
    blocks = (whole_block(own, day) + whole_block(theirs, d) for d in range(7) if theirs[d])
    return is_run or pays_back or days in map(differing, blocks)


def by_enumeration(legality, need):
    own = legality.roster[need.giver]
    for colleague in need.colleagues if need.taker is None else [need.taker]:
        theirs = legality.roster[colleague]
        differing = [day for day in range(7) if own[day] != theirs[day]]
        for days in (set(some) for size in range(1, 8) for some in combinations(differing, size)):
            move = {(need.giver, d): theirs[d] for d in days}
            move |= {(colleague, d): own[d] for d in days}
            helps = need.day in days and (need.taker is not None or not theirs[need.day])
            if helps and is_a_direct_swap(own, theirs, need.day, days):
                yield from [move] * passes_the_plain_scorer(legality, move)


@settings(max_examples=60)
@given(legal_rosters())
def test_the_direct_ways_are_those_found_by_enumeration(case):
    found = [sorted(move.items()) for move in direct_ways(*case)]
    assert sorted(found) == sorted(sorted(move.items()) for move in by_enumeration(*case))


@settings(max_examples=60)
@given(legal_rosters())
def test_every_chain_passes_the_plain_scorer_and_only_moves_shifts(case):
    legality, need = case
    for move in chains(legality, need):
        after = applied(legality.roster, move)
        assert passes_the_plain_scorer(legality, move)
        assert len(by_nurse(move)) in (3, 4)
        assert [*map(sorted, zip(*after, strict=True))] == [
            *map(sorted, zip(*legality.roster, strict=True))
        ]
        if need.taker is None:
            assert not after[need.giver][need.day]
        else:
            assert after[need.taker][need.day] == legality.roster[need.giver][need.day]


@pytest.mark.parametrize("nurses", [3, 4])
def test_a_chain_is_found_where_no_two_nurses_can_swap(nurses):
    """Each works one day, and can work only that and the day of the nurse before."""
    staff = [Nurse(name=name, hours_per_week=7.5 * 7 / nurses) for name in NAMES[:nurses]]
    barred = [
        (n, d) for n in range(nurses) for d in range(nurses) if d not in (n, (n - 1) % nurses)
    ]
    fixed = [{"nurse": NAMES[n], "date": on(d), "code": "-"} for n, d in barred]
    ward = ward_of(nurses, staff, fixed=fixed, rules=[ContractedHours()])
    lines = ["-" * n + "E" + "-" * (nurses - n - 1) for n in range(nurses)]
    legality, need = legality_of(ward, *lines), Need(0, 0, range(1, nurses))
    assert list(direct_ways(legality, need)) == []
    assert [shown(legality, move) for move in chains(legality, need)] == [(lines[-1], *lines[:-1])]


def test_a_swap_keeps_the_rules_of_the_next_published_period():
    ward = ward_of(3, 2, rules=[MaxInARow(limit=2)])
    later = ward.replace(start=on(3))
    lines, move = ("--E", "---"), {(0, 2): 0, (1, 2): 1}
    later = carry_over(ward, legality_of(ward, *lines).roster, later)
    for next_line, obstacle in (((1, 0, 0), None), ((1, 1, 0), "At most 2 shifts in a row")):
        legality = legality_of(ward, *lines, following=[(later, ((0, 0, 0), next_line))])
        assert legality.obstacle(move) == (obstacle and Obstacle("rule", 1, obstacle))
        assert len(list(direct_ways(legality, Need(0, 2, [1])))) == (obstacle is None)


def test_leave_given_since_publishing_is_heeded_and_its_shift_is_not_on_offer():
    ward = ward_of(2, 3)
    leave = [{"nurse": "Bea", "date": on(0), "kind": "leave"}]
    leave += [{"nurse": "Cal", "date": on(1), "kind": "leave"}]
    legality = legality_of(ward, "E-", "--", "-E", present=ward.replace(requests=leave))
    assert [shown(legality, m) for m in direct_ways(legality, Need(0, 0, [1, 2]))] == [
        ("--", "--", "EE")
    ]


def test_a_breach_that_was_published_stops_no_swap_unless_it_grows():
    legality = legality_of(ward_of(6, 2, rules=[MaxInARow(limit=2)]), "EEE---", "---E-E")
    assert legality.obstacle({(1, 5): 0, (0, 5): 1}) is None
    assert legality.obstacle({(1, 3): 0, (0, 3): 1}).kind == "rule"


def test_a_shift_that_has_begun_stays_where_it_is():
    legality = legality_of(ward_of(2, 2), "E-", "-E", begun={(0, 1)})
    assert [shown(legality, m) for m in direct_ways(legality, Need(1, 1, [0]))] == [("EE", "--")]


def test_the_way_that_does_least_harm_comes_first():
    ward = ward_of(3, 3, rules=[MaxInARow(limit=1, hard=False, objective="soft")])
    legality = legality_of(ward, "E--", "-E-", "--E")
    ways = [shown(legality, move) for move in direct_ways(legality, Need(0, 0, [1, 2]))]
    assert (ways[0], ways[-1]) == (("---", "-E-", "E-E"), ("---", "EE-", "--E"))


def test_the_obstacles_tell_a_gap_from_a_rule():
    nurses = [Nurse(name="Ann", grade="RN"), Nurse(name="Bea"), Nurse(name="Cal", grade="RN")]
    cover = [{"shift": "E", "group": "RN", "minimum": 1}]
    leave = [{"nurse": "Cal", "date": MONDAY, "kind": "leave"}]
    legality = legality_of(ward_of(1, nurses, cover=cover, requests=leave), "E", "-", "-")
    assert set(direct_obstacles(legality, Need(0, 0, [1, 2]))) == {
        Obstacle("gap"),
        Obstacle("rule", 2, "No work while on leave"),
    }
