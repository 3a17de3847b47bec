"""Compile the searches ahead of any run, on tiny made-up shops."""

from __future__ import annotations

import multiprocessing
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ..decision import replay
from ..model import Downtime, Job, Operation, Schedule, Setup, Shop
from ..operators import DispatchSampling, TabuMutation, VNDMutation
from ..operators.batches import BatchTabuMutation, RelaxationSampling
from ..operators.papers import BicriteriaTabuMutation, CompromiseTabuMutation, FirstLastTabuMutation
from ..problems import get_problem
from ..search.flow.searches import MANY_JOBS
from .memetic import Memetic
from .warm_up import warm_up

OnProgress = Callable[[int, int, str], None]  # how many parts are done, of how many, and the last one's name


class _Search(NamedTuple):
    name: str
    objectives: tuple[str, ...]
    mutation: Callable[[], Any] = TabuMutation
    sampling: Callable[[], Any] = DispatchSampling
    anneals: bool = False


class _Build(NamedTuple):
    """The searches of one build share most of their code, so one process compiles them all."""

    problem: str
    searches: tuple[_Search, ...]
    is_plain: bool = False
    duration: float = 1
    may_pause: bool = True


_DATES, _SUMS = ("makespan", "max_lateness"), ("total_flow_time", "total_tardiness")
_USUAL = _Search("makespan and lateness", _DATES), _Search("all other goals", _SUMS)
_PRICED = _Search("many jobs with setups", _SUMS, anneals=True)
_DESCENT = _Search("descent", _DATES, VNDMutation)
_GRAPH = (
    *_USUAL,
    _DESCENT,
    _Search("bicriteria tabu search", _DATES, BicriteriaTabuMutation),
    _Search("first-last tabu search", _DATES, FirstLastTabuMutation),
)
_FLOW = *_USUAL, _DESCENT, _Search("annealing", _SUMS[1:]), _Search("compromise", _DATES, CompromiseTabuMutation)
_BATCH = _USUAL[0], _Search("batch tabu search", _DATES, BatchTabuMutation, partial(RelaxationSampling, greedy=True))
_BUILDS = {
    "job shops": _Build("job-shop", (*_GRAPH, _PRICED)),
    "plain job shops": _Build("job-shop", _GRAPH, is_plain=True),
    "job shops with people, ovens or waiting": _Build("job-shop", _USUAL[:1], may_pause=False),
    "flow shops": _Build("flow-shop", _FLOW),
    "flow shops with very long times": _Build("flow-shop", _FLOW, duration=2**30),
    "plain flow shops": _Build("flow-shop", _FLOW, is_plain=True),
    "batch shops": _Build("batch-shop", _BATCH),
}
_USUAL_BUILDS = "job shops", "job shops with people, ovens or waiting", "plain job shops"


def compile_searches(on_progress: OnProgress | None = None) -> None:
    """Compile, in this thread, what the default method needs for any job shop. The most common need comes first."""
    needed = *_USUAL, _PRICED
    parts = [(name, search) for name in _USUAL_BUILDS for search in _BUILDS[name].searches if search in needed]
    for done, (name, search) in enumerate(parts, 1):
        _compile(_BUILDS[name], search)
        if on_progress:
            on_progress(done, len(parts), f"{name}: {search.name}")


def compile_everything(processes: int) -> Iterator[tuple[int, int, str]]:
    """Fill the cache with every build of every search, side by side; yield the progress after each build."""
    with ProcessPoolExecutor(min(processes, len(_BUILDS)), multiprocessing.get_context("spawn")) as pool:
        try:
            for done, future in enumerate(as_completed([pool.submit(_compile_build, name) for name in _BUILDS]), 1):
                yield done, len(_BUILDS), future.result()
        finally:
            pool.shutdown(cancel_futures=True)


def _compile_build(name: str) -> str:
    for search in _BUILDS[name].searches:
        _compile(_BUILDS[name], search)
    if _BUILDS[name].problem == "batch-shop":  # the shortest build
        replay(Schedule(Shop((Job.of("J", [{"A": 1}]),)), (Operation("J", "1", "A", 0, 1),)), runs=1)
    return name


def _compile(build: _Build, search: _Search) -> None:
    steps = [{"A": build.duration}, {"B": build.duration}]
    jobs = [Job.of(f"J{number}", steps, due=1) for number in range(MANY_JOBS)]
    jobs = [job.with_steps(lambda step: replace(step, may_pause=build.may_pause)) for job in jobs]
    shop = Shop(tuple(jobs), downtime=() if build.is_plain else (Downtime("A", 1, 2),))
    shop = replace(shop, setups=(Setup("", "J0", "J1", 1),)) if search.anneals else shop
    algorithm = Memetic(sampling=search.sampling(), mutation=search.mutation())
    algorithm.anneals = search.anneals
    warm_up(get_problem(build.problem, shop, search.objectives), algorithm)
