"""Find what a pin clashes with before any search. Times are in ticks.

Only what no schedule can avoid is a clash. Pins that pass may still not fit together, which a search then reports.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import InputError, in_one_line
from ..explaining.wording import length_text, listed, moment_text, pin_text
from ..relaxations.lower_bounds import relaxed_placement
from ..shop import Job, Shop, Step
from ..shop.chains import Chain, open_routes, pinned_machines
from ..shop.pins import Pin


class _Ready(NamedTuple):
    """A time before which a job cannot go on, the reason, and the last pin on the way there."""

    time: int
    reason: str
    pin: str = ""


class _Occupant(NamedTuple):
    """Work that is fixed on a machine."""

    start: int
    end: int
    family: str
    text: str


def require_pins_hold(shop: Shop) -> None:
    """Raise an InputError that says what each pin that cannot hold clashes with."""
    if not shop.pins:
        return
    shop = shop.opened(shop.blocks)
    if clashes := [*_plain_clashes(shop)] or [*_Timing(shop).clashes()]:
        raise InputError(in_one_line([f"{clash}; change or remove the pin" for clash in clashes]))


def _plain_clashes(shop: Shop) -> Iterator[str]:
    """With the job's route, with the past, with frozen work and with the calendar."""
    begun, frozen = {op[:2] for op in shop.history.started.values()}, {op[:2]: op for op in shop.frozen}
    for pin in (pin for pin in shop.pins if pin[:2] not in begun):
        job, pinned = shop.jobs_by_name[pin.job], pin_text(shop, pin)
        routes = [route for route in open_routes(shop, job) if pin.fits(route)]
        others = [other for other in shop.pins if other.job == pin.job and other != pin and other[:2] not in begun]
        steps = [step for route in routes for step in route.steps if step.name == pin.step]
        if not routes and job.name in shop.history.routes:
            yield f"{pinned}, but the job has begun another route, {shop.history.routes[job.name].name}"
        elif not any(all(other.fits(route) for other in others) for route in routes):
            if job.name not in shop.history.routes:
                yield f"{pinned}, but no route allows that together with the pin of {listed(o.label for o in others)}"
        elif pin.start is not None and pin.start < shop.now:
            yield f"{pinned}, but it has not started, and now is {moment_text(shop, shop.now)}"
        elif pin[:2] in frozen and pin.machine not in ("", frozen[pin[:2]].machine):
            yield f"{pinned}, but it is frozen on {frozen[pin[:2]].machine}"
        elif not any(machine for step in steps for machine in pinned_machines(shop, pin, step)):
            yield f"{pinned}, but {_stop_text(shop, pin.machine or steps[0].machines[0], pin.start or 0)}"


def _stop_text(shop: Shop, machine: str, time: float) -> str:
    opens = shop.time(shop.calendar(machine).finish(shop.ticks(time), 1) - 1)
    return (
        f"{machine} is {shop.stops(machine, time, opens)[0].kind} then, and works again at {moment_text(shop, opens)}"
    )


