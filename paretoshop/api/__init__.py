"""Read a shop, explore or solve it, select a schedule, save the result, and replan."""

from ..decision import firmness, hold_back, rates, release_dates, replay, shortlist
from .arguments import DEFAULT_SECONDS, PathLike, Tables, Time, check_budget
from .deciding import improve
from .frames import read_schedule, to_frames
from .planning import compare, replan, with_plan
from .promising import promise
from .reading import examine, read
from .saving import MOST_PICTURED, load, save
from .scoring import score
from .searching import explore, front_of, solve
from .selecting import default_reason, recommend, recommendation, select

__all__ = [
    "DEFAULT_SECONDS",
    "MOST_PICTURED",
    "PathLike",
    "Tables",
    "Time",
    "check_budget",
    "compare",
    "default_reason",
    "examine",
    "explore",
    "firmness",
    "front_of",
    "hold_back",
    "improve",
    "load",
    "promise",
    "rates",
    "read",
    "read_schedule",
    "recommend",
    "recommendation",
    "release_dates",
    "replan",
    "replay",
    "save",
    "score",
    "select",
    "shortlist",
    "solve",
    "to_frames",
    "with_plan",
]
