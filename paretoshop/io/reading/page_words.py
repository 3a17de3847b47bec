"""The reader's messages and choices for a page: in the planner's words, and with no flags to type."""

from __future__ import annotations

import re

from .answers import IGNORE, SEVERAL, answers_in
from .record import Choice

ROLE_WORDS = {
    "operations": "steps of orders",
    "routings": "steps of products",
    "sequence": "order of machines",
    "setups": "changeovers",
    "resources": "people and tools",
    "tariffs": "prices of energy",
    "precedence": "orders that wait for others",
    IGNORE: "not read",
}
MEANING_WORDS = {
    "job": "order",
    "line": "order line",
    "duration": "time for the whole order",
    "unit_time": "time for one piece",
    "rate": "pieces in a unit of time",
    "base_quantity": "pieces that the time is for",
    "batch_size": "pieces in one cycle or load",
    "fixed_time": "is the time fixed?",
    "other_machine": "another machine that can do it",
    "setup": "setup time",
    "lag": "wait after the step",
    "due": "due date",
    "release": "order's earliest start",
    "earliest": "step's earliest start",
    "latest_end": "firm deadline",
    "weight": "priority, larger first",
    "rank": "priority, 1 first",
    "spread": "how much the time varies",
    "remaining": "time left",
    "share_done": "per cent done",
    "count": "how many",
    "needs": "people and tools needed",
    "setup_needs": "needed for the setup",
    "person": "person or skill needed",
    "tool": "tool needed",
    "crew": "number of people needed",
    "max_wait": "longest wait after the step",
    "lots": "number of lots that it moves on in",
    "transfer_batch": "pieces that move on together",
    "size": "room taken in an oven",
    "capacity": "room in the oven",
    "early_weight": "weight of being early",
    "daily_hours": "hours a day",
    IGNORE: "not used",
}
UNIT_WORDS = {"s": "seconds", "min": "minutes", "h": "hours", "d": "days"}
_WITHOUT_FLAGS = {
    r"name it with --column \w+=TITLE": "choose it above its column",
    r'give --column line="Title"': "choose “order line” above the column that tells them apart",
    r"give --assume no_machine=outside": "say so",
    r"--sheet TABLE=NAME names one": "choose what it holds",
    r"--start is given": "the plan has a start",
    r"give --start": "set one",
    r", or give --encoding": "",
    r"--encoding names another": "save it as UTF-8 if names look wrong",
    r"pick one with --instance, from 1 or by name": "drop in a file with only one of them",
    r" \(--format names one\)|; choose another --format|; say which with --format .*": "",
}
_QUOTED_OR_JOB = re.compile(r"""(?<!\w)'[^']*'|"[^"]*"|[^\s,]*[./]\w\S*|\b([Aa] )?job(s?)\b""")


def for_a_page(text: str) -> str:
    for flag, words in _WITHOUT_FLAGS.items():
        text = re.sub(flag, words, text)
    return _QUOTED_OR_JOB.sub(_as_order, text.replace("no column 'job'", "no column 'order'"))


def _as_order(found: re.Match[str]) -> str:
    """The user's own names, and those of files, stay."""
    if found[2] is None:
        return found[0]
    return f"{found[1][0] + 'n ' if found[1] else ''}order{found[2]}"


def label_of(choice: Choice) -> str:
    """What a choice says, and what it gives if it has been tried. Its own words are enough where it has no figures."""
    label = for_a_page(choice.label)
    if label and not re.search(r"\d|as it stands", label) or choice.option not in ("column", "sheet", SEVERAL):
        return label
    pairs = answers_in(choice.value) if choice.option == SEVERAL else [choice[:2]]
    said = ", ".join(dict.fromkeys(_answer_text(*pair) for pair in pairs))
    return f"{said}: {label.rpartition(': ')[2]}" if label else said


def _answer_text(option: str, value: str) -> str:
    key, _, name = value.partition("=")
    words = (ROLE_WORDS if option == "sheet" else MEANING_WORDS).get(key, key.replace("_", " "))
    return f"“{name.rpartition('!')[2]}” {'is' if key == IGNORE else 'as'} {words}"
