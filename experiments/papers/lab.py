"""What a reproduction runs on: suites, and the study runner with its store."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from common import SUITES

from paretoshop.cli.output import print_table, runs_bar
from paretoshop.methods.recipes import method_recipe
from paretoshop.study.runner import run_trials
from paretoshop.study.suites import Entry, read_suites
from paretoshop.study.trials import CRASHED, Record, Trial

K = TypeVar("K")
Budget = dict[str, Any]
OWN_STOP: Budget = {"time_limit": 120}  # for the methods that end by their own rule


@dataclass(frozen=True)
class Lab:
    """``shops`` and ``iterations`` cut a reproduction short, to try it."""

    out: Path
    shops: int | None = None
    iterations: int | None = None

    def suite(self, name: str) -> list[Entry]:
        return read_suites(SUITES, [name])

    def some(self, entries: list[Entry]) -> list[Entry]:
        return entries[: self.shops]

    def trial(self, entry: Entry, method: str | Mapping[str, Any], budget: Budget, **options: Any) -> Trial:
        budget = {"iterations": self.iterations} if self.iterations else budget
        recipe = method_recipe(method) if isinstance(method, str) else method
        return Trial(
            entry.shop, {"objectives": ["makespan"], "recipe": recipe, "seed": 1, "workers": 1} | budget | options
        )

    def run(self, trials: Mapping[K, Trial]) -> dict[K, Record]:
        with runs_bar() as progress:
            records = run_trials(trials, self.out / "runs", retry_crashed=True, progress=progress)
        for place, record in records.items():
            if record["status"] == CRASHED:
                raise RuntimeError(f"{place}: {record['error']}")
        return records


def value(record: Record) -> float:
    """The result of a run with one objective."""
    return record["points"][0][0]


def show(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{title}")
    print_table(header, rows)
