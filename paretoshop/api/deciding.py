"""Search on from a schedule of a front, for one that is better in a stated way."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..decision import Classification
from ..decision.classification import Named
from ..model import Front, InputError, NoSolutionError
from ..model.comparing.goals import ADDED_DELAY
from .arguments import PathLike
from .searching import explore

SHORT_SECONDS = 2.0
_OF_THE_SEARCH = ("seed", "seconds", "moves", "evaluations", "workers", "convergence")


def improve(
    front: Front | PathLike, row: Any, better: Named, may_suffer: Named = (), *, answers: int = 3, **options: Any
) -> Front:
    """A few schedules that are ``better`` in some objectives than a row or a Choice, and worse only where they may be.

    Both name objectives, as a list or as a mapping: ``better`` to a value that would be enough, and ``may_suffer`` to
    a limit. A search of two seconds looks for them; it takes the budget, seed and workers of `explore`.
    Raises NoSolutionError if it finds none.
    """
    wish = Classification(front, row, better, may_suffer)
    if (known := wish.points.front) is None:
        raise InputError("these points have no schedules to search from; give a front or a result folder")
    if ADDED_DELAY in known.objectives:
        raise InputError(f"{ADDED_DELAY} cannot be searched on from a result; promise again, with a bound or more time")
    if not any(options.get(budget) is not None for budget in ("time_limit", "iterations", "evaluations")):
        options["time_limit"] = SHORT_SECONDS
    found = explore(
        known.shop,
        known.objectives,
        **{"problem": known.run.get("problem"), **options},
        bounds=known.run.get("bounds", {}) | _tighter(wish.limits, known.run.get("bounds", {})),
        preferences={name: {"aspiration": level} for name, level in wish.aspirations.items()},
        start_from=known.within(wish.limits),
    )
    both = known + found
    if not (rows := wish.answers(both, answers)):
        raise NoSolutionError(wish.refusal(), wish.values, wish.row)
    run = known.run | {key: found.run[key] for key in _OF_THE_SEARCH if key in found.run}
    return replace(both[sorted(rows)], lower_bounds=known.lower_bounds, proven=False, run=run)


def _tighter(limits: dict[str, float], bounds: dict[str, float]) -> dict[str, float]:
    return {name: min(limit, bounds.get(name, limit)) for name, limit in limits.items()}
