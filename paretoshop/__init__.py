"""Trade-off fronts for shop scheduling, on pymoo."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .model import (
    Downtime,
    Front,
    InputError,
    Job,
    Machine,
    NoSolutionError,
    Operation,
    Option,
    Precedence,
    Route,
    Schedule,
    SearchInterrupted,
    Setup,
    Shop,
    Step,
    explain,
    register_criterion,
    violations,
    with_machines,
)
from .model.comparing import summarise
from .model.schedule.sequences import schedule_of

if TYPE_CHECKING:
    from .api import (
        compare,
        examine,
        explore,
        firmness,
        front_of,
        improve,
        load,
        rates,
        read,
        replan,
        save,
        score,
        select,
        shortlist,
        solve,
        with_plan,
    )

__all__ = [
    "Downtime",
    "Front",
    "InputError",
    "Job",
    "Machine",
    "NoSolutionError",
    "Operation",
    "Option",
    "Precedence",
    "Route",
    "Schedule",
    "SearchInterrupted",
    "Setup",
    "Shop",
    "Step",
    "compare",
    "examine",
    "explain",
    "explore",
    "firmness",
    "front_of",
    "improve",
    "load",
    "rates",
    "read",
    "register_criterion",
    "replan",
    "save",
    "schedule_of",
    "score",
    "select",
    "shortlist",
    "solve",
    "summarise",
    "violations",
    "with_machines",
    "with_plan",
]


def __getattr__(name: str) -> Any:
    """Load the functions on first use, so that `paretoshop --help` does not wait for NumPy."""
    if name in __all__:
        return getattr(import_module(".api", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
