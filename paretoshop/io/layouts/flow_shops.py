"""The layouts of flow shops."""

from __future__ import annotations

from dataclasses import replace

from ...model import InputError, Job, Setup, Shop
from .lines import Line, figures_in, require_rows, sizes_in, with_one_header


def starts_taillard(line: Line) -> bool:
    return " ".join(line.words).lower().startswith("number of jobs")


def parse_taillard(lines: list[Line]) -> list[Shop]:
    """For each flow shop a title, ``jobs machines seed upper lower``, a title and a line of durations a machine."""
    starts = [index for index, line in enumerate(lines) if starts_taillard(line)] or [0]
    shops = []
    for start, stop in zip(starts, [*starts[1:], len(lines)], strict=True):
        data = [line for line in lines[start:stop] if not line.words[0].isalpha()]
        if not data:
            raise InputError(f"line {lines[start].number}: this instance has no data; the file may be cut off")
        header, *rows = data
        count, machines = sizes_in(header, 5)
        require_rows(header, rows, machines, "machines")
        shops.append(flow_shop([figures_in(row, count) for row in rows]))
    return shops


def parse_flow_setups(lines: list[Line]) -> list[Shop]:
    """``jobs machines``, a line of durations a job, and for each machine a line of setups for each job before."""
    header, *rows = with_one_header(lines)
    count, machines = sizes_in(header, 2)
    require_rows(header, rows, count * (1 + machines), "lines of durations and setups")
    times = [figures_in(row, machines, "machines") for row in rows[:count]]
    setups = [
        Setup(f"M{index // count + 1}", f"J{index % count + 1}", f"J{after + 1}", duration)
        for index, row in enumerate(rows[count:])
        for after, duration in enumerate(figures_in(row, count))
        if after != index % count
    ]
    return [replace(flow_shop([list(column) for column in zip(*times, strict=True)]), setups=tuple(setups))]


def has_flow_setups_shape(lines: list[Line]) -> bool:
    """Whether there are more lines than jobs, and as many words in the first of them as `parse_flow_setups` expects."""
    lines = with_one_header(lines)
    if len(lines[0].words) != 2 or not all(word.isdecimal() and len(word) < 9 for word in lines[0].words):
        return False
    count, machines = map(int, lines[0].words)
    first_rows = [len(line.words) for line in lines[1 : count + 2]]
    return len(lines) > 2 * count and first_rows == [machines] * count + [count]


def parse_flow_due_dates(lines: list[Line]) -> list[Shop]:
    """``jobs machines``, a line of due dates, and a line of durations a job."""
    header, *rows = with_one_header(lines)
    count, machines = sizes_in(header, 2)
    require_rows(header, rows, 1 + count, "lines of due dates and durations")
    times = [figures_in(row, machines, "machines") for row in rows[1:]]
    shop = flow_shop([list(column) for column in zip(*times, strict=True)])
    dues = zip(shop.jobs, figures_in(rows[0], count, signed=True), strict=True)
    return [replace(shop, jobs=tuple(replace(job, due=due) for job, due in dues))]


def flow_shop(durations: list[list[float]]) -> Shop:
    """A flow shop from one list of durations a machine."""
    jobs = [
        Job.of(f"J{job}", [{f"M{machine}": time} for machine, time in enumerate(times, 1)])
        for job, times in enumerate(zip(*durations, strict=True), 1)
    ]
    return Shop(tuple(jobs), problem="flow-shop")
