"""The replay, against the lognormal law and against a clock that ticks one unit at a time. Nothing here searches."""

import json
import random
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from crewed import crewed_schedule
from routings import all_schedules, made_up, sequence_of, slow_schedule
from scipy.stats import lognorm

import paretoshop
from paretoshop import Downtime, InputError, Job, Operation, Route, Schedule, Shop, Step, replay, schedule_of
from paretoshop.decision import replays
from paretoshop.decision.risk import outcomes
from paretoshop.decision.risk.network import Network
from paretoshop.decision.risk.scoring import Runs, is_quick
from paretoshop.model import Absence, Front, Oven, Pin, Plan, Progress, Resource, Shifts, Solution, score, violations


def law(mean, spread):
    fitted = lognorm(np.sqrt(np.log(1 + spread**2)), scale=mean / np.sqrt(1 + spread**2))
    assert (fitted.mean(), fitted.std()) == pytest.approx((mean, spread * mean))
    return fitted


def one_step(duration=10, due=12, **shop):
    return schedule_of(Shop([Job.of("J", [{"A": duration}], due)], **shop), {"A": ["J"]})


@pytest.mark.parametrize(("duration", "spread"), [(10, 0.2), (1, 0.5), (0.25, 1)])
def test_one_duration_follows_the_lognormal_law(duration, spread):
    outcome = replay(one_step(duration, 1.2 * duration), spread, runs=400_000, seed=1)
    expected = law(duration, spread)
    assert outcome.on_time == {"J": pytest.approx(expected.cdf(1.2 * duration), abs=0.01)}
    assert (outcome.median["makespan"], outcome.p90["makespan"]) == pytest.approx(expected.ppf([0.5, 0.9]), rel=0.01)
    assert outcome.samples["makespan"].mean() == pytest.approx(duration, rel=0.01)


def some_schedule(seed):
    """Of a shop with every feature; for an odd seed, under way."""
    shop = made_up(seed)
    schedule = random.Random(seed).choice(sorted(islice(all_schedules(shop), 200), key=lambda each: each.operations))
    if seed % 2:
        shop = replace(shop, plan=Plan(schedule.operations, now=sorted(op.start for op in schedule.operations)[1] + 1))
        schedule = slow_schedule(shop, sequence_of(schedule), shop.plan)
    return schedule


@pytest.mark.parametrize("seed", range(24))
def test_other_durations_give_the_times_and_scores_of_a_shop_that_has_them(seed):
    schedule = some_schedule(seed)
    shop, network, rng = schedule.shop, Network(schedule), random.Random(seed)
    durations, sequence = network.durations.copy(), []
    for op, (job, route, step, machine) in zip(
        sorted(schedule.operations, key=lambda op: op.start), sequence_of(schedule), strict=True
    ):
        left = int(durations[network.rows[op]])
        change = rng.randint(1 - left, 6) if left else 0
        durations[network.rows[op]] += change
        sequence.append((job, route, step, machine, change))
    changed = {
        id(step): replace(step, options=[(m, t + (m == on) * by) for m, t in step.options])
        for *_, step, on, by in sequence
    }
    other = replace(shop, jobs=[job.with_steps(lambda step: changed.get(id(step), step)) for job in shop.jobs])
    jobs = other.jobs_by_name
    steps = [(jobs[j.name], jobs[j.name].route_named(r.name), changed[id(s)], m) for j, r, s, m, _ in sequence]
    twin, runs = slow_schedule(other, steps, other.plan), Runs(network, durations[None])
    assert dict(zip(jobs, runs.completions[0], strict=True)) == twin.completions
    expected = {name: value for name, value in score(twin).items() if is_quick(name)}
    assert {name: runs.values(name)[0] for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(4))
def test_without_spread_a_schedule_keeps_its_values_though_it_waits_on_purpose(seed):
    schedule = some_schedule(seed)
    last = max(schedule.operations, key=lambda op: op.start)
    held = last._replace(start=200, end=200 + schedule.shop.step_of(last).way(last.machine).duration)
    for each in (schedule, Schedule(schedule.shop, [held if op is last else op for op in schedule.operations])):
        outcome = replay(each, spread=0, runs=2)
        assert outcome.median == outcome.p90 == outcome.planned == score(each)


@pytest.mark.parametrize("seed", range(10))
def test_with_people_tools_lots_and_an_oven_every_run_passes_the_check(seed):
    """Each run is a schedule of the shop that has its durations. All are even, so that lots end on whole ticks."""
    schedule = crewed_schedule(seed, max_wait=False, away=False)
    network, rng = Network(schedule), random.Random(seed)
    assert replay(schedule, spread=0, runs=1).median["makespan"] == pytest.approx(score(schedule)["makespan"], abs=0.99)
    drawn = {op.key: rng.choice([2, 4, 6]) for op in schedule.operations}
    durations = [max((drawn[op.key] for op in node.drawn), default=node.duration) for node in network.nodes]
    jobs = [
        job.with_steps(lambda s, job=job: replace(s, options=[(s.machines[0], drawn[job.name, "", s.name])]))
        for job in schedule.shop.jobs
    ]
    run = next(Runs(network, np.array([durations], float)).schedules())
    faults = violations(Schedule(replace(schedule.shop, jobs=jobs), run.operations))
    assert not [fault for fault in faults if not any(f"of {name} are held" in fault for name in network.loose)]


