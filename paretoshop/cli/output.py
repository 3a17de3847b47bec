"""Tables and the progress bar."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ..model.explaining.wording import counted


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Right-aligned columns, never cut to the terminal's width."""
    lines = [list(map(str, row)) for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  " + "  ".join(cell.rjust(width) for cell, width in zip(line, widths, strict=True)).rstrip())


@contextmanager
def progress_bar() -> Iterator[Callable[[Any], None] | None]:
    """A callback that shows a run's progress, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress

    bar = Progress("Searching", BarColumn(), "{task.description}", console=Console(stderr=True), transient=True)
    task = bar.add_task("", total=1)

    def show(run: Any) -> None:
        left = f"{run.elapsed * (1 / run.progress - 1):.0f} s left, " if run.progress else ""
        bar.update(task, completed=run.progress, description=left + counted(len(run.archive.front), "point"))
        bar.start()

    try:
        yield show
    finally:
        bar.stop()


@contextmanager
def runs_bar() -> Iterator[Callable[[int, int], None]]:
    """A callback that shows how many runs are done: as a bar in a terminal, and elsewhere as a line for each tenth."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    bar = Progress("Runs", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(), console=Console(stderr=True))
    task = bar.add_task("")

    def show(done: int, due: int) -> None:
        if sys.stderr.isatty():
            bar.update(task, completed=done, total=due)
            bar.start()
        elif 10 * done // due > 10 * (done - 1) // due:
            print(f"{done} of {due} runs done", file=sys.stderr)

    try:
        yield show
    finally:
        if sys.stderr.isatty():
            bar.stop()
