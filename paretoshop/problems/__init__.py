"""Shop scheduling problems for any pymoo algorithm."""

from .base import ShopProblem
from .kinds.batch_shop import BatchShop
from .kinds.flow_shop import FlowShop
from .kinds.job_shop import FlexibleJobShop, JobShop
from .kinds.replanning import Replanning
from .plant import PlantShop
from .registry import get_problem, register_problem
from .running.aim import Aim

__all__ = [
    "Aim",
    "BatchShop",
    "FlexibleJobShop",
    "FlowShop",
    "JobShop",
    "PlantShop",
    "Replanning",
    "ShopProblem",
    "get_problem",
    "register_problem",
]
