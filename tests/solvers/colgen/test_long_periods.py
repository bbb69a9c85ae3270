import datetime as dt
import math

import numpy as np
import pytest
from hypothesis import given, settings

from solvers.colgen.decomposition import Decomposition
from solvers.colgen.relaxation import Relaxation
from solvers.colgen.resource_limits import ResourceLimits, spans, totals
from solvers.colgen.scalarisation import EpsilonConstraint, Scalarisation
from solvers.colgen.slicing import trace
from solvers.colgen.subproblem import Subproblem
from solvers.colgen.window_queue import WindowQueue
from solvers.colgen.window_search import WindowSearch
from solvers.kernels.graph import weigh
from solvers.kernels.pricing import feasible_line, new_workspace
from solvers.search.budget import Budget, Deadline
from solvers.search.options import Options
from solvers.search.solve import solve
from solvers.ward import Ward
from tests.solvers.one_thread import random_search, search_of
from tests.solvers.random_wards import seeds

MONDAY = dt.date(2027, 3, 1)
WEEKS = 16


def ward_with_busy_last_weekends(**fields):
    """Four nurses may each work four weekends, and the last four weekends need them all."""
    busy = [
        {"shift": "D", "date": MONDAY + dt.timedelta(7 * week + day), "minimum": 4}
        | {"under_minimum_weight": 3}
        for week in range(WEEKS - 4, WEEKS)
        for day in (5, 6)
    ]
    ward = {
        "start": MONDAY,
        "days": 7 * WEEKS,
        "shifts": [{"code": "D", "minutes": 450}],
        "nurses": [{"name": name} for name in "ABCD"],
        "cover": [{"shift": "D", "minimum": 2}, *busy],
        "rules": [
            {"kind": "max_weekends", "limit": 4},
            {"kind": "max_in_a_row", "limit": 5},
            {"kind": "worked_minutes", "minimum": 450 * 55, "maximum": 450 * 57},
            {"kind": "grant_requests", "objective": "requests"},
        ],
        "objectives": [
            {"key": "coverage", "label": "Gaps", "weight": 10},
            {"key": "requests", "label": "Refused"},
        ],
    }
    return Ward.model_validate(ward | fields)


def first_weekends_roster():
    """A legal roster of that ward, in which everyone works the first four weekends."""
    weeks = [[0, 0, 0, 1, 1, 1, 1]] * 4 + [[0, 1, 1, 1, 0, 0, 0]] * 8 + [[1, 1, 1, 1, 0, 0, 0]] * 4
    return np.tile(np.ravel(weeks), (4, 1)).astype(np.int8)


def random_cells(subproblem, generator):
    """Feasible lines of a subproblem that chase random costs."""
    cells, work = subproblem.roster.copy(), new_workspace(subproblem.pricer)
    free = weigh(subproblem.graph, 0 * subproblem.weights)
    for nurse, line in enumerate(cells):
        costs = generator.normal(0, 50, (subproblem.days, subproblem.values))
        feasible_line(subproblem.pricer, free, work, nurse, costs, line)
    return cells


def random_window(problem, roster, generator):
    """A subproblem in which every limit is hard."""
    graph, paths = problem.graph, trace(problem.graph, roster)
    start, stop = sorted(generator.choice(problem.days + 1, 2, replace=False))
    counts = totals(graph, paths)
    room = counts - graph.lowest, graph.highest - counts
    limits = ResourceLimits(counts, *room, 0.0 * counts, np.ones(counts.shape))
    return Subproblem(problem, paths, range(start, stop), limits), slice(start, stop)


