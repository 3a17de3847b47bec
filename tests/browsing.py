"""Pages in a real browser, and small made-up shops to show in them."""

import os
import shutil
from contextlib import contextmanager
from dataclasses import replace

import pytest

from paretoshop.model import (
    Absence,
    Downtime,
    Front,
    Job,
    Operation,
    Oven,
    Overtime,
    Resource,
    Route,
    Schedule,
    Shifts,
    Shop,
    Solution,
    Step,
    Tariff,
    score,
)

needs_chromium = pytest.mark.skipif(
    not shutil.which("chromium") and not os.environ.get("CI"), reason="needs chromium on the PATH"
)
DAY_SHIFTS = tuple((day * 86_400 + 6 * 3600, day * 86_400 + 14 * 3600) for day in range(5))


@contextmanager
def watched_page(browser):
    """A page on which any error, and any request for more than its own file, fails the test."""
    page, faults = browser.new_page(viewport={"width": 1280, "height": 768}), []
    page.set_default_timeout(20_000)
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("request", lambda sent: sent.url.startswith(("file:", "blob:", "data:")) or faults.append(sent.url))
    yield page
    page.close()
    assert faults == []


def week():
    """Day shifts from Thursday 06:00, in hours. The saw is down on Friday from 08:00 to 10:00."""
    jobs = [
        replace(Job.of("A-1", [{"Saw": 10}, {"Drill": 4}], due=42), customer="North"),
        replace(Job.of("A-2", [{"Saw": 2}, {"Drill": 3}], due=18), customer="South"),
        replace(Job.of("A-3", [{"Drill": 6}], due=200), customer="North"),
    ]
    shifts = [Shifts(machine, DAY_SHIFTS) for machine in ("Saw", "Drill")]
    stop = Downtime("Saw", 26, 28)
    return Shop(jobs, ("Saw", "Drill"), unit="h", start="2027-03-04 06:00:00", shifts=shifts, breakdowns=[stop])


def in_order(shop, *jobs):
    """The schedule in which every machine takes the jobs in this order."""
    free, operations = {}, []
    for job in jobs:
        ready = 0
        for step in shop.jobs_by_name[job].routes[0].steps:
            (machine, duration), calendar = step.options[0], shop.calendar(step.options[0].machine)
            start = calendar.finish(max(ready, free.get(machine, 0)), 1) - 1
            ready = free[machine] = calendar.finish(start, duration)
            operations.append(Operation(job, step.name, machine, start, ready))
    return Schedule(shop, operations)


def front_of(schedules, goals=("makespan", "max_lateness"), **run):
    return Front(goals, tuple(Solution(score(schedule), schedule) for schedule in schedules), run=run)


def front_at(points, goals=("total_setup_time", "tardy_jobs"), **run):
    """A front with these values, for tests that look at no schedule."""
    schedule = in_order(week(), "A-1", "A-2", "A-3")
    return Front(goals, tuple(Solution(dict(zip(goals, point, strict=True)), schedule) for point in points), run=run)


def floor():
    """Two turners, a setter and a kiln, with a Saturday bought and dearer energy by day. In hours."""
    turn = Step("1", [("Lathe", 4), ("Mill", 4)], needs="Turner", setup=1, setup_needs="Ann", energy=5)
    jobs = [Job(name, [Route([turn, Step("2", [("Kiln", 3)])])], due=14) for name in ("P", "Q")]
    shop = Shop(
        jobs,
        resources=[Resource("Turner", 2), Resource("Ann")],
        absences=[Absence("Turner", 3, 4), Absence("Turner", 10, 12, 1)],
        ovens=[Oven("Kiln", 2)],
        downtime=[("Kiln", 8, 20)],
        overtime=[Overtime("Saturday", "Kiln", 8, 12, 400)],
        tariffs=[Tariff(0, 6, 0.3), Tariff(6, 24, -0.1)],
        unit="h",
    )
    crew = {"uses": (("Turner", 1),), "setup_uses": (("Ann", 1),)}
    operations = [
        Operation("P", "1", "Lathe", 1, 6, setup_start=0, **crew),
        Operation("Q", "1", "Mill", 2, 7, setup_start=1, **crew),
        *(Operation(name, "2", "Kiln", 7, 10) for name in ("P", "Q")),
    ]
    return Schedule(shop, operations, overtime=("Saturday",))
