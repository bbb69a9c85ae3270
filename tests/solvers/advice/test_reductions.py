"""Prices, bank orders and comparisons on seeded small wards, against enumeration."""

import datetime as dt
from collections import Counter
from functools import cache
from itertools import combinations_with_replacement, count, product
from random import Random

import pytest

from solvers.advice import reductions
from solvers.advice.bank_order import smallest_order
from solvers.advice.leave_price import Dates, FewestGaps, price_of, weeks_around, with_leave
from solvers.advice.totals import line_totals
from solvers.advice.what_if import Comparison, figures
from solvers.model.nurses import Nurse
from solvers.presets import PRESETS
from solvers.rules.hours import ContractedHours
from solvers.rules.requests import GrantRequests
from solvers.rules.rest import MinRest
from solvers.rules.runs import MaxInARow, MinInARow
from solvers.scoring import Scorer, score
from solvers.search.options import Options
from solvers.search.solve import solve
from solvers.ward import Ward
from tests.solvers.rules.wards import MONDAY

DAYS, SEEDS = 4, range(16)
UK = PRESETS["uk-ward"].setup


def day(number):
    return MONDAY + dt.timedelta(number)


@cache
def small_ward(seed):
    """Three nurses on earlies, lates and long days, with about as much work as they can do."""
    random = Random(seed)
    nurses = [
        Nurse(
            name=name,
            grade=random.choice(["RN", "RN", "HCA"]),
            hours_per_week=random.choice([26, 37.5, 45]),
            contract=random.choice(["Full time"] * 4 + ["Bank"]),
        )
        for name in ("Ann", "Bea", "Cy")
    ]
    cover = [
        {"shift": shift, "group": group, "date": day(number), "minimum": least, "preferred": 2}
        for number, shift in product(range(DAYS), "EL")
        for group, least in (("", random.choice([0, 1, 1, 2])), ("RN", random.choice([0, 0, 1])))
    ]
    rules = [
        *random.sample([ContractedHours(), MinRest(hours=11), MaxInARow(limit=2)], 2),
        MinInARow(hard=False, objective="patterns"),
        GrantRequests(objective="requests"),
    ]
    setup = UK.replace(shifts=[s for s in UK.shifts if s.code != "N"], cover=cover, rules=rules)
    requests = [
        {"nurse": nurse.id, "date": day(random.randrange(DAYS)), "kind": kind, "important": True}
        for nurse, kind in zip(nurses, ("off", "off", "leave"), strict=True)
    ]
    return Ward.of(setup, start=MONDAY, days=DAYS, nurses=nurses, requests=requests)


def outcomes(ward):
    """For each shortfall that a legal roster leaves, its fewest (bank shifts, refusals)."""
    scorer, demands = Scorer(ward), ward.cover_demands
    lines = list(product(sorted(ward.any_value), repeat=DAYS))
    scores = [scorer.score((line,) * len(ward.nurses)) for line in lines]
    at_fault = [{breach.nurse for breach in each.breaches if breach.hard} for each in scores]
    best = {tuple(each.minimum for each in demands): (0, 0)}
    for position, context in enumerate(ward.contexts):
        nurse, before, best = context.nurse, best, {}
        for line in (
            n for n, names in zip(lines, at_fault, strict=True) if nurse.name not in names
        ):
            gives = [
                position in d.nurses and line[d.day] in ward.covering[d.shift] for d in demands
            ]
            own = sum(map(bool, line)) * nurse.is_bank, line_totals(context, line).refused
            for short, (bank, refused) in before.items():
                left = tuple(max(0, n - given) for n, given in zip(short, gives, strict=True))
                cost = bank + own[0], refused + own[1]
                best[left] = min(cost, best.get(left, cost))
    return best


def best_by_enumeration(ward):
    return min((sum(short), *rest) for short, rest in outcomes(ward).items())


def best(problem, **budget):
    return solve(problem, Options(algorithm="colgen", goal="best", **budget or {"iterations": 60}))


