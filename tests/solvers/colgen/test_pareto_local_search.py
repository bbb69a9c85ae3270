from itertools import product

import numpy as np
from hypothesis import given

from solvers.colgen.columns import new_columns
from solvers.colgen.pareto_local_search import ParetoLocalSearch
from solvers.kernels.archive import TOLERANCE
from tests.solvers.colgen.test_engine import ward_where_everyone_wants_every_day_off
from tests.solvers.one_thread import random_search, search_of
from tests.solvers.random_wards import seeds


def columns_of(problem, lines):
    """`lines` is [nurse, column, day]."""
    columns = new_columns(problem.demands, 1)
    columns.lines[:, : lines.shape[1]], columns.size[:] = lines, lines.shape[1]
    return columns


def test_neighbours_are_followed_from_one_end_of_a_front_to_the_other():
    search, _ = search_of(ward_where_everyone_wants_every_day_off())
    search.offer(search.problem.new_roster())
    local_search = ParetoLocalSearch(search)
    every_line = np.array([[*product((0, 1), repeat=5)]] * 4)
    local_search.remember(columns_of(search.problem, every_line))
    for _ in range(3):
        local_search.explore()
    assert {tuple(values[:2]) for values in search.own_front()[0]} == {
        (gaps, 10 - gaps) for gaps in range(11)
    }


def test_no_neighbour_gives_up_a_heavy_objective_for_a_light_one():
    ward = ward_where_everyone_wants_every_day_off()
    gaps, requests = ward.objectives
    search, _ = search_of(
        ward.replace(objectives=[gaps, requests.replace(weight=50 * gaps.weight)])
    )
    search.offer(search.problem.new_roster())
    local_search = ParetoLocalSearch(search)
    local_search.remember(columns_of(search.problem, np.array([[[1, 0, 0, 0, 0]]] * 4)))
    local_search.explore()
    assert search.own_front()[0][:, :2].tolist() == [[10, 0]]


@given(seeds)
def test_each_neighbour_is_scored_as_the_whole_roster_is(seed):
    search, _, roster = random_search(seed)
    problem, local_search = search.problem, ParetoLocalSearch(search)
    lines = np.repeat(roster[:, None], 30, axis=1)
    changed = search.generator.random(lines.shape) < 0.15
    lines[changed] = search.generator.integers(problem.values, size=changed.sum())
    local_search.remember(columns_of(problem, lines))
    before = roster.copy()
    local_search._offer_neighbours(
        roster, problem.evaluate(roster), np.zeros((0, len(problem.weights)))
    )
    found = local_search._found
    for slot in range(found.size[0]):
        exact = problem.evaluate(found.rosters[slot])
        assert np.allclose(found.values[slot], exact, atol=TOLERANCE)
    assert (roster == before).all()
