"""Shop scheduling problems for any pymoo algorithm."""

from .aim import Aim
from .base import ShopProblem
from .batch_shop import BatchShop
from .flow_shop import FlowShop
from .job_shop import FlexibleJobShop, JobShop
from .plant import PlantShop
from .registry import get_problem, register_problem
from .replanning import Replanning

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
