"""Satisfaction functions and compromise programming."""

from .satisfaction import Preference, Preferences, Satisfaction, parse_preferences
from .selector import Assessment, Choice, choose

__all__ = ["Assessment", "Choice", "Preference", "Preferences", "Satisfaction", "choose", "parse_preferences"]
