"""What is to be scheduled: jobs, machines, calendars and an earlier plan."""

from ..values import plain
from .jobs import Job, Option, Route, Step
from .setups import Setup
from .shop import Shop
from .stops import Downtime

__all__ = ["Downtime", "Job", "Option", "Route", "Setup", "Shop", "Step", "plain"]
