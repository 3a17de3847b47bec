"""A front against what it was earlier in its search: would more time pay?"""

from __future__ import annotations

from ..schedule.front import Front

LAST_PART = 1 / 3  # of the search's time
LEAST_VOLUME, LEAST_VALUE = 0.01, 0.002  # gains worth a word: of a front's hypervolume, and of a single objective


def late_gain(front: Front) -> float:
    """The share by which the hypervolume, or a single objective, improved in the last third of the search."""
    curve = front.run.get("convergence") or ()
    if front.proven or not curve:
        return 0.0
    seconds, last = curve[-1]
    earlier = [value for time, value in curve if time <= (1 - LAST_PART) * seconds]
    then = earlier[-1] if earlier else curve[0][1]
    return abs(last - then) / (max(abs(last), abs(then)) or 1)


def more_time_text(front: Front) -> str:
    """A sentence if the search was still gaining as it ended; else nothing."""
    gain, is_single = late_gain(front), len(front.objectives) == 1
    if gain < (LEAST_VALUE if is_single else LEAST_VOLUME):
        return ""
    what, share = "the schedule" if is_single else "the trade-offs", f"{gain:.0%}" if gain >= 0.01 else f"{gain:.1%}"
    return f"More time would probably pay: {what} still improved by {share} in the last third of the search."
