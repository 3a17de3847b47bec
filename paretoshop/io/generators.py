"""Seeded shops."""

from __future__ import annotations

import random
from collections.abc import Callable

from ..model import InputError, Job, Shop
from ..model.errors import lookup
from .benchmarks import flow_shop

LONGEST = 99
MAX_ROWS = 2_000_000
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


_TEMPLATE = Shop(
    (
        Job.of("Order 1", [{"Machine A": 30, "Machine B": 40}, {"Machine C": 15}], due=60, weight=2),
        Job.of("Order 2", [{"Machine C": 20}, {"Machine A": 25}], due=90, release=10),
    )
)

GENERATORS: dict[str, Callable[[int, int, int], Shop]] = {
    "job-shop": lambda jobs, machines, seed: _random_shop(jobs, machines, seed, most_choices=1),
    "flexible-job-shop": lambda jobs, machines, seed: _random_shop(jobs, machines, seed, most_choices=3),
    "flow-shop": taillard_flow_shop,
    "template": lambda jobs, machines, seed: _TEMPLATE,
}


def generate(kind: str, jobs: int, machines: int, seed: int = 1) -> Shop:
    """A made-up shop in which each job has one step a machine, of 1 to 99 units."""
    generator = lookup("kind of shop", kind, GENERATORS)
    if min(jobs, machines) < 1 or jobs * machines > MAX_ROWS:
        raise InputError(f"{jobs} jobs on {machines} machines; give at least 1 of each, and at most {MAX_ROWS} steps")
    if not 0 < seed < _MODULUS:
        raise InputError(f"the seed is {seed}; give one from 1 to {_MODULUS - 1}")
    return generator(jobs, machines, seed)
