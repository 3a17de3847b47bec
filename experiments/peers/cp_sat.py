"""A CP-SAT ε sweep. The dispatching rules start it, and each step starts from the best schedule that meets its ε."""

import math
import time
from collections.abc import Sequence
from typing import Any

import paretoshop
from paretoshop.methods.exact.model import ShopModel, Vector
from paretoshop.model import Schedule, Shop
from paretoshop.problems.running.run import available_cores

# Each ε after the two ends, as a share of the range between them. A longer budget takes more of them.
SHARES = (0.5, 0.0, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875)


def horizon_for(rules: paretoshop.Front) -> float:
    """Half as long again as the dispatching rules take, which spares the solver the stops beyond."""
    return math.ceil(1.5 * max(solution.value("makespan") for solution in rules))


def sweep(shop: Shop, objectives: Sequence[str], seconds: float, seed: int, **settings: Any) -> list[Schedule]:
    """Every schedule that the solver passed. Building the model and the first hints are outside the clock."""
    first, second = objectives
    rules = paretoshop.explore(shop, objectives, method="dispatch")
    model = ShopModel(shop, objectives, horizon=horizon_for(rules) if shop.downtime else None)
    vectors = [model.vector(solution.schedule) for solution in rules]
    deadline, steps = time.perf_counter() + seconds, 2 + (1 if seconds < 5 else 4 if seconds < 30 else 8)
    for step in range(steps):
        points = [(model.value(vector, first), model.value(vector, second)) for vector in vectors]
        low, high = min(point[1] for point in points), min(points)[1]
        epsilon = high if step == 0 else low if step == 1 else int(low + (high - low) * SHARES[step - 2])
        hint = vectors[points.index(min(point for point in points if point[1] <= epsilon))]
        allowed = max(0.01, (deadline - time.perf_counter()) / (steps - step))
        vectors += model.solve(
            second if step == 1 else first,
            {second: epsilon} if step > 1 else {},
            hint,
            {"max_time_in_seconds": allowed, "random_seed": seed, **settings},
        ).vectors
    return [model.schedule(vector) for vector in vectors]


def cold_sweep(shop: Shop, objectives: Sequence[str], permutation: bool, seconds: float, seed: int) -> list[Vector]:
    """The textbook lexicographic sweep, with no hints. It returns the whole front, or nothing if time runs out."""
    first, second = objectives
    model, deadline = ShopModel(shop, objectives, permutation), time.perf_counter() + seconds

    def optimum(name: str, limits: dict[str, int]) -> Vector | None:
        left = max(0.01, deadline - time.perf_counter())
        settings = {"max_time_in_seconds": left, "random_seed": seed} | model.proving_settings(available_cores())
        answer = model.solve(name, limits, None, settings)
        if answer.bound < (model.value(answer.vectors[-1], name) if answer.vectors else math.inf):
            raise TimeoutError
        return answer.vectors[-1] if answer.vectors else None

    front: list[Vector] = []
    try:
        while vector := optimum(first, {second: model.value(front[-1], second) - 1} if front else {}):
            front.append(optimum(second, {first: model.value(vector, first)}) or vector)
    except TimeoutError:
        return []
    return front
