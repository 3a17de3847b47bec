"""What waits for what in a schedule: a node for each operation, setup and completion. Times are in ticks."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from typing import NamedTuple

from ...model import Job, Operation, Schedule
from ...model.shop.chains import chains_of


class SetupOf(NamedTuple):
    operation: Operation


Name = Operation | SetupOf | str  # the last is a job, for its completion


class Arc(NamedTuple):
    """The work beyond the share ``begun`` waits until ``lag`` after the share ``done`` of the source's is done."""

    source: Name
    lag: int = 0
    done: float = 1
    begun: float = 0


@dataclass
class Node:
    name: Name
    release: int
    arcs: list[Arc] = field(default_factory=list)
    duration: int = 0  # the work that is still to do
    calendar: tuple[str, ...] = ()  # those whose stops it pauses over
    planned_start: int | None = None  # of an operation that has not begun


def nodes_of(schedule: Schedule) -> list[Node]:
    """Of a feasible schedule, each after those that it waits for."""
    nodes = {node.name: node for job in schedule.shop.jobs for node in _job_nodes(schedule, job)}
    _add_machine_order(schedule, nodes)
    sorter = TopologicalSorter({name: [arc.source for arc in node.arcs] for name, node in nodes.items()})
    return [nodes[name] for name in sorter.static_order()]


def _job_nodes(schedule: Schedule, job: Job) -> Iterator[Node]:
    shop, routes, placed = schedule.shop, schedule.routes_of(job), schedule.placed_steps(job)
    chain = next(chain for chain in chains_of(shop, job) if any(chain.route is route for route in routes))
    before: list[Operation] = []  # more than one only where the reported progress is out of turn
    parts: list[Arc] = []
    lag = 0
    for index, step in enumerate(chain.steps):
        node = _operation_node(schedule, operation := placed[step.name])
        parts += [Arc(part) for first, part in chain.parts if first == index]
        if not shop.history.has_begun(operation):
            node.release = max(node.release, chain.earliest[index])
            node.arcs = [*(Arc(earlier, lag) for earlier in before), *parts]
            before, parts = [], []
        before.append(operation)
        lag = chain.lags[index]
        yield node
    yield Node(job.name, chain.earliest[-1], [Arc(earlier, lag) for earlier in before])


def _operation_node(schedule: Schedule, operation: Operation) -> Node:
    """What has finished is a fact. What is running goes on from now."""
    shop, machine = schedule.shop, operation.machine
    start, end, now = map(shop.ticks, (operation.start, operation.end, shop.now))
    work = 0 if shop.history.has_finished(operation.key) else shop.calendar(machine).working_time(max(start, now), end)
    if work <= 0:
        return Node(operation, end)
    if shop.history.has_begun(operation):
        return Node(operation, max(start, now), [], work, (machine,))
    return Node(operation, now, [], work, (machine,), start)


def _add_machine_order(schedule: Schedule, nodes: dict[Name, Node]) -> None:
    shop, before = schedule.shop, dict[str, list[Arc]]()
    for operation, _, setup in schedule.setups():
        node, waits = nodes[operation], before.setdefault(operation.machine, [])
        if shop.history.has_begun(operation):  # facts may overlap
            waits.append(Arc(operation))
            continue
        if setup:
            release = 0 if shop.history.is_next(operation) else shop.ticks(shop.now)
            name = SetupOf(operation)
            nodes[name], waits = Node(name, release, waits, shop.ticks(setup), node.calendar), [Arc(name)]
        node.arcs += waits
        before[operation.machine] = [Arc(operation)]
