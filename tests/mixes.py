"""Seeded tiny shops that mix people, tools, waits and ovens with all else that a shop can have."""

import random
from dataclasses import replace

import numpy as np
from reports import odd_progress, with_pins
from routings import made_up

from paretoshop.model import InputError, Resource, Shifts
from paretoshop.model.relaxations.obstacles import require_workable
from paretoshop.model.replanning.under_way import as_of, under_way
from paretoshop.problems import get_problem

HOUR = 3600
STAFF = [("Ann", 1, ["Turner"]), ("Ben", 1, ["Turner"]), ("Helper", 2), Resource("Jig", kind="tool")]
NEEDS = ["", "Turner", "Turner", "Ann", "Helper * 0.5 + Jig", "Turner + Jig", "Helper * 2", "Turner + Helper"]
SETUP_NEEDS = ["", "", "none", "Ann", "Jig", "Turner"]


def each_step(shop, change, **tables):
    return replace(shop, jobs=[job.with_steps(change) for job in shop.jobs], **tables)


def with_people(shop, rng):
    def change(step):
        ways = [way._replace(needs=rng.choice(NEEDS), setup_needs=rng.choice(SETUP_NEEDS)) for way in step.ways]
        if rng.random() < 0.2:  # the same machine again, quicker with other people
            ways.append(ways[0]._replace(needs="Ben + Helper", duration=max(1, ways[0].duration - 1)))
        return step.with_ways(ways) if step.takes_time else step

    starts = ((name, rng.randint(0, 30)) for name in ("Ann", "Ben", "Helper", "Helper"))
    absences = [(name, start, start + rng.randint(1, 8), 1) for name, start in starts]
    return each_step(shop, change, resources=STAFF, absences=absences)


def with_waits(shop, rng):
    def change(step):
        max_wait = step.lag + rng.choice([0, 2, 9]) if rng.random() < 0.35 else None
        return replace(step, max_wait=max_wait, lots=rng.choice([1, 1, 1, 2, 3]), may_pause=rng.random() < 0.75)

    return each_step(shop, change)


def with_oven(shop, rng):
    def change(step):
        return replace(step, size=rng.randint(1, 3), load_group=rng.choice(["x", "x", "y", ""]))

    return each_step(shop, change, ovens=[("B", 5)])


def with_shifts(shop, rng):
    def week():
        begin, length = rng.randint(0, 4), rng.randint(14, 22)
        return [((24 * day + begin) * HOUR, (24 * day + begin + length) * HOUR) for day in range(rng.randint(5, 7))]

    names = ["A", "B", *(resource.name for resource in shop.resources[:3])]
    shifts = [Shifts(name, week(), holidays=["2027-03-08"] * (rng.random() < 0.3)) for name in names]
    return replace(shop, unit="h", start=f"2027-03-0{rng.randint(1, 6)} 00:00", shifts=shifts)


def with_tariffs(shop, rng):
    daily = [(24 * day * HOUR, (24 * day + 9) * HOUR, 1) for day in range(7)] if shop.start else ()
    dated = [(start, start + 5, rng.randint(-2, 9)) for start in range(0, 40, 6)]
    return replace(shop, tariffs=dated, weekly_tariffs=daily)


def random_genes(problem, seed):
    return np.random.default_rng(seed).uniform(problem.xl, problem.xu)


def some_plan(shop, seed):
    problem = get_problem(None, shop)
    return problem.decode(problem.dispatch("slack", 0.5, seed))


def with_a_past(shop, rng):
    """A plan that was kept, perhaps frozen; or odd reports, with or without a plan."""
    plan, kind = some_plan(shop, rng.randrange(99)), rng.choice(["plan", "frozen", "reports", "both"])
    now = rng.randint(0, int(max(op.start for op in plan.operations)) // 2 + 1)
    shop = replace(shop, breakdowns=[(rng.choice("AB"), now, now + rng.randint(0, 6))])
    if kind in ("reports", "both"):
        shop = replace(shop, progress=odd_progress(shop, now, rng))
    if kind == "reports":
        return as_of(shop, now)
    return under_way(shop, [("", op) for op in plan.operations], now, (now + 8) * (kind == "frozen"))


def with_kept_pins(shop, rng):
    return with_pins(shop, some_plan(shop, rng.randrange(99)), rng)


FEATURES = (with_people, with_waits, with_oven, with_shifts, with_tariffs, with_a_past, with_kept_pins)


def mixed(seed, jobs=4, steps=3, features=FEATURES):
    """Each feature comes with a chance of six in ten. A shop whose work cannot be placed is drawn again."""
    rng = random.Random(seed)
    chosen = [add for add in features if rng.random() < 0.6]
    if not {with_people, with_waits, with_oven} & set(chosen):
        chosen.insert(0, with_people)
    while True:
        shop = made_up(rng.randrange(10**6), jobs, steps)
        shop = replace(shop, jobs=[replace(job, latest_end=None) for job in shop.jobs])
        for add in chosen:
            try:
                require_workable(shop := add(shop, rng))
            except InputError as error:
                if "correct either" not in str(error) and "fit no shifts" not in str(error):
                    raise
                break
        else:
            return shop
