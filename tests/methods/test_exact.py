"""The exact method against brute force and the proven cases."""

import itertools
import os
import random
import signal
import sys

import pytest
from helpers import ROOT, UNAIDED, all_scores, case, pareto, shop_of, shops
from hypothesis import given, settings
from hypothesis import strategies as st
from programs import cli

import paretoshop
from paretoshop.io.generators import generate
from paretoshop.io.points import read_points
from paretoshop.methods.exact import proof
from paretoshop.methods.exact.model import ShopModel
from paretoshop.model import (
    InputError,
    Job,
    NoSolutionError,
    Operation,
    Route,
    Schedule,
    SearchInterrupted,
    Shop,
    Step,
    lower_bounds,
    score,
    violations,
)
from paretoshop.model.schedule.criteria import COMMON

MODELLED = list(COMMON)
objectives = st.lists(st.sampled_from(MODELLED), min_size=1, max_size=3, unique=True)


def assert_proves(shop, names, flow):
    front = paretoshop.explore(shop, names, recipe=UNAIDED, iterations=10**7)
    assert front.points == pareto(all_scores(shop, flow), names)
    assert front.proven
    assert [(s.status, s.bound) for s in front] == [("optimal", point[0]) for point in front.points]
    assert set(front.gaps.values()) == {0}


@settings(max_examples=40)
@given(shops(), objectives, st.sampled_from([0.5, 3]))
def test_job_shops_equal_brute_force(shop, names, day):
    assert_proves(paretoshop.Shop(shop.jobs, day=day), names, flow=False)


@given(shops(jobs=4, steps=3, flow=True), objectives)
def test_flow_shops_equal_brute_force(shop, names):
    assert_proves(shop, names, flow=True)


@given(shops(), st.sampled_from(MODELLED), st.sampled_from(MODELLED), st.integers(-1, 2))
def test_bounds_hold_and_impossible_ones_are_proven_so(shop, objective, bounded, slack):
    scores = all_scores(shop)
    limit = round(min(values[bounded] for values in scores) + slack / 2, 6)
    options = {"recipe": UNAIDED, "bounds": {bounded: limit}, "iterations": 10**7}
    if slack < 0:
        with pytest.raises(NoSolutionError, match="proven that none exists"):
            paretoshop.solve(shop, objective, **options)
    else:
        best = min(values[objective] for values in scores if values[bounded] <= limit)
        assert paretoshop.solve(shop, objective, **options).points == [(best,)]


@pytest.mark.parametrize("name", ["ft06", "edata-la03"])
def test_proven_cases(name):
    front = paretoshop.explore(paretoshop.read(case(f"proven/{name}.csv")), method="exact", iterations=3 * 10**6)
    assert front.proven
    assert front.points == [tuple(row.values()) for row in read_points(case(f"proven/{name}.front.csv"))]


def test_out_of_budget_it_claims_no_more_than_it_has_shown(tmp_path):
    shop, truth = paretoshop.read(case("proven/la16.csv")), read_points(case("proven/la16.front.csv"))
    front, again = (paretoshop.explore(shop, method="exact", iterations=20_000, workers=w) for w in (1, 2))
    assert not front.proven
    assert front.solutions == again.solutions
    for solution in front:
        best = min(row["makespan"] for row in truth if row["max_lateness"] <= solution.values["max_lateness"])
        assert solution.bound <= best
        assert solution.status == "feasible" or solution.values in truth
    paretoshop.save(front, tmp_path)
    assert paretoshop.load(tmp_path).solutions == front.solutions


