"""From genes to a Front: each schedule is checked and rescored by code that shares nothing with the search."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..model import (
    Front,
    InputError,
    NoSolutionError,
    Schedule,
    Shop,
    ShopWarning,
    Solution,
    violations,
)
from ..model.comparing.goals import goal_text, is_time
from ..model.explaining.wording import length_text, listed
from ..model.schedule.criteria import DEADLINES, PIN_DELAY, Cause, energy_cost_scale, overruns, pin_delays
from ..model.schedule.limits import as_written, bound_text
from ..problems import ShopProblem
from ..problems.registry import name_of
from ..problems.running.archive import CAPACITY, Archive, non_dominated
from ..problems.running.run import Run
from ..search.scoring import Array
from .context import rule_points
from .memetic import Memetic
from .own_criteria import is_same, unrepeatable

MOST_NAMED = 20


def is_at_floor(problem: ShopProblem, archive: Archive) -> bool:
    floors = np.array([problem.lower_bounds.get(name, -np.inf) for name in problem.objectives])
    return bool((archive.front <= floors).all(axis=1).any())


def checked_front(problem: ShopProblem, archive: Archive, rows: Sequence[int], record: dict[str, Any]) -> Front:
    if archive.excess > 0 or not rows:
        raise _no_solution(problem, _rescored(problem, archive.genes[-1], archive.points[-1]))
    solutions = (_rescored(problem, archive.genes[row], archive.points[row]) for row in rows)
    return _front(problem, archive, solutions, record)


def merged_front(
    problem: ShopProblem,
    archive: Archive,
    earlier: Sequence[Solution],
    wanted: Callable[[Array], Sequence[int]],
    record: dict[str, Any],
) -> Front:
    """The wanted rows of what the search found and of earlier solutions.

    Genes hold no idle time, so a schedule that waits on purpose can only reach the result as it is.
    """
    found = len(archive.front)
    points = np.vstack([archive.front, *([each.values[name] for name in problem.objectives] for each in earlier)])
    best = non_dominated(_without_noise(points)) if earlier else np.arange(found)
    rows = best[list(wanted(points[best]))] if len(best) else best
    if not len(rows):
        return checked_front(problem, archive, [], record)
    solutions = (
        _rescored(problem, archive.genes[row], points[row]) if row < found else earlier[row - found] for row in rows
    )
    return _front(problem, archive, solutions, record)


def _without_noise(points: Array) -> Array:
    """The kernels and the model may differ in a value's last digits."""
    return np.array([[float(f"{value:.13g}") for value in point] for point in points])


def drop_waste(problem: ShopProblem, archive: Archive) -> None:
    """No schedule that leaves the search pays for overtime that it does not need."""
    if problem.buys_overtime and archive.genes:
        genes = np.array([problem.without_waste(each) for each in archive.genes])
        points, excess = problem.values(genes)
        archive.clear()
        archive.add(points, genes, np.maximum(excess, 0).sum(axis=1))


def earlier_solutions(problem: ShopProblem, schedules: Iterable[Schedule]) -> list[Solution]:
    """Those that are feasible and within the bounds."""
    rules = problem.is_permutation, problem.keeps_batches
    allowed = (each for each in schedules if problem.buys_overtime or each.overtime == problem.shop.bought)
    solutions = (_scored(problem, schedule) for schedule in allowed if not violations(schedule, *rules))
    return [each for each in solutions if all(each.values[name] <= limit for name, limit in problem.limits.items())]


def _front(problem: ShopProblem, archive: Archive, solutions: Iterable[Solution], record: dict[str, Any]) -> Front:
    return Front(
        problem.objectives,
        tuple(within_bounds(problem, solution) for solution in solutions),
        {name: problem.lower_bounds[name] for name in problem.objectives if name in problem.lower_bounds},
        is_at_floor(problem, archive),
        record | {"rules": rule_points(problem)},
    )


def front_of(result: Any) -> Front:
    """The optimum of what pymoo's `minimize` returned, scored anew by the problem's criteria."""
    problem, algorithm = getattr(result, "problem", None), getattr(result, "algorithm", None)
    if not isinstance(problem, ShopProblem):
        raise InputError(f"expected the result of minimize on a problem from get_problem, not {result!r}")
    run = Run(Archive(problem.n_obj, max(CAPACITY, len(result.pop if result.opt is None else result.opt))))
    if result.opt is None:
        rows = algorithm.found.genes if isinstance(algorithm, Memetic) else result.pop.get("X")
        nearest = rows[int(np.maximum(problem.values(np.array(rows))[1], 0).sum(axis=1).argmin())]
        raise _no_solution(problem, checked(problem, problem.decode(nearest)))
    points = problem.with_run(run).offer(result.opt.get("X"))[0]
    if points.shape != result.opt.get("F").shape or not np.allclose(points, result.opt.get("F")):
        warnings.warn("the result's F is not its objectives' values; the front has the latter", ShopWarning, 3)
    drop_waste(problem, run.archive)
    record: dict[str, Any] = {
        "problem": name_of(type(problem)),
        "method": type(algorithm).__name__ if algorithm else "pymoo",
    }
    record |= {"seed": getattr(algorithm, "seed", None), "bounds": problem.given_limits}
    return checked_front(
        problem, run.archive, range(len(run.archive)), record | {"seconds": round(result.exec_time, 3)}
    )


