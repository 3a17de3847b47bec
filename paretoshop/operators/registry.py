"""Operators by name, as recipes call them."""

from __future__ import annotations

from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.sampling import Sampling
from pymoo.operators.sampling.rnd import FloatRandomSampling

from ..model import InputError
from . import papers, sequences
from .batches import BatchTabuMutation, RelaxationSampling
from .crossover import PathRelinkingCrossover
from .mutation import ShakeMutation, TabuMutation
from .real_valued import PolynomialMutation, SimulatedBinaryCrossover
from .sampling import DispatchSampling

OPERATORS: dict[str, dict[str, type]] = {
    "sampling": {
        "dispatch": DispatchSampling,
        "load-balancing": papers.LoadBalancingSampling,
        "random-assignment": papers.RandomAssignmentSampling,
        "serial-spt": papers.SerialSptSampling,
        "relaxation": RelaxationSampling,
        "random": papers.RandomOrderSampling,
        "uniform": FloatRandomSampling,
        "random-sequence": sequences.RandomSequenceSampling,
    },
    "crossover": {
        "path-relinking": PathRelinkingCrossover,
        "sbx": SimulatedBinaryCrossover,
        "pox": sequences.POXCrossover,
        "jox": sequences.JOXCrossover,
    },
    "mutation": {
        "tabu": TabuMutation,
        "vnd": papers.VNDMutation,
        "batch-tabu": BatchTabuMutation,
        "shake": ShakeMutation,
        "bicriteria-tabu": papers.BicriteriaTabuMutation,
        "first-last-tabu": papers.FirstLastTabuMutation,
        "compromise-tabu": papers.CompromiseTabuMutation,
        "polynomial": PolynomialMutation,
        "swap": sequences.SwapMutation,
    },
}
# A user's own operator may take one of these names, as it could before they were built in.
_REPLACEABLE = {"uniform", "random-sequence", "sbx", "pox", "jox", "polynomial", "swap"}
_BUILT_IN = frozenset(name for named in OPERATORS.values() for name in named) - _REPLACEABLE


def register_operator(name: str, operator: type) -> None:
    """Make a pymoo Sampling, Crossover or Mutation class available to recipes."""
    for role, base in (("sampling", Sampling), ("crossover", Crossover), ("mutation", Mutation)):
        if isinstance(operator, type) and issubclass(operator, base) and name not in _BUILT_IN:
            OPERATORS[role][name] = operator
            return
    raise InputError(f"cannot register {name!r}: give a Sampling, Crossover or Mutation class, under a new name")
