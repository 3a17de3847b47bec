"""What waits for what in a schedule: a node for each load, setup and completion. Times are in ticks."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...model import InputError, Job, Operation, Schedule, Step
from ...model.schedule.loads import Load, is_setup_placed, setup_crew
from ..given import chain_in

MOST_LOTS = 16  # of more, so many are followed, from the first to the last


class SetupOf(NamedTuple):
    operation: Operation


class Away(NamedTuple):
    """Some of a pool are away."""

    resource: str
    start: float


Name = Operation | SetupOf | Away | str  # an operation stands for its load, and a job for its completion


class Arc(NamedTuple):
    """The work beyond the share ``begun`` waits until ``lag`` after the share ``done`` of the source's is done."""

    source: Name
    lag: int = 0
    done: float = 1
    begun: float = 0


@dataclass
class Node:
    release: int
    arcs: list[Arc] = field(default_factory=list)
    duration: int = 0  # the work that is still to do
    calendar: tuple[str, ...] = ()  # the machine and the resources whose stops it pauses over
    planned_start: int | None = None  # of a load that has not begun, or of a setup
    may_pause: bool = True
    # What is drawn: each operation, with the work that it alone would take. The longest is the duration.
    drawn: dict[Operation, int] = field(default_factory=dict)


def nodes_of(schedule: Schedule) -> dict[Name, Node]:
    """Of a feasible schedule. The operations of an oven's load share one node."""
    nodes: dict[Name, Node] = {}
    for loads in schedule.loads().values():
        _add_machine(schedule, loads, nodes)
    for job in schedule.shop.jobs:
        _add_job(schedule, job, nodes)
    return nodes


def _add_machine(schedule: Schedule, loads: list[Load], nodes: dict[Name, Node]) -> None:
    shop, before = schedule.shop, list[Arc]()
    for load in loads:
        nodes |= dict.fromkeys(load.operations, node := _load_node(schedule, load))
        if shop.history.has_begun(load.lead):  # facts may overlap
            before.append(Arc(load.lead))
            continue
        if load.setup:
            nodes[SetupOf(load.lead)], before = _setup_node(schedule, load, before), [Arc(SetupOf(load.lead))]
        node.arcs += before
        before = [Arc(load.lead)]


def _setup_node(schedule: Schedule, load: Load, arcs: list[Arc]) -> Node:
    """Only a setup that takes people or tools has a planned start."""
    shop, lead = schedule.shop, load.lead
    release = 0 if any(map(shop.history.is_next, load.operations)) else shop.ticks(shop.now)
    if lead.setup_start is None or not is_setup_placed(shop, load):
        return Node(release, arcs, shop.ticks(load.setup), (lead.machine,))
    calendar = lead.machine, *dict(setup_crew(lead))
    return Node(release, arcs, shop.ticks(load.setup), calendar, shop.ticks(lead.setup_start))


def _load_node(schedule: Schedule, load: Load) -> Node:
    """What has finished is a fact. What is running goes on from now."""
    shop, lead = schedule.shop, load.lead
    start, end, now = map(shop.ticks, (lead.start, lead.end, shop.now))
    if shop.history.has_finished(lead.key) or end <= now:
        return Node(end)
    calendar = lead.machine, *dict(lead.uses)
    work = shop.calendar(*calendar).working_time(max(start, now), end)
    if shop.history.has_begun(lead):
        return Node(max(start, now) if work else end, [], work, calendar, drawn={lead: work})
    step = shop.step_of(lead)
    may_pause = lead.machine not in shop.capacities and bool(step and step.may_pause)
    drawn = {op: work if op is lead else shop.ticks(shop.way_of(op).duration) for op in load.operations}
    return Node(now, [], work, calendar, start, may_pause, drawn)


def _add_job(schedule: Schedule, job: Job, nodes: dict[Name, Node]) -> None:
    shop, placed = schedule.shop, schedule.placed_steps(job)
    chain = chain_in(schedule, job)
    in_lots = {after.name: step for step, after in pairwise(chain.route.steps) if step.takes_time and step.lots > 1}
    before: list[Operation] = []  # more than one only where the reported progress is out of turn
    parts: list[Arc] = []
    lag = 0
    for index, step in enumerate(chain.steps):
        node = nodes.setdefault(operation := placed[step.name], Node(shop.ticks(operation.end)))
        parts += [Arc(part) for first, part in chain.parts if first == index]
        if not shop.history.has_begun(operation):
            _refuse_max_wait(operation, step, is_last=step is chain.steps[-1])
            node.release = max(node.release, chain.earliest[index])
            lots = in_lots[step.name].lots if step.name in in_lots else 1
            node.arcs += [*(arc for earlier in before for arc in _handovers(earlier, lag, lots)), *parts]
            before, parts = [], []
        before.append(operation)
        lag = chain.lags[index]
    nodes[job.name] = Node(chain.earliest[-1], [Arc(earlier, lag) for earlier in before])


def _handovers(source: Operation, lag: int, lots: int) -> Iterator[Arc]:
    for lot in np.linspace(0, lots - 1, min(lots, MOST_LOTS)).round().tolist() if lots > 1 else [0]:
        yield Arc(source, lag, (lot + 1) / lots, lot / lots)


def _refuse_max_wait(operation: Operation, step: Step, is_last: bool) -> None:
    if step.max_wait is not None and not is_last:
        raise InputError(
            f"the replay cannot honour max_wait, which {operation.label} has: "
            "when to start such a step depends on durations that are not known yet"
        )
