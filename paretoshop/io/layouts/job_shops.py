"""The layouts of job shops, flexible or not."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice, product

from ...model import InputError, Job, Option, Resource, Route, Setup, Shop, Step
from ...model.shop.validation import MAX_MACHINES
from ..text import at, parse_number
from .lines import Line, figures_in, require_rows, sizes_in, whole_number

Steps = list[list[tuple[int, float]]]  # for each step, its (machine, duration) pairs


def _pairs(words: list[str]) -> list[tuple[int, float]]:
    if len(words) % 2:
        raise InputError(f"machine {words[-1][:40]} has no duration; the line may be cut off")
    pairs = zip(words[::2], words[1::2], strict=True)
    return [(whole_number("a machine", machine), parse_number("a duration", duration)) for machine, duration in pairs]


def _fixed_steps(words: list[str]) -> Steps:
    return [[pair] for pair in _pairs(words)]


def _flexible_steps(words: list[str]) -> Steps:
    rest: Iterator[str] = iter(words[1:])
    steps = []
    for step in range(1, whole_number("the number of steps", words[0]) + 1):
        count = whole_number(f"the number of machines of step {step}", next(rest, "0"))
        taken = list(islice(rest, min(2 * count, len(words))))
        if not count or len(taken) < 2 * count:
            raise InputError(f"step {step} has no machine, or fewer than it announces; the line may be cut off")
        steps.append(_pairs(taken))
    if (extra := next(rest, None)) is not None:
        raise InputError(f"{extra[:40]!r} follows the last step; correct the number of steps")
    return steps


def _name_machines(steps: Steps, first: int, machines: int) -> list[dict[str, float]]:
    for pairs in steps:
        for machine, _ in pairs:
            if machine - first >= machines:
                raise InputError(f"machine {machine} is outside {first} to {first + machines - 1}; correct it")
        if len(dict(pairs)) < len(pairs):
            raise InputError("a step lists one machine twice; keep one")
    return [{f"M{machine - first + 1}": duration for machine, duration in pairs} for pairs in steps]


def _line_a_job(lines: list[Line], parse: Callable[[list[str]], Steps], header_words: int, usual_first: int) -> Shop:
    header, *rows = lines
    count, machines = sizes_in(header, header_words)
    parsed = []
    for row in rows:
        with at(f"line {row.number}"):
            parsed.append(parse(row.words))
    require_rows(header, rows, count, "jobs")
    used = {machine for steps in parsed for pairs in steps for machine, _ in pairs}
    first = 0 if 0 in used else 1 if machines in used else usual_first
    jobs = []
    for index, (row, steps) in enumerate(zip(rows, parsed, strict=True), 1):
        with at(f"line {row.number}"):
            jobs.append(Job.of(f"J{index}", _name_machines(steps, first, machines)))
    return Shop(tuple(jobs), tuple(f"M{index + 1}" for index in range(machines)))


def parse_job_shop(lines: list[Line]) -> list[Shop]:
    """``jobs machines``, then a line a job of ``machine duration`` pairs."""
    return [_line_a_job(lines, _fixed_steps, header_words=2, usual_first=0)]


def parse_fjsplib(lines: list[Line]) -> list[Shop]:
    """``jobs machines [mean choices]``, then a line a job: its number of steps, and for each a count and pairs."""
    return [_line_a_job(lines, _flexible_steps, header_words=3, usual_first=1)]


def starts_instance(line: Line) -> bool:
    return len(line.words) == 2 and line.words[0].lower() == "instance"


def parse_or_library(lines: list[Line]) -> list[Shop]:
    """Prose, then for each shop ``instance NAME``, a description and the job shop layout."""
    starts = [index for index, line in enumerate(lines) if starts_instance(line)]
    if not starts:
        raise InputError("no line reads `instance NAME`; choose another --format")
    shops = []
    for start, stop in zip(starts, [*starts[1:], len(lines)], strict=True):
        numeric = [line for line in lines[start:stop] if line.is_numeric]
        if not numeric:
            raise InputError(f"line {lines[start].number}: this instance has no data; the file may be cut off")
        shops.append(replace(parse_job_shop(numeric)[0], name=lines[start].words[1]))
    return shops


def parse_flexible_setups(lines: list[Line]) -> list[Shop]:
    """FJSPLIB, then for each machine a matrix over all operations, whose row is the operation before."""
    count, machines = sizes_in(lines[0], 3)
    shop, rows = parse_fjsplib(lines[: 1 + count])[0], lines[1 + count :]
    named = [(f"{job.name}-{step.name}", step) for job in shop.jobs for step in job.routes[0].steps]
    require_rows(lines[0], rows, machines * len(named), "lines of setups")
    setups = [
        Setup(machine, before, after, time)
        for (machine, (before, first)), row in zip(product(shop.machines, named), rows, strict=True)
        for (after, second), time in zip(named, figures_in(row, len(named), "operations"), strict=True)
        if time and before != after and machine in first.machines and machine in second.machines
    ]
    jobs = [_with_own_families(job) for job in shop.jobs]
    return [replace(shop, jobs=tuple(jobs), setups=tuple(setups))]


def _with_own_families(job: Job) -> Job:
    return job.with_steps(lambda step: replace(step, setup_family=f"{job.name}-{step.name}"))


def parse_flexible_workers(lines: list[Line]) -> list[Shop]:
    """``jobs machines workers``, then FJSPLIB with a count and ``worker duration`` pairs in place of each duration."""
    header, *rows = lines
    count, machines = sizes_in(header, 3)
    with at(f"line {header.number}"):
        workers = whole_number("the number of workers", header.words[-1]) if header.words[2:] else 0
        if not 1 <= workers <= MAX_MACHINES:
            raise InputError("expected the numbers of jobs, machines and workers")
    require_rows(header, rows, count, "jobs")
    jobs = []
    for index, row in enumerate(rows, 1):
        with at(f"line {row.number}"):
            jobs.append(Job(f"J{index}", (Route(tuple(_steps_with_workers(iter(row.words), machines, workers))),)))
    people = tuple(Resource(f"W{number + 1}") for number in range(workers))
    return [Shop(tuple(jobs), tuple(f"M{number + 1}" for number in range(machines)), resources=people)]


def _steps_with_workers(words: Iterator[str], machines: int, workers: int) -> Iterator[Step]:
    def word(what: str) -> str:
        if (found := next(words, None)) is None:
            raise InputError(f"{what} is missing; the line may be cut off")
        return found

    def number(what: str, most: float = math.inf) -> int:
        if not 1 <= (value := whole_number(what, word(what))) <= most:
            raise InputError(f"{what} is {value}, which is outside 1 to {most}; correct it")
        return value

    for step in range(1, number("the number of steps") + 1):
        options, needs = [], []
        for _ in range(number(f"the number of machines of step {step}", machines)):
            machine = number("a machine", machines)
            for _ in range(number("a number of workers", workers)):
                needs.append(((f"W{number('a worker', workers)}", 1),))
                options.append(Option(f"M{machine}", parse_number("a duration", word("a duration"))))
        yield Step(str(step), tuple(options), needs=needs)
    if (extra := next(words, None)) is not None:
        raise InputError(f"{extra[:40]!r} follows the last step; correct the number of steps")


def starts_taillard_jobs(line: Line) -> bool:
    return bool(re.match(r"(?i)(nb|number) of jobs.*machine seed", " ".join(line.words)))


def parse_taillard_jobs(lines: list[Line]) -> list[Shop]:
    """For each job shop a title, ``jobs machines`` and seeds, a line of times a job, and a line of machines a job."""
    starts = [index for index, line in enumerate(lines) if starts_taillard_jobs(line)] or [0]
    shops = []
    for start, stop in zip(starts, [*starts[1:], len(lines)], strict=True):
        header, *rows = [line for line in lines[start:stop] if not line.words[0][0].isalpha()] or [lines[start]]
        count, machines = sizes_in(header, 6)
        require_rows(header, rows, 2 * count, "lines of times and machines")
        paired = []
        for times, visits in zip(rows[:count], rows[count:], strict=True):
            figures_in(times, machines, "machines"), figures_in(visits, machines, "machines")
            paired.append(
                Line(visits.number, [word for pair in zip(visits.words, times.words, strict=True) for word in pair])
            )
        shops.append(_line_a_job([header, *paired], _fixed_steps, header_words=6, usual_first=1))
    return shops


def parse_job_shop_lib(text: str, name: str) -> Shop:
    """Machines count from 0, and a step may list several. A job is released and due with its first and last step."""
    try:
        stored = json.loads(text)
        jobs = []
        for index, (times, visits) in enumerate(zip(stored["duration_matrix"], stored["machines_matrix"], strict=True)):
            lists = (machines if isinstance(machines, list) else [machines] for machines in visits)
            steps = [{f"M{m + 1}": time for m in machines} for machines, time in zip(lists, times, strict=True)]
            jobs.append(_with_dates(Job.of(f"J{index + 1}", steps), stored, index))
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise InputError(
            f"expected job_shop_lib's JSON, with a duration_matrix and a machines_matrix ({error!r})"
        ) from None
    used = {machine for job in jobs for step in job.routes[0].steps for machine in step.machines}
    return Shop(tuple(jobs), tuple(sorted(used, key=lambda machine: (len(machine), machine))), name=name)


def _with_dates(job: Job, stored: dict, index: int) -> Job:
    keys = "release_dates_matrix", "due_dates_matrix", "deadlines_matrix"
    releases, dues, deadlines = (stored[key][index] if stored.get(key) else [None] for key in keys)
    if any(time is not None for time in (*dues[:-1], *deadlines[:-1])):
        raise InputError(
            f"job {job.name} has a due date or a deadline before its last step; only the last can have one"
        )
    later = dict(zip((step.name for step in job.routes[0].steps[1:]), releases[1:], strict=False))
    job = job.with_steps(lambda step: replace(step, earliest=later.get(step.name) or 0))
    return replace(job, release=releases[0] or 0, due=dues[-1], latest_end=deadlines[-1])