@settings(max_examples=60)
@given(seeds)
def test_a_subproblem_allows_and_charges_what_the_plain_scorer_does(seed):
    search, score, roster = random_search(seed)
    generator, has_variance = search.generator, len(search.problem.demands.spread_values)
    subproblem, window = random_window(search.problem, roster, generator)
    for tries in range(6):
        cells = random_cells(subproblem, generator) if tries else subproblem.roster.copy()
        if tries > 2:
            cells.flat[generator.integers(cells.size)] = generator.integers(subproblem.values)
        roster[:, window] = cells
        values, plain = subproblem.evaluate(cells), score(roster)
        assert (values is not None) == plain.legal
        if plain.legal:
            overcharge = (values[:-1] + subproblem.offset)[:-1] - plain.vector
            assert values[-1] == 0
            assert overcharge.min() > -1e-5
            assert (tries and has_variance) or overcharge.max() < 1e-5


@settings(max_examples=15)
@given(seeds)
def test_an_epsilon_constraint_counts_the_days_outside_the_window(seed):
    search, _, roster = random_search(seed)
    problem = search.problem
    subproblem, window = random_window(problem, roster, search.generator)
    limit = problem.evaluate(roster)[-1] - 1
    whole = Scalarisation(0 * problem.weights, (EpsilonConstraint(-1, limit, 1, 7),))
    roster[:, window] = cells = random_cells(subproblem, search.generator)
    cost = subproblem.restate(whole).costs(subproblem.evaluate(cells)[None])
    assert cost == pytest.approx(whole.costs(problem.evaluate(roster)[None]))


@settings(max_examples=15)
@given(seeds)
def test_a_resource_is_consumed_only_within_its_span(seed):
    search, _, roster = random_search(seed)
    graph, (first, last) = search.problem.graph, spans(search.problem)
    nurse, day, resource = np.nonzero(graph.effect_steps[trace(graph, roster).effects])
    assert ((first[nurse, resource] <= day) & (day <= last[nurse, resource])).all()


def test_any_cells_of_a_window_with_hard_limits_merge_into_a_legal_roster():
    search, score = search_of(ward_with_busy_last_weekends())
    problem, roster = search.problem, first_weekends_roster()
    state = Decomposition(search, Scalarisation(problem.weights), roster, relaxing=False)
    for _ in range(40):
        block = state.next_block(math.inf)
        subproblem = Subproblem(problem, state.paths, block.window, block.limits)
        state.merge(block, random_cells(subproblem, search.generator))
        assert score(state.paths.roster).legal
    assert (state.paths.roster != roster).mean() > 0.2


def test_each_pass_gives_every_day_one_turn():
    queue, turns = WindowQueue(200, 28, np.random.default_rng(0)), np.zeros(200)
    while turns.sum() < 5 * 200:
        turns[queue.take()] += 1
    assert (turns == 5).all()


def test_weekends_move_to_the_weeks_that_need_them_most():
    ward = ward_with_busy_last_weekends()
    search, score = search_of(ward)
    roster = first_weekends_roster()
    search.offer(roster)
    whole, budget = Relaxation(search), Budget(Deadline())
    whole.set_objective(whole.scalarisation, roster)
    windows = WindowSearch(search, whole, whole.scalarisation, roster, budget)
    rosters = []
    while windows.decomposition.cycles < 2:
        if (found := windows.step()) is not None:
            rosters.append(found)
    assert all(score(found).legal for found in rosters)
    best = min(rosters, key=lambda found: score(found).cost)
    assert best[:, -23::7].all()
    assert best[:, -22::7].all()


@pytest.mark.parametrize(("goal", "iterations"), [("best", 30), ("front", 60)])
def test_a_seed_repeats_and_the_bound_holds(goal, iterations):
    dates = [MONDAY + dt.timedelta(day) for day in range(0, 7 * WEEKS, 5)]
    requests = [{"nurse": n, "date": date, "kind": "off"} for n in "ABC" for date in dates]
    ward = ward_with_busy_last_weekends(requests=requests)
    options = Options(algorithm="colgen", goal=goal, iterations=iterations, seed=3)
    first, second = solve(ward, options), solve(ward, options)
    assert [found.roster for found in first.rosters] == [found.roster for found in second.rosters]
    assert 0 < first.bound <= first.rosters[0].score.cost
