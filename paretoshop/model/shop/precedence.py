"""Assemblies: jobs that wait for other jobs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from ..errors import InputError, lookup, unknown
from .jobs import Job, Route


class Precedence(NamedTuple):
    """Job ``after`` waits until job ``before`` is complete: from ``step`` on, or by default from its first."""

    before: str
    after: str
    step: str = ""

    def first_waiting(self, route: Route) -> int:
        """The index of the route's first step that waits. On a route without the step, that is the next by number."""
        names = [step.name for step in route.steps]
        if not self.step or self.step in names:
            return names.index(self.step) if self.step else 0
        try:
            return next((index for index, name in enumerate(names) if float(name) >= float(self.step)), len(names))
        except ValueError:
            raise unknown(f"step of job {self.after!r}:", self.step, names) from None


def check_precedence(link: Precedence, jobs: Mapping[str, Job]) -> None:
    lookup("job", link.before, jobs)
    routes = lookup("job", link.after, jobs).routes
    waiting = [route.steps[link.first_waiting(route) :] for route in routes]
    if link.step and not any(steps and _is_same_step(steps[0].name, link.step) for steps in waiting):
        names = dict.fromkeys(step.name for route in routes for step in route.steps)
        raise unknown(f"step of job {link.after!r}:", link.step, names)
    if len({any(step.takes_time for step in steps) for steps in waiting}) > 1:
        raise InputError(f"a route of job {link.after!r} has no work that could wait for {link.before!r}; add a step")


def _is_same_step(name: str, other: str) -> bool:
    return name == other or float(name) == float(other)


def find_cycle(links: Sequence[Precedence]) -> list[int]:
    """The indices of links that wait for each other in a ring; none if there is no ring."""
    try:
        parts_first(links)
    except CycleError as error:
        rows = {link[:2]: row for row, link in enumerate(links)}
        return [rows[pair] for pair in pairwise(error.args[1])]
    return []


def describe_cycle(ring: Sequence[Precedence]) -> str:
    return f"jobs wait for each other in a ring ({', '.join(f'{a} before {b}' for a, b, _ in ring)}); remove one"


def parts_first(links: Sequence[Precedence]) -> list[str]:
    """The jobs that the links name, each after those that it waits for."""
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for link in links:
        sorter.add(link.after, link.before)
    return list(sorter.static_order())
