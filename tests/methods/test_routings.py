"""Setup times, waits, assemblies, machine groups, deadlines and costs."""

import numpy as np
import pytest
from helpers import UNAIDED, case, pareto, shop_of
from routings import all_schedules, detailed, made_up, sequence_of, slow_schedule

import paretoshop
from paretoshop import InputError, Job, Machine, NoSolutionError, Operation, Route, Schedule, Shop, Step, with_machines
from paretoshop.model import Downtime, Setup, lower_bounds, score, violations
from paretoshop.problems import get_problem

KINDS = {"job-shop": None, "flow-shop": "flow-shop", "batch-shop": "batch-shop"}
GOALS = (
    ("makespan", "max_lateness"),
    ("total_tardiness", "total_setup_time"),
    ("makespan", "total_cost", "total_energy"),
)


@pytest.mark.parametrize("kind", KINDS)
def test_any_genes_give_the_schedule_of_the_ticking_clock(kind):
    for seed in range(40):
        shop = made_up(seed, jobs=5, steps=2 if kind == "flow-shop" else 3, kind=kind)
        problem = get_problem(KINDS[kind], shop)
        for genes in (np.random.default_rng(seed).uniform(problem.xl, problem.xu), problem.dispatch("slack", 0.3)):
            schedule = problem.decode(genes)
            assert set(schedule.operations) == set(slow_schedule(shop, sequence_of(schedule)).operations)
            assert not violations(schedule, problem.is_permutation, problem.keeps_batches, deadlines=False)
            assert problem.measure(genes) == score(schedule)
            assert all(bound <= score(schedule)[name] for name, bound in problem.floors.items())
            if kind != "batch-shop":
                assert problem.decode(problem.encode(schedule)) == schedule


@pytest.mark.parametrize("kind", ["job-shop", "flow-shop"])
@pytest.mark.parametrize("seed", range(8))
def test_fronts_equal_brute_force(kind, seed):
    shop, is_flow = made_up(seed, kind=kind), kind == "flow-shop"
    schedules = [each for each in all_schedules(shop) if not violations(each, is_flow, deadlines=False)]
    scores = [values for values in map(score, schedules) if not values["latest_end_overrun"]]
    for name, bound in lower_bounds(shop).items():
        assert bound <= min(score(each)[name] for each in schedules), name
    for names in GOALS:
        for options in ({"iterations": 30_000}, {"recipe": UNAIDED, "iterations": 10**7}):
            try:
                points = paretoshop.explore(shop, names, problem=KINDS[kind], **options).points
            except NoSolutionError:
                points = []
            assert points == pareto(scores, names)


@pytest.mark.parametrize("kind", KINDS)
def test_searches_on_larger_shops_return_checked_schedules(kind):
    for seed in range(6):
        shop = made_up(seed, jobs=8, steps=2 if kind == "flow-shop" else 4, kind=kind)
        for names in GOALS:
            front = paretoshop.explore(shop, names, problem=KINDS[kind], iterations=5000)
            assert not any(violations(solution.schedule) for solution in front)


def test_a_missed_deadline_names_the_jobs_of_the_nearest():
    shop = detailed(Shop([Job.of(name, [{"A": 5}], latest_end=end) for name, end in (("a", 5), ("b", 8))]))
    with pytest.raises(NoSolutionError, match="latest_end.*: b by 2"):
        paretoshop.solve(shop, iterations=500)


def test_the_check_names_each_broken_rule():
    cooling = Route([Step("1", [("A", 2)], lag=3, setup=1), Step("2", [("B", 1)], earliest=9)])
    shop = Shop([Job("a", [cooling], latest_end=9), Job.of("b", [{"C": 1}])], precedence=[("a", "b")])

    def faults(*starts):
        rows = zip("aab", "121", "ABC", starts, (2, 1, 1), strict=True)
        return " | ".join(violations(Schedule(shop, [Operation(*row[:4], row[3] + row[4]) for row in rows])))

    assert faults(1, 9, 10) == "a ends at 10, after its latest_end at 9"
    assert "before the earliest start of step 2 at 9" in faults(1, 8, 10)
    assert "before the end of the lag after step 1 at 10" in faults(5, 9, 10)
    assert "needs a setup of 1" in faults(0, 9, 10)
    assert "before a is complete at 10" in faults(1, 9, 9)


def test_groups_counts_and_speeds():
    tables = {"setups": [Setup("Turning", "", "J1", 2)], "downtime": [Downtime("New", 0, 1)]}
    shop = shop_of([{"Turning": 10, "Old": 7}], machines=("Turning", "Old", "New"), **tables)
    shop = with_machines(shop, [Machine("New", "Turning", 2, 3), Machine("Old", "Turning")])
    assert dict(shop.jobs[0].routes[0].steps[0].options) == {"New 1": 3.34, "New 2": 3.34, "Old": 7}
    assert ([stop.machine for stop in shop.downtime], shop.setup("Old", "", "J1")) == (["New 1", "New 2"], 2)


def test_schedules_that_differ_by_the_names_of_like_machines_have_the_same_genes():
    shop = with_machines(shop_of(*[[{"L": n}, {"M": 1}] for n in (3, 4, 5, 6)]), [Machine("L", count=3)])
    problem = get_problem(None, detailed(shop))
    schedule = problem.decode(problem.dispatch("spt"))
    turned = {"L 1": "L 2", "L 2": "L 3", "L 3": "L 1", "M": "M"}
    renamed = Schedule(shop, [op._replace(machine=turned[op.machine]) for op in schedule.operations])
    assert renamed.queues["L 1"] != schedule.queues["L 1"]
    assert problem.encode(renamed).tolist() == problem.encode(schedule).tolist()


@pytest.mark.parametrize(
    ("options", "word"),
    [
        ({"problem": "flow-shop"}, "FlowShop cannot honour precedence"),
        ({"problem": "batch-shop"}, "BatchShop cannot honour precedence"),
        ({"method": "first-last-tabu"}, "cannot honour precedence"),
        ({"method": "bicriteria-tabu"}, "cannot honour latest_end"),
        ({"objective": "total_cost"}, "add a `cost` column"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(options, word):
    shop = Shop([Job.of(name, [{"A": 1}], latest_end=5) for name in "ab"], precedence=[("a", "b")])
    with pytest.raises(InputError, match=word):
        paretoshop.solve(shop, **options)


def test_a_program_may_still_register_its_own_total_cost(monkeypatch):
    monkeypatch.setattr("paretoshop.model.schedule.criteria._own", {})
    paretoshop.register_criterion("total_cost", lambda schedule: schedule.completions["J2"])
    assert paretoshop.solve(shop_of([{"A": 1}], [{"A": 2}]), "total_cost", iterations=3000).points == [(2,)]


def test_new_features_are_saved_under_a_new_format_version(tmp_path):
    front = paretoshop.explore(made_up(3, jobs=6, steps=3), GOALS[2], iterations=3000)
    paretoshop.save(front, tmp_path)
    assert paretoshop.load(tmp_path) == front
    assert '"format_version": 2' in (tmp_path / "result.json").read_text()[:30]


@pytest.mark.parametrize("name", ["tiny-a", "tiny-b", "tiny-c"])
def test_the_enumerated_fronts(name):
    header, *rows = (line.split(",") for line in case(f"routings/{name}.front.csv").read_text().split())
    front = paretoshop.explore(detailed(paretoshop.read(case(f"routings/{name}"))), header, iterations=100_000)
    assert front.points == sorted(tuple(map(float, row)) for row in rows)
