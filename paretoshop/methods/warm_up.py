"""Compile the kernels that a run will need, and no others, before its clock starts."""

from __future__ import annotations

import gc
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numba.core import event
from pymoo.core.algorithm import Algorithm

from ..operators import DispatchSampling
from ..operators.mutation import LocalSearchMutation
from ..problems import Aim, BatchShop, FlowShop, ShopProblem
from ..problems.running.archive import Archive
from ..problems.running.run import Run
from ..search.finds import new_finds
from ..search.graph.searches import PRICED
from .published import Dispatch

log = logging.getLogger("paretoshop")


class _Notice(event.Listener):
    given = False

    def on_start(self, _: Any) -> None:
        if not _Notice.given:
            _Notice.given = True
            log.info("Compiling the search for this computer. It takes 10 to 40 s, once, outside the time limit.")

    def on_end(self, _: Any) -> None:
        """Nothing to say."""


@contextmanager
def compile_notice() -> Iterator[None]:
    """A context in which the first compilation says why the run pauses."""
    collects = gc.isenabled()
    gc.disable()  # it would take a sixth of the time, and find little
    try:
        with event.install_listener("numba:compile", _Notice()):
            yield
    finally:
        if collects:
            gc.enable()


def warm_up(problem: ShopProblem, algorithm: Algorithm) -> None:
    mutation = getattr(getattr(algorithm, "mating", algorithm), "mutation", None)
    stopped: Any = problem.with_run(Run(Archive(1), stop=np.ones(1, np.int64)))
    with compile_notice():
        genes = problem.dispatch("spt", noise=0.5)
        problem.measure(genes)
        if isinstance(problem, BatchShop) and getattr(getattr(algorithm, "sampling", None), "greedy", False):
            stopped.insert_greedily(genes)
        sampling = getattr(getattr(algorithm, "initialization", algorithm), "sampling", None)
        if (
            isinstance(sampling, DispatchSampling)
            and sampling.packs_jobs(problem)
            and not isinstance(algorithm, Dispatch)
        ):
            problem.dispatch_jobs()
        if isinstance(problem, FlowShop):  # the seed chooses the kind of start
            for seed in range(problem.n_obj, 2 * problem.n_obj):
                stopped.dispatch("spt", 0.5, seed)
        if isinstance(mutation, LocalSearchMutation):
            mutation.check(problem)
            for aim in _kinds_of_aim(problem):
                task = problem.task(aim, 0, 0, np.ones(1, np.int64))
                finds = new_finds(problem.columns, np.empty((0, len(problem.columns))), problem.n_var)
                problem.searches[mutation.search](problem.layout, genes, task, finds, **mutation.settings())
            if getattr(algorithm, "anneals", False):
                problem.searches[PRICED](problem.layout, genes, task, finds, heat=1.0)


def _kinds_of_aim(problem: ShopProblem) -> list[Aim]:
    ones = np.ones(problem.n_obj)
    return [Aim.single(axis, ones * limit, ones) for axis in range(problem.n_obj) for limit in (0, np.inf)]
