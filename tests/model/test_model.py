import math
from dataclasses import replace

import pytest
from helpers import all_scores, shop_of, shops
from hypothesis import given

from paretoshop.model import InputError, Job, Operation, Schedule, Shop, lower_bounds, score, violations, with_due_dates
from paretoshop.model.schedule.limits import parse_bounds

SHOP = Shop([Job.of("a", [{"X": 3}, {"Y": 2, "X": 4}], due=4, weight=2), Job.of("b", [{"Y": 4}], due=12, release=1)])
GOOD = [Operation("a", "1", "X", 0, 3), Operation("b", "1", "Y", 1, 5), Operation("a", "2", "Y", 5, 7)]


def test_criteria_of_a_worked_schedule():
    assert violations(Schedule(SHOP, GOOD)) == []
    assert score(Schedule(SHOP, GOOD)) == {
        "makespan": 7,
        "max_lateness": 3,
        "total_flow_time": 11,
        "total_tardiness": 3,
        "weighted_tardiness": 6,
        "tardy_jobs": 1,
        "total_workload": 9,
        "max_workload": 6,
        "total_setup_time": 0,
        "family_tardiness": 2,
    }


@pytest.mark.parametrize(
    ("operations", "fault"),
    [
        (GOOD[:2], "a step 2 is missing"),
        ([*GOOD, GOOD[2]._replace(start=9, end=11)], "scheduled 2 times"),
        ([*GOOD[:2], GOOD[2]._replace(start=4, end=6)], "before b step 1 ends"),
        ([*GOOD[:2], GOOD[2]._replace(end=8)], "takes 2 on Y"),
        ([*GOOD[:2], GOOD[2]._replace(machine="Z")], "needs Y or X"),
        ([GOOD[0]._replace(start=3, end=6), *GOOD[1:]], "before the end of step 1"),
        ([GOOD[0], GOOD[1]._replace(start=0, end=4), GOOD[2]], "before its release"),
        ([*GOOD, Operation("c", "1", "X", 8, 9)], "'c' is not in the shop"),
        ([*GOOD, Operation("b", "7", "X", 8, 9)], "b has no step 7"),
    ],
)
def test_each_violation_is_named(operations, fault):
    (found,) = violations(Schedule(SHOP, operations))
    assert fault in found


def test_a_flow_shop_needs_one_job_order():
    shop = shop_of([{"X": 1}, {"Y": 1}], [{"X": 1}, {"Y": 1}])
    rows = [("J1", "1", "X", 0, 1), ("J2", "1", "X", 1, 2), ("J2", "2", "Y", 2, 3), ("J1", "2", "Y", 3, 4)]
    schedule = Schedule(shop, [Operation(*row) for row in rows])
    assert not violations(schedule)
    assert "different orders" in violations(schedule, permutation=True)[0]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Job.of("a", []), "'a' has no step"),
        (lambda: Job.of("a", [{}]), "'a', step 1 has no machine"),
        (lambda: Job.of("a", [{"X": -1}]), "is -1"),
        (lambda: Job.of("a", [{"X": math.nan}]), "is nan"),
        (lambda: Job.of("a", [{"X": 0, "Y": 2}]), "takes 0 on one machine"),
        (lambda: Shop([]), "no job"),
        (lambda: Shop([SHOP.jobs[0]] * 2), "listed 2 times"),
        (lambda: shop_of([{"X": 1e15}]), "too large"),
        (lambda: shop_of([{"X": 1 / 3}]), "decimals"),
        (lambda: parse_bounds(["makespan<3"]), "write it like"),
        (lambda: with_due_dates(SHOP, "vilcot:1"), "vilcot:0.3,0.5"),
    ],
)
def test_bad_models_are_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()


@given(shops())
def test_no_schedule_beats_a_lower_bound(shop):
    scores = all_scores(shop)
    for name, bound in lower_bounds(shop).items():
        assert bound <= min(values[name] for values in scores)


def test_due_date_rules():
    shop = shop_of(*[[{"X": 400}, {"Y": 600}]] * 20)
    assert {job.due for job in with_due_dates(shop, "factor:1.5").jobs} == {1500}
    for rule, low, high in (("vilcot", 3000, 5000), ("daniels-chambers", 3150, 9450)):
        dates = [job.due for job in with_due_dates(shop, rule, seed=1).jobs]
        assert low <= min(dates) < (low + high) / 2 < max(dates) <= high
    assert with_due_dates(shop, "vilcot", 1) == with_due_dates(shop, "vilcot", 1) != with_due_dates(shop, "vilcot", 2)
    assert with_due_dates(Shop([replace(shop.jobs[0], release=7)]), "2").jobs[0].due == 2007
