"""What the components in ``page/`` draw, with its words, as plain data. ``page/types.d.ts`` has its shapes."""

from .fronts import front_data, live_data
from .plans import plan_data
from .questions import answer
from .reasons import why_data
from .wishes import preferences_of

__all__ = ["answer", "front_data", "live_data", "plan_data", "preferences_of", "why_data"]
