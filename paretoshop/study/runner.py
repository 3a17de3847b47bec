"""Run the trials that are not stored yet."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any, TypeVar

from ..model import InputError
from ..operators.common import require_count
from ..problems.run import available_cores
from . import cluster
from .processes import run_locally
from .store import load_record, store_record
from .trials import CRASHED, Record, Trial

K = TypeVar("K")
log = logging.getLogger("paretoshop")

# Rough costs, for the estimate only.
START_SECONDS = 3.0
SECONDS_A_MOVE = 2e-6
SECONDS_A_MOVE_AND_STEP = 1e-8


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
    with ExitStack() as stack:
        finished: Any = ()
        if not missing:
            log.info("All %d runs are stored.", len(records))
        elif scheduler:
            client = stack.enter_context(closing(cluster.connect(scheduler)))
            _announce(missing, len(records), cluster.slots(client, "time_limit" in missing[0].options))
            finished = cluster.run_on_cluster(missing, client)
        else:
            count = _local_slots(max(trial.threads for trial in missing), processes)
            _announce(missing, len(records), count)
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


def _announce(missing: list[Trial], stored: int, slots: int) -> None:
    slots = min(slots, len(missing))
    seconds = START_SECONDS + sum(_seconds(missing)) / slots
    span = (
        f"{seconds:.0f} s"
        if seconds < 120
        else f"{seconds / 60:.0f} min"
        if seconds < 7200
        else f"{seconds / 3600:.1f} h"
    )
    log.info("Runs to do: %d, %d at a time (%d stored). That takes about %s.", len(missing), slots, stored, span)


def _seconds(trials: Iterable[Trial]) -> Iterable[float]:
    for trial in trials:
        a_move = SECONDS_A_MOVE + SECONDS_A_MOVE_AND_STEP * sum(1 for _ in trial.shop.steps())
        yield trial.options.get("time_limit") or trial.options["iterations"] * a_move / trial.threads
