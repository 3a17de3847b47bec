"""Rows with one step number are a choice of machines, unless they describe different work."""

from __future__ import annotations

import re
from collections import defaultdict

from ....model.explaining.wording import listed
from ..columns.names import key_of
from ..record import Choice, Reading
from ..tables.table import Column, Table
from ..words import hints_at


class SameStep:
    """Finds the rows that are all to be done, as some systems write work that may run side by side."""

    def __init__(self, table: Table, reading: Reading) -> None:
        self.table, self.reading, self._answer = table, reading, reading.answers.assume.get("same_step")
        self._steps, self._routes, self._machines = map(table.values, ("step", "route", "machine"))
        self._telling = table.get("description") or next(filter(self._may_describe, table.unused), None)
        self._is_needed = table.has("step") and (self._answer == "all" or (self._telling and not self._answer))
        # Among titles that are known, an unknown column may well be a remark on each machine.
        self._is_sure = self._telling is not None and (
            table.has("description")
            or hints_at(self._telling.title, "description", "step")
            or table["machine"].is_answered
        )
        self._split: dict[str, None] = {}
        self._doubted: dict[str, None] = {}

    def _may_describe(self, column: Column) -> bool:
        """Whether an unknown column has words on every row that do not merely follow the machine."""
        texts = column.distinct
        if column.is_answered or len(texts) < 4 or "" in column.texts or not all(t[0].isalpha() for t in texts):
            return False
        pairs = set(zip(self._machines, column.texts, strict=True))
        return len(pairs) > len(set(self._machines)) and 2 * sum(" " in text for text in texts) > len(texts)

    def names(self, job: str, indices: list[int]) -> dict[int, str]:
        """New names for the rows that are steps of their own: after step 20 come 20.1, 20.2 and so on."""
        steps: dict[tuple[str, str], list[int]] = defaultdict(list)
        for index in indices if self._is_needed else ():
            steps[self._routes[index], self._steps[index]].append(index)
        renamed: dict[int, str] = {}
        for (_, name), rows in steps.items():
            works = self._works(job, name, rows) if name and len(rows) > 1 else []
            for number, work in enumerate(works[1:], 1):
                digits = f"{number:0{len(str(len(works) - 1))}}"
                suffix = f" ({number + 1})" if not name[-1].isdigit() else f"0{digits}" if "." in name else f".{digits}"
                renamed |= dict.fromkeys(work, name + suffix)
        return renamed

    def _works(self, job: str, name: str, rows: list[int]) -> list[list[int]]:
        """The rows, by the work that they describe."""
        if self._answer == "all" or not self._telling:
            return [[row] for row in rows]
        works: dict[str, list[int]] = defaultdict(list)
        described = key_of(next(filter(None, (self._telling.texts[row] for row in rows)), ""))
        for row in rows:
            works[described := key_of(self._telling.texts[row]) or described].append(row)
        if len(works) == 1:
            return []
        machines = [" ".join(self._machines[own[0]]) for own in works.values()]
        kinds = {re.sub(r"\W*(\d+|\b\w)$", "", machine) for machine in machines}
        are_like = (
            len(set(machines)) > 1 and len(kinds) == 1 and len(min(kinds)) > 2
        )  # Lathe 1 and Lathe 2, not M1 and M2
        is_one_work = len({text.partition(" ")[0] for text in works}) == 1 and len(set(machines)) == len(machines)
        is_choice = are_like or is_one_work or not self._is_sure
        (self._doubted if is_choice else self._split)[f"{job} step {name}"] = None
        return [] if is_choice else list(works.values())

    def say_what_was_assumed(self) -> None:
        choices = (
            Choice("assume", "same_step=all", "all are done"),
            Choice("assume", "same_step=choice", "any one of them will do"),
        )
        for steps, verdict in (
            (self._split, "are all done, in their order"),
            (self._doubted, "are a choice of machines"),
        ):
            if steps and self._telling:
                text = f"the rows of {listed(steps, 3)} differ in {self._telling.title!r}, and {verdict}"
                self.reading.note(f"{self.table.place}: {text}", *choices)