def checked(problem: ShopProblem, schedule: Schedule) -> Solution:
    if (end := problem.shop.calendar_end) is not None and max(schedule.completions.values()) > end:
        raise InputError(f"a schedule outlasts the shifts, which are laid out to {end}; add --bound 'makespan<={end}'")
    if faults := violations(schedule, problem.is_permutation, problem.keeps_batches, deadlines=False):
        raise RuntimeError(f"the search returned a wrong schedule, which is a bug: {faults[:3]}")
    return _scored(problem, schedule)


def _scored(problem: ShopProblem, schedule: Schedule) -> Solution:
    values = {name: np.asarray(criterion.function(schedule)).item() for name, criterion in problem.criteria.items()}
    return Solution(values, schedule)


def within_bounds(problem: ShopProblem, solution: Solution) -> Solution:
    """The last check. Firm deadlines and pins are among the limits, but their overrun of 0 is not worth a value."""
    for name, limit in problem.limits.items():
        if solution.values[name] <= limit:
            continue
        if not problem.is_built_in(name):
            raise unrepeatable(name, f"at most {limit}", solution.values[name])
        raise RuntimeError(f"the search returned {solution.values} for {bound_text(name, limit)}, which is a bug")
    objectives = {name: solution.values[name] for name in problem.objectives}
    bounded = _as_written({name: solution.values[name] for name in problem.given_limits})
    return replace(solution, values=objectives | bounded)


def _rescored(problem: ShopProblem, genes: Array, point: Array) -> Solution:
    solution = checked(problem, problem.decode(genes))
    for name, value in zip(problem.objectives, point.tolist(), strict=True):
        rounding = 2 / energy_cost_scale(problem.shop) if problem.criteria[name].cause == Cause.PRICES else 0
        if is_same(solution.values[name], value) or abs(solution.values[name] - value) <= rounding:
            continue
        if not problem.is_built_in(name):
            raise unrepeatable(name, value, solution.values[name])
        raise RuntimeError(f"the search scored a schedule as {point}, which is a bug: it has {solution.values}")
    return solution


def _missed_deadlines(problem: ShopProblem, nearest: Solution) -> str:
    late = (f"{name} by {length_text(problem.shop, time)}" for name, time in overruns(nearest.schedule).items())
    is_hopeless = problem.lower_bounds[DEADLINES]
    return (
        f"no schedule found keeps every latest_end{_also(problem)}. "
        f"In the nearest, these jobs pass theirs: {listed(late, MOST_NAMED)}. "
        f"{'No schedule can; move a latest_end' if is_hopeless else 'Move a latest_end or search longer'}."
    )


def _missed_pins(problem: ShopProblem, nearest: Solution) -> str:
    shop, delays = problem.shop, pin_delays(nearest.schedule).items()
    late = (f"{pin.job} step {pin.step} by {length_text(shop, time)}" for pin, time in delays)
    return (
        f"no schedule found keeps every pin{_also(problem)}. "
        f"In the nearest, these steps start after their pins: {listed(late, MOST_NAMED)}. "
        "Move or remove a pin, or search longer."
    )


def _also(problem: ShopProblem) -> str:
    return "".join(f" and {bound_text(*bound)}" for bound in problem.given_limits.items())


def _missed_bounds(problem: ShopProblem, nearest: Solution) -> str:
    missed = {name: limit for name, limit in problem.limits.items() if nearest.values[name] > limit}
    wanted = " and ".join(bound_text(*bound) for bound in missed.items()) or "any of the ε values"
    found = ", ".join(_value_text(problem.shop, name, value) for name, value in _as_written(nearest.values).items())
    least = problem.lower_bounds
    hopeless = [name for name, limit in missed.items() if limit < least.get(name, -np.inf)]
    advice = f"No schedule has {hopeless[0]} below {least[hopeless[0]]}; relax the bound" if hopeless else ""
    return f"no schedule found meets {wanted}. The nearest has {found}. {advice or 'Relax the bound or search longer'}."


def _value_text(shop: Shop, name: str, value: float) -> str:
    return f"{name} = {value}" + (f" ({goal_text(shop, name, value)})" if shop.start and is_time(name) else "")


def _as_written(values: dict[str, float]) -> dict[str, float]:
    return dict(as_written(*item) for item in values.items())


def _no_solution(problem: ShopProblem, nearest: Solution) -> NoSolutionError:
    firm = {PIN_DELAY: _missed_pins, DEADLINES: _missed_deadlines}
    explain = next((firm[name] for name in firm if name in problem.limits and nearest.values[name]), _missed_bounds)
    return NoSolutionError(explain(problem, nearest), _as_written(nearest.values))
