"""pymoo operators for shop problems."""

from .crossover import PathRelinkingCrossover
from .mutation import ShakeMutation, TabuMutation
from .papers import (
    BicriteriaTabuMutation,
    CompromiseTabuMutation,
    FirstLastTabuMutation,
    LoadBalancingSampling,
    RandomAssignmentSampling,
    RandomOrderSampling,
    VNDMutation,
)
from .registry import register_operator
from .sampling import DispatchSampling

__all__ = [
    "BicriteriaTabuMutation",
    "CompromiseTabuMutation",
    "DispatchSampling",
    "FirstLastTabuMutation",
    "LoadBalancingSampling",
    "PathRelinkingCrossover",
    "RandomAssignmentSampling",
    "RandomOrderSampling",
    "ShakeMutation",
    "TabuMutation",
    "VNDMutation",
    "register_operator",
]
