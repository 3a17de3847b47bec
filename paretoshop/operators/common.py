"""Small things that all operators need."""

from __future__ import annotations

import numpy as np

from ..model import InputError
from ..problems import ShopProblem
from ..problems.running.archive import Archive
from ..problems.running.run import Run


def run_of(problem: ShopProblem) -> Run:
    """The run that the problem belongs to; under plain pymoo, a fresh one with no budget."""
    if not isinstance(problem, ShopProblem):
        raise InputError(f"paretoshop's operators need a problem from get_problem, not a {type(problem).__name__}")
    return problem.run or Run(Archive(problem.n_obj))


def draw_seed(rng: np.random.Generator) -> int:
    return int(rng.integers(2**31))


def require_count(name: str, value: object, least: int = 1) -> None:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not least <= value < 2**62:
        raise InputError(f"{name} is {value!r}; it must be a whole number, {least} or more")


def require_chance(name: str, value: float) -> None:
    if not 0 <= value <= 1:
        raise InputError(f"{name} is {value}; it must be from 0 to 1")
