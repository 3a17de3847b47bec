"""Read a shop, explore or solve it, select a schedule, save the result, and replan."""

from ..decision import firmness, rates, replay, shortlist
from .arguments import DEFAULT_SECONDS, PathLike, Tables, Time, check_budget
from .deciding import improve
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
    "improve",
    "load",
    "promise",
    "rates",
    "read",
    "recommend",
    "recommendation",
    "replan",
    "replay",
    "save",
    "score",
    "select",
    "shortlist",
    "solve",
    "with_plan",
]
