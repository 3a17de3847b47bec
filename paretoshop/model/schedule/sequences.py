"""From each machine's sequence, as papers and other programs give a solution, to a schedule."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from ..errors import InputError, lookup, unknown
from ..shop import Shop
from ..shop.chains import Chain
from ..shop.jobs import Job, Route
from .feasibility import violations
from .placing import Placement
from .schedule import Operation, Schedule

_NEED_MORE = ("resources", "ovens", "max_wait", "lots", "may_pause")


class _Entry(NamedTuple):
    """A place in a machine's sequence. What is not said is empty."""

    machine: str
    place: int
    job: str
    step: str = ""
    route: str = ""


def schedule_of(shop: Shop, sequences: Mapping[str, Iterable[Any]]) -> Schedule:
    """The schedule in which each machine works through its sequence, and every operation starts as early as it can.

    An entry is a job's name where that tells its step, or else ``(job, step)``, ``(job, step, route)`` or an Operation.
    In a shop under way, started and frozen work keeps its place, and needs no entry.
    """
    if shop.needs_timeline:
        features = ", ".join(name for name in _NEED_MORE if name in shop.plant_features)
        raise InputError(f"machine sequences alone do not time a shop with {features}; give the times, as a schedule")
    placement, entries = Placement(shop), {job.name: list[_Entry]() for job in shop.jobs}
    placed = {(operation.job, operation.step) for operation in placement.operations}
    for machine, sequence in sequences.items():
        if str(machine) not in shop.machines:
            raise unknown("machine", machine, shop.machines)
        for entry in (_entry(str(machine), place, item) for place, item in enumerate(sequence)):
            if (entry.job, entry.step) not in placed:
                lookup("job", entry.job, entries).append(entry)
    work = {job.name: _work_of(job, placement.left[job.name], entries[job.name]) for job in shop.jobs}
    _place_all(placement, work)
    schedule = Schedule(shop, tuple(placement.operations))
    if faults := violations(schedule, deadlines=False):
        raise InputError(f"these sequences give no feasible schedule: {faults[0]}")
    return schedule


def _entry(machine: str, place: int, item: Any) -> _Entry:
    if isinstance(item, Operation):
        return _Entry(machine, place, item.job, item.step, item.route)
    parts = list(map(str, item)) if isinstance(item, tuple | list) else [str(item)]
    if not 1 <= len(parts) <= 3:
        raise InputError(f"cannot read {item!r} in the sequence of {machine}; give a job, or (job, step)")
    return _Entry(machine, place, *parts)


def _work_of(job: Job, chains: list[Chain], entries: list[_Entry]) -> tuple[Route, deque[_Entry]]:
    """The route that a job's entries fit, and the entry of each of its steps in turn."""
    fits, faults = [], []
    for chain in (chain for chain in chains if all(entry.route in ("", chain.route.name) for entry in entries)):
        try:
            fits.append((chain.route, deque(_matched(chain, entries))))
        except InputError as error:
            faults.append(f"on route {chain.route.name}, {error}" if len(job.routes) > 1 else str(error))
    if not fits:
        raise InputError(f"job {job.name!r}: {'; '.join(faults) or 'its entries must name one of its routes'}")
    if len(fits) > 1 and entries:
        raise InputError(f"job {job.name!r}: its entries fit several routes; give them as (job, step, route)")
    return fits[0]


def _matched(chain: Chain, entries: list[_Entry]) -> list[_Entry]:
    if len(entries) != len(chain.steps):
        raise InputError(f"the sequences list it {len(entries)} times for its {len(chain.steps)} steps")
    steps, named = {step.name: step for step in chain.steps}, dict[str, _Entry]()
    for entry in (entry for entry in entries if entry.step):
        if entry.machine not in lookup("step", entry.step, steps).machines:
            raise InputError(f"step {entry.step} needs {' or '.join(steps[entry.step].machines)}, not {entry.machine}")
        if named.setdefault(entry.step, entry) is not entry:
            raise InputError(f"step {entry.step} is listed twice")
    bare = [entry for entry in entries if not entry.step]
    options = {name: step.machines for name, step in steps.items() if name not in named}
    machines = _only_assignment(options, Counter(entry.machine for entry in bare))
    for name in options:
        named[name] = bare.pop([entry.machine for entry in bare].index(machines[name]))._replace(step=name)
    return [named[name] for name in steps]


def _only_assignment(options: dict[str, list[str]], wanted: Counter[str]) -> dict[str, str]:
    """Each step's machine, where each machine is to do so many of them and only one way does that."""
    found: dict[str, str] = {}
    while left := {step: [m for m in machines if wanted[m]] for step, machines in options.items() if step not in found}:
        able = Counter(machine for machines in left.values() for machine in machines)
        for step in (step for step, machines in left.items() if not machines):
            raise InputError(f"step {step} needs {' or '.join(options[step])}, and is not in that sequence")
        forced = [(step, m) for step, own in left.items() for m in own if len(own) == 1 or able[m] <= wanted[m]]
        if not forced:
            raise InputError(f"its name does not tell which machine does step {next(iter(left))}; give (job, step)")
        step, machine = forced[0]
        found[step] = machine
        wanted[machine] -= 1
    return found


def _place_all(placement: Placement, work: dict[str, tuple[Route, deque[_Entry]]]) -> None:
    shop, queues = placement.shop, dict[str, deque[_Entry]]()
    for entry in sorted(entry for _, entries in work.values() for entry in entries):
        queues.setdefault(entry.machine, deque()).append(entry)

    def is_ready(entry: _Entry) -> bool:
        route, entries = work[entry.job]
        chain = next(chain for chain in placement.left[entry.job] if chain.route is route)
        return entries[0] is entry and not any(work[part][1] for index, part in chain.parts if index == 0)

    while heads := [queue[0] for queue in queues.values() if queue]:
        if not (ready := list(filter(is_ready, heads))):
            stuck = ", ".join(f"{entry.machine} for {entry.job} step {entry.step}" for entry in heads[:6])
            raise InputError(f"the sequences block each other: each machine waits, {stuck}; reorder one")
        for entry in ready:
            route, entries = work[entry.job]
            placement.place(shop.jobs_by_name[entry.job], route, entry.machine)
            entries.popleft()
            queues[entry.machine].popleft()
