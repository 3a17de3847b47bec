"""A shop as arrays, and its genotype.

Genes are a key for each operation, then (in a flexible shop) the index of each operation's machine option.
Operations run in order of key. A search writes start times as keys, so that equal schedules have equal genes.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model import Shop
from ..scoring import Array, job_table

_LINKS = (
    "job_prev",
    "job_next",
    "prev",
    "next",
    "machine",
    "position",
    "option",
    "first_option",
    "end_option",
    "cursor",
    "wear",
)
# `machine` is the machine's node, which holds its `load` and a `cursor` into its list. `wear` counts recent moves.
# `end` is the head plus the duration. `tail` is the longest path from the start on. `exit` follows a job's last step.
_TIMES = ("duration", "end", "tail", "release", "exit", "load", "mark")
NODE = np.dtype([(name, np.uint32) for name in _LINKS] + [(name, np.int64) for name in _TIMES], align=True)
OPTION = np.dtype([("machine", np.int64), ("duration", np.int64)], align=True)


class Graph(NamedTuple):
    """The state of one search.

    ``nodes`` holds the operations, then one node of no length for each machine, which closes that machine's circular
    list. The first of these also stands for "no job predecessor or successor", so no loop needs a test for an end.
    """

    nodes: Array
    order: Array  # the operations in topological order
    options: Array
    jobs: Array
    stack: Array  # scratch, one entry an operation


class Layout:
    """The arrays that all searches on one shop start from."""

    def __init__(self, shop: Shop) -> None:
        self.steps = [(job, step) for job in shop.jobs for step in job.routes[0].working_steps]
        self.size = size = len(self.steps)
        self.width = max(1, size * (2 if shop.is_flexible else 1))
        index = {machine: i for i, machine in enumerate(shop.machines)}
        pairs = [(index[machine], shop.ticks(time)) for _, step in self.steps for machine, time in step.options]
        self.options = np.array(pairs, OPTION)
        self.choices = np.array([len(step.options) for _, step in self.steps], np.int64)
        lengths = np.array([len(job.routes[0].working_steps) for job in shop.jobs])
        self.job_of = np.repeat(np.arange(len(lengths)), lengths).astype(np.min_scalar_type(len(lengths)))
        self.jobs = job_table(shop)
        self.jobs["first"] = np.where(lengths, np.cumsum(lengths) - lengths, size)
        self.jobs["last"] = np.where(lengths, np.cumsum(lengths) - 1, size)
        self.nodes = self._link_jobs(len(shop.machines), self.jobs[lengths > 0])

    def _link_jobs(self, machines: int, jobs: Array) -> Array:
        nodes = np.zeros(self.size + machines, NODE)
        operations = nodes[: self.size]
        operations["job_prev"] = np.maximum(np.arange(self.size) - 1, 0)
        operations["job_next"] = np.arange(self.size) + 1
        operations["job_prev"][jobs["first"]] = operations["job_next"][jobs["last"]] = self.size
        operations["release"][jobs["first"]] = jobs["release"]
        operations["end_option"] = np.cumsum(self.choices)
        operations["first_option"] = np.cumsum(self.choices) - self.choices
        nodes["machine"][self.size :] = np.arange(self.size, len(nodes))
        return nodes

    def graph(self, genes: Array) -> Graph:
        """An unlinked graph for any real genes. A job's keys go to its steps in rising order, so any are valid."""
        by_key = self.job_of[np.argsort(genes[: self.size], kind="stable")]
        order = np.empty(self.size, np.uint32)
        order[np.argsort(by_key, kind="stable")] = np.arange(self.size)
        nodes = self.nodes.view(np.uint8).copy().view(NODE)  # copying records field by field is far slower
        choices = np.clip(np.rint(genes[self.size :]), 0, self.choices - 1) if self.width > self.size > 0 else 0
        nodes["option"][: self.size] = nodes["first_option"][: self.size] + choices
        return Graph(nodes, order, self.options, self.jobs.copy(), np.empty(self.size, np.uint32))
