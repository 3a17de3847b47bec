"""Shop scheduling problems for any pymoo algorithm."""

from .aim import Aim
from .base import ShopProblem
from .job_shop import FlexibleJobShop, JobShop
from .registry import get_problem, register_problem

__all__ = ["Aim", "FlexibleJobShop", "JobShop", "ShopProblem", "get_problem", "register_problem"]
