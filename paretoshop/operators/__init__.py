"""pymoo operators for shop problems."""

from .crossover import PathRelinkingCrossover
from .mutation import LocalSearchMutation, TabuMutation
from .sampling import DispatchSampling

__all__ = ["DispatchSampling", "LocalSearchMutation", "PathRelinkingCrossover", "TabuMutation"]
