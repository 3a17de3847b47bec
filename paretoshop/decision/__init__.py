"""From a front to one schedule: preferences and choosing, and the tools that help to decide."""

from .classification import Classification
from .holding_back import hold_back, holding_sentences, release_dates
from .points import points_of
from .risk import Replay, Replays, replay, replays
from .satisfaction import Preference, Preferences, Satisfaction, parse_preferences
from .selector import Assessment, Choice, choose
from .sensitivity import Firmness, firmness
from .shortlisting import Portrait, portraits, shortlist
from .tradeoffs import Bend, Rate, Rates, bends, rates

__all__ = [
    "Assessment",
    "Bend",
    "Choice",
    "Classification",
    "Firmness",
    "Portrait",
    "Preference",
    "Preferences",
    "Rate",
    "Rates",
    "Replay",
    "Replays",
    "Satisfaction",
    "bends",
    "choose",
    "firmness",
    "hold_back",
    "holding_sentences",
    "parse_preferences",
    "points_of",
    "portraits",
    "rates",
    "release_dates",
    "replay",
    "replays",
    "shortlist",
]
