"""pymoo's default operators, unchanged but for keywords that a recipe can name and have checked."""

from __future__ import annotations

from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM

from ..model import InputError
from .common import require_chance


class SimulatedBinaryCrossover(SBX):
    """pymoo's SBX, with the settings that its NSGA-II has."""

    def __init__(self, prob: float = 0.9, eta: float = 15, prob_var: float = 0.5) -> None:
        _check(eta, prob=prob, prob_var=prob_var)
        super().__init__(prob=prob, eta=eta, prob_var=prob_var, vtype=float)


class PolynomialMutation(PM):
    """pymoo's polynomial mutation. Without ``prob_var``, it changes one gene of a row on average."""

    def __init__(self, prob: float = 0.9, eta: float = 20, prob_var: float | None = None) -> None:
        _check(eta, prob=prob, prob_var=prob_var or 0)
        super().__init__(prob=prob, eta=eta, prob_var=prob_var)


def _check(eta: float, **chances: float) -> None:
    if not eta >= 1:
        raise InputError(f"eta is {eta}; it must be 1 or more")
    for name, chance in chances.items():
        require_chance(name, chance)
