"""A shop as the arrays of a timeline, and genes as a timeline."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...model import Job, Route, Schedule, Shop, Step
from ...model.schedule.criteria import (
    energy_cost,
    energy_cost_scale,
    machine_loads,
    total_cost,
    total_energy,
    total_setup_time,
)
from ...model.schedule.placing import Placement
from ..scoring import NEVER, Array, copy_records, family_table, job_table
from ..setups import lay_out_setups
from .calendar_tables import CalendarTables, with_own_cursors
from .genes import APPENDS, HOLDS, KEEPS_TEAMS, MODES, WISH_BLOCKS
from .levels import LEVEL, RESOURCE, Levels
from .state import COURSE, FIT, MACHINE, NODE, PAST, STATUS, WISH, Tables, Timeline
from .step_tables import StepTables
from .team_tables import TeamTables

IRREVERSIBLE = {"setups", "setup", "downtime", "precedence", "a plan", "progress", "pins", "ovens", "lots"}


class Layout:
    """What all searches on one shop start from. A job has a node for each step of its longest route."""

    def __init__(self, shop: Shop, caps_people: bool) -> None:
        self.shop, self.placement, self.caps_people = shop, Placement(shop), caps_people
        left = self.placement.left
        self.lengths = lengths = np.array([max(len(chain.steps) for chain in chains) for chains in left.values()])
        self.size = size = int(lengths.sum())
        self.job_of = np.repeat(np.arange(len(lengths)), lengths)
        self.jobs, self._families = job_table(shop, left), family_table(shop)
        self.jobs["first"], self.jobs["last"] = np.cumsum(lengths) - lengths, np.cumsum(lengths) - 1
        self._past, calendars, setups = (
            Schedule(shop, tuple(self.placement.operations)),
            CalendarTables(shop),
            lay_out_setups(shop),
        )
        self.teams = TeamTables(shop, calendars, self._past)
        self.rows = StepTables(self.placement, self.teams, setups, size)
        self._add_routes()
        self._nodes, self._machines = np.zeros(size + len(shop.machines), NODE), np.zeros(len(shop.machines), MACHINE)
        self._nodes["job"][:size] = self.job_of
        for index, name in enumerate(shop.machines):
            state, capacity = self.placement.machines[name], round(shop.capacities.get(name, 0) * self.rows.size_scale)
            self._machines[index] = calendars.number(name), setups.table_of_machine[index], capacity, 0, 0
            self._nodes[["end", "kind"]][size + index] = max(state.free, calendars.since), setups.kind_of(state.family)
        self._calendars, self.has_setups = calendars.arrays(), shop.has_setups
        self.is_reversible = IRREVERSIBLE.isdisjoint(shop.plant_features) and not (shop.absences or shop.shifts)
        self.tables = self._tables(setups.times)
        self._resources = self._lay_out_levels(calendars)
        self.width = (2 + len(WISH_BLOCKS)) * size + len(self.route_counts) + 2
        usable = self.rows.options["duration"][self.rows.options["teams"] > 0]
        self.mean_duration = (
            float(np.mean([shop.ticks(step.shortest) for *_, step in self.rows.named])) if len(usable) else 1.0
        )

    def _add_routes(self) -> None:
        shop, chains = self.shop, list(self.placement.left.values())
        counts = np.array(list(map(len, chains)))
        self._courses = courses = np.zeros(len(counts), COURSE)
        courses["first_route"], courses["routes"], courses["listed"] = np.cumsum(counts) - counts, counts, -1
        courses["early_weight"] = [round(job.earliness_weight * shop.weight_scale) for job in shop.jobs]
        begun = ([op.start for op in self._past.by_job[job.name] if op.end > op.start] for job in shop.jobs)
        courses["begun"] = [shop.ticks(starts[0]) if starts else NEVER for starts in begun]
        self.has_routes = bool((counts > 1).any())
        self.route_counts = counts[: len(counts) * self.has_routes]
        numbers = {job.name: number for number, job in enumerate(shop.jobs)}
        for name, label, _ in self.rows.frozen:  # its route is settled
            labels = [shop.jobs_by_name[name].route_label(chain.route) for chain in chains[numbers[name]]]
            courses[["route", "routes"]][numbers[name]] = labels.index(label), 1
        by_route = [self.rows_on(np.minimum(turn, counts - 1)) for turn in range(max(counts))]
        self.choices = np.r_[self.rows.steps["options"], 1][by_route].max(axis=0, initial=1)

    def _tables(self, setups: Array) -> Tables:
        shop, rows, past = self.shop, self.rows, self._past
        steps, routes = rows.with_mirrors() if self.is_reversible else (rows.steps, rows.routes)
        loads = dict(zip(past.queues, map(shop.ticks, machine_loads(past)), strict=True))
        scale = energy_cost_scale(shop) if shop.has_tariffs else 1
        amounts = round(total_cost(past) * shop.scale_of("cost")), round(total_energy(past) * shop.scale_of("energy"))
        paid = energy_cost(past) * scale if shop.has_tariffs else 0.0
        sums = np.array([(shop.ticks(total_setup_time(past)), *amounts, self.placement.planned_left, paid)], PAST)
        return Tables(
            steps,
            rows.options,
            *self.teams.arrays(),
            routes,
            rows.parts,
            np.array(list(self._firsts()), np.int64),
            setups,
            self.teams.bookings(),
            sums,
            np.array([loads.get(machine, 0) for machine in shop.machines], np.int64),
            int(setups.max()),
            self.teams.person,
            scale / shop.scale_of("energy"),
        )

    def _firsts(self) -> Iterator[int]:
        """The frozen nodes in their order, the longest of a load first; then those whose wait is already running."""
        shop, frozen = self.shop, self.rows.frozen
        if not shop.is_under_way:
            return
        steps = enumerate(self.steps_on(self._courses["route"]))
        nodes = {(job.name, job.route_label(route), step.name): x for x, (job, route, step) in steps if step}
        for operation in sorted(frozen.values(), key=lambda op: (op.start, -shop.way_of(op).duration)):
            if operation.key in nodes:
                yield nodes[operation.key]
        for key in (*shop.history.started, *frozen) if shop.has("max_wait") else ():
            route = shop.jobs_by_name[key[0]].route_named(key[1])
            for before, after in zip(route.working_steps, route.working_steps[1:], strict=False):
                following = (*key[:2], after.name)
                if before.name == key[2] and before.max_wait is not None and following in nodes.keys() - frozen.keys():
                    yield nodes[following]

    def _lay_out_levels(self, calendars: CalendarTables) -> Array:
        """Each resource has room for the most levels that any schedule can give it."""
        tables, firsts = self.tables, self.rows.steps["first_option"]
        works = [
            np.maximum.reduceat(tables.options[key], firsts) if len(firsts) else firsts for key in ("duration", "setup")
        ]
        stops = calendars.most_stops_met(self._calendars, np.r_[works[0], works[1] + tables.longest_setup])
        resources = np.zeros(len(self.teams.capacities), RESOURCE)
        self._levels_each = 4 + 4 * self.size + 2 * (stops + len(tables.bookings)) if self.shop.resources else 4
        resources["first"], resources["capacity"] = self._levels_each * np.arange(len(resources)), self.teams.capacities
        return resources

    def rows_on(self, routes: Array) -> Array:
        """Each node's row among the steps when the jobs follow these routes; -1 where it is idle."""
        taken, index = self.rows.routes[self._courses["first_route"] + routes][self.job_of], self._index_in_job
        return np.where(index < taken["steps"], taken["first_step"] + index, -1)

    @property
    def _index_in_job(self) -> Array:
        return np.arange(self.size) - self.jobs["first"][self.job_of]

    def steps_on(self, routes: Array) -> list[tuple[Job, Route, Step | None]]:
        """What each node stands for; no step where it is idle."""
        jobs, rows = (self.shop.jobs[job] for job in self.job_of.tolist()), self.rows_on(routes).tolist()
        return [
            self.rows.named[row] if row >= 0 else (job, job.routes[0], None)
            for job, row in zip(jobs, rows, strict=True)
        ]

    def routes_in(self, genes: Array) -> Array:
        courses = self._courses
        if not self.has_routes:
            return courses["route"]
        routes = np.rint(genes[2 * self.size :][: len(courses)]).clip(0, self.route_counts - 1).astype(np.int64)
        return np.where(courses["routes"] > 1, routes, courses["route"])

    def shortest_routes(self) -> Array:
        works = (
            [sum(step.shortest for step in chain.steps) for chain in chains] for chains in self.placement.left.values()
        )
        return np.array([work.index(min(work)) for work in works])

    def block(self, genes: Array, name: str) -> Array:
        """A view of one block of wishes."""
        first = self.width - 2 - (len(WISH_BLOCKS) - WISH_BLOCKS.index(name)) * self.size
        return genes[first : first + self.size]

    def upper_bounds(self, latest: int) -> Array:
        teams = (np.full(self.size, self.tables.options[key].max(initial=1) - 0.501) for key in ("teams", "setters"))
        cap = self.teams.people + 0.499 if self.caps_people else 0.499
        keys, times = np.full(self.size, max(1, self.size)), np.full(2 * self.size, max(1, latest))
        return np.r_[keys, self.choices - 0.501, self.route_counts - 0.501, *teams, times, cap, MODES - 0.501]

    def timeline(self, genes: Array, counts_people: bool = True) -> Timeline:
        """An empty timeline for any real genes."""
        size, whole = self.size, np.rint(genes.clip(0, NEVER // 4)).astype(np.int64)
        mode, wishes, courses = min(whole[-1], MODES - 1), np.zeros(size, WISH), copy_records(self._courses)
        wishes["choice"], courses["route"] = whole[size : 2 * size], self.routes_in(genes)
        for name in WISH_BLOCKS[: None if mode & HOLDS else 2]:
            wishes[name] = self.block(whole, name)
        order, firsts = np.argsort(genes[:size], kind="stable"), self.tables.firsts
        order = np.r_[firsts, order[~np.isin(order, firsts)]] if len(firsts) else order
        resources, status = copy_records(self._resources), np.zeros(1, STATUS)
        if is_capped := self.caps_people and whole[-2] > 0:
            resources["capacity"][-1] = min(whole[-2], self.teams.people) * self.teams.person
        status[["listed", "fills_gaps", "counts_people", "now"]] = (
            size,
            not mode & APPENDS,
            counts_people or is_capped,
            self.placement.now,
        )
        status["keeps_teams"] = bool(mode & KEEPS_TEAMS)
        levels = Levels(resources, np.empty(self._levels_each * len(resources), LEVEL))
        tables = self.tables, with_own_cursors(self._calendars), levels, copy_records(self._nodes), wishes
        copies = map(copy_records, (self._machines, self.jobs, courses, self._families))
        parts = [*tables, *copies, order, *np.zeros((3, size + 1), np.int64), np.zeros(3, FIT), status]
        return Timeline._make(parts)
