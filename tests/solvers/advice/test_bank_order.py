from itertools import combinations_with_replacement

from hypothesis import given, settings
from hypothesis import strategies as st

from solvers.advice.bank_order import Place, smallest_order
from solvers.model.nurses import Nurse
from solvers.presets import PRESETS
from solvers.scoring import score
from solvers.ward import Ward
from tests.solvers.rules.wards import MONDAY

SETUP = PRESETS["uk-ward"].setup.replace(rules=(), groups=())


def day_needing(*cover):
    cover = [{"shift": shift, "group": group, "minimum": least} for shift, group, least in cover]
    nurses = [Nurse(name="Ann", skills=("RN", "ICU"))]
    return Ward.of(SETUP.replace(cover=cover), start=MONDAY, days=1, nurses=nurses)


def gaps_left(ward, places):
    """By the plain scorer, with a new nurse for each place."""
    bank = [Nurse(name=f"Bank {n}", skills=place.groups) for n, place in enumerate(places)]
    roster = ((0,), *((place.shift,) for place in places))
    return score(ward.replace(nurses=[*ward.nurses, *bank]), roster).gaps


@settings(max_examples=25)
@given(
    st.dictionaries(
        st.tuples(st.sampled_from("ELN"), st.sampled_from(["", "RN", "ICU"])),
        st.integers(1, 2),
        max_size=4,
    )
)
def test_no_smaller_order_closes_the_gaps(needs):
    ward = day_needing(*((*key, least) for key, least in needs.items()))
    order = smallest_order(ward, ((0,),))
    places = [*order.places.elements()]
    assert order.is_smallest
    assert gaps_left(ward, places) == 0
    ablest = [Place(0, shift, ("ICU", "RN")) for shift in ward.work]
    for fewer in combinations_with_replacement(ablest, len(places) - 1) if places else ():
        assert gaps_left(ward, fewer) > 0


def test_a_long_day_closes_two_gaps_and_no_grade_is_asked_for_without_need():
    ward = day_needing(("E", "", 2), ("E", "RN", 1), ("L", "RN", 1))
    early, long_day = map(ward.value_of, ("E", "LD"))
    assert smallest_order(ward, ((0,),)).places == {
        Place(0, early): 1,
        Place(0, long_day, ("RN",)): 1,
    }
    planned = [Place(0, long_day, ("RN",))]
    assert smallest_order(ward, ((0,),), planned).places == {Place(0, early): 1}


def test_a_day_that_is_too_large_to_search_is_closed_but_not_called_smallest():
    ward = day_needing(("E", "", 100), ("N", "RN", 100))
    order = smallest_order(ward, ((0,),))
    assert (order.places.total(), order.is_smallest) == (200, False)
