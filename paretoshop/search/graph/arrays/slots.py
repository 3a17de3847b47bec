"""The nodes of each job, and what each stands for on each of its routes.

A job has as many nodes as its longest route needs; on a shorter one, those left over are idle. An assembly is an arc
between two idle nodes: one at the end of the part, and one before the step that waits. An idle node also follows a last
lag, so that a job is always complete when its last node ends, and a last pinned step, whose deadline is not the job's.
"""

from __future__ import annotations

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from ....model import InputError, Step
from ....model.shop.chains import Chain
from ...scoring import NEVER


class Slot(NamedTuple):
    step: Step | None = None
    earliest: int = 0
    lag: int = 0
    pin: int = NEVER


class JobSlots(NamedTuple):
    routes: list[list[Slot]]
    entries: list[tuple[int, str]]  # the nodes that wait for parts, and those parts
    exits: int  # how many of the last nodes lead into assemblies


Pins = dict[tuple[str, str], int]  # starts, by job and step
_IDLE = Slot()


def lay_out_slots(chains: dict[str, list[Chain]], pins: Pins) -> list[JobSlots]:
    exits = Counter(part for routes in chains.values() for _, part in routes[0].parts)
    return [_job_slots(name, routes, exits[name], pins) for name, routes in chains.items()]


def ties_of(names: list[str], jobs: list[JobSlots], firsts: list[int]) -> list[tuple[int, int]]:
    """The arcs of the assemblies, as pairs of nodes."""
    free = {name: first + len(job.routes[0]) - job.exits for name, job, first in zip(names, jobs, firsts, strict=True)}
    ties = []
    for job, first in zip(jobs, firsts, strict=True):
        for index, part in job.entries:
            ties.append((free[part], first + index))
            free[part] += 1
    return ties


def _pinned(slot: Slot, job: str, pins: Pins) -> Slot:
    start = pins.get((job, slot.step.name)) if slot.step else None
    return slot if start is None else slot._replace(earliest=max(slot.earliest, start), pin=start)


def _job_slots(name: str, chains: list[Chain], exits: int, pins: Pins) -> JobSlots:
    joins = sorted((tuple(i for i, _ in waits), waits[0][1]) for waits in zip(*(c.parts for c in chains), strict=True))
    cuts = [(0,) * len(chains), *(indices for indices, _ in joins), tuple(len(chain.steps) for chain in chains)]
    routes: list[list[Slot]] = [[] for _ in chains]
    entries = []
    for section, (starts, stops) in enumerate(pairwise(cuts)):
        lengths = [stop - start for start, stop in zip(starts, stops, strict=True)]
        if min(lengths) < 0:
            raise InputError(f"the routes of job {name!r} wait for their parts in different orders; number the steps")
        for slots, chain, start, stop in zip(routes, chains, starts, stops, strict=True):
            slots += map(Slot, chain.steps[start:stop], chain.earliest[start:stop], chain.lags[start:stop])
            slots += [_IDLE] * (max(lengths) - stop + start + (section < len(joins)))
        if section < len(joins):
            entries.append((len(routes[0]) - 1, joins[section][1]))
    routes = [[_pinned(slot, name, pins) for slot in slots] for slots in routes] if pins else routes
    ends_later = any(c.steps and (c.lags[-1] or c.earliest[-1] or (name, c.steps[-1].name) in pins) for c in chains)
    for slots, chain in zip(routes, chains, strict=True):
        slots += [_IDLE] * max(exits, ends_later)
        if chain.earliest[-1] and slots:
            slots[max((index + 1 for index, slot in enumerate(slots) if slot.step), default=0)] = Slot(
                earliest=chain.earliest[-1]
            )
    return JobSlots(routes, entries, exits)
