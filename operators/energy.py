"""A worked example: your own criterion and your own operator, without editing the package.

paretoshop explore problems/print-shop.csv --plugin operators/energy.py --objectives makespan,standby_energy
"""

from typing import Any

import numpy as np
from pymoo.core.mutation import Mutation

from paretoshop import Schedule, register_criterion
from paretoshop.operators import register_operator
from paretoshop.problems import FlexibleJobShop

STANDBY_KILOWATTS = 3.0


def standby_energy(schedule: Schedule) -> float:
    """Kilowatt hours used by machines that idle between their first and last operation; times are minutes."""
    queues = [queue for queue in schedule.queues.values() if queue]
    idle = sum(queue[-1].end - queue[0].start - sum(op.end - op.start for op in queue) for queue in queues)
    return STANDBY_KILOWATTS * idle / 60


class DelayAJob(Mutation):
    """Give all operations of one job a later place. The first genes are the operations' priority keys."""

    def __init__(self, prob: float = 1.0) -> None:
        super().__init__(prob=prob)

    def _do(self, problem: FlexibleJobShop, X: np.ndarray, *args: Any, random_state: Any, **kwargs: Any) -> np.ndarray:
        changed = X.astype(float)
        for keys in changed[:, : problem.layout.size]:
            job = random_state.integers(len(problem.shop.jobs))
            keys[problem.layout.job_of == job] += random_state.uniform(0, keys.max() / 2)
        return changed


register_criterion("standby_energy", standby_energy)
register_operator("delay-a-job", DelayAJob)
