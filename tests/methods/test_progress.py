"""Progress and pins in searches, against brute force."""

import random
from dataclasses import replace

import numpy as np
import pytest
from helpers import case, pareto
from reports import SlowShop, odd_progress, random_plan, resumed_day, with_pins
from routings import made_up

import paretoshop
from paretoshop import InputError
from paretoshop.io.results import format_result, parse_result
from paretoshop.model import Front, Pin, Solution, lower_bounds, score, violations
from paretoshop.model.replanning.pins import require_pins_hold
from paretoshop.model.replanning.under_way import as_of, under_way
from paretoshop.problems import get_problem

pytestmark = pytest.mark.filterwarnings("ignore::paretoshop.model.ShopWarning")


def pinned_day(seed):
    shop, rng = resumed_day(seed, steps=2, most_begun=1), random.Random(seed)
    return with_pins(shop, rng.choice(list(SlowShop(shop).schedules())), rng, count=seed % 4)


@pytest.mark.parametrize("seed", range(8))
def test_fronts_with_progress_and_pins_equal_brute_force(seed):
    shop = pinned_day(seed)
    scores = list(map(score, SlowShop(shop).schedules()))
    for names in (("total_tardiness", "changes" if shop.plan else "total_workload"), ("makespan", "total_setup_time")):
        assert paretoshop.explore(shop, names, iterations=10_000).points == pareto(scores, names)


def test_all_that_brute_force_finds_passes_the_check_and_the_lower_bounds():
    for seed in range(12):
        shop = pinned_day(seed)
        bounds = lower_bounds(shop)
        require_pins_hold(shop)
        for schedule in list(SlowShop(shop).schedules())[::7]:
            assert not violations(schedule)
            assert all(bounds[name] <= value for name, value in score(schedule).items())


def test_a_pin_is_refused_at_once_only_if_no_schedule_keeps_it():
    refused = 0
    for seed in range(60):
        shop, rng = resumed_day(seed, steps=2), random.Random(seed)
        waiting = [(key, step) for key, step in shop.steps_by_key.items() if step.takes_time and key[0] != "J0"]
        waiting = [(key, step) for key, step in waiting if key not in shop.history.started]
        pins = [
            Pin(job, name, rng.choice(["", *step.machines]), shop.now + rng.randint(0, 20))
            for (job, _, name), step in rng.sample(waiting, min(2, len(waiting)))
        ]
        try:
            require_pins_hold(shop := replace(shop, pins=pins))
        except InputError:
            refused += 1
            assert next(SlowShop(shop).schedules(), None) is None
    assert refused > 15


def test_no_report_is_refused_however_odd():
    for seed in range(60):
        rng, shop = random.Random(seed), made_up(seed, 5, 4)
        shop, now = replace(shop, jobs=[replace(job, latest_end=None) for job in shop.jobs]), rng.randint(0, 30)
        rows = [("", op) for op in random_plan(shop, rng).operations]
        shop = replace(shop, progress=odd_progress(shop, now, rng))
        problem = get_problem(None, shop := under_way(shop, rows, now) if seed % 2 else as_of(shop, now))
        genes = np.random.default_rng(seed).uniform(problem.xl, problem.xu)
        schedule, bounds = problem.decode(genes), lower_bounds(shop)
        assert not violations(schedule)
        assert problem.measure(genes) == (values := score(schedule))
        assert all(bounds[name] <= values[name] for name in values)
        for job, end in schedule.completions.items():
            times = paretoshop.explain(schedule, job).times
            assert (sum(times.values()), min(times.values()) >= 0) == (end, True)
        front = parse_result(format_result(Front(("makespan",), (Solution(values, schedule),)), 0))
        assert (front.shop, front[0].schedule.operations) == (shop, schedule.operations)


@pytest.mark.parametrize("seed", range(2))
def test_the_exact_method_proves_fronts_with_pins(seed):
    pytest.importorskip("ortools")
    rng, shop = random.Random(seed), made_up(seed)
    shop = replace(shop, jobs=[replace(job, latest_end=None) for job in shop.jobs])
    shop, names = with_pins(shop, random_plan(shop, rng), rng), ("total_flow_time", "total_workload")
    front = paretoshop.explore(shop, names, method="exact", iterations=200_000)
    assert (front.proven, front.points) == (True, pareto(list(map(score, SlowShop(shop).schedules())), names))


def test_the_exact_method_refuses_progress_by_name():
    with pytest.raises(InputError, match="cannot model progress"):
        paretoshop.explore(resumed_day(0), method="exact")


def test_the_case_with_pins_gives_its_whole_front():
    header, *rows = case("floor/pins.front.csv").read_text().split()
    front = paretoshop.explore(paretoshop.read(case("floor/pins")), header.split(","), iterations=50_000)
    assert front.points == sorted(tuple(map(int, row.split(","))) for row in rows)
