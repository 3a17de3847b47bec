"""Problems by name."""

from __future__ import annotations

from collections.abc import Sequence

from ..model import InputError, Shop
from ..model.errors import lookup
from ..model.schedule.functions import Objective
from ..model.schedule.limits import Bounds, parse_bounds
from .base import ShopProblem, check_objectives
from .kinds.batch_shop import BatchShop
from .kinds.flow_shop import FlowShop
from .kinds.job_shop import FlexibleJobShop, JobShop
from .kinds.replanning import Replanning

PROBLEMS: dict[str, type[ShopProblem]] = {
    "job-shop": JobShop,
    "flexible-job-shop": FlexibleJobShop,
    "flow-shop": FlowShop,
    "batch-shop": BatchShop,
    "replanning": Replanning,
}
_BUILT_IN = frozenset(PROBLEMS) - {"replanning"}  # a program may have had its own under that name


def register_problem(name: str, problem: type[ShopProblem]) -> None:
    """Make a subclass of a shop problem available by name."""
    if name in _BUILT_IN or not (isinstance(problem, type) and issubclass(problem, ShopProblem)):
        raise InputError(f"cannot register {name!r}: give a subclass of ShopProblem, under no built-in problem's name")
    PROBLEMS[name] = problem


def name_of(problem: type[ShopProblem]) -> str:
    """Its registered name, or else that of its class."""
    return next((name for name, registered in PROBLEMS.items() if registered is problem), problem.__name__)


def implied_problem(shop: Shop) -> str:
    return shop.problem or ("replanning" if shop.plan else "flexible-job-shop" if shop.is_flexible else "job-shop")


def get_problem(
    name: str | None, shop: Shop, objectives: Sequence[Objective] | None = None, bounds: Bounds | None = None
) -> ShopProblem:
    """The named pymoo Problem for a shop; with ``None``, the one that the shop implies."""
    problem = lookup("problem", name or implied_problem(shop), PROBLEMS)
    names = problem.default_objectives(shop) if objectives is None else check_objectives(objectives)
    return problem(shop, names, parse_bounds(bounds))
