"""Disguise made-up shops as exports of unknown systems, and count how many are read rightly, asked about or misread.

A disguise has other titles, shuffled sheets, columns and rows, irrelevant sheets and columns, and one of three splits
into tables. The start and the unit are given, as a user gives them. A simulated user answers each question by taking
the first choice that is true.
"""

import argparse
import csv
import datetime as dt
import random
import string
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from paretoshop import io
from paretoshop.io.reading.answers import SEVERAL, answers_in
from paretoshop.io.reading.record import Choice

START = dt.datetime(2027, 3, 1, 6)
SPLITS = ("one table", "orders and operations", "orders and routings")
STYLES = ("known", "other", "none")
# For each meaning: a title that the reader knows, and some that it does not.
TITLES = {
    "job": ("Order", "Traveler", "Ticket", "Shop Ord.", "AUFNR", "Docket", "Commande"),
    "product": ("Item", "MATNR", "Drawing", "Style", "Stock code", "Recipe"),
    "step": ("Op no", "VORNR", "Rtg Seq", "Phase", "Étape", "Idx"),
    "machine": ("Work center", "Asset", "Cost ctr", "Booth", "Poste", "Where", "Facility"),
    "duration": ("Duration", "Std Value", "VGW02", "Allowance", "Temps", "Load mins"),
    "unit_time": ("Cycle time", "SMV", "VGW03", "Norm", "Takt"),
    "quantity": ("Qty", "GAMNG", "To make", "Quantité", "Call-off"),
    "due": ("Due date", "Need by", "GLTRP", "Dock", "Échéance", "Promised"),
    "customer": ("Customer", "Account", "KUNNR", "Ship to"),
    "entered": ("Created on", "ERDAT", "Booked"),
    "price": ("Price", "NETWR", "Net"),
    "planner": ("Planner", "DISPO", "Owner"),
    "rate": ("Burden", "TARIF", "Overhead"),
}
SHEETS = {"operations": "Extract", "orders": "Backlog", "routings": "Methods", "stock": "Bins", "accounts": "Ledger"}
MACHINES = (
    ["Saw", "Lathe", "Mill", "Drill", "Grinder", "Press", "Oven", "Paint"],
    [f"WC{number}" for number in range(100, 180, 10)],
    ["Alder", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Larch", "Maple"],
    [str(number) for number in range(4110, 4190, 10)],
)
Rows = list[dict[str, Any]]


@dataclass
class Disguise:
    """The tables by their true names, the shop that they hold, and what each sheet and column is called."""

    split: str
    style: str
    tables: dict[str, Rows]
    truth: dict[str, tuple]
    titles: dict[str, dict[str, str]] = field(default_factory=dict)
    sheets: dict[str, str] = field(default_factory=dict)


def made_up(draw: random.Random, split: str, style: str) -> Disguise:
    machines, stride = draw.choice(MACHINES)[: draw.randint(3, 8)], draw.choice((1, 10))
    routings = {
        f"P-{number}": [
            (machine, draw.randint(1, 40) / draw.choice((1, 2)))
            for machine in draw.sample(machines, draw.randint(2, len(machines)))
        ]
        for number in draw.sample(range(100, 999), draw.randint(3, 12))
    }
    prefix, first = draw.choice(("WO-", "", "J")), draw.randint(1000, 9000)
    orders: Rows = [
        {
            "job": f"{prefix}{first + 3 * number}",
            "product": draw.choice(list(routings)),
            "quantity": draw.randint(5, 200),
        }
        | {"due": START.date() + dt.timedelta(draw.randint(1, 30))}
        for number in range(draw.randint(4, 30))
    ]
    steps: dict[str, Rows] = {
        product: [
            {"step": stride * place, "machine": machine, "unit_time": time}
            for place, (machine, time) in enumerate(routing, 1)
        ]
        for product, routing in routings.items()
    }
    work = {
        order["job"]: [
            {
                "job": order["job"],
                "step": row["step"],
                "machine": row["machine"],
                "duration": row["unit_time"] * order["quantity"],
            }
            for row in steps[order["product"]]
        ]
        for order in orders
    }
    truth = {
        order["job"]: (
            tuple((row["machine"], row["duration"]) for row in work[order["job"]]),
            _minutes_to_end_of(order["due"]),
        )
        for order in orders
    }
    if split == "orders and routings":
        tables = {"orders": orders, "routings": [{"product": name} | row for name in steps for row in steps[name]]}
    elif split == "orders and operations":
        dated = [{key: order[key] for key in ("job", "due")} for order in orders]
        tables = {"orders": dated, "operations": [row for rows in work.values() for row in rows]}
    else:
        tables = {"operations": [row | {"due": order["due"]} for order in orders for row in work[order["job"]]]}
    return Disguise(split, style, tables, truth)


def _minutes_to_end_of(day: dt.date) -> float:
    return (dt.datetime.combine(day + dt.timedelta(1), dt.time()) - START).total_seconds() / 60


def add_clutter(draw: random.Random, tables: dict[str, Rows]) -> None:
    """Columns that follow the job or the machine, and sheets that have nothing to do with the plan."""
    of_jobs = {
        "customer": lambda: draw.choice(("Made-up Pumps", "Made-up Valves", "Made-up Homes")),
        "entered": lambda: START.date() - dt.timedelta(draw.randint(1, 40)),
        "price": lambda: draw.randint(1000, 90_000) / 100,
        "planner": lambda: draw.choice(("A1", "B2")),
    }
    extras = [(tables.get("orders") or tables["operations"], "job", name, make) for name, make in of_jobs.items()]
    extras.append((tables.get("routings") or tables["operations"], "machine", "rate", lambda: draw.randint(40, 120)))
    for rows, key, name, make in (extra for extra in extras if draw.random() < 0.4):
        values = {owner: make() for owner in dict.fromkeys(row[key] for row in rows)}
        for row in rows:
            row[name] = values[row[key]]
    if draw.random() < 0.5:
        products = dict.fromkeys(row.get("product", f"R-{i}") for i, row in enumerate(next(iter(tables.values()))))
        tables["stock"] = [
            {"product": name, "bin": f"B{draw.randint(1, 4)}", "held": draw.randint(0, 90)} for name in products
        ]
    if draw.random() < 0.5:
        tables["accounts"] = [
            {"account": f"C{n}", "region": draw.choice(("North", "South")), "terms": 30} for n in range(6)
        ]


def write(draw: random.Random, disguise: Disguise, folder: Path) -> None:
    def nonsense() -> str:
        return "Z" + "".join(draw.choices(string.ascii_uppercase, k=4))

    def title(meaning: str) -> str:
        known, *others = TITLES.get(meaning, (meaning, meaning))
        return {"known": known, "other": draw.choice(others), "none": nonsense()}[disguise.style]

    for name, rows in disguise.tables.items():
        columns = draw.sample(list(rows[0]), len(rows[0]))
        disguise.titles[name] = {meaning: title(meaning) for meaning in columns}
        disguise.sheets[name] = nonsense() if disguise.style == "none" else SHEETS[name]
        rows = draw.sample(rows, len(rows)) if draw.random() < 0.2 else rows
        with (folder / f"{disguise.sheets[name]}.csv").open("w", newline="", encoding="utf-8") as file:
            lines: list[list[object]] = [
                list(disguise.titles[name].values()),
                *([_cell(row[key]) for key in columns] for row in rows),
            ]
            csv.writer(file).writerows(lines)


def _cell(value: object) -> object:
    return f"{value:.15g}" if isinstance(value, float) else value


def is_true(choice: Choice, disguise: Disguise) -> bool:
    if choice.option == SEVERAL:
        return all(is_true(Choice(*pair), disguise) for pair in answers_in(choice.value))
    name, _, value = choice.value.partition("=")
    if choice.option == "sheet":
        return disguise.sheets.get(name) == value
    sheet, _, title = value.rpartition("!")
    tables = (table for table in disguise.titles if sheet in ("", disguise.sheets[table]))
    return choice.option == "column" and any(disguise.titles[table].get(name) == title for table in tables)


def outcome(disguise: Disguise, folder: Path) -> str:
    """One of: right, right after 1 or more answers, refused, wrong with a note, and wrong in silence."""
    answers, given = io.Answers(unit="min", start=str(START)), 0
    while True:
        reading = io.examine(folder, answers)
        if reading.shop and _content(reading.shop) == disguise.truth:
            return f"right after {given}" if given else "right"
        asked = [question for question in reading.questions if question.blocks == (reading.shop is None)]
        true = (c for question in asked for c in question.choices if is_true(c, disguise) and c.label != "as now")
        choice = next(true, None)
        if reading.shop and (choice is None or given > 5):
            return "wrong with a note" if reading.notes else "wrong in silence"
        if choice is None or given > 5:
            return "refused"
        if reading.shop and _content(reading.shop, dues=False) != {job: own[:1] for job, own in disguise.truth.items()}:
            return "wrong with a note"  # only a due date that is missing, and offered, counts as a question
        answers, given = choice.answers.over(answers), given + 1


def _content(shop: Any, dues: bool = True) -> dict[str, tuple]:
    steps = {job.name: tuple(option for step in job.routes[0].steps for option in step.options) for job in shop.jobs}
    return {job.name: (steps[job.name], job.due)[: 1 + dues] for job in shop.jobs}


def trial(seed: int, folder: Path) -> tuple[Disguise, str]:
    draw = random.Random(seed)
    disguise = made_up(draw, SPLITS[seed % 3], STYLES[seed // 3 % 3])
    add_clutter(draw, disguise.tables)
    write(draw, disguise, folder)
    return disguise, outcome(disguise, folder)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=900)
    parser.add_argument("--first-seed", type=int, default=0)
    arguments = parser.parse_args()
    results: dict[str, Counter[str]] = {style: Counter() for style in STYLES}
    for seed in range(arguments.first_seed, arguments.first_seed + arguments.count):
        with tempfile.TemporaryDirectory() as scratch:
            disguise, result = trial(seed, Path(scratch))
        results[disguise.style][result] += 1
    for style, counts in results.items():
        shares = (f"{name} {number / counts.total():.1%}" for name, number in sorted(counts.items()))
        print(f"{counts.total()} with titles {style}: {', '.join(shares)}")
