"""A reading as plain data for a page, with a ready answer for everything that can be changed."""

from __future__ import annotations

import datetime as dt
import re
from pathlib import Path
from typing import Any

from ...model import Shop
from ...model.explaining.wording import due_text
from ...model.shop.shop import SECONDS
from .answers import IGNORE
from .columns.conventions import LENGTHS
from .columns.titles import ROLES, answer_key
from .grids.grid import Place
from .page_words import MEANING_WORDS, ROLE_WORDS, UNIT_WORDS, for_a_page, label_of
from .record import Choice, Reading, TableUse
from .summary import totals

MOST_FAULTS = 500


def describe(reading: Reading, root: Path | None = None) -> dict[str, Any]:
    """For JSON. ``root`` is the folder of the files, which is cut from all texts. `Answers.of` takes each choice."""

    def short(text: str) -> str:
        if root is not None:
            text = re.sub(re.escape(str(root)) + r"([/\\]?)", lambda found: "" if found[1] else "the files", text)
        return for_a_page(str(text))

    questions = sorted(reading.questions, key=lambda question: not question.blocks)
    return {
        "totals": _totals(reading.shop) if reading.shop else None,
        "start": reading.start and reading.start.isoformat(timespec="minutes"),
        "suggested_start": (reading.start or _suggested_start(reading)).isoformat(timespec="minutes"),
        "unit": reading.unit,
        "suggested_unit": reading.unit or "min",
        "sheets": [_sheet(table, reading) for table in reading.tables],
        "questions": [
            {"text": short(q.text), "blocks": q.blocks, "choices": list(map(_choice, q.choices))} for q in questions
        ],
        "remarks": [short(remark) for remark in reading.remarks if not remark.startswith("answers from")],
        "faults": [
            _fault(fault) | {"text": short(fault)} for fault in list(dict.fromkeys(reading.faults))[:MOST_FAULTS]
        ],
        "left_out": [
            {"sheet": sheet, "rows": list(rows), "put_back": Choice("skip", f"{sheet}=", "put them back")._asdict()}
            for sheet, rows in reading.answers.skip.items()
        ],
        "unused_files": reading.unused_files,
    }


def _choice(choice: Choice) -> dict[str, str]:
    return choice._replace(label=label_of(choice))._asdict()


def _totals(shop: Shop) -> dict[str, Any]:
    total, dues = totals(shop), sorted(job.due for job in shop.jobs if job.due is not None)
    first, last = (due_text(shop, dues[0]), due_text(shop, dues[-1])) if dues else (None, None)
    counts = {"orders": total.jobs, "operations": total.operations, "machines": total.machines}
    return counts | {"hours": total.hours and round(total.hours, 1), "first_due": first, "last_due": last}


def _suggested_start(reading: Reading) -> dt.datetime:
    """06:00 on the next working day; but for a file whose dates lie far from today, the Monday before them."""
    day = dt.date.today() + dt.timedelta(1)
    day += dt.timedelta(7 - day.weekday() if day.weekday() > 4 else 0)
    if reading.first_date and abs((reading.first_date.date() - day).days) > 45:
        day = reading.first_date.date() - dt.timedelta(reading.first_date.weekday())
    return dt.datetime.combine(day, dt.time(6))


def _choices(option: str, values: dict[str, str], labels: dict[str, str], current: str) -> list[dict[str, Any]]:
    return [
        Choice(option, value, labels.get(name, name.replace("_", " ")))._asdict() | {"current": name == current}
        for name, value in values.items()
    ]


def _sheet(table: TableUse, reading: Reading) -> dict[str, Any]:
    roles = {role: f"{role}={table.name}" for role in (*ROLES, IGNORE)}
    return {
        "name": table.name,
        "role": table.role,
        "rows": table.rows,
        "roles": _choices("sheet", roles, ROLE_WORDS, table.role or IGNORE),
        "columns": [_column(table, index, reading) for index in range(len(table.columns))],
    }


def _column(table: TableUse, index: int, reading: Reading) -> dict[str, Any]:
    """One that the reader made, such as the machines of a matrix, has no number and cannot be changed."""
    (title, meaning), number = table.columns[index], table.numbers[index]
    is_alone = answer_key(title) and sum(answer_key(other) == answer_key(title) for other, _ in table.columns) == 1
    address = f"{table.name}!{title if is_alone else f'#{number}'}"
    words = MEANING_WORDS | ({IGNORE: "kept with the order"} if title in table.carried else {})
    words |= {"duration": "length"} if table.role in ("setups", "downtime") else {}
    meanings = {name: f"{name}={address}" for name in (*ROLES[table.role], IGNORE)} if table.role and number else {}
    has_unit = meaning in (*LENGTHS, "rate")
    unit = (table.units[index] or reading.plain_unit or "") if has_unit else ""
    units = {name: f"{address}={name}" for name in SECONDS} if has_unit and number else {}
    return {
        "title": title,
        "meaning": meaning,
        "label": words.get(meaning or IGNORE, meaning.replace("_", " ")),
        "unit": unit and {"unit_time": f"{unit}/pc", "rate": f"pcs/{unit}"}.get(meaning, unit),
        "cells": [row[index] for row in table.first_rows],
        "meanings": _choices("column", meanings, words, meaning or IGNORE),
        "units": _choices("column_unit", units, UNIT_WORDS, unit),
    }


def _fault(fault: str) -> dict[str, Any]:
    if not isinstance(fault, Place):
        return {"sheet": None, "rows": [], "leave_out": None}
    rows = sorted(set(fault.rows))
    label = "leave out these rows" if rows[1:] else "leave out this row"
    choice = Choice("skip", f"{fault.sheet}={','.join(map(str, rows))}", label)
    return {"sheet": fault.sheet, "rows": rows, "leave_out": choice._asdict()}
