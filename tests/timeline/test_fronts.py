"""The timeline search's fronts, against CP-SAT, brute force and proven cases."""

import itertools
import random
from dataclasses import replace

import pytest
from helpers import case, pareto
from mixes import NEEDS, SETUP_NEEDS, STAFF

import paretoshop
from paretoshop.io.generators import generate
from paretoshop.io.points import read_points
from paretoshop.model import Job, Operation, Route, Schedule, Shop, Step, score, violations


def staffed(seed):
    """Nothing pauses in it, so that CP-SAT can prove its front."""
    rng = random.Random(seed)

    def step(name, machines):
        needs = {"needs": rng.choice(NEEDS), "setup_needs": rng.choice(SETUP_NEEDS)}
        options, max_wait = [(machine, rng.randint(1, 5)) for machine in machines], rng.choice([None, None, 1])
        return Step(name, options, setup=rng.choice([0, 0, 2]), max_wait=max_wait, **needs)

    routes = [Route([step("1", rng.choice(["A", "B", "AB"])), step("2", "C")]) for _ in range(3)]
    jobs = [Job(f"J{number}", [route], due=rng.randint(4, 16)) for number, route in enumerate(routes)]
    return Shop(jobs, resources=STAFF, absences=[("Helper", 3, 8, 1)])


PAIRS = [("makespan", "peak_people"), ("total_tardiness", "total_earliness"), ("total_tardiness", "work_in_progress")]


@pytest.mark.parametrize("seed", range(6))
def test_fronts_with_people_equal_the_proven_ones(seed):
    pytest.importorskip("ortools")
    shop, names = staffed(seed), PAIRS[seed % len(PAIRS)]
    front = paretoshop.explore(shop, names, iterations=20_000)
    proof = paretoshop.explore(shop, names, method="exact", iterations=10**5, start_from=front)
    assert (proof.proven, front.points) == (True, proof.points)


def bakery(seed):
    """Two jobs that pass their first step on in lots to an oven, with a stop and a price that changes."""
    rng = random.Random(seed)

    def job(name):
        first = Step("1", [("A", 2 * rng.randint(1, 2))], lots=rng.randint(1, 2), may_pause=rng.random() < 0.5)
        first = replace(first, max_wait=rng.choice([None, 2]), energy=4)
        return Job(name, [Route([first, Step("2", [("Oven", rng.randint(2, 4))], energy=12)])], rng.randint(3, 9))

    tariffs = [(0, 5, 4), (5, 9, 1), (9, 12, 3)]
    jobs = [replace(job(name), latest_end=14) for name in "ab"]
    return Shop(jobs, downtime=[("A", 3, 4), ("Oven", 11, 12)], ovens=[("Oven", 2)], tariffs=tariffs)


def every_schedule(shop):
    """Each start for each step. In the oven, a step may also last as long as the other."""
    lengths = {job.routes[0].steps[1].shortest for job in shop.jobs}

    def placings(job):
        first, second = job.routes[0].steps
        for start, baked, length in itertools.product(range(11), range(13), lengths):
            end = shop.calendar("A").finish(start, first.shortest)
            operations = (
                Operation(job.name, "1", "A", start, end),
                Operation(job.name, "2", "Oven", baked, baked + length),
            )
            alone = replace(job, routes=[Route([first, replace(second, options=[("Oven", length)])])])
            if start != 3 and baked > start and not violations(Schedule(replace(shop, jobs=[alone]), operations)):
                yield operations

    for a, b in itertools.product(*(list(placings(job)) for job in shop.jobs)):
        is_apart = a[0].end <= b[0].start or b[0].end <= a[0].start
        if is_apart and not violations(schedule := Schedule(shop, (*a, *b))):
            yield schedule


@pytest.mark.parametrize("seed", range(4))
def test_fronts_with_lots_an_oven_and_tariffs_equal_brute_force(seed):
    shop = bakery(seed)
    scores = list(map(score, every_schedule(shop)))
    for names in (("makespan", "energy_cost"), ("total_tardiness", "total_workload")):
        assert paretoshop.explore(shop, names, iterations=20_000).points == pareto(scores, names)


@pytest.mark.parametrize("name", ["people", "crew", "waits", "ovens", "early", "stock"])
def test_the_proven_cases(name):
    rows = read_points(case(f"floor/{name}.front.csv"))
    front = paretoshop.explore(paretoshop.read(case(f"floor/{name}")), list(rows[0]), iterations=60_000)
    assert front.points == sorted(tuple(row.values()) for row in rows)


def test_the_tariffs_case_comes_close_to_its_proven_front():
    """The search misses one or two of its 17 points, as it holds work back one operation at a time."""
    proven = [tuple(row.values()) for row in read_points(case("floor/tariffs.front.csv"))]
    shop = paretoshop.read(case("floor/tariffs"))
    points = paretoshop.explore(shop, ["makespan", "energy_cost"], iterations=100_000).points
    assert len(set(points) & set(proven)) >= 13
    for makespan, cost in proven:
        assert cost <= min(found for end, found in points if end <= makespan) <= 1.06 * cost


def test_fewer_people_are_tried_though_nobody_is_short():
    shop = generate("job-shop", 8, 5, 3)
    jobs = tuple(job.with_steps(lambda step: replace(step, needs="Operator")) for job in shop.jobs)
    shop = replace(shop, jobs=jobs, resources=(paretoshop.Resource("Operator", 5),))
    points = paretoshop.explore(shop, ["makespan", "peak_people"], iterations=100_000).points
    assert points[-1] == (sum(job.work for job in jobs), 1) and {2, 3} <= {people for _, people in points}
