"""Seeded shops."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..model import Downtime, InputError, Job, Option, Route, Setup, Shop, Step, with_due_dates
from ..model.errors import lookup
from .generating import resources, routings
from .generating.setups_and_shifts import with_setups, with_shifts
from .layouts.flow_shops import flow_shop
from .text import MAX_ROWS

LONGEST = 99
DAY = 1440
_MODULUS = 2**31 - 1


def taillard_flow_shop(jobs: int, machines: int, seed: int) -> Shop:
    """Taillard's (1993) generator: a Lehmer sequence that fills the durations machine by machine."""
    state, durations = seed, []
    for _ in range(jobs * machines):
        state = state * 16807 % _MODULUS
        durations.append(1 + state * LONGEST // _MODULUS)
    return flow_shop([list(durations[start : start + jobs]) for start in range(0, len(durations), jobs)])


def _random_shop(jobs: int, machines: int, seed: int, most_choices: int) -> Shop:
    rng, names = random.Random(seed), [f"M{number + 1}" for number in range(machines)]

    def step(machine: str) -> dict[str, float]:
        usual = rng.randint(1, LONGEST)
        others = rng.sample(names, rng.randrange(min(most_choices, machines)))
        return {other: round(usual * rng.uniform(1, 1.5)) for other in others} | {machine: usual}

    built = [Job.of(f"J{n + 1}", [step(machine) for machine in rng.sample(names, machines)]) for n in range(jobs)]
    return Shop(tuple(built), tuple(names))


def _machine_shop(jobs: int, machines: int, seed: int) -> Shop:
    """Work centres of one to three machines, and orders that visit four to eight of them in the order of the floor."""
    rng, names = random.Random(seed), [f"M{number + 1}" for number in range(machines)]
    centres: list[list[str]] = []
    while left := names[sum(map(len, centres)) :]:
        centres.append(left[: rng.randint(1, 3)])

    def step(centre: list[str]) -> dict[str, float]:
        usual = len(centre) * rng.randint(10, 50)
        return {machine: round(usual * rng.uniform(1, 1.5)) for machine in centre}

    def order(name: str) -> Job:
        visited = rng.sample(range(len(centres)), min(len(centres), rng.randint(4, 8)))
        return Job.of(name, [step(centres[index]) for index in sorted(visited, key=lambda i: i + rng.uniform(0, 3))])

    return Shop(tuple(order(f"J{number + 1}") for number in range(jobs)), tuple(names))


def _batch_shop(jobs: int, machines: int, seed: int) -> Shop:
    """Families of up to ten jobs on four stages, with a route that skips one; setups; and 8 hours off each night."""
    rng, names = random.Random(seed), [f"M{number + 1}" for number in range(machines)]
    stages = [names[stage::4] for stage in range(min(4, machines))]
    size, days = max(1, min(10, jobs // 6)), max(2, round(0.6 * jobs / machines))
    built: list[Job] = []
    families = [f"F{number + 1}" for number in range(-(-jobs // size))]
    for family in families:
        paces = [{m: rng.randint(2, 6) for m in rng.sample(stage, min(3, len(stage)))} for stage in stages]
        routes = {"A": paces, "B": [{m: 2 * pace for m, pace in paces[0].items()}, *paces[2:]]}
        release = DAY * rng.randrange(max(1, days // 2))
        facts = release + DAY * rng.randint(1, 1 + days // 3), release, rng.randint(1, 3), family
        for number in range(min(size, jobs - len(built))):
            quantity = rng.randint(20, 70)
            built.append(
                Job(f"{family}-{number + 1}", tuple(_route(*item, quantity) for item in routes.items()), *facts)
            )
    shop = Shop(tuple(built), problem="batch-shop")
    setups = [Setup("", a, b, 10 * rng.randint(1, 9)) for a in ["", *families] for b in families if a != b]
    nights = [Downtime(m, DAY * day + 960, DAY * (day + 1)) for m in shop.machines for day in range(2 * days)]
    return replace(shop, setups=tuple(setups), downtime=tuple(nights))


def _route(name: str, paces: list[dict[str, int]], quantity: int) -> Route:
    options = [tuple(Option(machine, pace * quantity) for machine, pace in step.items()) for step in paces]
    return Route(tuple(Step(str(number), step) for number, step in enumerate(options, 1)), name)


_TEMPLATE = Shop(
    (
        Job.of("Order 1", [{"Machine A": 30, "Machine B": 40}, {"Machine C": 15}], due=60, weight=2),
        Job.of("Order 2", [{"Machine C": 20}, {"Machine A": 25}], due=90, release=10),
    )
)

GENERATORS: dict[str, Callable[[int, int, int], Shop]] = {
    "job-shop": lambda jobs, machines, seed: _random_shop(jobs, machines, seed, most_choices=1),
    "flexible-job-shop": lambda jobs, machines, seed: _random_shop(jobs, machines, seed, most_choices=3),
    "machine-shop": _machine_shop,
    "flow-shop": taillard_flow_shop,
    "batch-shop": _batch_shop,
    "template": lambda jobs, machines, seed: _TEMPLATE,
}

Feature = Callable[[Shop, random.Random], Shop]
_BEFORE_SHIFTS: dict[str, Feature] = {
    "setups": routings.with_own_setups,
    "lags": routings.with_lags,
    "assemblies": routings.with_assemblies,
    "costs": routings.with_costs,
    "deadlines": routings.with_deadlines,
    "ovens": resources.with_oven,
    "people": resources.with_people,
    "tools": resources.with_tools,
    "waits": resources.with_waits,
}
_AFTER_SHIFTS: dict[str, Feature] = {"overtime": resources.with_overtime, "tariffs": resources.with_tariffs}
FEATURES = _BEFORE_SHIFTS | _AFTER_SHIFTS


def _with_features(shop: Shop, features: dict[str, Feature], wanted: set[Feature], seed: int) -> Shop:
    for name, add in features.items():
        shop = add(shop, random.Random(f"{name} {seed}")) if add in wanted else shop
    return shop


def generate(
    kind: str,
    jobs: int,
    machines: int,
    seed: int = 1,
    *,
    due_dates: str | None = None,
    families: int | None = None,
    shifts: str | None = None,
    features: Sequence[str] = (),
    like: int = 1,
) -> Shop:
    """A made-up shop of a kind, with due dates by a rule, changeovers between so many families, and shifts.

    ``features`` names further things that it has, of `FEATURES`, and each machine stands ``like`` times.
    """
    generator = lookup("kind of shop", kind, GENERATORS)
    if min(jobs, machines) < 1 or jobs * machines > MAX_ROWS:
        raise InputError(f"{jobs} jobs on {machines} machines; give at least 1 of each, and at most {MAX_ROWS} steps")
    if not 0 < seed < _MODULUS:
        raise InputError(f"the seed is {seed}; give one from 1 to {_MODULUS - 1}")
    shop = generator(jobs, machines, seed)
    shop = shop if due_dates is None else with_due_dates(shop, due_dates, seed)
    shop = shop if families is None else with_setups(shop, families, seed)
    wanted = {lookup("feature", name.strip(), FEATURES) for name in features}
    shop = _with_features(shop, _BEFORE_SHIFTS, wanted, seed)
    shop = shop if shifts is None else with_shifts(shop, shifts, seed)
    shop = _with_features(shop, _AFTER_SHIFTS, wanted, seed)
    return shop if like == 1 else routings.with_like_machines(shop, like)
