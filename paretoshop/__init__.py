"""Trade-off fronts for shop scheduling, on pymoo."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .model import (
    Absence,
    Downtime,
    ExtraShift,
    Front,
    InputError,
    Job,
    Machine,
    NoSolutionError,
    Operation,
    Option,
    Oven,
    Overtime,
    Pin,
    Precedence,
    Progress,
    Resource,
    Route,
    Schedule,
    SearchInterrupted,
    Setup,
    Shifts,
    Shop,
    ShopWarning,
    Step,
    Tariff,
    WeeklyOvertime,
    WeeklyTariff,
    explain,
    register_criterion,
    violations,
    with_machines,
)
from .model.comparing import offers, summarise
from .model.schedule.sequences import schedule_of

if TYPE_CHECKING:
    from .api import (
        compare,
        examine,
        explore,
        firmness,
        front_of,
        hold_back,
        improve,
        load,
        promise,
        rates,
        read,
        read_schedule,
        release_dates,
        replan,
        replay,
        save,
        score,
        select,
        shortlist,
        solve,
        to_frames,
        with_plan,
    )

__all__ = [
    "Absence",
    "Downtime",
    "ExtraShift",
    "Front",
    "InputError",
    "Job",
    "Machine",
    "NoSolutionError",
    "Operation",
    "Option",
    "Oven",
    "Overtime",
    "Pin",
    "Precedence",
    "Progress",
    "Resource",
    "Route",
    "Schedule",
    "SearchInterrupted",
    "Setup",
    "Shifts",
    "Shop",
    "ShopWarning",
    "Step",
    "Tariff",
    "WeeklyOvertime",
    "WeeklyTariff",
    "compare",
    "examine",
    "explain",
    "explore",
    "firmness",
    "front_of",
    "hold_back",
    "improve",
    "load",
    "offers",
    "promise",
    "rates",
    "read",
    "read_schedule",
    "register_criterion",
    "release_dates",
    "replan",
    "replay",
    "save",
    "schedule_of",
    "score",
    "select",
    "shortlist",
    "solve",
    "summarise",
    "to_frames",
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
