"""A schedule's operations as the bars of a Gantt chart."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from ...model import Operation, Schedule, Shop
from ...model.comparing.orders import difference
from ...model.explaining.findings import changes_to_plan
from ...model.explaining.wording import counted, length_text, listed, moment_text
from ...model.shop.resources import needs_text
from ...model.values import plain
from .. import facts

Span = tuple[float, float]


def bars_of(schedule: Schedule) -> list[Operation]:
    """The operations that have a bar, in the order in which the page numbers them."""
    return sorted((op for op in schedule.operations if op.end > op.start), key=lambda op: op.start)


def bar_data(
    schedule: Schedule, bars: list[Operation], span: Span, now: float | None
) -> tuple[dict[str, Any], list[str]]:
    """The columns, and the words that they refer to."""
    columns = _Columns(schedule, bars)
    data = columns.places() | columns.work(span) | columns.setups() | columns.loads() | columns.states(now)
    return data | {"facts": columns.facts}, list(columns.words)


class _Columns:
    """The bars as columns. Texts recur, so each is sent once, in ``words``."""

    def __init__(self, schedule: Schedule, bars: list[Operation]) -> None:
        self.schedule, self.shop, self.bars = schedule, schedule.shop, bars
        self.words: dict[str, int] = {}
        self.facts: dict[int, list[tuple[str, str]]] = defaultdict(list)
        self.length_text = cache(lambda length: length_text(self.shop, length, in_days=False))

    def word(self, text: str) -> int:
        return self.words.setdefault(text, len(self.words))

    def places(self) -> dict[str, Any]:
        shop, bars = self.shop, self.bars
        orders = {job.name: place for place, job in enumerate(shop.jobs)}
        machines = {machine: place for place, machine in enumerate(shop.listed_machines)}
        return {
            "order": [orders[op.job] for op in bars],
            "machine": [machines[op.machine] for op in bars],
            "start": [op.start for op in bars],
            "end": [op.end for op in bars],
            "step": [self.word(op.step) for op in bars],
            "route": [self.word(op.route) for op in bars],
            "title": [self.word(step_title(shop, op)) for op in bars],
        }

    def work(self, span: Span) -> dict[str, Any]:
        """How long each is worked on and by whom, and where it pauses."""
        shop, pauses, work = self.shop, {}, []
        stops = {machine: shop.stops(machine, *span) for machine in shop.machines}
        for bar, op in enumerate(self.bars):
            within = _gaps(self.schedule.runs(op)) if op.uses else _within(stops[op.machine], op)
            if within:
                pauses[bar] = within
            if op.uses:
                self.facts[bar].append(("With", needs_text(op.uses)))
            length = difference(op.end - op.start, sum(end - start for start, end in within))
            work.append(self.word(self.length_text(length)))
        return {"pauses": pauses, "work": work}

    def setups(self) -> dict[str, Any]:
        """One that needs nobody has no time of its own, and is drawn from when the machine is free."""
        setups, spans = {}, facts.setups_of(self.schedule)
        for bar, op in enumerate(self.bars if spans else ()):
            runs = self.schedule.setup_runs(op) if op.setup_start is not None else []
            if not runs and (setup := spans.get(op)):
                runs = self.shop.open_times(setup.start, setup.end, op.machine)
            if runs:
                setups[bar] = runs
                crew = f", with {needs_text(op.setup_uses)}" if op.setup_uses else ""
                self.facts[bar].append(("Setup", self.length_text(_length(runs)) + crew))
        return {"setups": setups}

    def loads(self) -> dict[str, Any]:
        """The bars that go through an oven together."""
        places, found = {op: bar for bar, op in enumerate(self.bars)} if self.shop.ovens else {}, []
        for load in (load for oven in self.shop.capacities for load in self.schedule.loads()[oven]):
            if len(load.operations) > 1:
                found.append(([places[op] for op in load.operations], counted(len(load.operations), "step")))
                for op in load.operations:
                    others = listed(other.job for other in load.operations if other is not op)
                    self.facts[places[op]].append(("In one load with", others))
        return {"loads": found}

    def states(self, now: float | None) -> dict[str, list[int]]:
        shop, states = self.shop, {name: list[int]() for name in ("done", "running", "pinned", "changed")}
        changes = {change.becomes: change.was for change in changes_to_plan(self.schedule)}
        for bar, op in enumerate(self.bars if now is not None or shop.pins else ()):
            if state := _state(shop, op, now):
                states[state].append(bar)
                self.facts[bar].append(("State", state))
            elif op.key in shop.open_pins:
                states["pinned"].append(bar)
                self.facts[bar].append(("State", "pinned"))
            if op in changes:
                states["changed"].append(bar)
                was = changes[op]
                place = f"on {was.machine}, {moment_text(shop, was.start)}" if was else "not planned"
                self.facts[bar].append(("Was", place))
        return states


def step_title(shop: Shop, op: Operation) -> str:
    step = shop.step_of(op)
    return step.description if step and step.description else f"Step {op.step}"


def _state(shop: Shop, op: Operation, now: float | None) -> str:
    """Reported progress alone says what has happened. Without any, the plan is taken to have been followed."""
    if shop.progress is not None:
        return "done" if shop.history.has_finished(op.key) else "running" * shop.history.has_begun(op)
    return "" if now is None or op.start >= now else "done" if op.end <= now else "running"


def _length(spans: list[Span]) -> float:
    return plain(round(sum(end - start for start, end in spans), 6))


def _gaps(runs: list[Span]) -> list[Span]:
    return [(end, start) for (_, end), (start, _) in pairwise(runs) if start > end]


def _within(stops: Sequence[Any], op: Operation) -> list[Span]:
    """The stops over which an operation pauses. Work reported to begin or end in a stop did not pause for it."""
    if not stops:
        return []
    first, last = (bisect_left(stops, time, key=lambda stop: stop.start) for time in (op.start, op.end))
    return [(stop.start, stop.end) for stop in stops[first:last] if stop.end <= op.end]
