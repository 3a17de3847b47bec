"""pymoo's own algorithms, set up for shop operators. They are imported on use, as that takes half a second."""

from __future__ import annotations

from math import comb
from typing import Any

import numpy as np
from pymoo.core.algorithm import Algorithm

from ..model import InputError
from ..operators.common import require_count
from ..problems import ShopProblem
from ..search.scoring import Array

# Off by default: our operators make few duplicates, and dropping one makes pymoo run a whole round of searches again.
ELIMINATE_DUPLICATES = False


def _directions(problem: ShopProblem, pop_size: int) -> Array:
    """The finest even lattice of directions that the population can cover."""
    from pymoo.util.ref_dirs import get_reference_directions

    count = problem.n_obj
    partitions = max((p for p in range(1, pop_size) if comb(p + count - 1, p) <= pop_size), default=1)
    return get_reference_directions("das-dennis", count, n_partitions=partitions)


def _check(name: str, problem: ShopProblem, pop_size: int) -> None:
    require_count("pop_size", pop_size, max(2, problem.n_obj))
    if problem.n_obj < 2:
        raise InputError(f"{name} needs two objectives or more; use the method sweep")


def _flag(eliminate_duplicates: object) -> bool:
    if not isinstance(eliminate_duplicates, bool):
        raise InputError(f"eliminate_duplicates is {eliminate_duplicates!r}; write true or false")
    return eliminate_duplicates


def nsga2(
    problem: ShopProblem, pop_size: int = 20, eliminate_duplicates: bool = ELIMINATE_DUPLICATES, **operators: Any
) -> Algorithm:
    from pymoo.algorithms.moo.nsga2 import NSGA2

    require_count("pop_size", pop_size, 2)
    return NSGA2(pop_size=pop_size, eliminate_duplicates=_flag(eliminate_duplicates), **operators)


def nsga3(
    problem: ShopProblem, pop_size: int = 20, eliminate_duplicates: bool = ELIMINATE_DUPLICATES, **operators: Any
) -> Algorithm:
    from pymoo.algorithms.moo.nsga3 import NSGA3
    from pymoo.operators.selection.tournament import TournamentSelection

    _check("nsga3", problem, pop_size)
    selection = TournamentSelection(func_comp=_least_violation)
    return NSGA3(
        _directions(problem, pop_size),
        pop_size=pop_size,
        selection=selection,
        eliminate_duplicates=_flag(eliminate_duplicates),
        **operators,
    )


def sms_emoa(
    problem: ShopProblem, pop_size: int = 20, eliminate_duplicates: bool = ELIMINATE_DUPLICATES, **operators: Any
) -> Algorithm:
    from pymoo.algorithms.moo.sms import SMSEMOA
    from pymoo.operators.selection.tournament import TournamentSelection

    _check("sms-emoa", problem, pop_size)
    return SMSEMOA(
        pop_size=pop_size,
        selection=TournamentSelection(func_comp=_least_violation),
        eliminate_duplicates=_flag(eliminate_duplicates),
        **operators,
    )


def moead(problem: ShopProblem, pop_size: int = 20, **operators: Any) -> Algorithm:
    from pymoo.algorithms.moo.moead import ParallelMOEAD

    _check("moead", problem, pop_size)
    if problem.limits:
        raise InputError("pymoo's MOEA/D takes no bounds and no latest_end; use nsga2, nsga3, sms-emoa or memetic")
    return ParallelMOEAD(_directions(problem, pop_size), n_neighbors=max(2, pop_size // 4), **operators)


def _least_violation(pop: Any, pairs: Array, **kwargs: Any) -> Array:
    """Of each random pair the one nearer the bounds, else the first. pymoo's own tie-break ignores the seed."""
    violations = pop.get("CV")[:, 0][pairs]
    return np.take_along_axis(pairs, violations.argmin(axis=1)[:, None], axis=1)
