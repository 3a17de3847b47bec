"""The best times for a given order of work, as a linear programme."""

from itertools import pairwise

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import lil_array

from paretoshop.model import Schedule


def least_earliness_tardiness(schedule: Schedule) -> float:
    """With the schedule's machines and their orders, in a shop that has no stops, setups or lags."""
    shop, operations = schedule.shop, schedule.operations
    column = {operation: index for index, operation in enumerate(operations)}
    arcs = [arc for queue in (*schedule.queues.values(), *schedule.by_job.values()) for arc in pairwise(queue)]
    jobs = [job for job in shop.jobs if job.due is not None]
    # The variables are each operation's start, and then each job's cost.
    rows, limits = lil_array((len(arcs) + 2 * len(jobs), len(operations) + len(jobs))), list[float]()
    for before, after in arcs:
        rows[len(limits), [column[before], column[after]]] = 1, -1
        limits.append(before.start - before.end)
    for cost, job in enumerate(jobs, len(operations)):
        last = schedule.by_job[job.name][-1]
        for slope in (job.weight, -job.earliness_weight):
            rows[len(limits), [column[last], cost]] = slope, -1
            limits.append(slope * ((job.due or 0) - (last.end - last.start)))
    lowest = [*(shop.jobs_by_name[operation.job].release for operation in operations), *[0] * len(jobs)]
    costs = np.r_[np.zeros(len(operations)), np.ones(len(jobs))]
    return float(linprog(costs, rows.tocsr(), limits, bounds=[(low, None) for low in lowest]).fun)
