"""Shops, schedules, criteria and fronts: plain, validated and immutable."""

from .errors import InputError, ShopWarning
from .explaining.findings import bottlenecks, late_jobs
from .explaining.waiting import explain
from .explaining.wording import due_text, moment_text, values_text
from .relaxations.lower_bounds import lower_bounds
from .schedule import Operation, Schedule
from .schedule.criteria import register_criterion, score
from .schedule.feasibility import violations
from .schedule.front import Front, NoSolutionError, SearchInterrupted, Solution
from .shop import Downtime, Job, Option, Route, Setup, Shop, Step
from .shop.due_dates import with_due_dates
from .shop.machines import Machine, with_machines
from .shop.overtime import Overtime, WeeklyOvertime
from .shop.pins import Pin
from .shop.plan import Plan
from .shop.precedence import Precedence
from .shop.progress import Progress
from .shop.resources import Absence, Oven, Resource
from .shop.shifts import ExtraShift, Shifts
from .shop.stops import Stop
from .shop.tariffs import Tariff, WeeklyTariff

__all__ = [
    "Absence",
    "Oven",
    "Overtime",
    "Resource",
    "Tariff",
    "WeeklyOvertime",
    "WeeklyTariff",
    "Downtime",
    "ExtraShift",
    "Front",
    "InputError",
    "Job",
    "Machine",
    "NoSolutionError",
    "Operation",
    "Option",
    "Pin",
    "Plan",
    "Precedence",
    "Progress",
    "Route",
    "Schedule",
    "SearchInterrupted",
    "Setup",
    "Shifts",
    "Shop",
    "ShopWarning",
    "Solution",
    "Step",
    "Stop",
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
