"""Operators by name, as recipes call them."""

from __future__ import annotations

from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.sampling import Sampling

from ..model import InputError
from . import papers
from .batches import BatchTabuMutation, RelaxationSampling
from .crossover import PathRelinkingCrossover
from .mutation import ShakeMutation, TabuMutation
from .sampling import DispatchSampling

OPERATORS: dict[str, dict[str, type]] = {
    "sampling": {
        "dispatch": DispatchSampling,
        "load-balancing": papers.LoadBalancingSampling,
        "random-assignment": papers.RandomAssignmentSampling,
        "serial-spt": papers.SerialSptSampling,
        "relaxation": RelaxationSampling,
        "random": papers.RandomOrderSampling,
    },
    "crossover": {"path-relinking": PathRelinkingCrossover},
    "mutation": {
        "tabu": TabuMutation,
        "vnd": papers.VNDMutation,
        "batch-tabu": BatchTabuMutation,
        "shake": ShakeMutation,
        "bicriteria-tabu": papers.BicriteriaTabuMutation,
        "first-last-tabu": papers.FirstLastTabuMutation,
        "compromise-tabu": papers.CompromiseTabuMutation,
    },
}
_BUILT_IN = frozenset(name for named in OPERATORS.values() for name in named)


def register_operator(name: str, operator: type) -> None:
    """Make a pymoo Sampling, Crossover or Mutation class available to recipes."""
    for role, base in (("sampling", Sampling), ("crossover", Crossover), ("mutation", Mutation)):
        if isinstance(operator, type) and issubclass(operator, base) and name not in _BUILT_IN:
            OPERATORS[role][name] = operator
            return
    raise InputError(f"cannot register {name!r}: give a Sampling, Crossover or Mutation class, under a new name")
