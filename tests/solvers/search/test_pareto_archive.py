import numpy as np
import pytest

from solvers.rules.team import EvenCover
from tests.solvers.one_thread import search_of
from tests.solvers.rules.wards import ward_of

NOBODY, ONE_GAP = [0] * 7, [1] * 6 + [0]


def gaps_on_offer(lines, weight_of_evenness):
    """An empty roster is as even as cover can be, so none dominates it."""
    ward = ward_of(
        7,
        cover=[{"shift": "E", "minimum": 1}],
        rules=[EvenCover(objective="evenness")],
        objectives=[
            {"key": "coverage", "label": "Gaps", "weight": 3},
            {"key": "evenness", "label": "Unevenness", "weight": weight_of_evenness},
        ],
    )
    search, _ = search_of(ward)
    for line in lines:
        search.offer(np.array([line], np.int8))
    return [found.score.gaps for found in search.shared.scored()]


@pytest.mark.parametrize("lines", [(NOBODY, ONE_GAP), (ONE_GAP, NOBODY)])
@pytest.mark.parametrize(("weight", "expected"), [(1, [1]), (20, [1, 7]), (0, [1, 7])])
def test_a_roster_that_gives_up_much_for_almost_nothing_is_not_offered(lines, weight, expected):
    assert gaps_on_offer(lines, weight) == expected


@pytest.mark.parametrize(
    ("goal", "theirs", "share"),
    [("front", NOBODY, 0), ("front", ONE_GAP, 0), ("front", [1] * 7, 1), ("best", [1] * 7, 1)],
)
def test_a_method_gets_credit_only_for_rosters_that_beat_anothers(goal, theirs, share):
    ward = ward_of(7, cover=[{"shift": "E", "minimum": 1}], rules=[EvenCover(objective="soft")])
    shared = search_of(ward, goal=goal)[0].shared
    shared.offer(np.array([ONE_GAP], np.int8), "colgen", "colgen")
    assert shared.share_beaten("colgen", by="mosa") == 0
    shared.offer(np.array([theirs], np.int8), "mosa", "mosa")
    assert shared.share_beaten("colgen", by="mosa") == share
