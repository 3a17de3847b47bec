"""Replanning, starting from earlier schedules, and times as a planner types them."""

import csv
import json
import random
from dataclasses import replace

import numpy as np
import pytest
from helpers import ROOT, pareto
from programs import cli
from python_calamine import CalamineWorkbook
from routings import all_schedules, detailed, made_up, sequence_of, slow_schedule

import paretoshop
from paretoshop import Downtime, InputError, Job, Operation, Schedule, Shop
from paretoshop.model import ShopWarning, score, violations
from paretoshop.problems import get_problem

pytestmark = pytest.mark.filterwarnings("ignore::paretoshop.model.ShopWarning")
JOINERY, MONDAY = ROOT / "problems" / "joinery.xlsx", "2027-03-01 06:00"


def a_bad_day(seed, jobs=4, steps=2):
    """A random plan under way, with a new stop and a rush order that has two routes."""
    rng, shop = random.Random(seed), made_up(seed, jobs, steps)
    shop = replace(shop, jobs=[replace(job, latest_end=None) for job in shop.jobs])
    problem = get_problem(None, shop)
    plan = problem.decode(np.random.default_rng(seed).uniform(problem.xl, problem.xu))
    now = sorted(op.start for op in plan.operations)[len(plan.operations) // 2 - 1] + rng.randint(0, 2)
    rush = replace(
        shop.jobs[0], name="Rush", due=now + 5, routes=[replace(r, steps=r.steps[-1:]) for r in shop.jobs[0].routes]
    )
    today = replace(shop, jobs=[*shop.jobs, rush], downtime=[*shop.downtime, Downtime(rng.choice("AB"), now, now + 9)])
    return paretoshop.with_plan(today, plan, now, now + rng.choice([0, 0, 4]))


@pytest.mark.parametrize("seed", range(8))
def test_fronts_equal_brute_force(seed):
    shop = a_bad_day(seed, jobs=3)
    fixed = Schedule(shop, [*shop.plan.started.values(), *shop.frozen])
    scores = [score(schedule) for schedule in all_schedules(shop, sequence_of(fixed))]
    for names in (("total_tardiness", "changes"), ("makespan", "total_setup_time")):
        assert paretoshop.explore(shop, names, iterations=40_000).points == pareto(scores, names)


def test_any_genes_keep_what_has_started():
    for seed in range(40):
        shop = a_bad_day(seed, jobs=6, steps=3)
        problem = get_problem("replanning", shop)
        assert problem.measure(problem.own_seeds()[0])["changes"] == 0
        for genes in (np.random.default_rng(seed).uniform(problem.xl, problem.xu), problem.dispatch("atc")):
            schedule = problem.decode(genes)
            assert set(schedule.operations) == set(slow_schedule(shop, sequence_of(schedule), shop.plan).operations)
            assert not violations(schedule)
            assert problem.measure(genes) == score(schedule)
            assert all(bound <= score(schedule)[name] for name, bound in problem.floors.items())


LINE = Shop([Job.of(name, [{"A": 4}, {"B": 2, "C": 3}], due=9) for name in "ab"])
PLAN = "job,step,machine,start,end\na,1,A,0,4\na,2,B,4,6\nb,1,A,4,8\nb,2,B,8,10\n"


def test_the_check_knows_the_past_and_counts_changes(tmp_path):
    (tmp_path / "plan.csv").write_text(PLAN.replace("A,0,4", "A,0,3"))
    shop = paretoshop.with_plan(LINE, tmp_path / "plan.csv", now=3.5, freeze=5)
    kept = list(shop.plan.operations)
    moved = Schedule(shop, [*kept[:3], Operation("b", "2", "C", 8, 11)])
    assert (violations(moved), score(moved)["changes"], score(moved)["total_workload"]) == ([], 1, 13)
    wrong = [kept[0]._replace(end=2), Operation("a", "2", "C", 3, 6), *kept[2:]]
    found = " | ".join(violations(Schedule(shop, wrong)))
    assert all(part in found for part in ("must stay as it was", "which is past", "B must first do its frozen work"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("a,1,A", "a,1,B", "row 2: a step 1 has started on B, but needs A"),
        ("a,1,A", "a,7,A", "row 2: a step 7 has started, but the shop has no such step"),
        ("b,1,A,4,8\nb,2,B,8,10", "b,1,A,7,11\nb,2,C,1,4", "row 5: b step 2 has started, but step 1 comes first"),
        ("b,2,B,8,10", "b,2,B,8,10\nb,2,C,8,11", "row 6: b step 2 is also in .*row 5"),
    ],
)
def test_an_impossible_plan_is_named_by_row(tmp_path, old, new, message):
    (tmp_path / "plan.csv").write_text(PLAN.replace(old, new))
    with pytest.raises(InputError, match=message):
        paretoshop.with_plan(LINE, tmp_path / "plan.csv", now=5)


@pytest.mark.parametrize(
    ("row", "message"), [("c,1,A,9,12", r"cancelled: c \(.*row 6"), ("b,3,A,11,12", "gone.*row 6")]
)
def test_what_is_gone_is_noted_by_row(tmp_path, row, message):
    (tmp_path / "plan.csv").write_text(PLAN + row + "\n")
    with pytest.warns(ShopWarning, match=message):
        paretoshop.with_plan(LINE, tmp_path / "plan.csv", now=5)


def test_a_plan_that_began_before_todays_start_keeps_its_dates():
    monday = Shop([Job.of("a", [{"A": 10}], due=30)], downtime=[("A", 8, 24)], unit="h", start=MONDAY)
    tuesday = replace(monday, jobs=[Job.of("a", [{"A": 10}], due=6)], downtime=[("A", 1, 2)], start="2027-03-02 06:00")
    shop = paretoshop.with_plan(tuesday, Schedule(monday, [Operation("a", "1", "A", 0, 26)]), now=0.5)
    assert (shop.start, shop.plan.now, shop.jobs[0].due) == (MONDAY, 24.5, 30)
    assert shop.calendar("A").stops == [(80, 240), (250, 260)]  # in tenths of an hour


@pytest.fixture(scope="module")
def monday(tmp_path_factory):
    folder = tmp_path_factory.mktemp("week") / "monday"
    done = cli("explore", JOINERY, "--start", MONDAY, "--iterations", 30_000, "--out", folder)
    assert "Recommended: makespan " in done.stdout and "2027-03-" in done.stdout and "Bottlenecks: " in done.stdout
    return folder


@pytest.mark.parametrize(("plan", "start"), [("", None), ("schedule.xlsx", None), ("schedule.csv", "2027-03-02 06:00")])
def test_the_command_replans_from_each_kind_of_plan(monday, tmp_path, plan, start):
    options = (
        "--now",
        "2027-03-02 10:00",
        "--iterations",
        3000,
        "--out",
        tmp_path,
        *(("--start", start) if start else ()),
    )
    done = cli("replan", JOINERY, "--plan", monday / plan, *options)
    assert done.returncode == 0, done.stderr
    front, earlier = paretoshop.load(tmp_path), paretoshop.select(monday).schedule
    assert (front.objectives, front.points[-1][1], front.shop.plan.now) == (("weighted_tardiness", "changes"), 0, 1680)
    assert set(front.shop.plan.operations) == set(earlier.operations)
    assert front.points[-1][0] <= score(earlier)["weighted_tardiness"]
    stored, rows = json.loads((tmp_path / "result.json").read_text()), [*csv.reader((tmp_path / "changes.csv").open())]
    assert len(rows) - 1 == front[stored["recommended"]].values["changes"]


def test_the_workbook_and_the_explanation_are_in_the_planners_terms(monday):
    book = CalamineWorkbook.from_path(monday / "schedule.xlsx")
    assert str(book.get_sheet_by_name("Jobs").to_python()[1][2]) == "2027-03-03"  # as typed
    assert {"order", "product", "quantity", "setup", "start"} < set(book.get_sheet_by_name("Moulder 1").to_python()[2])
    assert (monday / "gantt.png").read_bytes().startswith(b"\x89PNG")
    text = cli("explain", monday, "SO-701").stdout
    assert "It is due Wed 2027-03-03," in text and "The chain that decides its end" in text
    assert "Did you mean 'SO-70" in cli("explain", monday, "SO701").stderr


def test_bounds_and_preferences_take_dates_and_lengths(monday):
    front = paretoshop.load(monday)
    bounds = ["makespan<=2027-03-31", "max_lateness<=200h"]
    assert paretoshop.solve(front.shop, bounds=bounds, iterations=9).run["bounds"] == {
        "makespan": 44_280,
        "max_lateness": 12_000,
    }
    function = paretoshop.select(front, {"makespan": {"ideal": "2027-03-08 06:00", "nil": "1.5 d"}}).functions[
        "makespan"
    ]
    assert (function.ideal, function.nil) == (10_080, 2160)
    with pytest.raises(InputError, match="tardy_jobs is 8h; give a number"):
        paretoshop.solve(front.shop, bounds="tardy_jobs<=8h")


@pytest.mark.parametrize("method", ["sweep", "nsga2", "dispatch", "vnd"])
def test_a_search_from_an_earlier_front_is_no_worse(print_front, method):
    again = paretoshop.explore(print_front.shop, method=method, start_from=print_front, iterations=30)
    assert all((np.array(again.points) <= point).all(axis=1).any() for point in print_front.points)


def test_a_small_archive_keeps_what_it_was_given(print_front):
    recipe = {"algorithm": {"archive_size": 5}}
    assert len(print_front) > 5
    again = paretoshop.explore(print_front.shop, recipe=recipe, start_from=print_front, iterations=30)
    assert all((np.array(again.points) <= point).all(axis=1).any() for point in print_front.points)


def test_waiting_is_split_by_its_causes():
    jobs = [
        Job.of("part", [{"A": 4}], release=1),
        Job.of("other", [{"B": 8}]),
        Job.of("whole", [{"B": 3}], due=6, release=2),
    ]
    shop = Shop(jobs, setups=[("B", "other", "whole", 2)], downtime=[("B", 11, 20)], precedence=[("part", "whole")])
    rows = ("part", "A", 1, 5), ("other", "B", 0, 8), ("whole", "B", 10, 22)
    why = paretoshop.explain(Schedule(shop, [Operation(job, "1", *rest) for job, *rest in rows]), "whole")
    expected = {"work": 3, "machine busy": 3, "changeover": 2, "closed": 9, "material": 2, "assembly": 3, "lag": 0}
    assert (why.times, why.busy_with, why.alone) == (expected, {"other": 3}, 8)
    assert [(link.operation.job, link.cause) for link in why.chain] == [("other", "start"), ("whole", "machine")]


def test_every_jobs_times_add_up_to_its_completion():
    for seed in range(20):
        problem = get_problem(None, a_bad_day(seed, 6, 3) if seed % 2 else detailed(made_up(seed, 6, 3)))
        schedule = problem.decode(problem.dispatch("slack", 0.5, seed))
        for job, end in schedule.completions.items():
            times = paretoshop.explain(schedule, job).times
            assert (sum(times.values()), min(times.values()) >= 0) == (end, True)
