"""Timing given machine sequences, against a clock that ticks one unit at a time."""

from dataclasses import replace
from itertools import islice

import pytest
from helpers import shop_of
from routings import all_schedules, made_up

from paretoshop import InputError, schedule_of
from paretoshop.model import Plan

SHOP = shop_of([{"A": 3}, {"A": 1, "B": 2}, {"A": 2}], [{"B": 4}, {"A": 1}], [{"A": 1, "B": 1}, {"A": 2, "B": 2}])
SEQUENCES = {"A": ["J1", "J2", "J1", ("J3", 2)], "B": ["J2", "J1", "J3"]}


@pytest.mark.parametrize("seed", range(8))
def test_a_schedules_own_sequences_give_it_back(seed):
    shop = made_up(seed)
    schedules = sorted(islice(all_schedules(shop), 40), key=lambda schedule: schedule.operations)
    under_way = replace(shop, plan=Plan(schedules[0].operations, now=9))
    for schedule in [*schedules, replace(schedules[0], shop=under_way)]:
        timed = schedule_of(schedule.shop, schedule.queues)
        assert schedule.shop is under_way or set(timed.operations) == set(schedule.operations)
        assert {m: [op.key for op in queue] for m, queue in timed.queues.items()} == {
            m: [op.key for op in queue] for m, queue in schedule.queues.items()
        }


def test_names_alone_where_they_tell_the_steps():
    assert schedule_of(SHOP, SEQUENCES).completions == {"J1": 8, "J2": 5, "J3": 10}


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"A": ["J1", "J2", "J1", "J3"]}, "'J3': its name does not tell which machine does step 1"),
        ({"B": ["J2", "J3"]}, "'J1': the sequences list it 2 times for its 3 steps"),
        ({"B": [("J2", 2), "J1", "J3"]}, "step 2 needs A, not B"),
        ({"A": ["J2", "J1", "J1", ("J3", 2)], "B": ["J1", "J2", "J3"]}, "block each other.*A for J2 step 2"),
        ({"C": []}, "unknown machine 'C'"),
        ({"B": ["J9"]}, "unknown job 'J9'"),
    ],
)
def test_sequences_that_give_no_schedule(changed, message):
    with pytest.raises(InputError, match=message):
        schedule_of(SHOP, SEQUENCES | changed)