def test_a_person_is_waited_for_and_a_load_lasts_as_its_longest_draw():
    jobs = [Job(name, [Route([Step("1", [(name, 10)], needs="Ann")])]) for name in "AB"]
    operations = [Operation(n, "1", n, start, start + 10, uses={"Ann": 1}) for n, start in (("A", 0), ("B", 10))]
    outcome = replay(Schedule(Shop(jobs, resources=[Resource("Ann")]), operations), runs=50)
    assert outcome.samples["makespan"] == pytest.approx(outcome.samples["total_workload"])
    shop = Shop([Job.of(name, [{"Oven": 10}], due=11) for name in "AB"], ovens=[Oven("Oven", 2)])
    outcome = replay(Schedule(shop, [Operation(name, "1", "Oven", 0, 10) for name in "AB"]), runs=20_000)
    assert outcome.on_time["A"] == pytest.approx(law(10, 0.2).cdf(11) ** 2, abs=0.01)


def test_what_the_replay_cannot_honour_is_named():
    job = Job("J", [Route([Step("1", [("A", 1)], needs="Pool"), Step("2", [("A", 1)])])])
    operations = [Operation("J", "1", "A", 0, 1, uses={"Pool": 1}), Operation("J", "2", "A", 1, 2)]
    shop = Shop([job], resources=[Resource("Pool", 2)], absences=[Absence("Pool", 0, 5, 1)])
    assert "some use more of Pool than is there" in replay(Schedule(shop, operations)).sentences()[0]
    with pytest.raises(InputError, match="cannot honour max_wait, which J step 1 has"):
        replay(Schedule(replace(shop, jobs=[job.with_steps(lambda step: replace(step, max_wait=0))]), operations))


def test_of_work_under_way_only_what_is_left_is_drawn():
    jobs = [Job.of("J", [{"A": 50}, {"A": 100}], due=112), Job.of("K", [{"B": 40}], due=112)]
    progress = [
        Progress("J", "1", "A", 0, 70),
        Progress("J", "2", "A", 70, remaining=10),
        Progress("K", "1", remaining=10),
    ]
    shop = Shop(jobs, progress=progress, as_of=100)
    outcome = replay(schedule_of(shop, {"B": ["K"]}), runs=20_000)
    assert outcome.on_time == pytest.approx(dict.fromkeys("JK", law(10, 0.2).cdf(12)), abs=0.01)


def test_a_pinned_step_never_starts_early():
    shop = Shop(
        [Job.of("J", [{"A": 10}]), Job("K", [Route([Step("1", [("A", 5)], spread=0)])])], pins=[Pin("K", "1", start=10)]
    )
    ends = replay(schedule_of(shop, {"A": ["J", "K"]}), spread=0.3).samples["makespan"]
    assert ends.min() == 15 < ends.max()


def test_a_run_that_outlasts_the_plan_still_keeps_the_shifts():
    """The machine works for the first hour of each week, so each hour of work begun costs a week."""
    schedule = one_step(1, 1, unit="h", start="2027-03-01 00:00", shifts=[Shifts("A", ((0, 3600),))])
    outcome = replay(schedule, spread=1)
    work = outcome.samples["total_workload"]
    assert work.max() > 4
    assert outcome.samples["makespan"] == pytest.approx(168 * np.floor(work) + work % 1)


def test_an_own_criterion_is_called_on_each_run_and_batches_do_not_matter(monkeypatch):
    paretoshop.register_criterion("last_end", lambda schedule: max(op.end for op in schedule.operations))
    schedule, names = one_step(downtime=[Downtime("A", 9, 15)]), ["last_end", "makespan"]
    whole = replay(schedule, runs=50, objectives=names)
    assert whole.samples["last_end"] == pytest.approx(whole.samples["makespan"])
    monkeypatch.setattr(outcomes, "MOST_CELLS", 14)
    assert whole == replay(schedule, runs=50, objectives=names) != replay(schedule, runs=50, seed=1, objectives=names)


def test_of_two_equal_plans_it_names_the_brittle_one():
    """One job is certain and the other is not. Both are due at the end, so only the order differs."""
    steps = {"sure": Step("1", [("A", 10)], spread=0), "unsure": Step("1", [("A", 10)], spread=0.3)}
    shop = Shop([Job(name, [Route([step])], due=20 if name == "sure" else 30) for name, step in steps.items()])
    plans = [schedule_of(shop, {"A": order}) for order in (["unsure", "sure"], ["sure", "unsure"])]
    front = Front(("makespan", "tardy_jobs"), [Solution({"makespan": 20, "tardy_jobs": 0}, plan) for plan in plans])
    both = replays(front, [0, 1])
    assert (both.most_brittle, both.steadiest, both.by_row[0].at_risk, both.by_row[1].at_risk) == (0, 1, ["sure"], [])
    assert both.by_row[0].samples["makespan"] == pytest.approx(both.by_row[1].samples["makespan"])  # the same luck
    assert "Row 0: The most brittle of these" in json.loads(json.dumps(both.to_dict()))["sentences"][1]


def test_a_stored_value_without_a_function_is_left_out_with_a_note():
    front = Front(("added_delay", "makespan"), [Solution({"added_delay": 0, "makespan": 10}, one_step())])
    with pytest.warns(UserWarning, match="leave out added_delay"):
        assert list(replays(front, runs=5).by_row[0].median) == ["makespan"]
    assert paretoshop.hold_back(front[0], objectives=front.objectives) == front[0].schedule
    with pytest.raises(InputError, match="added_delay cannot be searched on"):
        paretoshop.improve(front, 0, "makespan")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"spread": 20}, "such as 0.2 for 20%"),
        ({"runs": 0}, "runs is 0"),
        ({"objectives": ["makespam"]}, "Did you mean 'makespan'"),
        ({"schedule": Schedule(one_step().shop, [Operation("J", "1", "A", 0, 3)])}, "not feasible"),
        ({"schedule": [1]}, "give a Schedule"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        replay(**{"schedule": one_step()} | arguments)
