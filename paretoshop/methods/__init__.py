"""pymoo algorithms for shop problems."""

from .memetic import Memetic
from .sweep import EpsilonSweep

__all__ = ["EpsilonSweep", "Memetic"]
