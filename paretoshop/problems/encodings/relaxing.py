"""A timeline's shop without its people, tools and limits on waiting, and genes between the two.

The graph's rules and searches are far quicker than the timeline's. Where people are seldom short, their schedules hold.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model import Shop, Step
from ...model.schedule.criteria import Cause
from ...model.shop.jobs import Way
from ...search.finds import Finds, new_finds
from ...search.scoring import (
    CRITERIA_COUNT,
    FLOW_TIME,
    LATENESS,
    MAKESPAN,
    NEVER,
    WEIGHTED_TARDINESS,
    Array,
    Task,
    caused_by,
    copy_records,
)
from ...search.timeline.genes import APPENDS
from ...search.timeline.layout import Layout
from ...search.timeline.measuring import offer
from .graph import GraphEncoding


def _relaxed_step(shop: Shop, step: Step) -> Step:
    """Each machine has its quickest row. In an oven a step takes its share of a load's time, and waits the rest."""
    quickest: dict[str, Way] = {}
    for way in step.ways:
        quickest[way.machine] = min(way, quickest.get(way.machine, way), key=lambda way: way.duration)
    if len(quickest) == len(step.options) and shop.capacities.keys().isdisjoint(quickest):
        return step
    shares = ((way, min(1, step.size / shop.capacities.get(way.machine, step.size or 1))) for way in quickest.values())
    ways = [way._replace(duration=shop.time(max(1, int(shop.ticks(way.duration) * share)))) for way, share in shares]
    rest = shop.time(max(0, shop.ticks(step.shortest) - shop.ticks(max(way.duration for way in ways))))
    return replace(step.with_ways(ways), lag=step.lag + rest, max_wait=None) if step.takes_time else step


def _relaxed(shop: Shop) -> Shop:
    if not shop.ovens and all(len(set(step.machines)) == len(step.options) for step in shop.steps()):
        return shop
    return replace(shop, jobs=tuple(job.with_steps(lambda step: _relaxed_step(shop, step)) for job in shop.jobs))


def _relaxed_task(task: Task) -> tuple[Task, Array]:
    """The task without the criteria that only a timeline scores, and which those are. Being late still counts."""
    criteria = copy_records(task.criteria)
    dropped = ~caused_by(criteria, Cause.ONE_JOB, Cause.OVERTIME) & (np.arange(len(criteria)) >= CRITERIA_COUNT)
    for field in ("weight", "spread"):
        criteria[field][WEIGHTED_TARDINESS] += criteria[field][caused_by(criteria, Cause.OFF_DUE_JOBS)].sum()
    criteria["weight"][dropped], criteria["limit"][dropped], criteria["user_limit"][dropped] = 0, NEVER, NEVER
    return task._replace(criteria=criteria, primary=-1 if dropped[task.primary] else task.primary), dropped