def test_prices_agree_with_enumeration():
    verdicts = Counter()
    for seed in SEEDS:
        ward, spell = small_ward(seed), Dates(day(seed % 3), day(seed % 3 + seed % 2))
        leave = [{"nurse": "Ann", "date": date, "kind": "leave"} for date in spell.each]
        wards = ward, ward.replace(requests=[*ward.requests, *leave])
        fewest = [best_by_enumeration(each)[0] for each in wards]
        without = reductions.gaps_only(ward)
        problems = without, with_leave(without, "Ann", spell)
        known = [FewestGaps().tightened(best(problem)) for problem in problems]
        assert [(each.at_least, each.found) for each in known] == [(n, n) for n in fewest], seed
        price, added = price_of(*known), fewest[1] - fewest[0]
        assert price == (("gaps", added) if added > 0 else ("no_gap", 0)), seed
        shown = score(wards[1], known[1].roster)
        assert (shown.legal, shown.gaps) == (True, fewest[1])
        verdicts[price.verdict] += 1
    assert min(verdicts["gaps"], verdicts["no_gap"]) >= 2


def test_a_price_says_no_more_than_its_bounds_prove():
    ranges = [(low, high) for low in range(3) for high in (*range(low, 4), None)]
    for (low, high), (low_with, high_with) in product(ranges, ranges):
        price = price_of(FewestGaps(low, high), FewestGaps(low_with, high_with))
        least = low_with - (9 if high is None else high)
        most = (9 if high_with is None else high_with) - low
        expected = (
            ("no_gap", 0) if most <= 0 else ("gaps", least) if least > 0 else ("unsettled", 0)
        )
        assert price == expected


def fewest_to_close(ward, short):
    """Day by day, the fewest shifts by registered nurses, who count towards every need."""

    @cache
    def on_one_day(needs):
        return next(
            size
            for size in count()
            for shifts in combinations_with_replacement(sorted(ward.work), size)
            if all(sum(s in ward.covering[shift] for s in shifts) >= n for shift, n in needs)
        )

    needs = list(zip(ward.cover_demands, short, strict=True))
    return sum(
        on_one_day(tuple((d.shift, n) for d, n in needs if d.day == number))
        for number in range(DAYS)
    )


def test_bank_orders_agree_with_enumeration():
    sizes = []
    for ward in map(small_ward, SEEDS[:10]):
        least = min(fewest_to_close(ward, short) for short in outcomes(ward))
        for reduced in (reductions.fewest_to_order, reductions.good_with_few_to_order):
            problem = reduced(ward)
            result, own = best(problem), reductions.without_outsiders(problem)
            roster = result.rosters[0].roster[: len(own.nurses)]
            assert score(ward, roster).legal
            assert smallest_order(ward, roster).places.total() == least
            assert reduced is not reductions.fewest_to_order or result.bound == least
        sizes.append((least, best_by_enumeration(ward)[0]))
    assert any(0 < shifts < gaps for shifts, gaps in sizes)


@pytest.mark.parametrize("budget", [1, 60])
def test_nothing_that_a_comparison_calls_proved_is_false(budget):
    proved = 0
    for ward in map(small_ward, SEEDS[:10]):
        wards = ward, ward.replace(rules=ward.rules[1:])
        truth, found = list(map(best_by_enumeration, wards)), []
        for problem in map(reductions.lexicographic, wards):
            result = best(problem, iterations=budget)
            found.append(figures(problem, result.rosters[0].roster, result.bound))
        comparison = today, changed = Comparison(*found)
        assert all(f.fewest_gaps <= t[0] <= f.gaps for f, t in zip(found, truth, strict=True))
        if comparison.gaps_are_proved:
            assert (changed.gaps < today.gaps) == (truth[1][0] < truth[0][0])
        if comparison.all_are_proved:
            assert [(f.gaps, f.bank_shifts, f.asked - f.granted) for f in found] == truth
            proved += 1
    assert proved >= (8 if budget > 1 else 0)


def test_the_weeks_around_a_spell_are_whole_and_hold_it():
    assert weeks_around(Dates(day(2), day(3)), 0) == (day(-7), day(20))
    assert weeks_around(Dates(day(6), day(7)), 0) == (day(-7), day(20))
    assert weeks_around(Dates(day(0), day(34)), 6) == (day(-1), day(40))
    assert weeks_around(Dates(day(0), day(91)), 0) is None
