"""pymoo operators for shop problems."""

from .batches import BatchTabuMutation, RelaxationSampling
from .crossover import PathRelinkingCrossover
from .mutation import ShakeMutation, TabuMutation
from .papers import (
    BicriteriaTabuMutation,
    CompromiseTabuMutation,
    FirstLastTabuMutation,
    LoadBalancingSampling,
    RandomAssignmentSampling,
    RandomOrderSampling,
    SerialSptSampling,
    VNDMutation,
)
from .registry import register_operator
from .sampling import DispatchSampling

__all__ = [
    "BatchTabuMutation",
    "BicriteriaTabuMutation",
    "CompromiseTabuMutation",
    "DispatchSampling",
    "FirstLastTabuMutation",
    "LoadBalancingSampling",
    "PathRelinkingCrossover",
    "RandomAssignmentSampling",
    "RandomOrderSampling",
    "RelaxationSampling",
    "SerialSptSampling",
    "ShakeMutation",
    "TabuMutation",
    "VNDMutation",
    "register_operator",
]
