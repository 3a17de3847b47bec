"""Why an order ends when it does, as the panel beside the Gantt chart shows it."""

from __future__ import annotations

from functools import cache
from typing import Any

from ...model import Schedule
from ...model.explaining.narration import MOST_LINKS, alone_text, cause_text, shortage_text
from ...model.explaining.waiting import Explanation, Link, Waiting
from ...model.explaining.wording import counted, length_text, listed, moment_text
from .bars import bars_of


def why_data(schedule: Schedule, job: str) -> dict[str, Any]:
    return Explainer(schedule).why(job)


class Explainer:
    """For many orders of one schedule, whose chains have much in common."""

    def __init__(self, schedule: Schedule) -> None:
        self._shop, self._waiting = schedule.shop, Waiting(schedule)
        self._bars = {op: bar for bar, op in enumerate(bars_of(schedule))}
        self._link = cache(self._worded)

    def why(self, job: str) -> dict[str, Any]:
        why = self._waiting.explain(job)
        if not why.chain and self._shop.jobs_by_name[job].work:
            return {"sentences": ["It is not in this plan."], "times": [], "chain": [], "bars": [], "earlier": ""}
        skipped = len(why.chain) - MOST_LINKS
        return {
            "sentences": list(filter(None, [alone_text(self._shop, why), shortage_text(self._shop, why)])),
            "times": self._times(why),
            "chain": list(map(self._link, why.chain[-MOST_LINKS:])),
            "bars": [self._bars[link.operation] for link in why.chain if link.operation in self._bars],
            "earlier": f"After {counted(skipped, 'earlier step')}:" if skipped > 0 else "",
        }

    def _times(self, why: Explanation) -> list[dict[str, Any]]:
        shop, total = self._shop, sum(map(abs, why.times.values()))
        others = listed((f"{name} ({length_text(shop, time, False)})" for name, time in why.busy_with.items()), 4)
        return [
            {
                "name": kind.capitalize(),
                "share": round(time / total, 3),
                "text": length_text(shop, time, False),
                "detail": f"with {others}" * (kind == "machine busy"),
            }
            for kind, time in why.times.items()
            if time
        ]

    def _worded(self, link: Link) -> dict[str, str]:
        shop, op = self._shop, link.operation
        start = f"{moment_text(shop, op.start)}, " * (op.end > op.start)  # a finished step's times may be unknown
        return {"title": f"{op.label} on {op.machine}", "text": start + cause_text(shop, link)}
