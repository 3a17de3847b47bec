"""Lines of numbers. Each parser refuses text that does not fit its layout exactly."""

from __future__ import annotations

from typing import NamedTuple

from ...model import InputError
from ...model.shop.shop import MAX_MACHINES
from ..text import at, is_number, parse_number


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


def whole_number(what: str, word: str) -> int:
    value = parse_number(what, word)
    if not isinstance(value, int):
        raise InputError(f"{what} is {word}; it must be a whole number")
    return value


def sizes_in(header: Line, most_words: int) -> tuple[int, int]:
    with at(f"line {header.number}"):
        if not 2 <= len(header.words) <= most_words:
            raise InputError(f"expected the numbers of jobs and machines, found {' '.join(header.words)[:40]!r}")
        jobs, machines = (
            whole_number("the number of jobs", header.words[0]),
            whole_number("the number of machines", header.words[1]),
        )
        if jobs < 1 or not 1 <= machines <= MAX_MACHINES:
            raise InputError(
                f"{jobs} jobs on {machines} machines; give 1 job or more, and 1 to {MAX_MACHINES} machines"
            )
    return jobs, machines


def require_rows(header: Line, rows: list[Line], count: int, what: str) -> None:
    if len(rows) != count:
        raise InputError(
            f"line {header.number} announces {count} {what}, but {len(rows)} lines of them follow, up to line "
            f"{[header, *rows][-1].number}; correct the number, or restore the file if it is cut off"
        )


def with_one_header(lines: list[Line]) -> list[Line]:
    """The two sizes may stand on a line each."""
    if len(lines) > 1 and len(lines[0].words) == len(lines[1].words) == 1:
        return [Line(lines[0].number, lines[0].words + lines[1].words), *lines[2:]]
    return lines


def figures_in(row: Line, count: int, what: str = "jobs", signed: bool = False) -> list[float]:
    with at(f"line {row.number}"):
        if len(row.words) != count:
            raise InputError(f"{len(row.words)} durations for {count} {what}; the line may be cut off")
        return [parse_number("a duration", word, signed) for word in row.words]
