"""Trials on a Dask cluster. The scheduler gives the trials of a lost worker to the others."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from functools import partial
from importlib.metadata import version
from typing import Any

from ..model import InputError, ShopWarning
from .trials import Record, Trial, crash, perform

CONNECT_SECONDS = 10


def connect(address: str) -> Any:
    """A client whose workers all have paretoshop."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask; install paretoshop with its extra `cluster`, or run: pip install distributed"
        ) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"no Dask scheduler answers at {address}; start `dask scheduler` and give its address"
        ) from None
    for worker, answer in client.run(version, "paretoshop", on_error="return").items():
        if answer != version("paretoshop"):
            client.close()
            raise InputError(f"the worker {worker} lacks paretoshop {version('paretoshop')}; install it there")
    return client


def slots(client: Any, is_timed: bool) -> int:
    """How many trials run at once."""
    threads = list(client.nthreads().values())
    if not threads:
        warnings.warn("the cluster has no workers yet; the study waits for `dask worker`", ShopWarning, stacklevel=2)
    elif is_timed and max(threads) > 1:
        advice = "timed runs in one process slow each other; start workers with --nthreads 1"
        warnings.warn(advice, ShopWarning, stacklevel=2)
    return max(1, sum(threads))


def _perform_with(wanted: str, trial: Trial) -> Record:
    """A worker that joins late has missed the check in `connect`."""
    if (found := version("paretoshop")) != wanted:
        raise InputError(f"a worker has paretoshop {found}, not {wanted}; install that there, and run the study again")
    return perform(trial)


def run_on_cluster(trials: Sequence[Trial], client: Any) -> Iterator[tuple[Trial, Record]]:
    """Each trial with its record, as they finish."""
    from distributed import KilledWorker, as_completed

    submit = partial(client.submit, _perform_with, version("paretoshop"))
    futures = {submit(trial, pure=False, priority=-turn): trial for turn, trial in enumerate(trials)}
    for future in as_completed(futures, loop=client.loop):
        try:
            record = future.result()
        except KilledWorker:
            record = crash("each worker that tried it died")
        except InputError:
            raise
        except Exception as error:  # a trial reports its own errors, so this one is the cluster's
            raise InputError(
                f"the cluster failed ({error!r}); finished runs are kept, so run the study again"
            ) from None
        yield futures.pop(future), record
        future.release()
