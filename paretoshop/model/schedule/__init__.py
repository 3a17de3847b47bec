"""Schedules: how they are placed, checked and scored, and fronts of them."""

from ..shop.plan import Operation
from .schedule import Schedule

__all__ = ["Operation", "Schedule"]
