"""What a column's cells say about it, as points for each thing that it could be.

Two points are about one good sign, such as a telling word in the title. None means that it cannot be that.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

from ..columns.moments import is_date
from ..columns.numbers import states_its_unit
from ..tables.table import Column
from ..words import hints_at

MOST_ROWS = 2000  # that are looked at
_NUMBER = re.compile(r"\d+(?:[.,'\s]\d+)*(?:[eE][-+]?\d\d?)?")


class Profile:
    """The first cells of a column."""

    def __init__(self, column: Column) -> None:
        self.column, self.title, self.texts = column, column.title, column.texts[:MOST_ROWS]
        self.filled = [text for text in self.texts if text]
        self.distinct = set(self.filled)

    def _mostly(self, test: Callable[[str], object]) -> bool:
        """A few slips do not change what a column is."""
        return bool(self.filled) and 5 * sum(map(bool, map(test, self.filled))) >= 4 * len(self.filled)

    @cached_property
    def is_dates(self) -> bool:
        return self._mostly(lambda text: is_date(text) and len(re.findall(r"\d+", text)) > 1 and len(text) < 30)

    @cached_property
    def is_numbers(self) -> bool:
        return not self.is_dates and self._mostly(_NUMBER.fullmatch)

    @cached_property
    def is_whole(self) -> bool:
        return bool(self.filled) and all(re.fullmatch(r"\d+(\.0)?", text) for text in self.distinct)

    @cached_property
    def is_lengths(self) -> bool:
        return self._mostly(states_its_unit)

    @property
    def is_names(self) -> bool:
        return bool(self.filled) and not (self.is_dates or self.is_lengths or (self.is_numbers and not self.is_whole))

    @property
    def is_like_codes(self) -> bool:
        """Words, or numbers that all have three or more digits, and as many. Amounts vary in length."""
        return not self.is_whole or len(set(map(len, self.distinct))) == 1 < len(self.filled[0]) - 1

    def follows(self, other: Profile) -> bool:
        """Whether the other column decides it, as a machine does its hourly rate."""
        pairs = set(zip(other.texts, self.texts, strict=True))
        return len(pairs) == len(other.distinct) and 3 * len(pairs) < 2 * len(self.texts)

    @property
    def is_full(self) -> bool:
        return 5 * len(self.filled) >= 4 * len(self.texts) > 0

    @property
    def is_unique(self) -> bool:
        return len(self.distinct) == len(self.texts)

    @cached_property
    def counts_rows(self) -> bool:
        if not (self.is_whole and self.is_unique and len(self.texts) > 3):
            return False
        return all(float(b) - float(a) == 1 for a, b in pairwise(self.texts))

    def hints(self, *keys: str) -> bool:
        return hints_at(self.title, *keys)


class Groups:
    """The rows of each value of a key column, such as each job's. An empty cell is the one above."""

    def __init__(self, key: Profile) -> None:
        above, rows = "", defaultdict(list)
        self.keys = [above := text or above for text in key.texts]
        for index, name in enumerate(self.keys):
            rows[name].append(index)
        self.rows = list(rows.values())
        self.long = [own for own in self.rows if len(own) > 1]

    @property
    def are_together(self) -> bool:
        return 10 * (1 + sum(a != b for a, b in pairwise(self.keys))) <= 11 * len(self.rows)

    def share_varying(self, profile: Profile) -> float:
        """Of the keys with several rows, the share in which the column has several values."""
        varying = sum(len({profile.texts[row] for row in own} - {""}) > 1 for own in self.long)
        return varying / len(self.long) if self.long else 0

    def share_once(self, profile: Profile) -> float:
        """The share of the rows that do not repeat a value within their key."""
        return len(set(zip(self.keys, profile.texts, strict=True))) / len(self.keys)

    def share_recurring(self, profile: Profile) -> float:
        """The share of the cells whose value another key has too."""
        keys = defaultdict(set)
        for name, text in zip(self.keys, profile.texts, strict=True):
            keys[text].add(name)
        return sum(len(keys[text]) > 1 for text in profile.filled) / max(1, len(profile.filled))


