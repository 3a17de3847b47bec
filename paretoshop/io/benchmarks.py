"""The text layouts of the public benchmarks. Each parser refuses text that does not fit its layout exactly."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ..model import InputError, Job, Setup, Shop
from ..model.shop import MAX_MACHINES
from .text import at, is_number, parse_number

Steps = list[list[tuple[int, float]]]  # for each step, its (machine, duration) pairs


class Line(NamedTuple):
    number: int
    words: list[str]

    @property
    def is_numeric(self) -> bool:
        return all(map(is_number, self.words))


def split_lines(text: str) -> list[Line]:
    """The lines that hold something besides a ``#`` comment."""
    lines = (Line(number, line.partition("#")[0].split()) for number, line in enumerate(text.splitlines(), 1))
    return [line for line in lines if line.words]


def _whole(what: str, word: str) -> int:
    value = parse_number(what, word)
    if not isinstance(value, int):
        raise InputError(f"{what} is {word}; it must be a whole number")
    return value


def _size(header: Line, most_words: int) -> tuple[int, int]:
    with at(f"line {header.number}"):
        if not 2 <= len(header.words) <= most_words:
            raise InputError(f"expected the numbers of jobs and machines, found {' '.join(header.words)[:40]!r}")
        jobs, machines = (
            _whole("the number of jobs", header.words[0]),
            _whole("the number of machines", header.words[1]),
        )
        if jobs < 1 or not 1 <= machines <= MAX_MACHINES:
            raise InputError(
                f"{jobs} jobs on {machines} machines; give 1 job or more, and 1 to {MAX_MACHINES} machines"
            )
    return jobs, machines


def _require_rows(header: Line, rows: list[Line], count: int, what: str) -> None:
    if len(rows) != count:
        raise InputError(
            f"line {header.number} announces {count} {what}, but {len(rows)} lines of them follow, up to line "
            f"{[header, *rows][-1].number}; correct the number, or restore the file if it is cut off"
        )


def _pairs(words: list[str]) -> list[tuple[int, float]]:
    if len(words) % 2:
        raise InputError(f"machine {words[-1][:40]} has no duration; the line may be cut off")
    pairs = zip(words[::2], words[1::2], strict=True)
    return [(_whole("a machine", machine), parse_number("a duration", duration)) for machine, duration in pairs]


def _fixed_steps(words: list[str]) -> Steps:
    return [[pair] for pair in _pairs(words)]


def _flexible_steps(words: list[str]) -> Steps:
    rest: Iterator[str] = iter(words[1:])
    steps = []
    for step in range(1, _whole("the number of steps", words[0]) + 1):
        count = _whole(f"the number of machines of step {step}", next(rest, "0"))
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
    count, machines = _size(header, header_words)
    parsed = []
    for row in rows:
        with at(f"line {row.number}"):
            parsed.append(parse(row.words))
    _require_rows(header, rows, count, "jobs")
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
        count, machines = _size(header, 5)
        _require_rows(header, rows, machines, "machines")
        shops.append(flow_shop([_durations(row, count) for row in rows]))
    return shops


def parse_flow_setups(lines: list[Line]) -> list[Shop]:
    """``jobs machines``, a line of durations a job, and for each machine a line of setups for each job before."""
    header, *rows = _with_one_header(lines)
    count, machines = _size(header, 2)
    _require_rows(header, rows, count * (1 + machines), "lines of durations and setups")
    times = [_durations(row, machines, "machines") for row in rows[:count]]
    setups = [
        Setup(f"M{index // count + 1}", f"J{index % count + 1}", f"J{after + 1}", duration)
        for index, row in enumerate(rows[count:])
        for after, duration in enumerate(_durations(row, count))
        if after != index % count
    ]
    return [replace(flow_shop([list(column) for column in zip(*times, strict=True)]), setups=tuple(setups))]


def _with_one_header(lines: list[Line]) -> list[Line]:
    """The two sizes may stand on a line each."""
    if len(lines) > 1 and len(lines[0].words) == len(lines[1].words) == 1:
        return [Line(lines[0].number, lines[0].words + lines[1].words), *lines[2:]]
    return lines


def has_flow_setups_shape(lines: list[Line]) -> bool:
    """Whether there are more lines than jobs, and as many words in the first of them as `parse_flow_setups` expects."""
    lines = _with_one_header(lines)
    if len(lines[0].words) != 2 or not all(word.isdecimal() and len(word) < 9 for word in lines[0].words):
        return False
    count, machines = map(int, lines[0].words)
    first_rows = [len(line.words) for line in lines[1 : count + 2]]
    return len(lines) > 2 * count and first_rows == [machines] * count + [count]


def _durations(row: Line, count: int, what: str = "jobs") -> list[float]:
    with at(f"line {row.number}"):
        if len(row.words) != count:
            raise InputError(f"{len(row.words)} durations for {count} {what}; the line may be cut off")
        return [parse_number("a duration", word) for word in row.words]


def flow_shop(durations: list[list[float]]) -> Shop:
    """A flow shop from one list of durations a machine."""
    jobs = [
        Job.of(f"J{job}", [{f"M{machine}": time} for machine, time in enumerate(times, 1)])
        for job, times in enumerate(zip(*durations, strict=True), 1)
    ]
    return Shop(tuple(jobs), problem="flow-shop")
