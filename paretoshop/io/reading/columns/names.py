"""Names of jobs, machines and families: one thing has one name, however it was typed."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable

from ....model.explaining.wording import listed
from ...writers.csv_text import MACHINE_LIST
from ..record import Choice, Reading
from ..tables.header import name_text
from ..tables.table import Column, Table

# The meanings that name the same kind of thing.
KINDS = {
    "job": ("job", "before", "after"),
    "machine": ("machine", "group", "other_machine", "actual_machine", "resource"),
    "family": ("family", "setup_family", "product", "from", "to", "load_group"),
    "route": ("route",),
    "line": ("line",),
    "step": ("step",),
}
_SPECIFICATION = re.compile(r"[\d.,x×]+ ?[^\W\d_]{1,5}|[\d.,]+ ?[\"%]|[a-z][a-z -]+|\d-axis")


def key_of(name: str) -> str:
    name = name if name.isascii() else re.sub("[\u200b-\u200d\ufeff]", "", unicodedata.normalize("NFKC", name))
    return " ".join(name.casefold().split())


def unify_names(tables: list[Table], reading: Reading) -> None:
    """Set the values of all columns of names. A machine of a step becomes a tuple, as the cell may list several."""
    for kind, meanings in KINDS.items():
        columns = [(table, column) for table in tables for column in table.columns if column.meaning in meanings]
        lists = _machine_lists(columns, reading) if kind == "machine" else {}
        cells = {column: _names_in(table, column, lists) for table, column in columns}
        counts: Counter[str] = Counter()
        for _, column in columns:
            for text, count in Counter(column.texts).items():
                counts.update(dict.fromkeys(cells[column][text], count))
        spelling = _spellings(kind, counts, reading)
        for table, column in columns:
            names = {text: tuple(map(spelling.__getitem__, parts)) for text, parts in cells[column].items()}
            is_list = column.meaning in ("machine", "other_machine") and table.role in ("operations", "routings")
            values = names if is_list else {text: parts[0] if parts else None for text, parts in names.items()}
            column.values = [values[text] for text in column.texts]
    for table in tables:
        _add_other_machines(table)


def _add_other_machines(table: Table) -> None:
    for other in (column for column in table.columns if column.meaning == "other_machine"):
        pairs = zip(table["machine"].values, other.values, strict=True)
        table["machine"].values = [tuple(dict.fromkeys((*own, *more))) for own, more in pairs]


def _names_in(table: Table, column: Column, lists: dict[str, list[str]]) -> dict[str, list[str]]:
    may_list, names = table.role in ("operations", "routings") and column.index >= 0, {"": list[str]()}
    for text in column.distinct:
        if column.meaning == "machine" and text.startswith("'") and MACHINE_LIST.search(text):
            names[text] = [text[1:]]
        else:
            names[text] = lists[text] if may_list and text in lists else [str(name_text(table.grid, text))]
    if all(re.fullmatch(r"\d+\.0+", text) for text in column.distinct):  # whole numbers, as a data frame writes them
        return {text: [name.partition(".")[0] for name in parts] for text, parts in names.items()}
    return names


def _spellings(kind: str, counts: Counter[str], reading: Reading) -> dict[str, str]:
    """For each name as typed, the commonest of its spellings."""
    alike: dict[str, list[str]] = defaultdict(list)
    for name in counts:
        alike[key_of(name)].append(name)
    spelling, merged = dict[str, str](), []
    for names in alike.values():
        usual = max(names, key=counts.__getitem__)
        usual = usual if usual.isascii() else re.sub("[\u00a0\u202f]", " ", unicodedata.normalize("NFC", usual))
        spelling |= dict.fromkeys(names, usual)
        merged += [" = ".join(map(repr, names))] if len(names) > 1 else []
    if merged:
        reading.note(f"names that differ only in case or spaces are read as one {kind}: {listed(merged)}")
    if kind in ("machine", "family"):
        _note_near_names(kind, dict.fromkeys(spelling.values()), reading)
    return spelling


def _note_near_names(kind: str, names: Iterable[str], reading: Reading) -> None:
    near: dict[str, list[str]] = defaultdict(list)
    for name in names:
        near[re.sub(r"(?<!\d)[ _-]|[ _-](?!\d)|\.$", "", key_of(name))].append(name)
    if pairs := [" and ".join(map(repr, names)) for names in near.values() if len(names) > 1]:
        reading.note(
            f"these are read as different, though they may be one {kind}: {listed(pairs)}; spell them alike if so"
        )


def _machine_lists(columns: list[tuple[Table, Column]], reading: Reading) -> dict[str, list[str]]:
    """The cells that name several machines. Parts that never stand alone may be one name, such as Press, 200 t."""
    answer, lists = reading.answers.assume.get("lists"), {}
    steps = [(table, c) for table, c in columns if table.role in ("operations", "routings") and c.index >= 0]
    alone = {key_of(text) for _, column in columns for text in column.distinct}
    declared = {key_of(text) for table, column in columns if table.role == "machines" for text in column.distinct}
    choices = Choice("assume", "lists=yes", "several machines"), Choice("assume", "lists=no", "one machine")
    doubts: dict[str, list[str]] = defaultdict(list)
    for text in (text for _, column in steps for text in column.distinct if answer != "no"):
        parts = _parts(text)
        if key_of(text) in declared or not MACHINE_LIST.search(text):
            parts = [part.strip() for part in re.split(r"/| or ", text)]
            if len(parts) > 1 and key_of(text) not in declared and alone >= set(map(key_of, parts)):
                lists[text] = parts
                doubts["a choice of machines"].append(text)
        elif answer or "," not in text or alone & set(map(key_of, parts)) or _are_alike(parts):
            lists[text] = parts
        elif any(map(_SPECIFICATION.fullmatch, parts[1:])) and not _SPECIFICATION.fullmatch(parts[0]):
            doubts["one machine"].append(text)
        else:
            lists[text] = parts
            doubts["a choice of machines"].append(text)
    for verdict, texts in doubts.items() if not answer else ():
        reading.note(f"{steps[0][0].place}: {listed(map(repr, texts), 3)} is read as {verdict}", *choices)
    return lists


def _parts(text: str) -> list[str]:
    inner = text[1:-1] if text[0] + text[-1] == "[]" else text
    names = re.split(r"[,;|\n]", inner) if re.search(r"[,;|\n]", inner) or inner == text else inner.split()
    return [name.strip() for name in names if name.strip()]


def _are_alike(parts: list[str]) -> bool:
    return len({re.sub(r"\d+|\b\w$", "", part) for part in parts}) <= 1
