"""Lower bounds: values that no schedule can beat. Times are in ticks."""

from __future__ import annotations

import heapq
import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from ..schedule import Schedule
from ..schedule.criteria import CRITERIA, scored_criteria
from ..schedule.placing import Placement
from ..shop import Job, Shop
from ..shop.calendar import Calendar
from ..shop.chains import Chain
from ..shop.jobs import Step
from ..values import plain, settle
from .least_setups import LeastSetups
from .resource_bounds import fewest_people, least_energy_cost, resource_ends

Group = frozenset[str]
Chains = dict[str, list[Chain]]
MOST_WEEKS = 104  # of shifts that count against tails; leaving out stops only lowers a bound
_SUMS = {"total_workload": "duration", "total_setup_time": "setup", "total_cost": "cost", "total_energy": "energy"}
# The criteria that no later end of a job can lower.
_REGULAR = (
    *("makespan", "max_lateness", "total_flow_time", "total_tardiness", "weighted_tardiness", "tardy_jobs"),
    *("family_tardiness", "latest_end_overrun", "max_workload", *_SUMS),
)


class _Task(NamedTuple):
    head: int  # the earliest start
    duration: int
    tail: int  # the work that must follow it
    job: Job
    step: Step


def lower_bounds(shop: Shop) -> dict[str, float]:
    """A bound for each built-in criterion, from the jobs' lengths and the machines' loads with heads and tails.

    Both count the hours that machines are open, and loads include the least setups. Overtime counts as bought.
    """
    placement = relaxed_placement(shop := shop.opened(shop.blocks) if shop.has_overtime else shop)
    ready = _ready_times(shop, placement.left)
    bounds = _bounds_of_jobs(placement, {name: shop.time(min(t[-1] for t in times)) for name, times in ready.items()})

    def raise_to(name: str, ticks: int) -> None:
        bounds[name] = max(bounds[name], shop.time(ticks))

    least_setups, counted = LeastSetups(shop), set[str]()
    reach = min(shop.worst_tick, placement.now + MOST_WEEKS * shop.week_ticks) if shop.shifts else shop.worst_tick
    any_machine = Calendar(shop.calendars.all_stopped(placement.now, reach))
    own_setups = setup_time = shop.ticks(bounds["total_setup_time"])
    beyond = _work_beyond(shop, placement.left)
    all_tasks = _tasks(shop, placement.left, ready)
    for end, tail in resource_ends(shop, [(t.head, t.tail, t.step) for t in all_tasks]) if shop.resources else ():
        raise_to("makespan", any_machine.finish(end, tail))
    for group, tasks in _machine_groups(all_tasks).items():
        calendars = [shop.calendar(machine) for machine in group]
        changeovers = least_setups.on(group, {task.job.family_at(task.step) for task in tasks})
        setups = _with_own_setups(shop, changeovers, tasks, len(group))
        raise_to("max_workload", _share(tasks, len(group)))
        whole = [task._replace(tail=task.tail + beyond[task.job.name]) for task in tasks] if beyond else tasks
        for end, tail in _last_ends(whole, calendars, setups):
            raise_to("makespan", any_machine.finish(end, tail))
        if dated := [t._replace(tail=t.tail - shop.ticks(t.job.due)) for t in tasks if t.job.due is not None]:
            dated_setups = setups if len(dated) == len(tasks) else (0, 0)
            raise_to("max_lateness", max(end + tail for end, tail in _last_ends(dated, calendars, dated_setups)))
        if len(group) == 1 and not shop.is_under_way:
            raise_to("total_flow_time", _flow_time(shop, tasks, calendars[0]))
        if counted.isdisjoint(group):
            counted, setup_time = counted | group, setup_time + changeovers[0]
        raise_to("total_setup_time", max(setup_time, own_setups + changeovers[0]))
    return bounds


def relaxed_placement(shop: Shop) -> Placement:
    """What is left to do, with earliest starts that hold even after a started step that passes on lots."""
    placement = Placement(shop)
    for name, route in shop.history.routes.items() if shop.has("lots") else ():
        if (chain := placement.left[name][0]).steps and any(step.lots > 1 for step in route.steps):
            placement.left[name] = [chain._replace(earliest=[placement.now] * len(chain.earliest))]
    return placement


def earliest_completions(shop: Shop) -> dict[str, float]:
    """When each job would be complete if it and its parts were alone in the shop, and needed no setup."""
    ready = _ready_times(shop, relaxed_placement(shop).left)
    return {job.name: shop.time(min(times[-1] for times in ready[job.name])) for job in shop.jobs}


