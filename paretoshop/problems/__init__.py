"""Shop scheduling problems for any pymoo algorithm."""

from .aim import Aim
from .base import ShopProblem
from .flow_shop import FlowShop
from .job_shop import FlexibleJobShop, JobShop
from .registry import get_problem, register_problem

__all__ = ["Aim", "FlexibleJobShop", "FlowShop", "JobShop", "ShopProblem", "get_problem", "register_problem"]
