"""A route as the steps that take a machine, with all waiting folded into them. Times are in ticks."""

from __future__ import annotations

from typing import NamedTuple

from .jobs import Job, Route, Step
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


def chains_of(shop: Shop, job: Job) -> list[Chain]:
    """One for each route."""
    chains = [_chain(shop, job, route) for route in job.routes]
    idle = min((chain.earliest for chain in chains if not chain.steps), default=[])  # a schedule cannot tell them apart
    return [chain if chain.steps else chain._replace(earliest=idle) for chain in chains]


def _chain(shop: Shop, job: Job, route: Route) -> Chain:
    steps, floor = route.working_steps, shop.ticks(job.release)
    firsts = [(link.first_waiting(route), link.before) for link in shop.links_into.get(job.name, ())]
    parts = [(sum(step.takes_time for step in route.steps[:first]), before) for first, before in firsts]
    parts = [(index, before) for index, before in parts if index < len(steps)]
    if not shop.has_waits:
        return Chain(route, steps, [floor] + [0] * len(steps), [0] * len(steps), parts)
    earliest, lags = [], []
    for step in route.steps:
        floor, lag = max(floor, shop.ticks(step.earliest)), shop.ticks(step.lag)
        if step.takes_time:
            earliest.append(floor)
            lags.append(lag)
            floor = 0
        else:
            floor += lag
            lags[-1:] = [earlier + lag for earlier in lags[-1:]]
    return Chain(route, steps, [*earliest, floor], lags, parts)
