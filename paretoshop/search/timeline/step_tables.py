"""A shop's open work as arrays: its routes, their steps, and the steps' options."""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise

import numpy as np

from ...model import InputError, Job, Route, Step
from ...model.schedule.placing import Placement
from ...model.shop.chains import Chain
from ...model.shop.jobs import Way
from ...model.shop.plan import Key
from ...model.shop.resources import Crew
from ...model.values import decimal_scale
from ..scoring import NEVER, Array
from ..setups import SetupTables
from .state import OPTION, ROUTE, STEP
from .team_tables import TeamTables


class StepTables:
    """Rows for each job's routes in turn. ``named`` has what each row of ``steps`` stands for."""

    def __init__(self, placement: Placement, teams: TeamTables, setups: SetupTables, size: int) -> None:
        self._shop = shop = placement.shop
        self._teams, self._setups = teams, setups
        self._machines = {machine: node for node, machine in enumerate(shop.machines, size)}
        self._jobs = {job.name: number for number, job in enumerate(shop.jobs)}
        self._amount_scales = shop.scale_of("cost"), shop.scale_of("energy")
        self.size_scale = decimal_scale([*shop.capacities.values(), *(step.size for step in shop.detailed_steps)])
        self.frozen = {} if placement.frozen else {operation.key: operation for operation in shop.frozen}
        self._places = {
            op.key: (op, place) for queue in shop.history.queues.values() for place, op in enumerate(queue, 1)
        }
        self._groups: dict[str, int] = {}
        self.named: list[tuple[Job, Route, Step]] = []
        self._steps: list[tuple[int, ...]] = []
        self._options: list[tuple[int, ...]] = []
        self._parts: list[int] = []
        routes = [self._add_chain(job, chain) for job in shop.jobs for chain in placement.left[job.name]]
        self.steps, self.routes = np.array(self._steps, STEP), np.array(routes, ROUTE)
        self.options, self.parts = np.array(self._options, OPTION), np.array(self._parts, np.int64)

    def _add_chain(self, job: Job, chain: Chain) -> tuple[int, ...]:
        first, label = len(self._steps), job.route_label(chain.route)
        for index, step in enumerate(chain.steps):
            key, parts = (job.name, label, step.name), [self._jobs[name] for at, name in chain.parts if at == index]
            timing = chain.earliest[index], *self._handover(job, chain, index), step.may_pause, self._pin(key)
            load = round(step.size * self.size_scale), self._groups.setdefault(step.load_group, len(self._groups))
            rows = len(self._options), len(step.options), len(self._parts), len(parts)
            self._steps.append((*timing, *load, *rows, *self._place_in_plan(key), key in self.frozen))
            self._parts += parts
            self._add_options(job, step, key)
            self.named.append((job, chain.route, step))
        return first, len(chain.steps), chain.lags[-1] if chain.steps else 0, chain.earliest[-1]

    def _handover(self, job: Job, chain: Chain, index: int) -> tuple[int, int, int]:
        """The lag, the longest wait and the lots of the step before one."""
        if index == 0:
            return 0, NEVER, 1
        before, names = chain.steps[index - 1], chain.steps[index - 1 : index + 1]
        is_free = before.max_wait is None or (job.name, job.route_label(chain.route), before.name) in self.frozen
        in_lots = before.lots > 1 and (names[0].name, names[1].name) in pairwise(s.name for s in chain.route.steps)
        return (
            chain.lags[index - 1],
            NEVER if is_free else self._shop.ticks(before.max_wait or 0),
            before.lots if in_lots else 1,
        )

    def _pin(self, key: Key) -> int:
        pin = self._shop.open_pins.get(key)
        return NEVER if pin is None or pin.start is None else self._shop.ticks(pin.start)

    def _place_in_plan(self, key: Key) -> tuple[int, int, int]:
        if key not in self._places:
            return -1, 0, False
        operation, place = self._places[key]
        return self._machines.get(operation.machine, -1), place, self._shop.history.is_next(operation)

    def _add_options(self, job: Job, step: Step, key: Key) -> None:
        """A crew that two rows on a machine would take belongs to the first."""
        taken, first = defaultdict[str, set[Crew]](set), len(self._options)
        for way in step.ways:
            crews = [crew for crew in self._shop.crews(way.needs, way.machine) if crew not in taken[way.machine]]
            taken[way.machine].update(crews)
            is_elsewhere = key in self.frozen and self.frozen[key].machine != way.machine
            is_too_large = step.size > self._shop.capacities.get(way.machine, step.size)
            self._options.append(self._option(job, step, way, [] if is_elsewhere or is_too_large else crews))
        if not np.array(self._options[first:], OPTION)["teams"].any():
            raise InputError(
                f"job {job.name!r}, step {step.name}: nobody who can do it ever shares an hour with its machines"
            )

    def _option(self, job: Job, step: Step, way: Way, crews: list[Crew]) -> tuple[int, ...]:
        shop, first_of = self._shop, self._teams.first_of
        setters = shop.crews(way.setup_needs, way.machine)
        family = step.load_group if way.machine in shop.capacities else job.family_at(step)
        times = shop.ticks(way.duration), shop.ticks(way.setup), self._setups.kind_of(family)
        teams = first_of(way.machine, crews), len(crews) * bool(setters), first_of(way.machine, setters), len(setters)
        amounts = (
            round(amount * scale) for amount, scale in zip((way.cost, way.energy), self._amount_scales, strict=True)
        )
        return self._machines[way.machine], *times, *teams, setters == crews, first_of(way.machine, [()]), *amounts

    def with_mirrors(self) -> tuple[Array, Array]:
        """The steps and the routes, each followed by those of the routes backwards, in which no date holds."""
        steps, routes = self.steps.copy(), self.routes.copy()
        for first, count, lag, _ in self.routes.tolist():
            own, backwards = self.steps[first : first + count], steps[first : first + count]
            backwards[:] = own[::-1]
            backwards["lag"][1:], backwards["max_wait"][1:] = own["lag"][:0:-1], own["max_wait"][:0:-1]
            backwards["earliest"] = 0
            backwards["earliest"][:1], backwards["lag"][:1], backwards["max_wait"][:1] = lag, 0, NEVER
        routes["first_step"] += len(steps)
        routes["lag"] = routes["earliest_end"] = 0
        return np.r_[self.steps, steps], np.r_[self.routes, routes]