class Relaxation:
    def __init__(self, layout: Layout) -> None:
        self._layout, self.graph = layout, GraphEncoding(_relaxed(layout.shop))
        counts = np.array([len(chains) for chains in layout.placement.left.values()])
        found: dict[tuple[str, str, str], tuple[int, Step]] = {}
        for turn in range(max(counts)):
            for node, (job, route, step) in enumerate(self.graph.layout.steps_on(np.minimum(turn, counts - 1))):
                found |= {(job.name, route.name, step.name): (node, step)} if step else {}
        nodes, to_graph, to_timeline = [], [], []
        for job, route, step in layout.rows.named:
            node, relaxed = found[job.name, route.name, step.name]
            machines, by_speed = relaxed.machines, sorted(enumerate(step.options), key=lambda pair: -pair[1].duration)
            quickest = {option.machine: choice for choice, option in by_speed}
            nodes.append(node)
            to_graph += [machines.index(machine) if machine in machines else 0 for machine in step.machines]
            to_timeline += [quickest.get(machine, 0) for machine in (machines * len(step.options))[: len(step.options)]]
        # The first by the timeline's steps, the others by its options.
        self._nodes, self._to_graph, self._to_timeline = (
            np.array(rows, np.int64) for rows in (nodes, to_graph, to_timeline)
        )

    def _matched(self, routes: Array) -> tuple[Array, Array, Array]:
        """The timeline's nodes that are not idle, their steps, and their nodes in the graph."""
        rows = self._layout.rows_on(routes)
        used = np.flatnonzero(rows >= 0)
        return used, self._layout.rows.steps[rows[used]], self._nodes[rows[used]]

    def to_graph(self, genes: Array, starts: Array) -> Array:
        """From a timeline's canonical genes, and the starts that they give."""
        graph, size, routes = self.graph.layout, self._layout.size, self._layout.routes_in(genes)
        (used, steps, nodes), keys, choices = self._matched(routes), np.zeros(graph.size), np.zeros(graph.size)
        keys[nodes], choices[nodes] = (
            starts[used],
            self._to_graph[steps["first_option"] + genes[size + used].astype(int)],
        )
        lifted = graph.job_of * (keys.max(initial=0) + 1)
        keys = np.maximum.accumulate(keys + lifted) - lifted  # an idle node follows the step before it
        return np.r_[keys, choices, routes][: graph.width] if graph.size else np.zeros(graph.width)

    def to_timeline(self, genes: Array, model: Array | None = None) -> Array:
        """From a graph's genes. Wishes come from a model's canonical genes, as do options on the same machine."""
        layout, size, routes = self._layout, self._layout.size, self.graph.layout.routes_in(genes)
        own = np.zeros(layout.width) if model is None else np.array(model, float)
        used, steps, nodes = self._matched(routes)
        has_choices = len(genes) >= 2 * self.graph.layout.size
        machines = np.rint(genes[self.graph.layout.size + nodes]).astype(int) if has_choices else 0 * nodes
        machines, wished = (np.clip(rows, 0, steps["options"] - 1) for rows in (machines, own[size + used].astype(int)))
        stays = (self._to_graph[steps["first_option"] + wished] == machines) & (model is not None)
        own[size + used] = np.where(stays, wished, self._to_timeline[steps["first_option"] + machines])
        own[:size] = genes[nodes].max(initial=0) + 1
        own[used], own[2 * size : 2 * size + len(layout.route_counts)] = (
            genes[nodes],
            routes[: len(layout.route_counts)],
        )
        own[-1] = 0
        return own

    def fidelity(self, genes: Array, criteria: Array) -> float:
        """The share of a timeline's flow time that a graph's genes account for; 1 if they end their jobs as late."""
        if not self._layout.shop.needs_timeline:
            return 1.0
        own = copy_records(criteria)
        self.graph.measure(genes, own)
        ends = [MAKESPAN, LATENESS, FLOW_TIME]
        if (own["value"][ends] >= criteria["value"][ends]).all():
            return 1.0
        return min(0.999, own["value"][FLOW_TIME] / max(1, criteria["value"][FLOW_TIME]))

    def search(self, genes: Array, model: Array, task: Task, finds: Finds) -> tuple[int, float]:
        """Search the graph, and offer what it finds to a timeline's finds. Return the moves and the last fidelity."""
        graph, (relaxed, dropped) = self.graph, _relaxed_task(task)
        if dropped[finds.columns].any():  # its points say nothing of the front
            found = new_finds(np.array([MAKESPAN]), np.zeros((1, 1)), graph.layout.width)
        else:
            found = new_finds(finds.columns, finds.points[: finds.state[0]], graph.layout.width)
        found.best[:] = genes
        moves = min(task.moves, graph.search_length(None, relaxed.primary not in (MAKESPAN, LATENESS)))
        spent = graph.searches["tabu"](graph.layout, genes, relaxed._replace(moves=moves), found)[0]
        for each in (*found.genes[found.is_new], found.best):
            lifted = self.to_timeline(each, model)
            lifted[-1] = APPENDS
            offer(self._layout.timeline(lifted, self._layout.caps_people), task.criteria, finds)
        return spent, self.fidelity(found.best, task.criteria)
