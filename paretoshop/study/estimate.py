"""How long runs will take. The time of a move differs by recipe a hundredfold, so it is measured."""

from __future__ import annotations

import json
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace

from .processes import run_locally
from .trials import Record, Trial

PILOT_SECONDS = 0.3


def run_seconds(trials: Sequence[Trial], processes: int) -> float:
    """The sum over runs. A budget of iterations takes a short pilot of each recipe on its smallest and largest shop."""
    by_recipe: dict[str, list[Trial]] = {}
    for trial in sorted((trial for trial in trials if "iterations" in trial.options), key=_size):
        by_recipe.setdefault(json.dumps(trial.options["recipe"], default=str), []).append(trial)
    ends = [(_pilot(group[0]), _pilot(group[-1])) for group in by_recipe.values()]
    pilots = list({pilot.key: pilot for pair in ends for pilot in pair}.values())
    with closing(run_locally(pilots, processes)) as finished:
        records = {pilot.key: record for pilot, record in finished}
    total = sum(trial.options.get("time_limit", 0) for trial in trials)
    for group, (small, large) in zip(by_recipe.values(), ends, strict=True):
        for trial in group:
            share = (_size(trial) - _size(small)) / max(1, _size(large) - _size(small))
            low, high = (_scaled(records[pilot.key], trial.options["iterations"]) for pilot in (small, large))
            total += low + share * (high - low)
    return total


def _size(trial: Trial) -> int:
    return sum(1 for _ in trial.shop.steps())


def _pilot(trial: Trial) -> Trial:
    options = {key: value for key, value in trial.options.items() if key != "iterations"}
    return replace(trial, options=options | {"time_limit": PILOT_SECONDS, "seed": 0})


def _scaled(pilot: Record, iterations: int) -> float:
    """A pilot that ended early has a rule of its own for stopping, which holds at any budget."""
    seconds = pilot.get("seconds", 0)
    scaled = seconds * iterations / max(1, pilot.get("moves", 1))
    return scaled if seconds >= PILOT_SECONDS else min(seconds, scaled)
