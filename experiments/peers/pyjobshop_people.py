"""CP-SAT through PyJobShop, for the makespan of a shop with people and limits on waiting, but no stops or setups."""

from itertools import pairwise

import pyjobshop

from paretoshop.model import Operation, Schedule, Shop
from paretoshop.problems.running.run import available_cores


def solve(shop: Shop, seconds: float, seed: int) -> Schedule | None:
    """Each machine and crew of a step is a mode. Amounts must be whole."""
    model, modes = pyjobshop.Model(), list[Operation]()
    machines = {name: model.add_machine() for name in shop.machines}
    resources = {resource.name: model.add_renewable(int(resource.count)) for resource in shop.resources}
    for job in shop.jobs:
        steps = job.routes[0].working_steps
        tasks = [model.add_task(earliest_start=shop.ticks(job.release)) for _ in steps]
        for step, task in zip(steps, tasks, strict=True):
            for way, crew in [(each, crew) for each in step.ways for crew in shop.crews(each.needs)]:
                held = [machines[way.machine], *(resources[name] for name, _ in crew)]
                model.add_mode(task, held, shop.ticks(way.duration), [0, *(int(amount) for _, amount in crew)])
                modes.append(Operation(job.name, step.name, way.machine, 0, 0, uses=crew))
        for step, (before, after) in zip(steps, pairwise(tasks), strict=False):
            model.add_end_before_start(before, after, shop.ticks(step.lag))
            if step.max_wait is not None:
                model.add_start_before_end(after, before, -shop.ticks(step.max_wait))
    result = model.solve(time_limit=seconds, display=False, num_workers=available_cores(), random_seed=seed)
    placed = (
        modes[task.mode]._replace(start=shop.time(task.start), end=shop.time(task.end)) for task in result.best.tasks
    )
    return Schedule(shop, tuple(placed)) if result.best.tasks else None
