"""Made-up progress and pins for tiny shops, and the schedules that they allow, by a clock that ticks unit by unit."""

import itertools
import random
from dataclasses import replace

from plants import working_ticks
from routings import made_up, slow_schedule

from paretoshop.model import Downtime, Operation, Pin, Progress, Schedule
from paretoshop.model.replanning.under_way import as_of, under_way


def random_plan(shop, rng):
    """Whole jobs in turn, parts first, on random routes and machines."""
    routes = [(job, rng.choice(job.routes)) for job in shop.jobs_parts_first]
    steps = [(job, route, step) for job, route in routes for step in route.working_steps]
    return slow_schedule(shop, [(*item, rng.choice(item[2].machines)) for item in steps])


def reported_day(seed, jobs=3, steps=3, most_begun=2):
    """A shop whose first steps strayed from a plan, with no regard for each other, and that plan."""
    rng, shop = random.Random(seed), made_up(seed, jobs, steps)
    shop = replace(shop, jobs=[replace(job, latest_end=None) for job in shop.jobs])
    plan, now, rows = random_plan(shop, rng), rng.randint(8, 14), []
    for operations in plan.by_job.values():
        end, count = 0, rng.randint(0, most_begun)
        for number, op in enumerate(operations[:count], 1):
            start = min(now - 1, end + rng.randint(0, 3))
            end, machine = min(now, start + rng.randint(1, 5)), rng.choice(shop.step_of(op).machines)
            row = Progress(op.job, op.step, machine, start, end, route=op.route)
            running, left = row._replace(end=None), rng.randint(1, 7)
            broken_off = running._replace(machine="", start=None, remaining=left)
            rows += [
                rng.choice([row, running, running._replace(remaining=left), broken_off]) if number == count else row
            ]
    breakdown = Downtime(rng.choice("AB"), now - 1, now + 4)
    return replace(shop, progress=rows, downtime=[*shop.downtime, breakdown]), plan, now


def resumed_day(seed, **size):
    """With the earlier plan on two days of three."""
    shop, plan, now = reported_day(seed, **size)
    return under_way(shop, [("", op) for op in plan.operations], now) if seed % 3 else as_of(shop, now)


def with_pins(shop, schedule, rng, count=2):
    """Pins that the schedule keeps."""
    waiting = [op for op in schedule.operations if not shop.history.has_begun(op)]
    pins = []
    for op in rng.sample(waiting, min(count, len(waiting))):
        machine, start = rng.choice([(op.machine, None), ("", op.start), (op.machine, op.start)])
        pins.append(Pin(op.job, op.step, machine, start))
    return replace(shop, pins=pins)


class SlowShop:
    """What a shop with pins, and with progress that has all its times, allows. It reads only the shop's tables."""

    def __init__(self, shop):
        self.shop, self.now = shop, shop.plan.now if shop.plan else shop.as_of or 0
        self.rows = {row[:2]: row for row in shop.progress or ()}
        self.pins = {pin[:2]: pin for pin in shop.pins}
        self.facts = {key: self._fact(row) for key, row in self.rows.items() if row.start is not None}
        self.next_on = {}
        for op in shop.plan.operations if shop.plan else ():
            if op[:2] not in self.facts:
                self.next_on.setdefault(op.machine, op.key)

    def _ticks(self, machine, start, count):
        return working_ticks([stop[1:] for stop in self.shop.downtime if stop.machine == machine], start, count)

    def _fact(self, row):
        end, step = row.end, self.shop.steps_by_key[row.job, row.route, row.step]
        if end is None:
            worked = sum(tick < self.now for tick in self._ticks(row.machine, row.start, self.now))
            left = row.remaining or max(1, step.way(row.machine).duration - worked)
            end = self._ticks(row.machine, self.now, left)[-1] + 1
        return Operation(row.job, row.step, row.machine, row.start, end, row.route)

    def sequences(self):
        """Each choice of routes, with each order of the open steps on any of their machines."""
        jobs, begun = self.shop.jobs, {row.job: row.route for row in self.rows.values()}
        choices = ([job.route_named(begun[job.name])] if job.name in begun else job.routes for job in jobs)
        for taken in itertools.product(*choices):
            left = [
                [(job, step) for step in route.working_steps if (job.name, step.name) not in self.facts]
                for job, route in zip(jobs, taken, strict=True)
            ]
            for order in sorted(set(itertools.permutations([i for i, steps in enumerate(left) for _ in steps]))):
                steps = list(map(iter, left))
                items = [next(steps[index]) for index in order]
                for machines in itertools.product(*(step.machines for _, step in items)):
                    routes = {job.name: route for job, route in zip(jobs, taken, strict=True)}
                    yield routes, [(*item, machine) for item, machine in zip(items, machines, strict=True)]

    def schedules(self):
        return filter(None, itertools.starmap(self.schedule, self.sequences()))

    def schedule(self, routes, sequence):
        """None if a step comes before a part that it needs, or a pin is not kept."""
        shop, placed, last = self.shop, dict(self.facts), {}
        for op in sorted(self.facts.values(), key=lambda op: (op.end, op.start)):
            last[op.machine] = op.end, shop.steps_by_key[op.key].setup_family or shop.jobs_by_name[op.job].family

        def ready_for(job, stop):
            ready = job.release
            for step in routes[job.name].steps:
                if step is stop:
                    return max(ready, step.earliest)
                if step.shortest and (job.name, step.name) not in placed:
                    return None
                ready = (placed[job.name, step.name].end if step.shortest else max(ready, step.earliest)) + step.lag
            return ready

        for job, step, machine in sequence:
            name, route = (job.name, step.name), job.route_label(routes[job.name])
            links = [link for link in shop.precedence if link.after == job.name and step.name >= link.step]
            times = [ready_for(job, step), *(ready_for(shop.jobs_by_name[link.before], None) for link in links)]
            if None in times:
                return None
            (free, before), family, way = last.get(machine, (0, "")), step.setup_family or job.family, step.way(machine)
            was_next = self.next_on.get(machine) == (job.name, route, step.name) and name not in self.rows
            begin, pin = max(free, 0 if was_next else self.now), self.pins.get(name, Pin(*name))
            setup = self._ticks(machine, begin, shop.setup(machine, before, family) + way.setup)
            start = max(*times, self.now, pin.start or 0, setup[-1] + 1 if setup else begin)
            work = self._ticks(machine, start, self.rows[name].remaining if name in self.rows else way.duration)
            if pin.machine not in ("", machine) or pin.start not in (None, work[0]):
                return None
            placed[name], last[machine] = (
                Operation(*name, machine, work[0], work[-1] + 1, route),
                (work[-1] + 1, family),
            )
        return Schedule(shop, list(placed.values())) if self.pins.keys() <= placed.keys() else None


def odd_progress(shop, now, rng):
    """Rows with any of their cells missing, in any order of time, on any machine."""

    def maybe(value, chance=0.4):
        return value if rng.random() < chance else None

    rows = []
    for job in shop.jobs:
        for step in (step for step in rng.choice(job.routes).steps if rng.random() < 0.35):
            start, status = rng.randint(0, now + 1), rng.choice(["", "", "", "done", "running"])
            times = maybe(start), maybe(start + rng.randint(0, 5), 0.2), maybe(rng.randint(0, 9), 0.5)
            rows.append(Progress(job.name, step.name, maybe(rng.choice(shop.machines), 0.3), *times, status))
    return rows
