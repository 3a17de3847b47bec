"""The default choice after a replan."""

from dataclasses import replace

import pytest
from helpers import place

import paretoshop
from paretoshop import Front, Job, Shop
from paretoshop.api import recommendation
from paretoshop.model import Solution

OBJECTIVES = ("total_tardiness", "changes")


def front_of_orders(jobs, *orders):
    """One machine, planned in the order of the jobs, with a row for each of the orders."""
    shop = Shop(jobs)

    def placed(order):
        steps = [(job, job.routes[0].steps[0]) for job in map(shop.jobs_by_name.get, order)]
        return place(shop, [(job, step, step.options[0]) for job, step in steps])

    shop = paretoshop.with_plan(shop, placed(shop.jobs_by_name), now=0)
    schedules = [placed(order) for order in orders]
    values = [{name: paretoshop.score(schedule)[name] for name in OBJECTIVES} for schedule in schedules]
    return Front(OBJECTIVES, tuple(map(Solution, values, schedules)))


def jobs_due(**dues):
    return [Job.of(name, [{"M": 10}], due=due) for name, due in dues.items()]


def test_no_late_order_beats_one_change_less():
    front = front_of_orders(jobs_due(a=99, b=99, c=99, d=40, e=10), "eadbc", "eabcd", "abcde")
    assert front.points == [(0, 2), (10, 1), (40, 0)]
    assert recommendation(front) == (0, "it keeps every due date, and changes the place of 2 of 5 waiting operations")
    assert [point.index for point in paretoshop.select(front).ranking] == [0, 1, 2]
    assert paretoshop.select(front, metric="l2").index == 1
    assert paretoshop.select(front, {"changes": {"weight": 1}}).index == 2


@pytest.mark.parametrize(("due", "row"), [(9, 0), (-900, 1)])
def test_with_as_many_late_orders_a_change_must_buy_its_share_of_the_delay(due, row):
    front = front_of_orders(jobs_due(a=99, b=99, c=99, d=due), "dabc", "abcd")
    assert recommendation(front)[0] == row
    assert recommendation(front)[1].startswith("no schedule found keeps more due dates")


def test_late_orders_count_by_priority():
    a, b, c = jobs_due(a=10, b=20, c=10)
    front = front_of_orders([a, b, replace(c, weight=3)], "abc", "cab")
    assert paretoshop.select(front).index == 1