def as_key(profile: Profile, groups: Groups, others: list[Profile], kind: str) -> float | None:
    """A job's or a product's rows stand together, and have steps that rise."""
    if not profile.is_names or not profile.texts[0] or (len(groups.rows) < 2 < len(profile.texts)):
        return None
    is_other = profile.hints("measure", "person", "tool", "time", "quantity") and not profile.hints(kind)
    if is_other and profile.is_whole:
        return None
    points = (
        2.0 * profile.hints(kind) + 0.5 * (profile.column.index == 0) - 2 * profile.hints("machine", "step") - is_other
    )
    if not groups.long:
        return points + 0.5 + 0.5 * profile.is_like_codes - 2 * profile.counts_rows
    once = (groups.share_once(other) for other in others if (as_step(other, groups) or 0) >= 2)
    has_own_date = any(other.is_dates and not groups.share_varying(other) for other in others)
    return (
        points + 1.5 * has_own_date + 2 * groups.are_together + 3 * max(once, default=0) + 0.5 * profile.is_like_codes
    )


def as_step(profile: Profile, groups: Groups) -> float | None:
    """Most keys climb the same ladder from its foot, such as 10, 20, 30; or at least all rise, row by row."""
    if not (profile.is_whole and profile.is_full) or profile.counts_rows or groups.share_varying(profile) < 0.5:
        return None
    numbers = [[float(profile.texts[row]) for row in own if profile.texts[row]] for own in groups.rows]
    ladder = sorted({number for own in numbers for number in own})
    climbing = sum(sorted(set(own)) == ladder[: len(set(own))] for own in numbers) / len(numbers)
    is_even = len({b - a for a, b in pairwise(ladder)}) == 1 and ladder[0] in (0, ladder[1] - ladder[0])
    pairs = [(a, b) for own in numbers for a, b in pairwise(own)]
    rises = all(a <= b for a, b in pairs) and len(ladder) < len(profile.filled)
    is_ladder = is_even and climbing >= 0.7 and len(numbers) > 1
    points = 2 * is_ladder + rises * min(2, sum(a < b for a, b in pairs) / 4)
    return points + 2 * profile.hints("step") if points else None


def as_machine(profile: Profile, groups: Groups) -> float | None:
    """Machines are few, recur from job to job, and differ within one."""
    if not (profile.is_names and profile.is_full) or profile.counts_rows:
        return None
    is_hinted, varying = profile.hints("machine"), groups.share_varying(profile)
    names = list(profile.distinct)[:50]
    are_machines = not profile.is_whole and 2 * sum(hints_at(name, "process") for name in names) >= len(names)
    is_other = profile.hints("measure", "person", "tool", "time", "quantity", "description") and not is_hinted
    if (profile.is_whole and (is_other or not (is_hinted or varying > 0.5))) or not (
        is_hinted or are_machines or varying or not groups.long
    ):
        return None
    recurring = groups.share_recurring(profile)
    if not (recurring or is_hinted or are_machines):
        return None
    return (
        2.5 * is_hinted
        + are_machines
        + 1.5 * (varying + recurring)
        + profile.is_like_codes
        + 0.5 * (not profile.is_whole)
        - 2.5 * is_other
    )


def as_time(profile: Profile, groups: Groups) -> float | None:
    """Durations are numbers that vary, within a job too."""
    if not ((profile.is_numbers or profile.is_lengths) and profile.is_full) or profile.counts_rows:
        return None
    has_unit, is_hinted = bool(profile.column.parts.unit) or profile.is_lengths, profile.hints("time")
    if not (has_unit or is_hinted) and profile.hints("measure", "quantity", "job"):
        return None
    varying = groups.share_varying(profile)
    if groups.long and not (varying or has_unit or is_hinted):
        return None
    is_other = profile.hints("setup", "wait", "limit", "reported", "person")
    return 2 * has_unit + 2 * is_hinted + 2.5 * varying - 3 * is_other - (len(profile.distinct) == 1)


def as_quantity(profile: Profile, groups: Groups) -> float | None:
    """A number of pieces is whole, and the same on all of a job's rows."""
    is_hinted = profile.hints("quantity")
    if (
        not (profile.is_whole or (is_hinted and profile.is_numbers))
        or profile.counts_rows
        or groups.share_varying(profile)
    ):
        return None
    if (
        profile.column.parts.unit
        or profile.hints("reported")
        or (not is_hinted and profile.hints("measure", "time", "job"))
    ):
        return None
    return 2.5 * is_hinted + 1 + (max(map(len, profile.distinct)) > 1)


def share_found(profile: Profile, among: Profile) -> float:
    """The share of one column's values that another has. Small whole numbers match by chance, and do not count."""
    own, theirs = set(profile.column.distinct), set(among.column.distinct)
    if not (profile.is_names and among.is_names) or (profile.is_whole and max(map(len, own)) < 3):
        return 0
    return len(own & theirs) / len(own)
