"""Two schedules side by side, and a schedule in the planner's words."""

from .comparison import Comparison, compare
from .goals import goal_name, goal_text, goals_text, limit_text
from .growth import more_time_text
from .harm import is_promise
from .moves import Move
from .orders import OrderChange
from .promises import Offer, Offers, offers
from .purchases import Purchase, purchases
from .summary import Summary, summarise

__all__ = [
    "Comparison",
    "Move",
    "Offer",
    "Offers",
    "OrderChange",
    "Purchase",
    "Summary",
    "compare",
    "goal_name",
    "goal_text",
    "goals_text",
    "is_promise",
    "limit_text",
    "more_time_text",
    "offers",
    "purchases",
    "summarise",
]
