"""A route as the steps that take a machine, with all waiting folded into them. Times are in ticks."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .jobs import Job, Route, Step
from .pins import Pin
from .shop import Shop


class Chain(NamedTuple):
    route: Route
    steps: list[Step]
    earliest: list[int]  # for each step's start, and last for the job's completion
    lags: list[int]  # from each step's end to the next one's start, or to the completion
    parts: list[tuple[int, str]]  # the index of a step, and a job that it waits for

    def rest(self, done: int, ready: int, now: int) -> Chain:
        """What is left after so many steps, when the job is ``ready`` for more and no step starts before ``now``."""
        earliest = [max(self.earliest[done], ready), *self.earliest[done + 1 :]]
        earliest[:-1] = [max(time, now) for time in earliest[:-1]]
        parts = [(max(0, index - done), job) for index, job in self.parts if done < len(self.steps)]
        return Chain(self.route, self.steps[done:], earliest, self.lags[done:], parts)

    def without(self, index: int, end: int) -> Chain:
        """What is left if a step has started and ends at a time. The next one waits for it and for all before it."""
        if index == 0:
            return self.rest(1, end + self.lags[0], 0)
        steps, earliest, lags = list(self.steps), list(self.earliest), list(self.lags)
        earliest[index + 1] = max(earliest[index + 1], end + lags[index])
        del steps[index], earliest[index], lags[index - 1]
        parts = [(first - (first > index), job) for first, job in self.parts]
        return Chain(self.route, steps, earliest, lags, [part for part in parts if part[0] < len(steps)])


def open_routes(shop: Shop, job: Job) -> list[Route]:
    """The routes that a job can still take: the one that it has begun, or those that allow its pins."""
    if job.name in shop.history.routes:
        return [shop.history.routes[job.name]]
    pins = [pin for pin in shop.pins if pin.job == job.name] if len(job.routes) > 1 else []
    return [route for route in job.routes if all(pin.fits(route) for pin in pins)] or list(job.routes)


def open_chains(shop: Shop, job: Job) -> list[Chain]:
    """`chains_of`, less the work that has started, and with none of the rest before now."""
    chains = chains_of(shop, job)
    if not shop.is_under_way:
        return chains
    if job.name in shop.history.routes:
        chain, end = chains[0], 0
        for step in chain.steps:
            if fact := shop.history.started.get((job.name, job.route_label(chain.route), step.name)):
                end = max(end, shop.ticks(fact.end))
                chain = chain.without(chain.steps.index(step), end)
        chains = [chain]
    return [chain.rest(0, 0, shop.ticks(shop.now)) for chain in chains]


def chains_of(shop: Shop, job: Job) -> list[Chain]:
    """One for each route that is open to the job.

    A pinned step has only its machine, and cannot start before its time. One that was broken off has what is left.
    """
    chains = [_chain(shop, job, route) for route in open_routes(shop, job)]
    if shop.open_pins or shop.remainders:
        chains = [_narrowed(shop, job, chain) for chain in chains]
    idle = min((chain.earliest for chain in chains if not chain.steps), default=[])  # a schedule cannot tell them apart
    return [chain if chain.steps else chain._replace(earliest=idle) for chain in chains]


def _narrowed(shop: Shop, job: Job, chain: Chain) -> Chain:
    steps, earliest = list(chain.steps), list(chain.earliest)
    for index, step in enumerate(steps):
        key = job.name, job.route_label(chain.route), step.name
        steps[index] = shop.remainders.get(key, step)
        if pin := shop.open_pins.get(key):
            steps[index] = steps[index].only_on(list(pinned_machines(shop, pin, step)) or step.machines)
            earliest[index] = max(earliest[index], shop.ticks(pin.start or 0))
    return chain._replace(steps=steps, earliest=earliest)


def pinned_machines(shop: Shop, pin: Pin, step: Step) -> Iterator[str]:
    """The machines that a pin leaves to its step: they must be open at its time."""
    for machine in [pin.machine] if pin.machine else step.machines:
        if pin.start is None or shop.calendar(machine).is_open(shop.ticks(pin.start)):
            yield machine


def _chain(shop: Shop, job: Job, route: Route) -> Chain:
    steps, ready = route.working_steps, shop.ticks(job.release)
    firsts = [(link.first_waiting(route), link.before) for link in shop.links_into.get(job.name, ())]
    parts = [(sum(step.takes_time for step in route.steps[:first]), before) for first, before in firsts]
    parts = [(index, before) for index, before in parts if index < len(steps)]
    if not shop.has_waits:
        return Chain(route, steps, [ready] + [0] * len(steps), [0] * len(steps), parts)
    earliest, lags = [], []
    for step in route.steps:
        ready, lag = max(ready, shop.ticks(step.earliest)), shop.ticks(step.lag)
        if step.takes_time:
            earliest.append(ready)
            lags.append(lag)
            ready = 0
        else:
            ready += lag
            lags[-1:] = [earlier + lag for earlier in lags[-1:]]
    return Chain(route, steps, [*earliest, ready], lags, parts)
