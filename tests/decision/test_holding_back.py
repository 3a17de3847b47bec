"""Holding back, against a linear programme and against trying every later start."""

from dataclasses import replace
from itertools import islice, pairwise

import numpy as np
import pytest
from crewed import crewed_schedule, placed_at
from routings import all_schedules, made_up
from scipy.optimize import linprog

import paretoshop
from paretoshop import InputError, Job, Schedule, Shop, hold_back, release_dates, schedule_of, violations
from paretoshop.decision import holding_sentences
from paretoshop.io.generators import generate
from paretoshop.model import Operation, Pin, Plan, Resource, Route, Step, Tariff, score, with_due_dates


def orders(schedule):
    return {
        machine: [{op.key for op in load.operations} for load in loads] for machine, loads in schedule.loads().items()
    }


def is_no_worse(later, schedule):
    ends, values = schedule.completions, score(schedule)
    return (
        not violations(later, deadlines=False)
        and all(end <= ends[job] for job, end in later.completions.items())
        and all(value <= values[name] + 1e-9 for name, value in score(later).items())
        and orders(later) == orders(schedule)
    )


def can_move(later, schedule):
    """The operations that could start later still, each by itself."""
    for op in later.operations:
        others, calendar = (
            [other for other in later.operations if other is not op],
            later.shop.calendar(op.machine, *dict(op.uses)),
        )
        starts = filter(calendar.is_open, range(op.start + 1, op.start + 8))
        moves = (moved for start in starts for moved in placed_at(later.shop, op, start))
        yield from [op] * any(is_no_worse(Schedule(later.shop, [*others, moved]), schedule) for moved in moves)


@pytest.mark.parametrize("objectives", [None, ["makespan", "total_tardiness"], ["max_lateness"]])
def test_the_starts_are_those_of_a_linear_programme(objectives):
    shop = with_due_dates(generate("job-shop", 6, 4, 3), "factor:5")
    schedule = schedule_of(shop, {machine: [job.name for job in shop.jobs] for machine in shop.machines})
    operations, ends, values = schedule.operations, schedule.completions, score(schedule)
    unit = dict(zip(operations, np.eye(len(operations)), strict=True))
    arcs = [pair for chain in (*schedule.by_job.values(), *schedule.queues.values()) for pair in pairwise(chain)]
    limits = {job.name: job.due + min(0, values["max_lateness"]) for job in shop.jobs}
    limits = (
        {job.name: min(job.due, values["makespan"]) for job in shop.jobs}
        if "makespan" in (objectives or ())
        else limits
    )
    bounds = [(0, max(ends[op.job], limits[op.job] if objectives else 0) - op.end + op.start) for op in operations]
    best = linprog(
        -np.ones(len(unit)), [unit[a] - unit[b] for a, b in arcs], [a.start - a.end for a, _ in arcs], bounds=bounds
    )
    later = hold_back(schedule, objectives=objectives)
    assert [op.start for op in later.operations] == pytest.approx(best.x)
    assert later.operations != operations and (later.completions == ends) == (objectives is None)


@pytest.mark.parametrize("seed", range(10))
def test_with_setups_stops_lags_and_parts_nothing_can_start_later(seed):
    schedule = min(islice(all_schedules(made_up(seed)), 50), key=lambda each: each.operations)
    later = hold_back(schedule)
    assert is_no_worse(later, schedule) and not list(can_move(later, schedule))
    assert hold_back(later) == later


@pytest.mark.parametrize("seed", range(10))
def test_with_people_tools_waits_and_an_oven(seed):
    schedule = crewed_schedule(seed, max_wait=seed % 2)
    for margin, objectives in ((2, None), (0, ["total_tardiness"]), (1.5, ["total_tardiness"])):
        later = hold_back(schedule, margin, objectives)
        assert not violations(later) and score(later)["total_tardiness"] == score(schedule)["total_tardiness"]
    schedule = Schedule(replace(schedule.shop, tariffs=()), schedule.operations)
    later = hold_back(schedule)
    assert is_no_worse(later, schedule) and not list(can_move(later, schedule))


def test_no_step_moves_into_dearer_hours_or_beside_more_people():
    short = Job("Short", [Route([Step("1", [("A", 2)], energy=1, needs="Pool"), Step("2", [("B", 1)])])])
    long = Job("Long", [Route([Step("1", [("B", 6)], needs="Pool")])], release=4)
    operations = [Operation("Short", "1", "A", 0, 2, uses={"Pool": 1}), Operation("Short", "2", "B", 10, 11)]
    operations.append(Operation("Long", "1", "B", 4, 10, uses={"Pool": 1}))
    shop = Shop([short, long], resources=[Resource("Pool", 2)], tariffs=[Tariff(0, 7, 1), Tariff(7, 99, 5)])
    for kept, start in (("makespan", 8), ("energy_cost", 5), ("peak_people", 2)):
        assert release_dates(hold_back(Schedule(shop, operations), objectives=[kept]))["Short"] == start


SHOP = Shop([Job.of("Early", [{"A": 2}, {"B": 1}], due=30), Job.of("Long", [{"B": 10}], due=10)], unit="h")
SEQUENCES = {"A": ["Early"], "B": ["Long", "Early"]}


def test_release_dates_a_margin_and_the_words():
    schedule = schedule_of(SHOP, SEQUENCES)
    assert release_dates(hold_back(schedule)) == {"Long": 0, "Early": 8}
    assert release_dates(hold_back(schedule, "180 min"))["Early"] == 5
    later = hold_back(schedule, 4, ["total_tardiness"])
    assert (release_dates(later)["Early"], later.completions["Early"]) == (23, 26)
    assert holding_sentences(schedule, later) == [
        "Held back: 2 of 3 operations.",
        "Released later: 1 order; Early by the most, 23 h, to 23.",
        "Ending later, and still on time: 1 order.",
    ]


def test_steps_with_no_wait_between_them_move_together():
    tied = SHOP.jobs[0].with_steps(lambda step: replace(step, max_wait=0))
    shop = replace(SHOP, jobs=[tied])
    schedule = Schedule(shop, [Operation("Early", "1", "A", 0, 2), Operation("Early", "2", "B", 2, 3)])
    assert [op.start for op in hold_back(schedule, objectives=["tardy_jobs"]).operations] == [27, 29]


def test_pinned_frozen_and_started_work_stays():
    plan = schedule_of(SHOP, SEQUENCES).operations
    for rules in ({"pins": [Pin("Early", "1", start=0)]}, {"plan": Plan(plan, 0, 1)}, {"plan": Plan(plan, 1)}):
        assert hold_back(Schedule(replace(SHOP, **rules), plan)).operations == plan


def test_an_own_criterion_that_would_suffer_is_named():
    paretoshop.register_criterion("sum_of_starts", lambda schedule: sum(op.start for op in schedule.operations))
    with pytest.raises(InputError, match="would raise sum_of_starts from 10 to 18"):
        hold_back(schedule_of(SHOP, SEQUENCES), objectives=["sum_of_starts"])
    with pytest.raises(InputError, match="the margin is -1"):
        hold_back(schedule_of(SHOP, SEQUENCES), -1)
