"""The usual operators of genetic algorithms for flexible job shops, as a baseline. None of them searches.

They see genes as a sequence of jobs, in which a job's k-th appearance is its k-th operation, and a choice of machine
for each operation. In a flow shop each job appears once, and there are no choices.
"""

from __future__ import annotations

from collections import deque
from typing import Any

import numpy as np
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.sampling import Sampling

from ..model import InputError
from ..problems import FlexibleJobShop, FlowShop, ShopProblem
from ..search.scoring import Array
from .common import require_chance


class SequenceGenes:
    """A problem's genes as a sequence and choices: each operation's machine, each job's route, and any others."""

    def __init__(self, problem: ShopProblem) -> None:
        if not isinstance(problem, FlexibleJobShop | FlowShop):
            raise InputError(
                f"a {type(problem).__name__} has no sequence of operations for POX, JOX and their like; "
                "use uniform, sbx and polynomial"
            )
        self.problem, self.jobs = problem, len(problem.shop.jobs)
        self.job_of = np.arange(self.jobs) if isinstance(problem, FlowShop) else problem.layout.job_of
        self.size = len(self.job_of)
        self.counts = np.ceil(problem.xu[self.size :] + 0.5).astype(np.int64)  # of each choice's options

    def sequence(self, genes: Array) -> Array:
        if self.problem.is_permutation:
            return self.problem.canonical(genes)
        return self.job_of[np.argsort(genes[: self.size], kind="stable")]

    def genes(self, sequence: Array, choices: Array) -> Array:
        return np.r_[sequence if self.problem.is_permutation else np.argsort(sequence, kind="stable"), choices]

    def machines(self, choices: Array) -> Array:
        """A number for each operation's machine. In a flow shop, the whole line is one."""
        if self.problem.is_permutation:
            return np.zeros(self.size, np.int64)
        layout, options = self.problem.layout, np.rint(np.r_[choices, np.zeros(self.size)]).clip(0).astype(int).tolist()
        steps = (step for *_, step in layout.steps_on(layout.routes_in(np.r_[np.zeros(self.size), choices])))
        names = [
            step.options[: option + 1][-1].machine if step else "" for step, option in zip(steps, options, strict=False)
        ]
        return np.unique(names, return_inverse=True)[1]

    def uniform_mask(self, a: Array, b: Array, rng: np.random.Generator) -> Array:
        """Which choices the children exchange. Where the parents differ in route, a job's machines go with it."""
        mask, size = rng.random(len(self.counts)) < 0.5, self.size
        if size and len(mask) > size:
            differs = (np.rint(a) != np.rint(b))[2 * size :][self.job_of]
            mask[:size] = np.where(differs, mask[size:][self.job_of], mask[:size])
        return mask


class _OnSequences:
    def check(self, problem: ShopProblem) -> None:
        """Refuse a problem that has no sequence."""
        SequenceGenes(problem)


class RandomSequenceSampling(_OnSequences, Sampling):
    """A random sequence, and each machine and route with equal chance."""

    def _do(self, problem: ShopProblem, n_samples: int, *args: Any, random_state: Any = None, **kwargs: Any) -> Array:
        code, rng = SequenceGenes(problem), random_state
        return np.array([code.genes(rng.permutation(code.job_of), rng.integers(code.counts)) for _ in range(n_samples)])


class _JobSetCrossover(_OnSequences, Crossover):
    """Two children. Each keeps the places of a random set of jobs in one parent, and orders the rest as the other does.

    Machines and routes are crossed uniformly: each is exchanged between the children with a chance of a half.
    """

    by_machine = False

    def __init__(self, prob: float = 0.9) -> None:
        require_chance("prob", prob)
        super().__init__(n_parents=2, n_offsprings=2, prob=prob)

    def _do(self, problem: ShopProblem, X: Array, *args: Any, random_state: Any = None, **kwargs: Any) -> Array:
        code, rng, children = SequenceGenes(problem), random_state, []
        for a, b in zip(*X, strict=True):
            is_kept = rng.permutation(code.jobs) < rng.integers(1, max(2, code.jobs))  # some, but not all
            mask = code.uniform_mask(a, b, rng)
            children.append([self.child(code, *parents, is_kept, mask) for parents in ((a, b), (b, a))])
        return np.swapaxes(np.array(children), 0, 1)

    def child(self, code: SequenceGenes, first: Array, second: Array, is_kept: Array, mask: Array) -> Array:
        choices = np.where(mask, second[code.size :], first[code.size :])
        machines = code.machines(choices) if self.by_machine else None
        return code.genes(self.cross(code.sequence(first), code.sequence(second), is_kept, machines), choices)

    def cross(self, first: Array, second: Array, is_kept: Array, machines: Any) -> Array:
        raise NotImplementedError


class POXCrossover(_JobSetCrossover):
    """Precedence operation crossover: the kept jobs keep their places in the one sequence of all operations."""

    def cross(self, first: Array, second: Array, is_kept: Array, machines: Any) -> Array:
        child = first.copy()
        child[~is_kept[first]] = second[~is_kept[second]]
        return child


class JOXCrossover(_JobSetCrossover):
    """Job-based order crossover: the kept jobs keep their places in each machine's own sequence.

    Those sequences may block each other. Then the operation that is nearest to the head of its own goes first.
    """

    by_machine = True

    def cross(self, first: Array, second: Array, is_kept: Array, machines: Any) -> Array:
        job_of = np.sort(first)
        mine, theirs = (np.lexsort([np.argsort(parent, kind="stable"), machines]) for parent in (first, second))
        mine[~is_kept[job_of[mine]]] = theirs[~is_kept[job_of[theirs]]]
        return job_of[_merged(mine.tolist(), machines.tolist(), job_of.tolist())]


def _merged(by_machine: list[int], machine_of: list[int], job_of: list[int]) -> list[int]:
    """One order of the operations that keeps each job's order and, as far as it can, each machine's."""
    queues: dict[int, deque[int]] = {machine: deque() for machine in machine_of}
    for operation in by_machine:
        queues[machine_of[operation]].append(operation)
    ready = {x for x, job in enumerate(job_of) if x == 0 or job_of[x - 1] != job}
    order: list[int] = []
    while ready:
        heads = [queue[0] for queue in queues.values() if queue and queue[0] in ready]
        for x in heads or [min(ready, key=lambda x: (queues[machine_of[x]].index(x), x))]:
            queues[machine_of[x]].remove(x)
            order.append(x)
            ready.remove(x)
            ready.update([x + 1] if job_of[x + 1 : x + 2] == [job_of[x]] else [])
    return order


class SwapMutation(_OnSequences, Mutation):
    """Exchange two random places of the sequence, and draw one machine or route again."""

    def __init__(self, prob: float = 0.5) -> None:
        require_chance("prob", prob)
        super().__init__(prob=prob)

    def _do(self, problem: ShopProblem, X: Array, *args: Any, random_state: Any = None, **kwargs: Any) -> Array:
        code, rng, rows = SequenceGenes(problem), random_state, []
        flexible = np.flatnonzero(code.counts > 1)
        for genes in X:
            sequence, choices = code.sequence(genes), genes[code.size :].copy()
            places = rng.permutation(code.size)[:2]
            sequence[places] = sequence[places[::-1]]
            for gene in rng.permutation(flexible)[:1]:
                choices[gene] = rng.integers(code.counts[gene])
            rows.append(code.genes(sequence, choices))
        return np.array(rows)