def _bounds_of_jobs(placement: Placement, ends: dict[str, float]) -> dict[str, float]:
    """Each job as if it were alone, and each step at its least."""
    shop, alone = placement.shop, Schedule(placement.shop, tuple(placement.operations))
    settle(alone, completions=ends)
    bounds = {name: CRITERIA[name].function(alone) if name in _REGULAR else 0 for name in scored_criteria(shop, True)}
    for name, key in _SUMS.items():
        if name in bounds and (key == "duration" or shop.has(key)):
            routes = placement.left.values()
            least = (min(sum(_least(shop, step, key) for step in chain.steps) for chain in left) for left in routes)
            bounds[name] = plain(round(bounds[name] + math.fsum(least), 6))
    if "earliness_tardiness" in bounds:
        bounds["earliness_tardiness"] = bounds["weighted_tardiness"]
    if "peak_people" in bounds:
        bounds["peak_people"] = fewest_people(shop, placement.left)
    if "energy_cost" in bounds:
        bounds["energy_cost"] = plain(least_energy_cost(shop))
    return bounds


def _least(shop: Shop, step: Step, key: str) -> float:
    if key in ("duration", "setup") and _may_share(shop, step):
        shares = (step.size / shop.capacities.get(way.machine, step.size or 1) * getattr(way, key) for way in step.ways)
        return shop.time(math.floor(min(shares) * shop.scale))
    return step.shortest if key == "duration" else min(getattr(step, key) or [0])


def _may_share(shop: Shop, step: Step) -> bool:
    """Whether it can go into an oven, where it takes only a part of a load's time."""
    return bool(shop.ovens) and not shop.capacities.keys().isdisjoint(step.machines)


def _with_own_setups(shop: Shop, changeovers: tuple[int, int], tasks: list[_Task], machines: int) -> tuple[int, int]:
    own = sorted(shop.ticks(min(task.step.setup)) for task in tasks if task.step.setup)
    return changeovers[0] + sum(own), changeovers[1] + sum(own[:-machines])


def _ready_times(shop: Shop, chains: Chains) -> dict[str, list[list[int]]]:
    """For each job and route: when the job, alone in the shop, is ready for each step, and when it is complete."""
    ready: dict[str, list[list[int]]] = {}
    for job in shop.jobs_parts_first:
        ready[job.name] = []
        for chain in chains[job.name]:
            times = list(chain.earliest)
            for index, part in chain.parts:
                times[index] = max(times[index], min(route[-1] for route in ready[part]))
            ends = 0
            for index, step in enumerate(chain.steps):
                end = max(_earliest_end(shop, step, times[index]), ends)
                ends = end + chain.lags[index]
                in_lots = step.lots > 1 and index + 1 < len(chain.steps)
                passed_on = _earliest_end(shop, step, times[index], step.lots) + chain.lags[index] if in_lots else ends
                times[index + 1] = max(times[index + 1], passed_on)
            ready[job.name].append(times)
    return ready


