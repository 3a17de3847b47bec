"""Proofs with OR-Tools CP-SAT, which is imported only when one is asked for."""

from __future__ import annotations

from collections import Counter
from importlib.util import find_spec

from ...model import InputError, Shop
from ...problems import ShopProblem

MOST_ORDERINGS = 200_000  # a flow shop takes a constraint for each ordered pair of jobs on each machine


def _switches(shop: Shop) -> int:
    """Setups take a variable for each ordered pair of steps on a machine, and each stop two for each step."""
    visits = Counter(option.machine for step in shop.steps() for option in step.options)
    return sum(n * (n * bool(shop.setups) + 2 * len(shop.reachable_stops(name))) for name, n in visits.items())


def require_provable(problem: ShopProblem) -> None:
    """Refuse by name what the model leaves out."""
    unknown = [name for name in problem.criteria if not problem.is_built_in(name)]
    if lacking := ["a batch shop"] * problem.keeps_batches + ["replanning"] * bool(problem.shop.plan) + unknown:
        raise InputError(f"the method exact cannot model {' or '.join(lacking)}; use the default method")
    if _switches(problem.shop) > MOST_ORDERINGS:
        features = " and ".join(problem.shop.plant_features)
        raise InputError(f"the method exact cannot model so large a shop with {features}; use the default method")
    jobs, machines = len(problem.shop.jobs), len(problem.shop.machines)
    if problem.is_permutation and jobs * jobs * machines > MOST_ORDERINGS:
        size = f"{jobs} jobs on {machines} machines"
        raise InputError(f"the method exact cannot model a flow shop as large as {size}; use the default method")
    if find_spec("ortools") is None:
        raise InputError(
            "the method exact needs OR-Tools; install paretoshop with its extra `exact`, or run: pip install ortools"
        )
