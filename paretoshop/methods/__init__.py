"""pymoo algorithms for shop problems."""

from .memetic import Memetic
from .published import CompromiseSearch, MultiStart
from .recipes import register_algorithm
from .sweep import EpsilonSweep

__all__ = ["CompromiseSearch", "EpsilonSweep", "Memetic", "MultiStart", "register_algorithm"]
