"""What `select` has found, for the terminal and as JSON."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from ..api import default_reason
from ..decision import (
    Choice,
    Firmness,
    Portrait,
    Preferences,
    Rates,
    Replays,
    aspiration,
    holding_sentences,
    release_dates,
)
from ..decision.compromise import METRICS
from ..decision.points import Points
from ..decision.selector import ASPIRATION, SATISFACTION
from ..decision.words import Words, percent
from ..model import Schedule
from ..model.explaining.narration import lateness_lines
from ..model.explaining.wording import counted, criterion_text, is_moment, length_text, moment_text, values_text
from .output import print_table

MOST_ROWS = 20


@dataclass(frozen=True)
class Answer:
    row: int
    values: dict[str, float]
    text: str


@dataclass
class Findings:
    """``row`` is the one that is worked on: the choice, unless another is asked for."""

    points: Points
    choice: Choice
    wishes: Preferences
    row: int
    shortlist: list[Portrait] = field(default_factory=list)
    rates: Rates | None = None
    firmness: Firmness | None = None
    replays: Replays | None = None
    held_back: Schedule | None = None
    answers: list[Answer] = field(default_factory=list)
    answers_folder: Path | None = None

    @property
    def is_by_weights(self) -> bool:
        """The default choices of a replan and of a promise are not."""
        return self.choice.basis in (SATISFACTION, ASPIRATION, *METRICS)

    def shown(self, name: str, value: float, is_difference: bool = False) -> object:
        shop = self.points.shop
        if not (shop and shop.start):
            return value
        return length_text(shop, value) if is_difference and is_moment(name) else criterion_text(shop, name, value)

    def cells(self, values: Mapping[str, float]) -> list[object]:
        return [self.shown(*item) for item in values.items()]

    def holding_sentences(self, later: Schedule) -> list[str]:
        return holding_sentences(self.points.front[self.row].schedule, later) if self.points.front else []

    def _held_back_as_dict(self, later: Schedule) -> dict[str, Any]:
        operations, sentences = [op.to_dict() for op in later.operations], self.holding_sentences(later)
        return {"release_dates": release_dates(later), "sentences": sentences, "operations": operations}

    def to_dict(self) -> dict[str, Any]:
        parts = {
            "basis": self.choice.basis,
            "shortlist": [each.to_dict() for each in self.shortlist],
            "rates": self.rates and self.rates.to_dict(),
            "firmness": self.firmness and self.firmness.to_dict(),
            "replay": self.replays and self.replays.to_dict(),
            "hold_back": self.held_back and self._held_back_as_dict(self.held_back),
            "answers": list(map(asdict, self.answers)),
            "answers_folder": self.answers_folder and str(self.answers_folder),
        }
        return {key: part for key, part in parts.items() if part}


def print_findings(found: Findings, top: int) -> None:
    _print_choice(found)
    if found.shortlist:
        _print_shortlist(found)
    if top:
        _print_best(found, top)
        _print_neighbours(found)
    _print_vetoes(found.choice)
    if found.rates:
        bends = [f"Row {bend.row}: {bend.text}" for bend in found.rates.bends] or ["The curve has no clear bend."]
        steps = [f"Towards row {rate.row}: {rate.text}" for rate in found.rates.rates]
        _print_lines(f"Rates at row {found.row}:", steps + bends)
    if found.firmness:
        _print_firmness(found, found.firmness)
    if found.replays:
        _print_replays(found, found.replays)
    if found.held_back:
        _print_held_back(found, found.held_back)
    if found.answers:
        _print_answers(found)


def _print_lines(title: str, lines: Iterable[str]) -> None:
    print(f"\n{title}", *(f"  {line}" for line in lines), sep="\n")


def _print_choice(found: Findings) -> None:
    choice, shop, front = found.choice, found.points.shop, found.points.front
    chosen = f"row {choice.index}, {values_text(shop, choice.values)}"
    if choice.basis == ASPIRATION:
        levels = {name: wish.aspiration for name, wish in found.wishes.items() if wish.aspiration is not None}
        print(f"Chosen by the aspiration levels: {chosen}")
        print(aspiration.verdict(Words(shop), choice.values, levels))
    elif front and not found.is_by_weights:
        print(f"Chosen: {chosen}\nWhy: {default_reason(front, choice.index)}.")
    else:
        basis = SATISFACTION if choice.basis == SATISFACTION else f"the {choice.basis} measure"
        print(f"Chosen by {basis}: {chosen}; satisfaction {choice.satisfaction:.4f}")
    print(*(lateness_lines(choice.schedule) if choice.schedule and shop and shop.start else ()), sep="\n")
    if found.is_by_weights and choice.basis != ASPIRATION:
        _print_satisfaction(found)


def _print_satisfaction(found: Findings) -> None:
    choice, rows = found.choice, []
    total = sum(function.weight for function in choice.functions.values())
    for name, function in choice.functions.items():
        values = found.shown(name, choice.values[name]), found.shown(name, function.ideal)
        deviation = found.shown(name, choice.deviations[name], True)
        rows.append([name, f"{function.weight / total:.2f}", *values, deviation, f"{choice.levels[name]:.4f}"])
    print_table(["criterion", "weight", "value", "ideal", "deviation", "satisfaction"], rows)


def _print_shortlist(found: Findings) -> None:
    print(f"\nA shortlist of {len(found.shortlist)}:")
    print_table(["row", *found.points.names], ([each.row, *found.cells(each.values)] for each in found.shortlist))
    for each in found.shortlist:
        print(f"  Row {each.row}{' (chosen)' * (each.row == found.choice.index)}: {each.title}. {each.text}")


def _print_best(found: Findings, top: int) -> None:
    allowed = [point for point in found.choice.ranking if not point.vetoed_by][:top]
    is_scored = found.is_by_weights and found.choice.basis != ASPIRATION
    print("\nThe best:")
    print_table(
        ["row", *found.choice.values, *["satisfaction"] * is_scored],
        ([point.index, *found.cells(point.values), *[f"{point.satisfaction:.4f}"] * is_scored] for point in allowed),
    )


def _print_neighbours(found: Findings) -> None:
    def amounts(changes: dict[str, float]) -> str:
        return values_text(None, {name: found.shown(name, by, True) for name, by in changes.items() if by > 0})

    lines = []
    for other in found.choice.neighbours():
        changes = {name: round(other.values[name] - value, 9) for name, value in found.choice.values.items()}
        gains, costs = amounts({name: -change for name, change in changes.items()}), amounts(changes) or "nothing"
        lines.append(f"row {other.index} gains {gains} and costs {costs}" + " (vetoed)" * bool(other.vetoed_by))
    if lines:
        _print_lines("Its neighbours:", lines)


def _print_vetoes(choice: Choice) -> None:
    for name, function in choice.functions.items():
        if rows := sorted(point.index for point in choice.ranking if name in point.vetoed_by):
            listed = ", ".join(map(str, rows[:MOST_ROWS])) + (", ..." if len(rows) > MOST_ROWS else "")
            limit = f"{function.ideal + function.veto:.12g}"
            print(f"\nThe veto on {name} (above {limit}) excludes {counted(len(rows), 'row')}: {listed}")


def _print_firmness(found: Findings, firm: Firmness) -> None:
    which = "" if found.is_by_weights else ", which equal weights would choose"
    rival = [] if firm.rival is None else [f"That is row {firm.rival}."]
    _print_lines(f"How firm is row {firm.winner}{which}?", firm.sentences() + rival)
    if len(firm.shares) > 1:
        shares = list(firm.shares.items())[: MOST_ROWS // 4]
        rows = ([row, *found.cells(found.points.at(row)), percent(share)] for row, share in shares)
        print_table(["row", *found.points.names, "wins with"], rows)


def _print_replays(found: Findings, replays: Replays) -> None:
    _print_lines("Will it hold?", replays.sentences())
    words, own = Words(found.points.shop), replays.by_row[found.row]
    print_table(
        ["row", "criterion", "planned", "median", "90th percentile"],
        (
            [row, name, *(words.estimate(name, values[name]) for values in (each.planned, each.median, each.p90))]
            for row, each in replays.by_row.items()
            for name in each.planned
        ),
    )
    unsure = [job for job in own.on_time if any(each.on_time[job] < 1 for each in replays.by_row.values())]
    unsure.sort(key=lambda job: (job not in own.at_risk, own.on_time[job] in (0, 1), own.on_time[job]))
    if unsure:
        print("\nThe chance of being on time, for the orders that are not safe in every row:")
        chances = (
            [job, *(percent(each.on_time[job]) for each in replays.by_row.values())] for job in unsure[:MOST_ROWS]
        )
        print_table(["order", *(f"row {row}" for row in replays.by_row)], chances)
    if len(unsure) > MOST_ROWS:
        print(f"  ({len(unsure) - MOST_ROWS:,} more with --json)")


def _print_held_back(found: Findings, later: Schedule) -> None:
    _print_lines(f"Row {found.row}, started as late as it can be:", found.holding_sentences(later))
    times = ((job, date, later.completions[job]) for job, date in release_dates(later).items())
    print_table(
        ["order", "release", "end"], ([job, *(moment_text(later.shop, t) for t in both)] for job, *both in times)
    )


def _print_answers(found: Findings) -> None:
    print(f"\nBetter than row {found.row}" + (f", saved in {found.answers_folder}:" if found.answers_folder else ":"))
    print_table(["row", *found.points.names], ([each.row, *found.cells(each.values)] for each in found.answers))
    print(*(f"  Row {each.row}: {each.text}" for each in found.answers), sep="\n")
