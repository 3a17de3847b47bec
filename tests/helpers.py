"""Small shops, and slow obvious answers to test the product against."""

import itertools
import os
from pathlib import Path

import pytest
from hypothesis import strategies as st

from paretoshop.model import Job, Operation, Schedule, Shop, score

ROOT = Path(__file__).parent.parent
PRINT_SHOP = ROOT / "problems" / "print-shop.csv"
FLOW_LINE = ROOT / "problems" / "furniture-line.csv"
# No search before the proof, so that CP-SAT has to find the points itself.
UNAIDED = {"algorithm": "dispatch", "sampling": {"rules": ["lpt"]}, "mutation": "shake", "prove": True}


def public(variable, name=""):
    folder = Path(os.environ.get(variable, "/nonexistent"))
    if not folder.is_dir():
        pytest.skip(f"set {variable} to the public data; see docs/benchmarks.md")
    return folder / name


def data(name=""):
    return public("PARETOSHOP_DATA", name)


def case(name):
    return public("PARETOSHOP_CASES", name)


def shop_of(*jobs, **options):
    return Shop([Job.of(f"J{i}", steps) for i, steps in enumerate(jobs, 1)], **options)


# Senthil Velmurugan and Selladurai's worked example.
EXAMPLE = shop_of(
    *[
        [{f"M{machine}": time} for machine, time in job]
        for job in (
            [(1, 2), (2, 3), (3, 4)],
            [(3, 4), (2, 4), (1, 1)],
            [(2, 2), (3, 2), (1, 3)],
            [(1, 3), (3, 3), (2, 1)],
        )
    ]
)


def place(shop, sequence):
    """The schedule that starts each (job, step, option) as early as it can, in the order given."""
    free, ready, operations = {}, {job.name: shop.ticks(job.release) for job in shop.jobs}, []
    for job, step, (machine, duration) in sequence:
        start = max(free.get(machine, 0), ready[job.name])
        end = free[machine] = ready[job.name] = start + shop.ticks(duration)
        operations.append(Operation(job.name, step.name, machine, shop.time(start), shop.time(end)))
    return Schedule(shop, operations)


def all_schedules(shop):
    turns = [index for index, job in enumerate(shop.jobs) for _ in job.routes[0].working_steps]
    for order in set(itertools.permutations(turns)):
        steps = [iter(job.routes[0].working_steps) for job in shop.jobs]
        sequence = [(shop.jobs[index], next(steps[index])) for index in order]
        for options in itertools.product(*(step.options for _, step in sequence)):
            yield place(shop, [(*pair, option) for pair, option in zip(sequence, options, strict=True)])


def permutation_schedule(shop, jobs):
    return place(shop, [(job, step, step.options[0]) for job in jobs for step in job.routes[0].working_steps])


def all_scores(shop, flow=False):
    if flow:
        return [score(permutation_schedule(shop, jobs)) for jobs in itertools.permutations(shop.jobs)]
    return [score(schedule) for schedule in all_schedules(shop)]


def pareto(scores, objectives):
    points = {tuple(values[name] for name in objectives) for values in scores}
    return sorted(
        p for p in points if not any(q != p and all(map(float.__le__, map(float, q), map(float, p))) for q in points)
    )


@st.composite
def shops(draw, jobs=3, steps=2, flow=False):
    """Shops with releases, weights, decimals, skipped steps, revisits and jobs without a due date."""
    unit = draw(st.sampled_from([1, 1, 0.1]))

    def time(low, high):
        return round(draw(st.integers(low, high)) * unit, 1)

    def step(index):
        machines = (
            ["ABCDEF"[index]] if flow else draw(st.lists(st.sampled_from("ABC"), min_size=1, max_size=2, unique=True))
        )
        skipped = draw(st.integers(0, 9)) == 9
        return {machine: 0 if skipped else time(1, 9) for machine in machines}

    def job(index):
        due = time(0, 20) if index == 0 or draw(st.integers(0, 5)) < 5 else None
        release = time(0, 6) if draw(st.booleans()) else 0
        return Job.of(f"J{index}", [step(i) for i in range(steps)], due, release, draw(st.sampled_from([1, 2, 0.5])))

    return Shop([job(index) for index in range(jobs)], problem="flow-shop" if flow else None)
