"""Run the trials that are not stored yet."""

from __future__ import annotations

import logging
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, closing
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

from ..model import InputError, ShopWarning
from ..operators.common import require_count
from ..problems.running.run import available_cores
from . import cluster
from .estimate import run_seconds
from .processes import run_locally
from .store import load_record, store_record
from .trials import CRASHED, Record, Trial

K = TypeVar("K")
log = logging.getLogger("paretoshop")

START_SECONDS = 3.0
PILOTED_MOVES = 2_000_000  # a study of fewer is not worth a pilot, unless the estimate is all that is asked for


def run_trials(
    trials: Mapping[K, Trial],
    folder: Path,
    *,
    scheduler: str | None = None,
    processes: int | None = None,
    retry_crashed: bool = False,
    dry_run: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> dict[K, Record]:
    """The record of each trial; after a dry run, those that are stored. ``progress`` gets the runs done and due."""
    distinct = {trial.key: trial for trial in trials.values()}
    stored = {key: load_record(folder, trial) for key, trial in distinct.items()}
    records = {key: r for key, r in stored.items() if r and not (retry_crashed and r["status"] == CRASHED)}
    missing = [trial for key, trial in distinct.items() if key not in records]
    _note_versions(records.values())
    with ExitStack() as stack:
        finished: Any = ()
        if not missing:
            log.info("All %d runs are stored.", len(records))
        elif scheduler:
            client = stack.enter_context(closing(cluster.connect(scheduler)))
            _announce(missing, len(records), cluster.slots(client, "time_limit" in missing[0].options), dry_run)
            finished = cluster.run_on_cluster(missing, client)
        else:
            count = _local_slots(max(trial.threads for trial in missing), processes)
            _announce(missing, len(records), count, dry_run)
            finished = stack.enter_context(closing(run_locally(missing, count)))
        if progress and missing and not dry_run:
            progress(0, len(missing))
        for done, (trial, record) in enumerate(() if dry_run else finished, 1):
            records[trial.key] = store_record(folder, trial, record)
            if progress:
                progress(done, len(missing))
    return {place: records[trial.key] for place, trial in trials.items() if trial.key in records}


def _local_slots(threads: int, processes: int | None) -> int:
    """No more threads than cores, or the runs' clocks would not be comparable."""
    cores = available_cores()
    if processes is not None:
        require_count("processes", processes)
    if (processes or 1) * threads > cores:
        raise InputError(f"{processes or 1} × {threads} threads are more than the {cores} cores here; ask for fewer")
    return processes or cores // threads


def _announce(missing: list[Trial], stored: int, slots: int, dry_run: bool) -> None:
    slots, moves = min(slots, len(missing)), sum(trial.options.get("iterations", 0) for trial in missing)
    plan = f"Runs to do: {len(missing)}, {slots} at a time ({stored} stored)."
    if log.isEnabledFor(logging.INFO) and (dry_run or not 0 < moves < PILOTED_MOVES):
        processes = max(1, min(slots, available_cores() // missing[0].threads))
        plan += f" That takes about {_span(START_SECONDS + run_seconds(missing, processes) / slots)}."
    log.info(plan)


def _span(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"


def _note_versions(records: Iterable[Record]) -> None:
    stored = {record.get("environment", {}).get("paretoshop") or record.get("version", "") for record in records}
    if others := sorted(stored - {"", version("paretoshop")}):
        advice = f"some stored runs are from paretoshop {', '.join(others)}; use a new --out to measure them afresh"
        warnings.warn(advice, ShopWarning, stacklevel=2)
