"""One run of a study: all that a worker needs for it, and the record that it sends back."""

from __future__ import annotations

import base64
import hashlib
import json
import platform
import traceback
import warnings
import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from .. import api
from ..io.results import format_result, shop_to_json
from ..methods.context import snapshots
from ..model import NoSolutionError, Shop, ShopWarning
from ..problems.running.run import Run, available_cores

Record = dict[str, Any]
DONE, EMPTY, CRASHED = "done", "empty", "crashed"
_PACKAGES = ("paretoshop", "pymoo", "numba", "numpy", "moocore", "ortools")


@dataclass(frozen=True)
class Trial:
    """A call of `explore`. It holds its shop and its plugins' source, as a worker may share no disk with the study."""

    shop: Shop
    options: dict[str, Any]
    plugins: tuple[str, ...] = ()
    keeps_schedules: bool = False

    @cached_property
    def key(self) -> str:
        """A digest of all that decides the result. Names do not, nor do threads under a budget of iterations."""
        options = self.options | ({"workers": 0} if "iterations" in self.options else {})
        options |= {"time_limit": float(options["time_limit"])} if "time_limit" in options else {}
        content = [shop_to_json(self.shop) | {"name": ""}, options, self.plugins]
        return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()[:32]

    @property
    def threads(self) -> int:
        return self.options.get("workers", 1)


def run_plugins(sources: Sequence[str]) -> None:
    for source in sources:
        exec(compile(source, "<plugin>", "exec"), {"__name__": "plugin"})


def perform(trial: Trial) -> Record:
    """Run a trial. Whatever goes wrong ends in its record, not in an exception."""
    watch = _Watch()
    try:
        run_plugins(trial.plugins)
        warnings.simplefilter("ignore", ShopWarning)  # this is a worker, and the study has read the shop already
        options: dict[str, Any] = trial.options | {"workers": min(trial.threads, available_cores())}
        front = api.explore(trial.shop, **options, progress=watch)
        outcome = {"status": DONE, "points": [list(point) for point in front.points], "proven": front.proven}
        outcome |= {"lower_bounds": front.lower_bounds, "seconds": front.run["seconds"]}
        if trial.keeps_schedules:
            outcome["result"] = base64.b64encode(zlib.compress(format_result(front, 0).encode())).decode()
    except NoSolutionError as error:
        outcome = {"status": EMPTY, "points": [], "nearest": error.nearest, "seconds": round(watch.run.elapsed, 3)}
    except Exception:
        return crash(traceback.format_exc(limit=-3))
    return outcome | watch.record() | {"environment": environment()}


class _Watch:
    """A progress callback that notes the moves made by each change of the front."""

    run: Run

    def __init__(self) -> None:
        self._moves: dict[float, int] = {}

    def __call__(self, run: Run) -> None:
        self.run = run
        if run.history:
            self._moves.setdefault(run.history[-1][0], run.moves)

    def record(self) -> Record:
        run, shown = self.run, snapshots(self.run.history)
        history = [[round(seconds, 4), points.tolist()] for seconds, points in shown]
        moves = [self._moves.get(seconds, run.moves) for seconds, _ in shown]
        return {"moves": run.moves, "history": history, "history_moves": moves, "notes": run.notes}


def crash(error: str) -> Record:
    return {"status": CRASHED, "points": [], "error": error.strip()}


@cache
def environment() -> dict[str, str]:
    facts = {"processor": _processor(), "cores": str(available_cores()), "system": platform.system()}
    facts["python"] = platform.python_version()
    for package in _PACKAGES:
        with suppress(PackageNotFoundError):
            facts[package] = version(package)
    return facts


def _processor() -> str:
    with suppress(OSError, IndexError):
        return Path("/proc/cpuinfo").read_text().split("model name")[1].splitlines()[0].strip(" \t:")
    return platform.processor() or platform.machine()
