"""The reading: every decision about a file, with what is still in doubt."""

from __future__ import annotations

import datetime as dt
import json
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple

from ...model import InputError, Shop
from ...model.errors import in_one_line
from ...model.shop.shop import SECONDS, plain
from .answers import SEVERAL, Answers, answers_in
from .grids.grid import Place

RESOLUTION = 100  # what cannot be exact is rounded to a hundredth of the unit
MOST_FAULTS = 12


class Choice(NamedTuple):
    """An answer: the option that gives it, its value, and what it means."""

    option: str
    value: str
    label: str = ""

    @classmethod
    def of_all(cls, choices: Sequence[Choice], label: str = "") -> Choice:
        """One choice that gives several answers."""
        if len(choices) == 1:
            return choices[0]._replace(label=label)
        return cls(SEVERAL, json.dumps([choice[:2] for choice in choices], ensure_ascii=False), label)

    @property
    def answers(self) -> Answers:
        return Answers.of(self.option, self.value)

    @property
    def flag(self) -> str:
        if self.option == SEVERAL:
            return " ".join(Choice(*pair).flag for pair in answers_in(self.value))
        key, equals, text = self.value.partition("=") if "=" in self.value else ("", "", self.value)
        quoted = text if re.fullmatch(r"[\w.,:-]+", text) else '"' + re.sub(r'["$`\\]', r"\\\g<0>", text) + '"'
        return f"--{self.option.replace('_', '-')} {key}{equals}{quoted}"


class Question(NamedTuple):
    """A doubt. If it ``blocks``, no reading is far likelier than another, and the file waits for the answer."""

    text: str
    choices: tuple[Choice, ...] = ()
    blocks: bool = False

    def __str__(self) -> str:
        flags = " or ".join(choice.flag + (f" ({choice.label})" if choice.label else "") for choice in self.choices)
        return f"{self.text}; {'give' if self.blocks else 'to settle it, give'} {flags}" if flags else self.text


class TableUse(NamedTuple):
    """What became of a sheet. A role or a meaning is empty where it is not used."""

    name: str
    role: str
    columns: list[tuple[str, str]]  # each title, and its meaning
    first_rows: list[list[str]]
    rows: int
    units: tuple[str, ...] = ()  # of each column
    carried: tuple[str, ...] = ()  # the titles without a meaning whose cells travel with the jobs
    numbers: tuple[int, ...] = ()  # of each column in the sheet, from 1


@dataclass
class Reading:
    """How a file was read. ``shop`` is None while a fault or a blocking question stands, and ``error`` says which."""

    answers: Answers = field(default_factory=Answers)
    shop: Shop | None = None
    tables: list[TableUse] = field(default_factory=list)
    remarks: dict[str, None] = field(default_factory=dict)  # decisions that are not in doubt
    questions: list[Question] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # each is a `Place` if it stands in certain rows
    unused_files: list[str] = field(default_factory=list)
    name: str = ""  # under which its answers are kept
    seen: dict[str, list[str]] = field(default_factory=dict)  # each sheet's titles
    first_date: dt.datetime | None = None  # the earliest in the file, if the plan has no start
    is_trial: bool = False  # some answers are made up, to see what lies behind a question
    untried: list[Question] = field(default_factory=list)  # their choices may not work
    lacking: list[Question] = field(default_factory=list)  # they ask for a table or a column of the work itself

    def __post_init__(self) -> None:
        self.unit = self.plain_unit = self.answers.unit  # of the shop, and of numbers that name none
        self.start: dt.datetime | None = self.answers.start_time()
        self.utc_offset = self.answers.utc_offset()

    def fork(self, answers: Answers) -> Reading:
        """What is known so far, to go on from with other answers."""
        lists: dict[str, Any] = {key: list(getattr(self, key)) for key in ("questions", "faults", "untried", "lacking")}
        return replace(self, answers=answers, remarks=dict(self.remarks), **lists)

    def to_keep(self) -> Answers:
        """The answers that will serve for the next file with these columns."""
        return replace(self.answers.lasting(), seen=self.seen)

    def remark(self, text: str) -> None:
        self.remarks[text] = None

    def note(self, text: str, *choices: Choice) -> None:
        if (question := Question(text, choices)) not in self.questions:
            self.questions.append(question)

    def suggest(self, text: str, *choices: Choice) -> None:
        """A note whose choices are to be tried before they are offered."""
        self.note(text, *choices)
        self.untried.append(Question(text, choices))

    def ask(self, text: str, *choices: Choice) -> None:
        """One answer serves all places, so only the first place is named."""
        if not any(question.blocks and question.choices == choices for question in self.questions):
            self.questions.append(Question(text, choices, blocks=True))

    def ask_among(self, text: str, *choices: Choice) -> None:
        """A question whose choices are to be tried before they are offered."""
        self.ask(text, *choices)
        self.untried.append(Question(text, choices, blocks=True))

    def lack(self, text: str) -> None:
        """The titles do not say where the work is. The cells may."""
        self.questions.append(question := Question(text, blocks=True))
        self.lacking.append(question)

    def fault(self, place: object, message: object) -> None:
        text = f"{place}: {message}"
        self.faults.append(Place.of(text, place.sheet, place.rows) if isinstance(place, Place) else text)

    @contextmanager
    def at(self, place: object) -> Iterator[None]:
        """Keep an input error as a fault, and go on."""
        try:
            yield
        except InputError as error:
            self.fault(place, error)

    @property
    def notes(self) -> list[str]:
        return [str(question) for question in self.questions if not question.blocks]

    @property
    def error(self) -> str:
        """All that stands in the way, in one line."""
        asked = [str(question) for question in self.questions if question.blocks]
        return in_one_line([*asked, *dict.fromkeys(self.faults)], len(asked) + MOST_FAULTS)

    def settle(self) -> None:
        """Stop here if the next stage would build on a fault."""
        if self.error:
            raise Unsettled(self.error)

    def seconds(self, place: str, what: str) -> int:
        """The length of the shop's unit. Without one, that is asked, and reading goes on to find what else to ask."""
        if self.unit is None:
            choices = (Choice("unit", unit) for unit in ("min", "h", "s", "d"))
            self.ask(f"{place}: {what}, but plain numbers have no unit", *choices)
        return SECONDS[self.unit or "min"]

    def origin(self, place: str, what: str) -> dt.datetime:
        """The date of time 0, likewise."""
        if self.start is None:
            self.ask(f"{place}: {what}, so the plan needs a beginning", Choice("start", "2027-03-01 06:00", "your own"))
        return self.start or dt.datetime(2000, 1, 3)

    def rounded(self, value: Fraction | int, down: bool = False) -> float:
        """Exact where six decimals hold it."""
        if 10**6 % value.denominator:
            self.remark(f"rounded to {1 / RESOLUTION} where needed: work and releases up, due dates down")
            value = Fraction((math.floor if down else math.ceil)(value * RESOLUTION), RESOLUTION)
        return int(value) if value.denominator == 1 else plain(float(value))


class Unsettled(InputError):
    """The reading holds faults or open questions, and this is its `error`."""
