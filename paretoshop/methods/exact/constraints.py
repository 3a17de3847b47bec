"""The variables and constraints that make a CP-SAT solution a schedule. Times are in ticks."""

from __future__ import annotations

from collections import defaultdict
from itertools import combinations, permutations
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from ...model import Job, Route, Shop, Step
from ...model.shop.calendar import Calendar
from ...model.shop.chains import Chain, chains_of
from ...model.shop.jobs import Way


class Task(NamedTuple):
    """A step, in real time."""

    job: Job
    route: Route
    step: Step
    start: Any
    end: Any
    flags: list[Any]  # whether each machine option is taken; True if there is no choice
    changeovers: list[list[Any]]  # for each option, terms whose sum is the changeover before it


class _Visit(NamedTuple):
    """A step on one of its machines, in that machine's working time. It begins with the step's own setup."""

    family: str
    start: Any
    duration: int
    flag: Any
    changeover: list[Any]


class Constraints:
    def __init__(self, model: Any, shop: Shop, permutation: bool, horizon: int) -> None:
        self.model, self.shop, self.horizon = model, shop, horizon
        self.tasks: list[Task] = []
        self._visits: dict[str, list[_Visit]] = defaultdict(list)
        self._stops = {name: shop.reachable_stops(name, horizon + 1) for name in shop.machines}
        self._marks = {name: Calendar(stops).marks for name, stops in self._stops.items()}
        self._ends: dict[str, Any] = {}
        for job in shop.jobs_parts_first:
            self._ends[job.name] = self._add_job(job)
        self.ends = [self._ends[job.name] for job in shop.jobs]
        changeovers = sum(self._add_machine(machine, visits) for machine, visits in self._visits.items())
        self.setup_time = changeovers + sum(self.amounts("setup", shop.scale))
        self.loads = self.amounts("duration", shop.scale)
        if permutation:
            self._keep_one_order()

    def amounts(self, key: str, scale: int) -> list[Any]:
        """For each machine, the sum of a field of the ways that are taken."""
        terms = defaultdict(list)
        for task in self.tasks:
            for way, flag in zip(task.step.ways, task.flags, strict=True):
                terms[way.machine].append(round(getattr(way, key) * scale) * flag)
        return list(map(sum, terms.values()))

    def new_time(self) -> Any:
        return self.model.new_int_var(0, self.horizon, "")

    def _one_of(self, count: int, needed: Any = True) -> list[Any]:
        if count == 1:
            return [needed]
        flags = [self.model.new_bool_var("") for _ in range(count)]
        self.model.add_exactly_one(flags if needed is True else [*flags, ~needed])
        return flags

    def _require(self, constraint: Any, flag: Any) -> None:
        added = self.model.add(constraint)
        if flag is not True:
            added.only_enforce_if(flag)

    def _add_job(self, job: Job) -> Any:
        """Return its end."""
        chains = chains_of(self.shop, job)
        flags = self._one_of(len(chains))
        ends = [self._add_route(job, chain, flag) for chain, flag in zip(chains, flags, strict=True)]
        if len(ends) == 1:
            return ends[0]
        job_end = self.new_time()
        for end, flag in zip(ends, flags, strict=True):
            self._require(job_end == end, flag)
        return job_end

    def _add_route(self, job: Job, chain: Chain, is_taken: Any) -> Any:
        ready: Any = 0
        latest = None
        for index, step in enumerate(chain.steps):
            start, flags = self.new_time(), self._one_of(len(step.options), is_taken)
            parts = [self._ends[part] for waiting, part in chain.parts if waiting == index]
            for time in (ready, chain.earliest[index], *parts):
                self._require(start >= time, is_taken)
            pin = self.shop.open_pins.get((job.name, job.route_label(chain.route), step.name))
            if pin and pin.start is not None:
                self._require(start == self.shop.ticks(pin.start), is_taken)
            if latest is not None:
                self._require(start <= latest, is_taken)
            task = Task(job, chain.route, step, start, None, flags, [[] for _ in flags])
            end = start + self._chosen([self._add_visit(task, *option) for option in enumerate(step.ways)], flags)
            self.tasks.append(task._replace(end=end))
            ready = end + chain.lags[index]
            latest = None if step.max_wait is None else end + self.shop.ticks(step.max_wait)
        if not (chain.steps and chain.earliest[-1]):
            return ready + chain.earliest[-1]
        completion = self.model.new_int_var(0, 3 * self.horizon + self.shop.ticks(self.shop.serial_work), "")
        self.model.add_max_equality(completion, [ready, chain.earliest[-1]])
        return completion

    def _chosen(self, lengths: list[Any], flags: list[Any]) -> Any:
        if len(lengths) == 1:
            return lengths[0]
        is_fixed = all(isinstance(length, int) for length in lengths)
        chosen = (
            self.model.new_int_var_from_domain(cp_model.Domain.from_values(lengths), "")
            if is_fixed
            else self.new_time()
        )
        for length, flag in zip(lengths, flags, strict=True):
            self._require(chosen == length, flag)
        return chosen

    def _add_visit(self, task: Task, option: int, way: Way) -> Any:
        """Return the real time that the step takes on this machine."""
        machine, duration, setup = way.machine, self.shop.ticks(way.duration), self.shop.ticks(way.setup)
        family, start, flag = task.job.family_at(task.step), task.start, task.flags[option]
        own_start, length = start, duration
        if self._stops[machine]:
            own_start = self.new_time()
            self._require(start == own_start + self._lost_by(machine, own_start + 1), flag)
            length = own_start + duration + self._lost_by(machine, own_start + duration) - start
            if not task.step.may_pause:
                self._require(length == duration, flag)
        if setup:
            self._require(own_start >= setup, flag)
        self._visits[machine].append(
            _Visit(family, own_start - setup, setup + duration, flag, task.changeovers[option])
        )
        return length

    def _lost_by(self, machine: str, work: Any) -> Any:
        """The length of the stops that pass before the machine has done so much work."""
        lost = []
        for (start, end), mark in zip(self._stops[machine], self._marks[machine], strict=True):
            has_passed = self.model.new_bool_var("")
            self._require(work > mark, has_passed)
            self._require(work <= mark, ~has_passed)
            lost.append((end - start) * has_passed)
        return sum(lost)

    def _add_machine(self, machine: str, visits: list[_Visit]) -> Any:
        """One step at a time, with setups between them; return their sum."""
        model, shop = self.model, self.shop
        model.add_no_overlap(
            model.new_fixed_size_interval_var(start, duration, "")
            if flag is True
            else model.new_optional_fixed_size_interval_var(start, duration, flag, "")
            for _, start, duration, flag, _ in visits
        )
        families = {visit.family for visit in visits} if shop.setups else ()
        if not any(shop.setup(machine, before, after) for before in ("", *families) for after in families):
            return 0
        stations = [_Visit("", 0, 0, model.new_bool_var(""), []), *visits]  # the first one's flag says if any is used
        arcs = [(index, index, ~visit.flag) for index, visit in enumerate(stations) if visit.flag is not True]
        for (i, before), (j, after) in permutations(enumerate(stations), 2):
            arcs.append((i, j, follows := model.new_bool_var("")))
            if j:
                setup = shop.ticks(shop.setup(machine, before.family, after.family))
                self._require(after.start >= before.start + before.duration + setup, follows)
                after.changeover.append(setup * follows)
        model.add_circuit(arcs)
        return sum(term for visit in visits for term in visit.changeover)

    def _keep_one_order(self) -> None:
        """Ranks keep the order free of cycles where jobs skip machines."""
        model, visits = self.model, defaultdict[str, dict[str, Task]](dict)
        for task in self.tasks:
            visits[task.job.name][task.step.options[0].machine] = task
        skipping = any(len(visited) < len(self._visits) for visited in visits.values())
        ranks = {name: model.new_int_var(0, len(visits), "") for name in visits if skipping}
        for a, b in combinations(visits, 2):
            a_first = model.new_bool_var("")
            for first, second, holds in ((a, b, a_first), (b, a, ~a_first)):
                for machine in (machine for machine in visits[a] if machine in visits[b]):
                    self._require(visits[first][machine].end <= visits[second][machine].start, holds)
                if skipping:
                    self._require(ranks[first] < ranks[second], holds)
