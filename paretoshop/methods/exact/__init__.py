"""Proofs with OR-Tools CP-SAT, which is imported only when one is asked for."""

from __future__ import annotations

from importlib.util import find_spec

from ...model import InputError
from ...model.criteria import BUILT_IN
from ...problems import ShopProblem

MOST_ORDERINGS = 200_000  # a flow shop takes a constraint for each ordered pair of jobs on each machine


def require_provable(problem: ShopProblem) -> None:
    """Refuse by name what the model leaves out."""
    unknown = [name for name in problem.criteria if name == "total_setup_time" or name not in BUILT_IN]
    if lacking := problem.shop.plant_features + ["a batch shop"] * problem.keeps_batches + unknown:
        raise InputError(f"the method exact cannot model {' or '.join(lacking)}; use the default method")
    if problem.n_obj > 2:
        raise InputError(f"the method exact takes one or two objectives, not {problem.n_obj}; use the method memetic")
    jobs, machines = len(problem.shop.jobs), len(problem.shop.machines)
    if problem.is_permutation and jobs * jobs * machines > MOST_ORDERINGS:
        size = f"{jobs} jobs on {machines} machines"
        raise InputError(f"the method exact cannot model a flow shop as large as {size}; use the default method")
    if find_spec("ortools") is None:
        raise InputError(
            "the method exact needs OR-Tools; install paretoshop with its extra `exact`, or run: pip install ortools"
        )