def _earliest_end(shop: Shop, step: Step, start: int, lots: int = 1) -> int:
    """Of the step's first lot."""
    return min(shop.calendar(name).finish(start, shop.ticks(time) // lots) for name, time in step.options)


def _lengths(shop: Shop, chain: Chain) -> list[int]:
    """Each step's least work after the one before it has ended, and its lag, unless that could pass during a stop."""
    lags = [0] * len(chain.lags) if shop.has_stops else chain.lags
    lots = [1, *(step.lots for step in chain.steps)]
    return [shop.ticks(step.shortest) // parts + lag for step, parts, lag in zip(chain.steps, lots, lags, strict=False)]


def _work_beyond(shop: Shop, chains: Chains) -> dict[str, int]:
    """For each job, the work in the assemblies that it goes into; empty if the shop has none."""
    beyond = dict.fromkeys(shop.jobs_by_name if shop.precedence else (), 0)
    for job in reversed(shop.jobs_parts_first if beyond else []):
        for waits in zip(*(chain.parts for chain in chains[job.name]), strict=False):
            routes = zip(chains[job.name], waits, strict=True)
            work, part = min(sum(_lengths(shop, chain)[index:]) for chain, (index, _) in routes), waits[0][1]
            beyond[part] = max(beyond[part], work + beyond[job.name])
    return beyond


def _tasks(shop: Shop, chains: Chains, ready: dict[str, list[list[int]]]) -> list[_Task]:
    """The steps that are sure to be done, each with a machine to itself."""
    tasks = []
    for job in (job for job in shop.jobs if len(chains[job.name]) == 1):
        chain = chains[job.name][0]
        lengths = _lengths(shop, chain)
        rest = sum(lengths)
        for step, head, length, lag in zip(chain.steps, ready[job.name][0], lengths, chain.lags, strict=False):
            rest -= length
            if not _may_share(shop, step):
                tasks.append(_Task(head, shop.ticks(step.shortest), rest + lag * (not shop.has_stops), job, step))
    return tasks


def _machine_groups(tasks: list[_Task]) -> dict[Group, list[_Task]]:
    """The steps that must run within each set of machines, the smallest sets first."""
    groups = defaultdict(list)
    for task in tasks:
        groups[frozenset(task.step.machines)].append(task)
    unions = [*_work_centres(list(groups)), frozenset().union(*groups)] if groups else []
    joined = {union: [task for group in groups if group <= union for task in groups[group]] for union in unions}
    return dict(sorted((groups | joined).items(), key=lambda item: len(item[0])))


def _work_centres(groups: list[Group]) -> list[Group]:
    """The sets of machines that stand in for each other, directly or through others."""
    centres: dict[str, Group] = {}
    for group in (group for group in groups if len(group) > 1):
        merged = group.union(*(centres.get(machine, ()) for machine in group))
        centres |= dict.fromkeys(merged, merged)
    return sorted(set(centres.values()), key=sorted)


def _share(tasks: list[_Task], machines: int) -> int:
    return max(-(-sum(task.duration for task in tasks) // machines), max(task.duration for task in tasks))


def _last_ends(tasks: list[_Task], calendars: list[Calendar], setups: tuple[int, int]) -> Iterator[tuple[int, int]]:
    """Pairs of a time and a tail: some task with at least that tail ends no earlier."""
    work, head, tail = sum(t.duration for t in tasks), min(t.head for t in tasks), min(t.tail for t in tasks)
    yield (
        max(_finish_together(calendars, 0, work + setups[0]), _finish_together(calendars, head, work + setups[1])),
        tail,
    )
    yield head + max(task.duration for task in tasks), tail
    if len(calendars) == 1:
        yield from _preemptive_ends(tasks, calendars[0])


def _finish_together(calendars: list[Calendar], start: int, work: int) -> int:
    """The first time by which the machines have so much open time between them."""
    if not any(calendar.has_stops for calendar in calendars):
        return start - (-work // len(calendars))
    times = range(calendars[0].finish(start, work) + 1)
    return bisect_left(times, work, start, key=lambda time: sum(c.working_time(start, time) for c in calendars))


def _preemptive_ends(tasks: list[_Task], calendar: Calendar) -> Iterator[tuple[int, int]]:
    """Jackson's schedule on one machine: always run the waiting task with the longest tail.

    Of the tasks' ends and tails it leaves out those that a later end with as long a tail outdoes.
    """
    coming = sorted(((calendar.worked_by(task.head), task.tail, task.duration) for task in tasks), reverse=True)
    waiting: list[tuple[int, int]] = []
    now, ends = 0, list[tuple[int, int]]()
    while coming or waiting:
        if not waiting:
            now = max(now, coming[-1][0])
        while coming and coming[-1][0] <= now:
            _, tail, duration = coming.pop()
            heapq.heappush(waiting, (-tail, duration))
        minus_tail, left = heapq.heappop(waiting)
        worked = min(left, coming[-1][0] - now) if coming else left
        now += worked
        if worked < left:
            heapq.heappush(waiting, (minus_tail, left - worked))
            continue
        while ends and ends[-1][1] <= -minus_tail:
            ends.pop()
        ends.append((now, -minus_tail))
    return ((calendar.time_of(end), tail) for end, tail in ends)


def _flow_time(shop: Shop, tasks: list[_Task], calendar: Calendar) -> int:
    """Shortest first on one machine, for one task of each job. Jobs that do not use the machine are left out."""
    tasks = list({task.job.name: task for task in tasks}.values())
    head = min(task.head for task in tasks)
    ends = sum(calendar.finish(head, work) for work in accumulate(sorted(task.duration for task in tasks)))
    return ends + sum(task.tail - shop.ticks(task.job.release) for task in tasks)
