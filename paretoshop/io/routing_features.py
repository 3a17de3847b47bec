"""Made-up setup times, lags, assemblies, costs, deadlines and like machines for any shop."""

from __future__ import annotations

import random
import statistics
from collections.abc import Callable, Iterable
from dataclasses import replace

from ..model import Job, Machine, Precedence, Shop, Step, with_machines
from ..model.errors import lookup

PARTS_AN_ASSEMBLY = 2


def _each_step(shop: Shop, change: Callable[[Step], Step]) -> Shop:
    return replace(shop, jobs=tuple(job.with_steps(change) for job in shop.jobs))


def _mean(shop: Shop) -> float:
    return statistics.mean(step.shortest for step in shop.steps())


def _setups(shop: Shop, rng: random.Random) -> Shop:
    """Up to half a mean operation."""
    most = round(_mean(shop) / 2)
    return _each_step(shop, lambda step: replace(step, setup=[rng.randint(0, most) for _ in step.options]))


def _lags(shop: Shop, rng: random.Random) -> Shop:
    """After a third of the steps, of up to two mean operations."""
    most = round(2 * _mean(shop))
    return _each_step(shop, lambda step: replace(step, lag=rng.randint(0, most) * (rng.random() < 1 / 3)))


def _assemblies(shop: Shop, rng: random.Random) -> Shop:
    """Every third job waits for the two before it, from a step in its second half. It is due that much later."""
    jobs, links = list(shop.jobs), []
    for index in range(PARTS_AN_ASSEMBLY, len(jobs), PARTS_AN_ASSEMBLY + 1):
        job, parts = jobs[index], jobs[index - PARTS_AN_ASSEMBLY : index]
        steps = min((route.steps for route in job.routes), key=len)
        links += [Precedence(part.name, job.name, rng.choice(steps[len(steps) // 2 :]).name) for part in parts]
        jobs[index] = job if job.due is None else replace(job, due=job.due + max(part.work for part in parts))
    return replace(shop, jobs=tuple(jobs), precedence=tuple(links))


def _costs(shop: Shop, rng: random.Random) -> Shop:
    """A quicker machine is dearer for the same step, and each machine draws its own power."""
    power = {machine: rng.randint(1, 9) for machine in shop.machines}

    def priced(step: Step) -> Step:
        costs = [round(10 * step.shortest**3 / (time**2 or 1)) for _, time in step.options]
        return replace(step, cost=costs, energy=[power[machine] * time for machine, time in step.options])

    return _each_step(shop, priced)


def _deadlines(shop: Shop, rng: random.Random) -> Shop:
    """For every fifth job: twice its own longest time, after what the machines need for half of all work."""
    half = sum(job.work for job in shop.jobs) / len(shop.machines) / 2

    def firm(job: Job) -> Job:
        own = sum(step.shortest + step.lag + max(step.setup or [0]) for step in job.routes[0].steps)
        return replace(job, latest_end=round(job.release + half + 2 * own))

    return replace(shop, jobs=tuple(firm(job) if index % 5 == 0 else job for index, job in enumerate(shop.jobs)))


FEATURES = {"setups": _setups, "lags": _lags, "assemblies": _assemblies, "costs": _costs, "deadlines": _deadlines}


def with_features(shop: Shop, names: Iterable[str], seed: int) -> Shop:
    wanted = {lookup("feature", name.strip(), FEATURES) for name in names}
    for name, add in FEATURES.items():
        shop = add(shop, random.Random(f"{name} {seed}")) if add in wanted else shop
    return shop


def with_like_machines(shop: Shop, count: int) -> Shop:
    return with_machines(shop, [Machine(name, count=count) for name in shop.machines])
