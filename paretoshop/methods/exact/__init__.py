"""Proofs with OR-Tools CP-SAT, which is imported only when one is tried."""

from __future__ import annotations

from collections import Counter
from importlib.util import find_spec

from ...model import InputError, Shop
from ...problems import ShopProblem

MOST_ORDERINGS = 200_000  # a flow shop takes a constraint for each ordered pair of jobs on each machine
QUICK_STEPS, QUICK_SECONDS = 100, 5
QUICK_CRITERIA = {"makespan", "max_lateness"}
CRITERIA_THAT_WAIT = frozenset(("total_earliness", "earliness_tardiness", "work_in_progress"))
LEFT_OUT = ("ovens", "lots", "energy_cost", "overtime_cost")  # features and criteria


def _switches(shop: Shop) -> int:
    """Setups take a variable for each ordered pair of steps on a machine, and each stop two for each step."""
    visits = Counter(option.machine for step in shop.steps() for option in step.options)
    return sum(n * (n * bool(shop.setups) + 2 * len(shop.reachable_stops(name))) for name, n in visits.items())


def is_worth_proving(problem: ShopProblem, time_limit: float | None) -> bool:
    """Whether CP-SAT is there, and is likely to close a front that the search has found nearly whole."""
    shop = problem.shop
    is_textbook = not (shop.features or problem.is_permutation or problem.keeps_batches)
    is_small = sum(1 for _ in shop.steps()) <= QUICK_STEPS and (time_limit or 0) >= QUICK_SECONDS
    return is_textbook and is_small and set(problem.criteria) <= QUICK_CRITERIA and find_spec("ortools") is not None


def _lacking(problem: ShopProblem) -> list[str]:
    shop = problem.shop
    may_wait = shop.needs_timeline or not CRITERIA_THAT_WAIT.isdisjoint(problem.criteria)
    kinds = {
        "a batch shop": problem.keeps_batches,
        "replanning": shop.plan,
        "progress or --now": "progress" in shop.features,
        "people or tools in work that pauses over stops": _pauses_with_resources(shop),
        "waiting on purpose among weekly shifts": may_wait and shop.shifts,
    }
    left_out = [name for name in LEFT_OUT if name in (*shop.features, *problem.criteria)]
    unknown = [name for name in problem.criteria if not problem.is_built_in(name) and name not in left_out]
    return [*(kind for kind in kinds if kinds[kind]), *left_out, *unknown]


def _pauses_with_resources(shop: Shop) -> bool:
    ways = [way for step in shop.detailed_steps for way in step.ways if way.needs or way.setup_needs]
    members = (
        member.name for way in ways for name, _ in (*way.needs, *way.setup_needs) for member in shop.members[name]
    )
    return any(shop.calendar(name).has_stops for name in {*(way.machine for way in ways), *members})


def require_provable(problem: ShopProblem) -> None:
    """Refuse by name what the model leaves out."""
    if lacking := _lacking(problem):
        raise InputError(f"the method exact cannot model {' or '.join(lacking)}; use the default method")
    if _switches(problem.shop) > MOST_ORDERINGS:
        features = " and ".join(problem.shop.features)
        raise InputError(f"the method exact cannot model so large a shop with {features}; use the default method")
    jobs, machines = len(problem.shop.jobs), len(problem.shop.machines)
    if problem.is_permutation and jobs * jobs * machines > MOST_ORDERINGS:
        size = f"{jobs} jobs on {machines} machines"
        raise InputError(f"the method exact cannot model a flow shop as large as {size}; use the default method")
    if find_spec("ortools") is None:
        raise InputError(
            "the method exact needs OR-Tools; install paretoshop with its extra `exact`, or run: pip install ortools"
        )
