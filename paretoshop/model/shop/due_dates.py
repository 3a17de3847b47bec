"""Rules that give a benchmark shop due dates."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from dataclasses import replace

from ..errors import InputError, lookup
from .shop import Job, Shop


def _mean_work(job: Job) -> float:
    return sum(sum(option.duration for option in step.options) / len(step.options) for step in job.routes[0].steps)


def _vilcot(shop: Shop, rng: random.Random, tardiness: float, spread: float) -> list[float]:
    stretch = 1 + tardiness * len(shop.jobs) / len(shop.machines)
    return [stretch * _mean_work(job) * rng.uniform(1 - spread / 2, 1 + spread / 2) for job in shop.jobs]


def _daniels_chambers(shop: Shop, rng: random.Random, tardiness: float, spread: float) -> list[float]:
    jobs, machines = len(shop.jobs), len(shop.machines)
    busy_period = (jobs + machines - 1) * sum(map(_mean_work, shop.jobs)) / (jobs * machines)
    return [busy_period * rng.uniform(1 - tardiness - spread / 2, 1 - tardiness + spread / 2) for _ in shop.jobs]


def _factor(shop: Shop, rng: random.Random, factor: float) -> list[float]:
    return [factor * _mean_work(job) for job in shop.jobs]


RULES: dict[str, tuple[Callable[..., list[float]], dict[str, float]]] = {
    "vilcot": (_vilcot, {"T": 0.3, "R": 0.5}),
    "daniels-chambers": (_daniels_chambers, {"T": 0.4, "R": 0.6}),
    "factor": (_factor, {"F": 1.3}),
}


def with_due_dates(shop: Shop, rule: str, seed: int = 0) -> Shop:
    """The shop with new due dates, counted from each job's release and rounded down to its resolution.

    ``rule`` is ``vilcot[:T,R]``, ``daniels-chambers[:T,R]``, ``factor[:F]`` or just the factor.
    """
    name, _, given = ("factor:" + rule if rule[:1].isdigit() else rule).partition(":")
    function, defaults = lookup("due-date rule", name, RULES)
    try:
        numbers = [float(text) for text in given.split(",")] if given else list(defaults.values())
    except ValueError:
        numbers = []
    if len(numbers) != len(defaults) or not all(0 <= number < 1e6 for number in numbers):
        example = ",".join(map(str, defaults.values()))
        raise InputError(f"cannot read the due-date rule {rule!r}; write it like {name}:{example}")
    allowances = function(shop, random.Random(seed), *numbers)
    jobs = [
        replace(job, due=shop.time(shop.ticks(job.release) + math.floor(allowance * shop.scale + 1e-9)))
        for job, allowance in zip(shop.jobs, allowances, strict=True)
    ]
    return replace(shop, jobs=tuple(jobs))