class _Timing:
    """Follows each job at its earliest, among the work that is fixed."""

    def __init__(self, shop: Shop) -> None:
        self.shop, self.placement = shop, relaxed_placement(shop)
        self._complete: dict[str, _Ready] = {}
        self._fixed: dict[str, list[_Occupant]] = {machine: [] for machine in shop.machines}
        last = {op.machine: op for op in sorted(self.placement.operations, key=lambda op: op.end) if op.end > op.start}
        for machine in shop.machines:
            state, op = self.placement.machines[machine], last.get(machine)
            text = f"{'started' if shop.history.has_begun(op) else 'frozen'} {op.label}" if op else ""
            self._fixed[machine].append(_Occupant(-1, state.free, state.family, text))
        for job in shop.jobs:
            if len(chains := self.placement.left[job.name]) == 1:
                self._fix_pinned_steps(job, chains[0])

    def _fix_pinned_steps(self, job: Job, chain: Chain) -> None:
        shop = self.shop
        for step in chain.steps:
            pin = self._time_pin(job, chain, step)
            if pin and len(step.options) == 1 and step.machines[0] not in shop.capacities:
                (machine, duration), start = step.options[0], shop.ticks(pin.start or 0)
                end = shop.calendar(machine).finish(start, shop.ticks(duration))
                self._fixed[machine].append(_Occupant(start, end, job.family_at(step), f"pinned {pin.label}"))

    def _time_pin(self, job: Job, chain: Chain, step: Step) -> Pin | None:
        pin = self.shop.open_pins.get((job.name, job.route_label(chain.route), step.name))
        return pin if pin and pin.start is not None else None

    def _at(self, time: int) -> str:
        return moment_text(self.shop, self.shop.time(time))

    def clashes(self) -> Iterator[str]:
        shop = self.shop
        for op in self.placement.operations:
            if (pin := shop.open_pins.get(op.key)) and pin.start is not None and shop.ticks(op.start - pin.start):
                yield f"{pin_text(shop, pin)}, but in its frozen turn it starts at {moment_text(shop, op.start)}"
        for job in shop.jobs_parts_first:
            tried = [self._follow(job, chain) for chain in self.placement.left[job.name]]
            self._complete[job.name] = min(complete for _, complete in tried)
            yield from min((clashes for clashes, _ in tried), key=len)

    def _follow(self, job: Job, chain: Chain) -> tuple[list[str], _Ready]:
        """The clashes on one route, and when the job is complete at best."""
        shop, clashes, ready = self.shop, [], _Ready(0, "")
        for index, step in enumerate(chain.steps):
            pin = self._time_pin(job, chain, step)
            own = _Ready(chain.earliest[index], f"it cannot start before {self._at(chain.earliest[index])}", ready.pin)
            ready = max(ready, own, *(self._complete[part] for first, part in chain.parts if first == index))
            if pin and (reason := self._obstacle(job, step, pin, ready)):
                clashes.append(f"{pin_text(shop, pin)}, but {reason}")
            start = shop.ticks(pin.start or 0) if pin else ready.time
            lots = step.lots if index + 1 < len(chain.steps) else 1
            end = min(self._finish(name, start, shop.ticks(time) // lots, bool(pin)) for name, time in step.options)
            end, lag = end + chain.lags[index], ", with the lag after it," * bool(chain.lags[index])
            reason = f"{'the first lot of ' * (lots > 1)}step {step.name}{lag} cannot end before {self._at(end)}"
            ready = _Ready(end, reason, pin_text(shop, pin) if pin else ready.pin)
        end = max(ready.time, chain.earliest[-1])
        if ready.pin and job.latest_end is not None and end > shop.ticks(job.latest_end):
            deadline = moment_text(shop, job.latest_end)
            clashes.append(
                f"{ready.pin}, so {job.name} cannot end before {self._at(end)}, and its latest_end is {deadline}"
            )
        return clashes, _Ready(end, f"its part {job.name} cannot be complete before {self._at(end)}", ready.pin)

    def _finish(self, machine: str, start: int, work: int, is_pinned: bool) -> int:
        free = 0 if is_pinned else self.placement.machines[machine].free
        return self.shop.calendar(machine).finish(max(start, free), work)

    def _obstacle(self, job: Job, step: Step, pin: Pin, ready: _Ready) -> str:
        if ready.time > self.shop.ticks(pin.start or 0):
            return ready.reason
        reasons = [self._in_the_way(job, step, pin, machine) for machine in step.machines]
        return ", and ".join(reasons) if all(reasons) else ""

    def _in_the_way(self, job: Job, step: Step, pin: Pin, machine: str) -> str:
        """What keeps a machine from starting a pinned step. Of two that overlap, the later one is told."""
        shop, calendar, way = self.shop, self.shop.calendar(machine), step.way(machine)
        start, own = shop.ticks(pin.start or 0), f"pinned {pin.label}"
        end, others = (
            calendar.finish(start, shop.ticks(step.only_on([machine]).shortest)),
            [o for o in self._fixed[machine] if o.text != own],
        )
        for other in others:
            if other.end > start and other.start < (start + 1 if len(step.options) == 1 else end):
                since = f" from {self._at(other.start)}" * (other.start >= 0)
                return f"{machine} has the {other.text}{since} until {self._at(other.end)}"
        if shop.needs_timeline:  # loads share their setups, and other ways have others
            return ""
        before = max((other for other in others if other.end <= start), key=lambda other: other.end)
        is_next = [op[:2] for op in shop.history.queues.get(machine, [])[:1]] == [pin[:2]]
        room = calendar.working_time(before.end if is_next else max(before.end, self.placement.now), start)
        setup = shop.ticks(shop.setup(machine, before.family, job.family_at(step)) + way.setup)
        if room < setup and room < self._least_detour(machine, before.family, job, step) + shop.ticks(way.setup):
            after = f" after the {before.text}" * bool(before.text)
            needs, has = (length_text(shop, shop.time(time), in_days=False) for time in (setup, room))
            return f"{machine} needs a setup of {needs} for it{after}, and has only {has}"
        return ""

    def _least_detour(self, machine: str, family: str, job: Job, step: Step) -> float:
        """Other work in between may be quicker than a long changeover."""
        shop, chains = self.shop, self.placement.left
        steps = ((other, each) for other in shop.jobs for chain in chains[other.name] for each in chain.steps)
        between = [
            (other.family_at(each), each.way(machine).duration)
            for other, each in steps
            if machine in each.machines and each is not step
        ]
        if not between:
            return float("inf")
        into = min(shop.setup(machine, kind, job.family_at(step)) for kind, _ in between)
        shortest = min(duration for _, duration in between)
        # The first of them may have been set up before now.
        out_of = min(shop.setup(machine, family, kind) + duration for kind, duration in between)
        return shop.ticks((shortest if shop.plan else out_of) + into)
