"""The rules of the scheduler, with no database."""

from copy import deepcopy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.scheduler.fairness import NEARLY_OVER_SECONDS, TURN_SECONDS, FairScheduler, Job

HOUR = 3600
MAX_TURN_SECONDS = TURN_SECONDS + NEARLY_OVER_SECONDS


def search(ward, seconds=15, tasks=1):
    return Job(ward, False, tasks, seconds)


def going(ward, seconds, since, slots=1):
    return Job(ward, False, slots, seconds, slots, turn_began=-since, has_begun=True)


def repair(ward):
    return Job(ward, True, 1, 3)


def waits(slots, *jobs):
    schedulers = [FairScheduler(slots, deepcopy(list(jobs)), {}) for _ in jobs]
    return [
        scheduler.wait_of(scheduler.jobs[number]) for number, scheduler in enumerate(schedulers)
    ]


def test_wards_take_turns_whoever_launched_first():
    assert waits(1, *[search(ward, 10) for ward in "AAABBC"]) == [0, 30, 50, 10, 40, 20]


def test_a_free_slot_goes_to_a_ward_that_has_none():
    jobs = going("A", 50, since=5), search("B", 10), search("A", 10), search("B", 10)
    assert waits(2, *jobs) == [0, 0, 20, 10]


def test_repairs_go_first_take_turns_and_cost_a_ward_no_turn_of_its_searches():
    jobs = search("A"), search("B"), repair("A"), repair("A"), repair("C")
    assert waits(1, *jobs) == [9, 24, 0, 6, 3]


@pytest.mark.parametrize(
    ("holder", "waiter", "wait"),
    [
        (going("A", HOUR, since=20), search("B"), 40),
        (going("A", HOUR, since=500), search("B"), 0),
        (going("A", HOUR, since=500), repair("A"), 0),
        (going("A", 45, since=20), search("B"), 45),  # It is nearly over by then.
        (going("A", 900, since=500), search("A"), 900),
    ],
)
def test_a_long_run_gives_way_after_its_turn_but_not_to_its_own_ward(holder, waiter, wait):
    assert waits(1, holder, waiter)[1] == wait


def test_a_run_that_gave_way_goes_on_in_the_slots_that_are_left_and_then_in_all():
    long, short = going("A", HOUR, since=100, slots=4), search("B")
    FairScheduler(4, [long, short], {}).schedule()
    assert (long.slots, short.slots) == (3, 1)
    FairScheduler(8, [long], {}).schedule()
    assert long.slots == 4


def test_one_newcomer_displaces_one_run_of_the_ward_that_holds_most():
    jobs = [going(ward, HOUR, since) for ward, since in (("A", 900), ("B", 200), ("B", 100))]
    FairScheduler(3, [*jobs, search("C")], {}).schedule()
    assert [job.slots for job in jobs] == [1, 0, 1]


def test_a_run_that_gave_way_waits_a_turn_before_it_displaces_another():
    scheduler = FairScheduler(
        2, [going("A", HOUR, 900), going("B", HOUR, 800), search("C", HOUR)], {}
    )
    assert scheduler.wait_of(scheduler.jobs[0]) == TURN_SECONDS


def test_nothing_gives_way_where_that_would_free_no_slot():
    jobs = [going("A", HOUR, 900), going("B", HOUR, 800), search("C")]
    FairScheduler(1, jobs, {}).schedule()
    assert [job.slots for job in jobs] == [1, 1, 0]


@given(
    slots=st.integers(1, 4),
    runs=st.lists(
        st.tuples(st.integers(1, 5), st.floats(1, HOUR), st.integers(1, 4)), min_size=1, max_size=20
    ),
)
def test_no_ward_waits_for_more_than_one_turn_of_each_other_ward(slots, runs):
    wards = [ward for ward, *_ in runs]
    for ward in set(wards):
        scheduler = FairScheduler(slots, [search(*run) for run in runs], {})
        assert scheduler.wait_of(scheduler.jobs[wards.index(ward)]) <= MAX_TURN_SECONDS * (
            len({*wards}) - 1
        )


def test_a_repair_starts_at_once_in_the_spare_slot_which_no_search_takes():
    jobs = [going("A", HOUR, since=1), search("B"), repair("C"), repair("D")]
    scheduler = FairScheduler(1, jobs[:], {}, spare=1)
    scheduler.schedule()
    assert [job.slots for job in jobs] == [1, 0, 1, 0]
    assert scheduler.wait_of(jobs[3]) == 3
    assert scheduler.wait_of(jobs[1]) == TURN_SECONDS - 1
