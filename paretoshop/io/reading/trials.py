"""Try a reading out: to see what a suggestion gives, and to find the faults that lie behind the first ones."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from ...model import Shop
from ...model.explaining.wording import counted, listed
from .answers import IGNORE, Answers
from .grids.grid import Place
from .pipeline import attempt
from .record import Choice, Question, Reading
from .sources import Source
from .summary import totals

SAMPLE_ROWS = 1500  # of each sheet, which a suggestion is tried on
MOST_ROUNDS = 5
_CONVENTIONS = ("start", "unit", "decimal", "date_order")  # made-up answers to these cause no faults of their own


class Outcome(NamedTuple):
    """What a reading gives, in words, and the shop."""

    text: str
    shop: Shop


class Trials:
    def __init__(self, source: Source, base: Reading) -> None:
        self._is_sample = any(len(grid.rows) > SAMPLE_ROWS for grid in source.grids)
        grids = [replace(grid, rows=grid.rows[:SAMPLE_ROWS], ends_abruptly=False) for grid in source.grids]
        self._source, self._base = (
            replace(source, grids=grids) if self._is_sample else source,
            replace(base, is_trial=True),
        )
        self._made_up = Answers()  # kept from trial to trial, as each would be asked the same

    def outcome(self, answers: Answers) -> Outcome | None:
        """None if there is no shop, even with other questions answered anyhow and a few faulty rows left out."""
        faulty = 0
        for _ in range(MOST_ROUNDS):
            reading = attempt(self._source, self._base, answers.over(self._made_up))
            if reading.shop:
                return Outcome(self._in_words(reading.shop, answers), reading.shop)
            rows = _faulty_rows(reading)
            faulty += sum(map(len, rows.values()))
            read = [table.rows for table in reading.tables if table.name in rows]
            asked = [question for question in reading.questions if question.blocks]
            is_hopeless = reading.lacking or not all(question.choices for question in asked)
            if is_hopeless or not (asked or rows) or (3 * faulty > sum(read) > 0 and not self._is_sample):
                return None
            for choice in (question.choices[0] for question in asked):
                if choice.option in _CONVENTIONS:
                    self._made_up = choice.answers.over(self._made_up)
                else:
                    answers = choice.answers.over(answers)
            answers = Answers(skip=rows).over(answers)
        return None

    def _in_words(self, shop: Shop, answers: Answers) -> str:
        total = totals(shop)
        has_hours = total.hours is not None and (answers.unit or not self._made_up.unit)
        work = f"{total.hours:,.1f} h" if has_hours else f"{total.work:,.10g} of work"
        machines = f"{counted(total.machines, 'machine')} such as {listed(shop.machines[:2])}"
        return f"{counted(total.jobs, 'job')}, {machines}, {work}" + " in the first rows" * self._is_sample

    def vet(self, reading: Reading) -> None:
        """Keep only the suggestions that give a shop, each with what it gives. Leaving something out needs no trial."""
        for question in reading.untried:
            if question in reading.questions:
                tried = (self._tried(choice, reading, question.blocks) for choice in question.choices)
                reading.questions[reading.questions.index(question)] = _with_choices(
                    question, list(filter(None, tried))
                )
        reading.untried = []

    def _tried(self, choice: Choice, reading: Reading, blocks: bool) -> Choice | None:
        if choice.value.startswith(f"{IGNORE}="):
            return choice
        outcome = self.outcome(choice.answers.over(reading.answers))
        if outcome is None and blocks and (choice.option == "sheet" or reading.lacking):  # it may be the one meant
            return choice._replace(label="no shop, as it stands")
        return outcome and choice._replace(label=outcome.text + _news(choice, outcome.shop))


def _with_choices(question: Question, choices: list[Choice]) -> Question:
    hopeless = question.blocks and question.choices and not choices
    return question._replace(
        text=question.text + "; as it stands, no choice of column gives a shop" * bool(hopeless), choices=tuple(choices)
    )


def _news(choice: Choice, shop: Shop) -> str:
    """What a column adds, where the totals do not show it."""
    having = {
        "due": lambda job: job.due is not None,
        "release": lambda job: job.release,
        "weight": lambda job: job.weight != 1,
        "setup": lambda job: any(step.setup for step in job.routes[0].steps),
        "lag": lambda job: any(step.lag for step in job.routes[0].steps),
        "cost": lambda job: any(step.cost for step in job.routes[0].steps),
    }
    meaning = choice.value.partition("=")[0]
    if choice.option != "column" or meaning not in having:
        return ""
    return f"; {sum(map(bool, map(having[meaning], shop.jobs)))} with a {meaning}{' date' * (meaning == 'due')}"


def _faulty_rows(reading: Reading) -> dict[str, list[int]]:
    """By sheet; but not those that were left out already, for which that does not help."""
    rows: dict[str, list[int]] = defaultdict(list)
    for fault in (fault for fault in reading.faults if isinstance(fault, Place)):
        rows[fault.sheet] += set(fault.rows) - reading.answers.skipped_in(fault.sheet)
    return {sheet: sorted(set(own)) for sheet, own in rows.items() if own}


def add_later_faults(source: Source, base: Reading, reading: Reading) -> None:
    """Read on past faulty rows and open conventions, so that all of a file's mistakes come at once."""
    latest, left_out = reading, dict[str, set[str]]()
    for _ in range(MOST_ROUNDS):
        rows, asked = _faulty_rows(latest), [question for question in latest.questions if question.blocks]
        choices = [next(filter(_is_harmless, question.choices), None) for question in asked]
        if latest.shop or None in choices or not (rows or asked):
            break
        answers = Answers(skip=rows).over(latest.answers)
        for choice in filter(None, choices):
            answers = choice.answers.over(answers)
        for grid in (grid for grid in source.grids if grid.name in rows):
            numbers = set(rows[grid.name])
            left_out.setdefault(grid.name, set()).update(c for row, cells in grid.rows if row in numbers for c in cells)
        latest = attempt(source, replace(base, is_trial=latest.is_trial or bool(asked)), answers)
        reading.faults += [f for f in latest.faults if isinstance(f, Place) and not _follows_from(f, left_out)]
        known = {question.choices for question in reading.questions}
        reading.questions += [
            q for q in latest.questions if q.blocks and q.choices and q.choices not in known and q not in latest.untried
        ]
    order = {grid.name: place for place, grid in enumerate(source.grids)}
    reading.faults.sort(key=lambda f: (order.get(f.sheet, -1), f.rows[0]) if isinstance(f, Place) else (-1, 0))


def _is_harmless(choice: Choice) -> bool:
    return choice.option in _CONVENTIONS or choice.label == "for the whole order"


def _follows_from(fault: Place, left_out: dict[str, set[str]]) -> bool:
    """Whether it only misses something that stood in a row that was left out."""
    missed = re.search(
        r"unknown [^']*'(?:[^']*': ')?([^']*)'|'([^']*)' (?:has no routing|is not in)|(but needs)", fault
    )
    others = [cells for sheet, cells in left_out.items() if sheet != fault.sheet]
    return bool(missed and any(missed[3] or (missed[1] or missed[2]) in cells for cells in others))
