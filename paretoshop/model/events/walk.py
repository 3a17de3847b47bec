"""Walk through a plan in order of start, and give each step the first time from its planned one that is still free.

Times are in ticks. The people that a setup needs, and limits on waiting, are not looked at: this is a forecast, and a
replan keeps every rule.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from ..schedule import Operation
from ..shop import Job, Shop
from ..shop.calendar import Calendar
from ..shop.chains import Chain, chains_of
from ..shop.plan import Key
from ..shop.spans import Span, levels, without
from ..values import TOLERANCE
from .draft import Draft

MOST_TRIES = 2000  # to find a time; work that fits no shift in one piece never would


def calendar_of(shop: Shop, op: Operation) -> Calendar:
    """When its machine and its people all work."""
    return shop.calendar(op.machine, *dict(op.uses))


class Walk:
    """``shop`` is the draft's, with the plan and its overtime. Nothing without a report starts before ``since``."""

    def __init__(self, draft: Draft, shop: Shop, since: float) -> None:
        self.draft, self.shop, self.since = draft, shop, shop.ticks(since)
        self.planned = {op.key: op for op in shop.plan.operations} if shop.plan else {}
        self.facts = dict(self._facts())
        self.placed = dict(self.facts)
        routes = {job: route for job, route, _ in (*self.planned, *draft.progress)}
        self.chains = {job.name: self._chain(job, routes.get(job.name, "")) for job in shop.jobs}
        self.free: dict[str, tuple[int, str]] = defaultdict(lambda: (0, ""))  # from when, and set up for what
        self.reported: dict[str, list[Operation]] = defaultdict(list)  # by machine, what other work must get round
        self.held: dict[str, list[tuple[int, int, float]]] = defaultdict(list)  # by resource
        for name in shop.resources_by_name:
            self.held[name] += [(shop.ticks(start), shop.ticks(end), count) for start, end, count in shop.away(name)]
        for load in self._turns([op for op in self.facts.values() if op.end > max(since, op.start)]):
            self.reported[load[0].machine].append(load[0])
            self._hold(self._lead(load))

    def _facts(self) -> Iterator[tuple[Key, Operation]]:
        """The reported steps. Running work goes on from its report, and the history knows what a report leaves out."""
        shop, base = self.shop, self.draft.base
        for key, row in self.draft.progress.items():
            if shop.history.has_finished(key):
                yield key, shop.history.started[key]
            elif op := shop.history.started.get(key):
                at = self.draft.reported_at[key]
                left = row.remaining or base.working_time(op.machine, at, base.history.started[key].end)
                end = calendar_of(shop, op).finish(shop.ticks(at), max(1, shop.ticks(left)))
                yield key, op._replace(start=min(op.start, at), end=shop.time(end))

    def _chain(self, job: Job, label: str) -> Chain:
        chains = chains_of(self.shop, job)
        return next((chain for chain in chains if job.route_label(chain.route) == label), chains[0])

    def _keys(self, name: str) -> list[Key]:
        job, chain = self.shop.jobs_by_name[name], self.chains[name]
        return [(name, job.route_label(chain.route), step.name) for step in chain.steps]

    def _turns(self, operations: list[Operation]) -> Iterator[list[Operation]]:
        """In order of start. An oven's load is one turn."""

        def turn(op: Operation) -> tuple:
            return op.start, op.end, op.machine, () if op.machine in self.shop.capacities else op.key

        return (list(load) for _, load in groupby(sorted(operations, key=turn), turn))

    def _lead(self, load: list[Operation]) -> Operation:
        """The longest of a load, whose people and time it takes."""
        return max(load, key=lambda op: self.shop.way_of(op).duration) if load[1:] else load[0]

    def operations(self) -> dict[Key, Operation]:
        for turn in self._turns(list((self.facts | self.planned).values())):
            facts = [self.facts[op.key] for op in turn if op.key in self.facts]
            waiting = {
                op: ready for op in turn if op.key not in self.facts and (ready := self._ready_for(op)) is not None
            }
            for fact in facts:
                self._occupy(fact)
            if mate := next((op for op in facts if op.machine == turn[0].machine and op.end > op.start), None):
                self.placed |= {op.key: op._replace(start=mate.start, end=mate.end) for op in waiting}
            elif waiting:
                self._place(list(waiting), max(waiting.values()))
        for name in self.chains:
            self._fill_in(name)
        return self.placed

    def _ready_for(self, op: Operation) -> int | None:
        """None if the shop no longer has such a step, or it waits for one that has no place."""
        shop, keys = self.shop, self._keys(op.job) if op.job in self.chains else []
        if op.key not in keys or op.machine not in shop.steps_by_key[op.key].machines:
            return None
        if shop.resources and not self._has_its_crew(op):
            return None
        if (ready := self._ready(op.job, keys.index(op.key))) is None:
            return None
        return max(ready, shop.ticks(op.start), self.since, shop.ticks(self.draft.reported_at.get(op.key, 0)))

    def _has_its_crew(self, op: Operation) -> bool:
        ways = (way for way in self.shop.steps_by_key[op.key].ways if way.machine == op.machine)
        return any(op.uses in self.shop.crews(way.needs, op.machine) for way in ways)

    def _ready(self, name: str, index: int) -> int | None:
        """For a job's step, or past the last for its completion."""
        chain, keys = self.chains[name], self._keys(name)
        times: list[int | None] = [chain.earliest[index]]
        if index and (before := self.placed.get(keys[index - 1])):
            overlap = self._overlap(keys[index - 1], keys[index], chain.lags[index - 1]) if keys[index:] else 0
            times.append(self.shop.ticks(before.end) + chain.lags[index - 1] - overlap)
        elif index and self._overtaken_at(keys[index - 1]) is None:
            return None
        times += [self._ready(part, len(self.chains[part].steps)) for first, part in chain.parts if first == index]
        return None if None in times else max(time or 0 for time in times)

    def _overlap(self, before: Key, after: Key, lag: int) -> int:
        """A step that is passed on in lots keeps the lead on the next that it was planned with."""
        if self.shop.steps_by_key[before].lots == 1 or not {before, after} <= self.planned.keys():
            return 0
        return max(0, self.shop.ticks(self.planned[before].end) + lag - self.shop.ticks(self.planned[after].start))

    def _overtaken_at(self, key: Key) -> float | None:
        """When the first of its job's later steps that has a report had begun, by which time this one was done."""
        keys = self._keys(key[0])
        for later in (later for later in keys[keys.index(key) + 1 :] if later in self.draft.progress):
            if later in self.facts:
                return self.facts[later].start
            if self.draft.progress[later].is_broken_off:
                return self.draft.reported_at[later]
        return None

    def _place(self, load: list[Operation], earliest: int) -> None:
        shop, lead = self.shop, self._lead(load)
        if (span := self._first_gap(load, lead, earliest)) is None:
            return
        start, end = map(shop.time, span)
        for op in load:
            overtaken_at, in_lots = self._overtaken_at(op.key), shop.steps_by_key[op.key].lots > 1
            if overtaken_at is None or (start if in_lots else end) <= overtaken_at:
                self.placed[op.key] = op._replace(start=start, end=end, setup_start=self._setup_start(op, start))
        if placed := self.placed.get(lead.key):
            self._occupy(placed)
            self._hold(placed)

    def _setup_start(self, op: Operation, start: float) -> float | None:
        """As much working time before its start as was planned."""
        if op.setup_start is None or start == op.start:
            return op.setup_start
        calendar, ticks = self.shop.calendar(op.machine), self.shop.ticks
        lead = calendar.working_time(ticks(op.setup_start), ticks(op.start))
        return self.shop.time(calendar.time_of(max(0, calendar.worked_by(ticks(start)) - lead) + 1) - 1)

    def _first_gap(self, load: list[Operation], lead: Operation, earliest: int) -> Span | None:
        shop, machine, calendar = self.shop, lead.machine, calendar_of(self.shop, lead)
        work, own_setup = shop.ticks(shop.way_of(lead).duration), max(shop.way_of(op).setup for op in load)
        may_pause = shop.steps_by_key[lead.key].may_pause and machine not in shop.capacities

        def set_up(free: int, family: str) -> int:
            setup = shop.setup(machine, family, shop.family_of(lead)) + own_setup
            return shop.calendar(machine).finish(free, shop.ticks(setup))

        time = max(earliest, set_up(*self.free[machine]))
        for _ in range(MOST_TRIES):
            start = calendar.finish(time, 1) - 1
            end = calendar.finish(start, work)
            in_the_way = (
                op for op in self.reported[machine] if start < shop.ticks(op.end) and shop.ticks(op.start) < end
            )
            if fact := next(in_the_way, None):
                time = set_up(shop.ticks(fact.end), shop.family_of(fact))
            elif not may_pause and end - start > work:
                time = calendar.between(start, end)[0][1]
            elif (time := self._shortage_ends(lead, start, end)) <= start:
                return start, end
        return None

    def _spans(self, op: Operation, name: str, start: int, end: int) -> list[Span]:
        """People are held only while the work runs."""
        pauses = () if self.shop.is_tool(name) else calendar_of(self.shop, op).between(start, end)
        return without([(start, end)], pauses)

    def _shortage_ends(self, op: Operation, start: int, end: int) -> int:
        """When the first shortage of its resources within a span is over; 0 if there is none."""
        for name, amount in op.uses:
            room = self.shop.resources_by_name[name].count - amount + TOLERANCE
            taken = levels([row for row in self.held[name] if row[0] < end and start < row[1]])
            spans = self._spans(op, name, start, end)
            for first, last, level in taken:
                if level > room and any(first < own[1] and own[0] < last for own in spans):
                    return last
        return 0

    def _hold(self, op: Operation) -> None:
        for name, amount in op.uses:
            self.held[name] += [(*span, amount) for span in self._spans(op, name, *map(self.shop.ticks, op[3:5]))]

    def _occupy(self, op: Operation) -> None:
        if op.end > op.start and self.shop.ticks(op.end) >= self.free[op.machine][0]:
            self.free[op.machine] = self.shop.ticks(op.end), self.shop.family_of(op)

    def _fill_in(self, name: str) -> None:
        """A step before one that has begun is done, though nobody knows when: it takes no time."""
        for key in self._keys(name):
            if key not in self.placed and (time := self._overtaken_at(key)) is not None:
                self.placed[key] = Operation(name, key[2], self.shop.steps_by_key[key].machines[0], time, time, key[1])
