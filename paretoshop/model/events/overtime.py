"""Hours that could be bought."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from ..explaining.wording import listed
from ..shop import Shop
from ..shop.overtime import WeeklyOvertime
from ..shop.shifts import DAY
from .draft import Draft, Event

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


@dataclass(frozen=True)
class OvertimeOffered(Event):
    """Each week, on each of the ``days`` (Monday is 0), each machine can be bought from ``begin`` to ``end``.

    Those are seconds from midnight, and ``rate`` is the cost of a machine's hour, with its people. No ``machines``
    stands for all. A block is one machine on one day, and opens the time for the people and tools that can work there.
    """

    machines: tuple[str, ...]
    days: tuple[int, ...]
    begin: int
    end: int
    rate: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "machines", tuple(dict.fromkeys(self.machines)))
        object.__setattr__(self, "days", tuple(sorted(set(self.days))))
        if not (self.days and set(self.days) <= set(range(7))):
            raise InputError(f"the days of overtime are {self.days}; give some of 0 for Monday to 6 for Sunday")
        if not (0 <= self.begin < DAY and self.begin < self.end <= self.begin + DAY):
            raise InputError(f"overtime from {self.begin} to {self.end}; give seconds from midnight, for up to a day")

    @property
    def _hours(self) -> str:
        return "–".join(f"{time % DAY // 3600:02}:{time % 3600 // 60:02}" for time in (self.begin, self.end))

    def edit(self, draft: Draft) -> None:
        if not draft.base.start:
            raise InputError("weekly overtime needs a shop with dates; give the file a start")
        draft.require_machines(self.machines)
        cost, rows = round(self.rate * (self.end - self.begin) / 3600, 2), draft.tables["weekly_overtime"]
        for machine in self.machines or draft.machines:
            name, workers = f"{machine} {self._hours}", [machine, *draft.resources_on([machine])]
            rows[:] = [row for row in rows if row.name != name or row.begin // DAY not in self.days]
            rows += [
                WeeklyOvertime(name, worker, day * DAY + self.begin, day * DAY + self.end, cost * (worker == machine))
                for day in self.days
                for worker in workers
            ]

    def title(self, shop: Shop) -> str:
        return f"Overtime on offer, {', '.join(WEEKDAYS[day] for day in self.days)} {self._hours}"

    def text(self, shop: Shop) -> str:
        return f"{self.title(shop)}, on {listed(self.machines) or 'all machines'}, at {self.rate:,.12g} an hour each"
