"""Draw the durations, and sum up what the replays show."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import numpy as np

from ...model import InputError, Operation, Schedule, Shop, ShopWarning
from ...model.explaining.wording import counted, listed
from ...model.schedule.criteria import get_criterion, scored_criteria
from ...model.shop import plain
from ..compromise import Array
from ..given import feasible_schedule, listed_names
from ..points import points_of
from ..shortlisting import shortlist_rows
from ..words import Words, capital, joined, percent

if TYPE_CHECKING:
    from .network import Network
    from .scoring import Runs

DEFAULT_SPREAD, MOST_SPREAD = 0.2, 5
MOST_CELLS = 500_000  # runs times operations, in one array
# A criterion that only Python can score is called on the first runs, up to so many operations in all.
MOST_SLOW_OPERATIONS, LEAST_SLOW_RUNS = 50_000, 30
AT_RISK = 0.9  # a lower chance of being on time is worth a mention
MOST_NAMED = 5


@dataclass(frozen=True)
class Replay:
    """What became of a schedule in many runs.

    ``on_time`` has, for each job with a due date (or else a latest_end), the share of runs in which it kept it, and
    ``all_on_time`` is that of the runs in which all did. ``planned``, ``median`` and ``p90`` (the 90th percentile) are
    by criterion, as are the ``samples``, which have each run's value. ``spread`` is that of steps that state none.
    ``loose`` names the resources that a late run may use beyond their number, which makes it look too good.
    """

    on_time: dict[str, float]
    all_on_time: float
    planned: dict[str, float]
    median: dict[str, float]
    p90: dict[str, float]
    spread: float
    runs: int
    loose: list[str]
    samples: dict[str, Array] = field(repr=False, compare=False)
    schedule: Schedule = field(repr=False, compare=False)

    @property
    def at_risk(self) -> list[str]:
        """The jobs that are on time in the plan and under 90% of the runs, the least safe first."""
        shop, ends = self.schedule.shop, self.schedule.completions
        risky = [job for job, chance in self.on_time.items() if chance < AT_RISK and ends[job] <= _dates(shop)[job]]
        return sorted(risky, key=self.on_time.__getitem__)

    @property
    def expected_late(self) -> float:
        """The mean number of jobs that miss their date."""
        return sum(1 - chance for chance in self.on_time.values())

    def assumption(self) -> str:
        stated = any(step.spread is not None for step in self.schedule.shop.steps())
        rest = f"{self.spread:.0%}" if self.spread else "nothing"
        spread = f"its step's spread, or where that is blank by {rest}" if stated else rest
        text = f"In {counted(self.runs, 'replay')}, each duration strays by {spread} (one standard deviation)."
        for name in (name for name, values in self.samples.items() if len(values) < self.runs):
            text += f" {capital(Words(self.schedule.shop).name(name))} is from the first {len(self.samples[name]):,}."
        if self.loose:
            text += f" The runs may look too good: some use more of {listed(self.loose)} than is there."
        return text

    def sentences(self) -> list[str]:
        words = Words(self.schedule.shop)
        return [self.assumption(), *self._date_sentences(), *(self._goal_text(words, name) for name in self.planned)]

    def _date_sentences(self) -> Iterator[str]:
        if self.on_time:
            late = f"on average {self.expected_late:.1f} of {len(self.on_time):,} are late"
            yield f"All orders are on time in {percent(self.all_on_time)} of the runs; {late}."
        if risky := self.at_risk:
            named = [f"{job} ({percent(self.on_time[job])})" for job in risky[:MOST_NAMED]]
            more = [f"{len(risky) - MOST_NAMED:,} more"] * (len(risky) > MOST_NAMED)
            yield f"On time in the plan, but with a chance of under {AT_RISK:.0%}: {joined(named + more)}."

    def _goal_text(self, words: Words, name: str) -> str:
        planned, median, p90 = (words.estimate(name, each[name]) for each in (self.planned, self.median, self.p90))
        if self.planned[name] == self.median[name] == self.p90[name]:
            return f"{capital(words.name(name))}: {planned}, as planned."
        return f"{capital(words.name(name))}: planned {planned}; median {median}; nine runs in ten {p90} or better."

    def to_dict(self) -> dict[str, Any]:
        shown = {key: value for key, value in vars(self).items() if key not in ("samples", "schedule")}
        return shown | {"at_risk": self.at_risk, "expected_late": self.expected_late, "sentences": self.sentences()}


def replay(
    schedule: Any,
    spread: float | None = None,
    runs: int = 1000,
    seed: int = 0,
    objectives: Sequence[str] | None = None,
) -> Replay:
    """Time a schedule's order of work on each machine again, ``runs`` times, under random durations.

    Each duration is drawn by itself from a lognormal law with its planned mean, and ``spread`` times that as its
    standard deviation. A step's own spread comes first. By default the others have 0.2, or 0 if any step has its own.
    With one seed, a step has the same luck in every schedule of a shop.
    ``objectives`` default to the built-in criteria, but for energy_cost and peak_people, which take longer.
    """
    from .network import Network  # Numba is imported on use
    from .scoring import is_quick

    schedule = feasible_schedule(schedule, "replay")
    shop, spread, network = schedule.shop, _checked(schedule.shop, spread, runs, seed), Network(schedule)
    names = list(filter(is_quick, scored_criteria(shop))) if objectives is None else listed_names(objectives)
    planned = {name: get_criterion(name, shop).function(schedule) for name in names}
    is_kept, samples = _sampled(_batches(network, spread, int(runs), int(seed)), schedule, names)
    median, p90 = ({name: _quantile(values, share) for name, values in samples.items()} for share in (0.5, 0.9))
    on_time, all_on_time = (
        dict(zip(_dates(shop), is_kept.mean(axis=0).tolist(), strict=True)),
        is_kept.all(axis=1).mean(),
    )
    return Replay(
        on_time, float(all_on_time), planned, median, p90, spread, int(runs), network.loose, samples, schedule
    )


def _sampled(batches: Iterable[Runs], schedule: Schedule, names: list[str]) -> tuple[Array, dict[str, Array]]:
    """By run: whether each dated job keeps its date, and each criterion's value."""
    dates, parts, kept = _dates(schedule.shop), {name: list[Array]() for name in names}, list[Array]()
    columns = [index for index, job in enumerate(schedule.shop.jobs) if job.name in dates]
    slow_runs = max(LEAST_SLOW_RUNS, MOST_SLOW_OPERATIONS // max(1, len(schedule.operations)))
    for batch in batches:
        for name, values in parts.items():
            values.append(batch.values(name, max(0, slow_runs - sum(map(len, kept)))))
        kept.append(batch.completions[:, columns] <= np.array(list(dates.values())) + 1e-9)
    return np.vstack(kept), {name: np.concatenate(values) for name, values in parts.items()}


def _checked(shop: Shop, spread: Any, runs: Any, seed: Any) -> float:
    for name, value, least in (("runs", runs, 1), ("seed", seed, 0)):
        if not isinstance(value, Integral) or int(value) < least:
            raise InputError(f"{name} is {value!r}; it must be a whole number, {least} or more")
    if spread is None:
        return 0.0 if any(step.spread is not None for step in shop.steps()) else DEFAULT_SPREAD
    if not isinstance(spread, Real) or not 0 <= float(spread) <= MOST_SPREAD:
        raise InputError(f"the spread is {spread!r}; give a share from 0 to {MOST_SPREAD}, such as 0.2 for 20%")
    return float(spread)


def _dates(shop: Shop) -> dict[str, float]:
    dates = ((job.name, job.latest_end if job.due is None else job.due) for job in shop.jobs)
    return {name: date for name, date in dates if date is not None}


def _batches(network: Network, spread: float, runs: int, seed: int) -> Iterator[Runs]:
    """A run draws for every step of the shop, in the shop's order, so that the draws do not depend on the schedule."""
    from .scoring import Runs

    shop, rng = network.shop, np.random.default_rng(seed)
    steps = {key: column for column, key in enumerate(shop.steps_by_key)}
    spreads = np.array([spread if step.spread is None else step.spread for step in shop.steps_by_key.values()], float)
    drawn = [
        (row, steps[_key(shop, op)], work) for row, node in enumerate(network.nodes) for op, work in node.drawn.items()
    ]
    rows, columns, means = np.array(drawn, np.int64).reshape(-1, 3).T
    firsts, sigmas = np.flatnonzero(np.diff(rows, prepend=-1)), np.sqrt(np.log1p(spreads[columns] ** 2))
    size = max(1, MOST_CELLS // max(len(network.nodes), len(steps)))
    for done in range(0, runs, size):
        normals = rng.standard_normal((min(size, runs - done), len(steps)))[:, columns]
        works, durations = (
            means * np.exp(sigmas * normals - sigmas**2 / 2),
            np.tile(network.durations, (len(normals), 1)),
        )
        durations[:, rows[firsts]] = np.maximum.reduceat(works, firsts, axis=1) if len(firsts) < len(rows) else works
        yield Runs(network, durations)


def _key(shop: Shop, operation: Operation) -> tuple[str, str, str]:
    """A job's only route goes without a name, though a schedule may give it one."""
    return operation.key if operation.key in shop.steps_by_key else (operation.job, "", operation.step)


def _quantile(values: Array, share: float) -> float:
    """A value that some run had, so that a count stays whole."""
    return plain(round(float(np.quantile(values, share, method="inverted_cdf")), 6))


@dataclass(frozen=True)
class Replays:
    """The replays of some rows of a front, all with the same luck."""

    by_row: dict[int, Replay]

    def fragility(self, row: int) -> float:
        """How many more jobs are late on average than in the plan; without dates, how much later a bad run ends."""
        replay = self.by_row[row]
        if not replay.on_time:
            return replay.p90["makespan"] - replay.planned["makespan"]
        dates, ends = _dates(replay.schedule.shop), replay.schedule.completions
        return replay.expected_late - sum(ends[job] > date for job, date in dates.items())

    @property
    def steadiest(self) -> int:
        return min(self.by_row, key=self.fragility)

    @property
    def most_brittle(self) -> int:
        return max(self.by_row, key=self.fragility)

    def verdict(self, row: int) -> str:
        """How far a row strays from its plan, and whether that is the least or the most of these."""
        replay, fragility = self.by_row[row], self.fragility(row)
        if replay.on_time:
            planned = round(replay.expected_late - fragility)
            text = f"on average {replay.expected_late:.1f} orders are late, where the plan has {planned}"
            others = [each.expected_late for each in self.by_row.values() if each is not replay]
            text += "; no other has so few" * (replay.expected_late < min(others, default=0))
        else:
            words = Words(replay.schedule.shop)
            text = f"nine runs in ten end within {words.amount('makespan', round(max(0, fragility), 1))} of the plan"
        ranks = {self.steadiest: "The steadiest", self.most_brittle: "The most brittle"}
        return f"{ranks[row]} of these: {text}." if len(ranks) > 1 and row in ranks else f"{capital(text)}."

    def sentences(self) -> list[str]:
        first = next(iter(self.by_row.values()))
        return [first.assumption(), *(f"Row {row}: {self.verdict(row)}" for row in self.by_row)]

    def to_dict(self) -> dict[str, Any]:
        rows = {row: replay.to_dict() | {"verdict": self.verdict(row)} for row, replay in self.by_row.items()}
        ranks = {"steadiest": self.steadiest, "most_brittle": self.most_brittle}
        return {"by_row": rows, **ranks, "sentences": self.sentences()}


def replays(
    front: Any, rows: Iterable[Any] | None = None, spread: float | None = None, runs: int = 1000, seed: int = 0
) -> Replays:
    """`replay` for rows of a front, by default its shortlist, in its objectives."""
    points = points_of(front)
    if points.front is None:
        raise InputError("these points have no schedules to replay; give a front or a result folder")
    chosen = shortlist_rows(points, 5) if rows is None else list(map(points.row_of, rows))
    if not chosen:
        raise InputError("no row is given to replay; name at least one")
    known = [name for name in points.names if _is_defined(name, points.front.shop)]
    if unknown := [name for name in points.names if name not in known]:
        warnings.warn(f"the replays leave out {joined(unknown)}, for which no function is registered", ShopWarning, 2)
    names = list(dict.fromkeys([*known, *(() if _dates(points.front.shop) and known else ["makespan"])]))
    return Replays({row: replay(points.front[row], spread, runs, seed, names) for row in chosen})


def _is_defined(name: str, shop: Shop) -> bool:
    """A stored front may have values of a criterion that is not loaded, or that only a promise computes."""
    try:
        return bool(get_criterion(name, shop))
    except InputError:
        return False