def test_the_command_shows_each_point_with_its_status(tmp_path):
    done = cli(
        "explore", ROOT / "problems/print-shop.csv", "--method", "exact", "--iterations", 9000, "--out", tmp_path
    )
    assert done.returncode == 0, done.stderr
    assert "makespan >=" in done.stdout
    assert "feasible" in done.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_during_the_proof_keeps_the_front(print_shop, monkeypatch, request):
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits "ignore"
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, usual))
    monkeypatch.setattr(proof, "HEURISTIC_SHARE", 1e-9)
    polls = []

    def interrupt_the_solver(run):
        if sys._getframe(3).f_code.co_name == "solve" and not polls:
            polls.append(run)
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(SearchInterrupted) as interruption:
        paretoshop.explore(print_shop, method="exact", iterations=10**7, progress=interrupt_the_solver)
    assert not interruption.value.front.proven
    assert interruption.value.front.run["interrupted"]


def test_what_it_cannot_model_is_refused_by_name(print_shop, monkeypatch):
    refusals = {
        "a batch shop": (print_shop, {"problem": "batch-shop"}),
        "so large a shop with setups": (generate("job-shop", 500, 2, families=2), {"objectives": ["makespan"]}),
        "as large as 500 jobs": (generate("flow-shop", 500, 2), {"objectives": ["makespan"]}),
        "no ε values": (print_shop, {"epsilons": [5]}),
    }
    for message, (shop, options) in refusals.items():
        with pytest.raises(InputError, match=message):
            paretoshop.explore(shop, method="exact", **options)
    monkeypatch.setitem(sys.modules, "ortools", None)
    with pytest.raises(InputError, match="pip install ortools"):
        paretoshop.solve(shop_of([{"A": 1}]), method="exact")


def test_the_default_proves_a_small_textbook_shop_unless_it_is_called_off():
    shop = paretoshop.read(case("proven/ft06.csv"))
    front = paretoshop.explore(shop, time_limit=5)
    assert (front.proven, front.run["method"], front.run["convergence"][-1][1]) == (True, "sweep", 1)
    assert not paretoshop.explore(shop, time_limit=600, progress=lambda run: run.stop.fill(1)).proven


def staffed_shop(seed):
    """Three steps, of which the first has a setup that needs somebody."""
    rng = random.Random(seed)

    def step(name, machine, **more):
        needs = rng.choice(["Turner", "Turner + Jig", "Ann", "Jig + Ben * 0.5"])
        return Step(name, [(machine, rng.randint(1, 2))], needs=needs, **more)

    first = step("1", "A", setup=1, setup_needs=rng.choice(["Ann", "Jig", "none"]), max_wait=rng.randint(0, 1))
    jobs = [Job("a", [Route([first, step("2", "B")])], 4), Job("b", [Route([step("1", rng.choice("AC"))])], 3)]
    return Shop(jobs, resources=[("Ann", 1, ["Turner"]), ("Ben", 1, ["Turner"]), ("Jig", 1, (), "tool")])


def every_timing(shop, last_start=6):
    def placings(key, step):
        (way,), times = step.ways, range(last_start + 1)
        for start, crew, setup_crew in itertools.product(times, shop.crews(way.needs), shop.crews(way.setup_needs)):
            for setup_start in range(max(0, start - 2), start) if way.setup else [None]:
                yield Operation(
                    key[0], key[2], way.machine, start, start + way.duration, "", crew, setup_start, setup_crew
                )

    for a1, a2, b in itertools.product(*(set(placings(*item)) for item in shop.steps_by_key.items())):
        if 0 <= a2.start - a1.end <= 1 and not violations(schedule := Schedule(shop, [a1, a2, b])):
            yield schedule


@pytest.mark.parametrize("seed", range(6))
def test_the_model_of_people_and_tools_equals_brute_force(seed):
    shop = staffed_shop(seed)
    scores = list(map(score, every_timing(shop)))
    for name in ("makespan", "total_tardiness"):
        model = ShopModel(shop, [name])
        answer = model.solve(name, {}, None, {"num_workers": 1})
        best = model.schedule(answer.vectors[-1])
        assert not violations(best)
        assert answer.bound == score(best)[name] == min(each[name] for each in scores) >= lower_bounds(shop)[name]
