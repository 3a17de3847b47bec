"""Shops, schedules, criteria and fronts: plain, validated and immutable."""

from .criteria import register_criterion, score
from .due_dates import with_due_dates
from .errors import InputError, ShopWarning
from .feasibility import violations
from .findings import bottlenecks, late_jobs
from .front import Front, NoSolutionError, SearchInterrupted, Solution
from .machines import Machine, with_machines
from .plan import Plan
from .precedence import Precedence
from .relaxations import lower_bounds
from .schedule import Operation, Schedule
from .shop import Downtime, Job, Option, Route, Setup, Shop, Step
from .waiting import explain
from .wording import due_text, moment_text, values_text

__all__ = [
    "Downtime",
    "Front",
    "InputError",
    "Job",
    "Machine",
    "NoSolutionError",
    "Operation",
    "Option",
    "Plan",
    "Precedence",
    "Route",
    "Schedule",
    "SearchInterrupted",
    "Setup",
    "Shop",
    "ShopWarning",
    "Solution",
    "Step",
    "bottlenecks",
    "due_text",
    "explain",
    "late_jobs",
    "lower_bounds",
    "moment_text",
    "register_criterion",
    "score",
    "values_text",
    "violations",
    "with_due_dates",
    "with_machines",
]
