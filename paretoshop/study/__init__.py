"""Comparative studies: shops by recipes by seeds, and a report."""

from .api import run_study
from .plan import Study, read_study

__all__ = ["Study", "read_study", "run_study"]
