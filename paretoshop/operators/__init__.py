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
from .real_valued import PolynomialMutation, SimulatedBinaryCrossover
from .registry import register_operator
from .sampling import DispatchSampling
from .sequences import JOXCrossover, POXCrossover, RandomSequenceSampling, SwapMutation

__all__ = [
    "BatchTabuMutation",
    "BicriteriaTabuMutation",
    "CompromiseTabuMutation",
    "DispatchSampling",
    "FirstLastTabuMutation",
    "JOXCrossover",
    "LoadBalancingSampling",
    "POXCrossover",
    "PathRelinkingCrossover",
    "PolynomialMutation",
    "RandomAssignmentSampling",
    "RandomOrderSampling",
    "RandomSequenceSampling",
    "RelaxationSampling",
    "SerialSptSampling",
    "ShakeMutation",
    "SimulatedBinaryCrossover",
    "SwapMutation",
    "TabuMutation",
    "VNDMutation",
    "register_operator",
]
