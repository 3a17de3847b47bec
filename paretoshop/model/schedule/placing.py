"""Turn an order of steps into a schedule. Times are in ticks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ..shop import Shop
from ..shop.chains import Chain, open_chains
from ..shop.jobs import Job, Option, Route, Step
from ..shop.plan import Operation


@dataclass
class MachineState:
    free: int = 0
    family: str = ""


@dataclass
class Placement:
    """What is placed and what is left. A shop under way begins with its started and its frozen work in place."""

    shop: Shop
    operations: list[Operation] = field(default_factory=list)
    machines: dict[str, MachineState] = field(default_factory=lambda: defaultdict(MachineState))

    def __post_init__(self) -> None:
        shop = self.shop
        self.now = shop.ticks(shop.now)
        self.left: dict[str, list[Chain]] = {job.name: open_chains(shop, job) for job in shop.jobs}
        for operation in shop.history.started.values():
            self._keep(operation)
        self.frozen = [] if shop.needs_timeline else shop.frozen  # people or loads may change its times
        for operation in self.frozen:
            job = shop.jobs_by_name[operation.job]
            self.place(job, job.route_named(operation.route), operation.machine)

    @property
    def planned_left(self) -> int:
        """How many of the plan's operations are still to be placed."""
        return sum(map(len, self.shop.history.queues.values())) - len(self.frozen)

    def _keep(self, operation: Operation) -> None:
        """Facts may overlap. A machine is set up for the one that ends last."""
        shop, end = self.shop, self.shop.ticks(operation.end)
        if operation.end > operation.start and end >= self.machines[operation.machine].free:
            family = shop.family_of(operation)
            self.machines[operation.machine] = MachineState(end, family)
        self.operations.append(operation)

    def place(self, job: Job, route: Route, machine: str) -> Operation:
        """Start a job's next step as early as it, its parts, and the machine's work, setups and stops allow."""
        shop, chain, state = self.shop, self._chain(job, route), self.machines[machine]
        step, calendar = chain.steps[0], shop.calendar(machine)
        way, named = step.way(machine), Operation(job.name, step.name, machine, 0, 0, job.route_label(route))
        free = state.free if shop.history.is_next(named) else max(state.free, self.now)
        setup = shop.ticks(shop.setup(machine, state.family, job.family_at(step)) + way.setup)
        parts = [self.left[before][0].earliest[-1] for index, before in chain.parts if index == 0]
        start = calendar.finish(max(chain.earliest[0], calendar.finish(free, setup), *parts), 1) - 1
        return self._add(job, chain, machine, start, calendar.finish(start, shop.ticks(way.duration)))

    def _chain(self, job: Job, route: Route) -> Chain:
        return next(chain for chain in self.left[job.name] if chain.route is route)

    def _add(self, job: Job, chain: Chain, machine: str, start: int, end: int) -> Operation:
        step, times = chain.steps[0], (self.shop.time(start), self.shop.time(end))
        self.left[job.name] = [chain.rest(1, end + chain.lags[0], 0)]
        self.machines[machine] = MachineState(end, job.family_at(step))
        self.operations.append(Operation(job.name, step.name, machine, *times, job.route_label(chain.route)))
        return self.operations[-1]


def place_in_order(shop: Shop, steps: Iterable[tuple[Job, Route, Step, Option]]) -> Iterator[Operation]:
    """Start each step as early as it can. A job's steps come in their order, and after those of its parts."""
    placement = Placement(shop)
    return (placement.place(job, route, option.machine) for job, route, _, option in steps)
