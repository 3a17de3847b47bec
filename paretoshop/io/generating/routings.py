"""Made-up setup times, lags, assemblies, costs, deadlines and like machines for any shop."""

from __future__ import annotations

import random
import statistics
from collections.abc import Callable
from dataclasses import replace

from ...model import Job, Machine, Precedence, Shop, Step, with_machines

PARTS_AN_ASSEMBLY = 2


def each_step(shop: Shop, change: Callable[[Step], Step]) -> Shop:
    return replace(shop, jobs=tuple(job.with_steps(change) for job in shop.jobs))


def mean_duration(shop: Shop) -> float:
    return statistics.mean(step.shortest for step in shop.steps())


def with_own_setups(shop: Shop, rng: random.Random) -> Shop:
    """Up to half a mean operation."""
    most = round(mean_duration(shop) / 2)
    return each_step(shop, lambda step: replace(step, setup=[rng.randint(0, most) for _ in step.options]))


def with_lags(shop: Shop, rng: random.Random) -> Shop:
    """After a third of the steps, of up to two mean operations."""
    most = round(2 * mean_duration(shop))
    return each_step(shop, lambda step: replace(step, lag=rng.randint(0, most) * (rng.random() < 1 / 3)))


def with_assemblies(shop: Shop, rng: random.Random) -> Shop:
    """Every third job waits for the two before it, from a step in its second half. It is due that much later."""
    jobs, links = list(shop.jobs), []
    for index in range(PARTS_AN_ASSEMBLY, len(jobs), PARTS_AN_ASSEMBLY + 1):
        job, parts = jobs[index], jobs[index - PARTS_AN_ASSEMBLY : index]
        steps = min((route.steps for route in job.routes), key=len)
        links += [Precedence(part.name, job.name, rng.choice(steps[len(steps) // 2 :]).name) for part in parts]
        jobs[index] = job if job.due is None else replace(job, due=job.due + max(part.work for part in parts))
    return replace(shop, jobs=tuple(jobs), precedence=tuple(links))


def with_costs(shop: Shop, rng: random.Random) -> Shop:
    """A quicker machine is dearer for the same step, and each machine draws its own power."""
    power = {machine: rng.randint(1, 9) for machine in shop.machines}

    def priced(step: Step) -> Step:
        costs = [round(10 * step.shortest**3 / (time**2 or 1)) for _, time in step.options]
        return replace(step, cost=costs, energy=[power[machine] * time for machine, time in step.options])

    return each_step(shop, priced)


def with_deadlines(shop: Shop, rng: random.Random) -> Shop:
    """For every fifth job: twice its own longest time, after what the machines need for half of all work."""
    half = sum(job.work for job in shop.jobs) / len(shop.machines) / 2

    def firm(job: Job) -> Job:
        own = sum(step.shortest + step.lag + max(step.setup or [0]) for step in job.routes[0].steps)
        return replace(job, latest_end=round(job.release + half + 2 * own))

    return replace(shop, jobs=tuple(firm(job) if index % 5 == 0 else job for index, job in enumerate(shop.jobs)))


def with_like_machines(shop: Shop, count: int) -> Shop:
    return with_machines(shop, [Machine(name, count=count) for name in shop.machines])
