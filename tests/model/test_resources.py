"""People, tools, waits, ovens, overtime and tariffs in the model: the check, explanations and refusals."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from helpers import ROOT

from paretoshop.io.generators import FEATURES, generate
from paretoshop.io.results import format_result, parse_result, read_result, shop_from_json, shop_to_json
from paretoshop.model import (
    Front,
    InputError,
    Job,
    Operation,
    Plan,
    Progress,
    Resource,
    Route,
    Schedule,
    Shop,
    Solution,
    Step,
    bottlenecks,
    explain,
    lower_bounds,
    violations,
)
from paretoshop.model.explaining.narration import explanation_lines
from paretoshop.model.relaxations.obstacles import require_workable
from paretoshop.model.schedule.overtime_worked import overtime_worked

HOUR = 3600
DATED = {"unit": "h", "start": "2027-03-01 00:00"}
DAYS, NIGHTS = ([((24 * day + begin) * HOUR, (24 * day + begin + 8) * HOUR) for day in range(5)] for begin in (6, 20))
STAFF = [("Ann", 1, ["Turner"]), ("Ben", 1, ["Turner"]), ("Helper", 2), Resource("Jig", kind="tool")]


def job(name, *steps, **facts):
    """From a machine, a duration and the step's further fields."""
    built = [Step(str(number), [(machine, time)], **more) for number, (machine, time, more) in enumerate(steps, 1)]
    return Job(name, [Route(built)], **facts)


def op(name, machine, start, end, uses=(), **more):
    return Operation(name[0], name[1], machine, start, end, uses=uses, **more)


TURNERY = Shop(
    [
        job("a", ("A", 4, {"needs": "Turner + Jig", "setup": 1, "setup_needs": "Helper"})),
        job("b", ("B", 3, {"needs": "Turner + Helper * 2"})),
        job("c", ("C", 2, {"needs": "Jig"})),
    ],
    resources=STAFF,
    absences=[("Ann", 3, 5), ("Ben", 0, 20), ("Helper", 12, 30, 1)],
)
TURNED = [
    op("a1", "A", 1, 7, "Ann + Jig", setup_start=0, setup_uses="Helper"),
    op("b1", "B", 7, 10, "Ann + Helper * 2"),
    op("c1", "C", 7, 9, "Jig"),
]
BAKERY = Shop(
    [
        job("a", ("A", 4, {"lots": 2, "lag": 1}), ("B", 2, {"max_wait": 1}), ("Oven", 3, {"size": 2})),
        job("b", ("A", 2, {"may_pause": False}), ("Oven", 2, {"size": 3})),
        job("c", ("Oven", 1, {"load_group": "hot"})),
    ],
    downtime=[("A", 5, 6)],
    ovens=[("Oven", 5)],
)
BAKED = [
    *(op("a1", "A", 0, 4), op("a2", "B", 5, 7), op("a3", "Oven", 8, 11)),
    *(op("b1", "A", 6, 8), op("b2", "Oven", 8, 11), op("c1", "Oven", 0, 1)),
]


@pytest.mark.parametrize(
    ("row", "changes", "fault"),
    [
        (0, {"end": 5}, "which is 2 of working time, but takes 4"),
        (0, {"uses": "Ann"}, "a step 1 has Ann, but needs Turner + Jig"),
        (0, {"setup_uses": "Ann"}, "the setup of a step 1 has Ann, but needs Helper"),
        (0, {"setup_start": None}, "has no setup_start"),
        (0, {"setup_start": 0.5}, "takes 1, but has 0.5"),
        (1, {"start": 6, "end": 9}, "at 6, 2 of Ann are held (a step 1, b step 1), but only 1 are there"),
        (1, {"start": 10, "end": 13}, "at 12, 2 of Helper are held (b step 1), but only 1 are there"),
        (2, {"start": 3, "end": 5}, "at 3, 2 of Jig are held"),  # a tool stays through a pause
    ],
)
def test_the_check_knows_people_and_tools(row, changes, fault):
    assert not violations(Schedule(TURNERY, TURNED))
    wrong = [each._replace(**changes) if index == row else each for index, each in enumerate(TURNED)]
    assert fault in " | ".join(violations(Schedule(TURNERY, wrong)))


@pytest.mark.parametrize(
    ("row", "start", "end", "fault"),
    [
        (1, 3, 5, "a step 2 takes up lot 2 at 4, before it is there at 5"),
        (1, 4, 6, "a step 3 starts 2 after step 2, but its max_wait is 1"),
        (3, 4, 7, "across a stop, but it may not pause"),
        (4, 8, 10, "Oven starts a step 3 at 8, before b step 2 ends at 10"),
        (4, 11, 14, "runs from 11 to 14, but its longest step takes 2"),
        (5, 8, 11, "has a size of 6, but Oven takes 5"),
        (5, 8, 11, "mixes the load groups '' and 'hot'"),
    ],
)
def test_the_check_knows_lots_waits_and_ovens(row, start, end, fault):
    assert not violations(Schedule(BAKERY, BAKED))
    wrong = [each._replace(start=start, end=end) if index == row else each for index, each in enumerate(BAKED)]
    assert fault in " | ".join(violations(Schedule(BAKERY, wrong)))


def test_a_frozen_load_may_be_split_in_any_order_but_stays_first():
    plan = Plan([op("a1", "Oven", 1, 3), op("b1", "Oven", 1, 3), op("c1", "Oven", 3, 5)], now=0, freeze=2)
    shop = Shop([job(name, ("Oven", 2, {})) for name in "abc"], ovens=[("Oven", 2)], plan=plan)

    def faults(*starts):
        return violations(Schedule(shop, [op(f"{n}1", "Oven", t, t + 2) for n, t in zip("abc", starts, strict=True)]))

    assert not faults(2, 0, 2)
    assert faults(2, 0, 0) == ["Oven must first do its frozen work, in the plan's order"]


def test_a_step_takes_numpys_numbers():
    step = Step("1", [("A", 3)], setup=np.int64(2), lag=np.float32(0), lots=np.int64(2), may_pause=np.False_)
    assert (step.setup, type(step.lag), type(step.lots), step.may_pause) == ((2,), float, int, False)


def test_an_operation_is_still_six_items_and_keeps_its_resources():
    first = TURNED[0]
    assert len(first) == 6 and first._replace(end=8).uses == (("Ann", 1), ("Jig", 1))
    assert pickle.loads(pickle.dumps(first)) == Operation(**first.to_dict()) == first != first._replace(uses="Ben")


def test_waiting_for_people_and_tools_is_explained():
    schedule = Schedule(TURNERY, TURNED)
    a, b, c = (explain(schedule, name) for name in "abc")
    assert (a.times["work"], a.short_of, b.short_of, c.times["tools"]) == (4, {"Ann": 2}, {"Turner": 7}, 7)
    assert [(link.operation.job, link.cause) for link in b.chain] == [("a", "start"), ("b", "people: Turner")]
    assert "It waited 7 for Turner." in explanation_lines(schedule, b)
    assert bottlenecks(schedule, 2) == [("Jig", 9, 10), ("Turner", 7, 8)]


def test_waiting_for_a_load_a_whole_stretch_and_on_purpose_is_explained():
    schedule = Schedule(BAKERY, BAKED)
    assert [link.cause for link in explain(schedule, "a").chain] == ["no pause", "step", "filling load"]
    assert bottlenecks(schedule, 3)[1] == ("Oven", 4, 11)
    shop = Shop([job("a", ("A", 2, {"energy": 1}), ("B", 2, {}), due=20)], tariffs=[(0, 5, 9), (5, 30, 1)])
    held = Schedule(shop, [op("a1", "A", 5, 7), op("a2", "B", 18, 20)])
    assert explain(held, "a").times["held back"] == 16
    assert explanation_lines(held, explain(held, "a"))[-1].endswith("held back to end nearer its due date")
    early = Schedule(shop, [op("a1", "A", 5, 7), op("a2", "B", 7, 9)])
    assert explain(early, "a").chain[0].cause == "held back: for cheaper energy"


def test_lower_bounds_count_people_and_allow_for_lots_and_loads():
    jobs = [job(name, (name.upper(), 6, {"needs": "Helper"})) for name in "abcd"]
    assert lower_bounds(Shop(jobs, resources=[("Helper", 2)]))["makespan"] == 12
    assert lower_bounds(Shop([job("a", ("A", 8, {"lots": 4}), ("B", 4, {}))]))["makespan"] <= 9
    baked = Shop([job(name, ("Oven", 6, {})) for name in "abc"], ovens=[("Oven", 3)])
    assert (lower_bounds(baked)["makespan"], lower_bounds(baked)["total_workload"]) == (6, 6)


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ([("A", 9, {"may_pause": False})], "a step 1 takes 9 h without a pause on A, but the longest shift has 8 h"),
        ([("B", 2, {"needs": "Ann"})], "needs Ann, who never share an hour with B"),
        ([("A", 2, {"max_wait": 5}), ("B", 2, {})], "steps 1 to 2, which max_wait ties together, fit no shifts"),
        ([("A", 5, {"max_wait": 0, "may_pause": False}), ("A", 4, {"may_pause": False})], "fit no shifts"),
        ([("A", 1, {"max_wait": 1}), ("A", 1, {"setup": 2})], "its max_wait is 1, but A needs a setup of 2"),
        ([("A", 1, {"needs": "Helper * 3"})], r"it needs Helper \* 3, which is more than there is"),
        ([("A", 1, {"needs": "Turnr"})], "job 'a', step 1: unknown resource or group 'Turnr'. Did you mean 'Turner'"),
        ([("Oven", 1, {"size": 9})], "its size is 9, but Oven takes only 5"),
        ([("A", 2, {"max_wait": 6}), ("B", 2, {})], None),
        ([("A", 4, {"max_wait": 0, "may_pause": False}), ("A", 4, {"may_pause": False})], None),
        ([("B", 2, {"needs": "Turner"})], None),
    ],
)
def test_work_that_fits_nowhere_is_refused_at_once(steps, message):
    def check():
        tables = {"shifts": [("A", DAYS), ("B", NIGHTS), ("Ann", DAYS)], "resources": STAFF, "ovens": [("Oven", 5)]}
        require_workable(Shop([job("a", *steps)], ("A", "B", "Oven"), **tables, **DATED))

    if message is None:
        check()
    else:
        with pytest.raises(InputError, match=message):
            check()


def test_running_work_keeps_its_people_and_a_load_ends_together():
    rows = [Progress(name, "1", start=0) for name in "ab"]
    turning = Shop([job(name, (name.upper(), 4, {"needs": "Turner"})) for name in "ab"], resources=STAFF)
    assert [each.uses for each in replace(turning, progress=rows).history.started.values()] == [
        (("Ann", 1),),
        (("Ben", 1),),
    ]
    baking = Shop([job("a", ("Oven", 6, {})), job("b", ("Oven", 2, {}))], ovens=[("Oven", 2)], progress=rows, as_of=1)
    assert [each.end for each in baking.history.started.values()] == [6, 6]


WEEKENDS = Shop(
    [job("a", ("A", 44, {}), due=400)],
    shifts=[("A", DAYS)],
    weekly_overtime=[("Saturday", "A", 126 * HOUR, 130 * HOUR, 400), ("Evening", "A", 14 * HOUR, 16 * HOUR, 90)],
    **DATED,
)


def test_weekly_overtime_is_on_offer_from_now_and_lifts_no_breakdown():
    assert list(WEEKENDS.blocks)[:3] == ["Evening 2027-03-01", "Saturday 2027-03-06", "Evening 2027-03-08"]
    later = replace(WEEKENDS, as_of=100 * 168 + 20)
    assert list(later.blocks) == [
        "Saturday 2029-02-03",
        "Evening 2029-02-05",
        "Saturday 2029-02-10",
        "Evening 2029-02-12",
    ]
    opened = replace(WEEKENDS, downtime=[("A", 127, 128)]).opened(["Saturday 2027-03-06"])
    assert opened.open_times(120, 168, "A") == [(126, 127), (128, 130)]
    with pytest.raises(InputError, match="unknown overtime 'Sunday'"):
        WEEKENDS.opened(["Sunday"])


def test_a_schedule_works_its_overtime_and_a_replan_keeps_what_has_begun():
    operations, both = [op("a1", "A", 6, 128)], ("Evening 2027-03-01", "Saturday 2027-03-06")
    assert violations(Schedule(WEEKENDS, operations)) and not violations(Schedule(WEEKENDS, operations, both))
    assert overtime_worked(WEEKENDS, operations) == both
    assert overtime_worked(WEEKENDS, [op("a1", "A", 6, 130)]) == both[1:]
    shop = replace(WEEKENDS, plan=Plan(operations, 50, overtime=both))
    assert (shop.bought, next(iter(shop.blocks))) == (both[:1], both[1])
    assert [each.history.started["a", "", "1"].end for each in (shop, shop.opened(both))] == [176, 128]


def test_prices_are_dated_then_weekly_then_the_highest():
    shop = replace(
        WEEKENDS, weekly_tariffs=[(166 * HOUR, 170 * HOUR, 2), (2 * HOUR, 5 * HOUR, 7)], tariffs=[(1, 3, -1)]
    )
    assert shop.prices(0, 6) == [(0, 1, 2), (1, 3, -1), (3, 6, 7)]
    assert shop.prices(1679, 1683) == [(1679, 1682, 2), (1682, 1683, 7)]
    with pytest.raises(InputError, match="the tariffs 1 and 2 both hold at 4"):
        replace(shop, tariffs=[(0, 5, 1), (4, 6, 2)])


def test_format_3_still_opens():
    schedule = read_result(ROOT / "tests" / "fixtures" / "result-v3.json")[0].schedule
    shop, axle = schedule.shop, schedule.shop.jobs[0]
    assert (schedule.overtime, schedule.operations[1].uses) == (("Evening 2027-03-01",), (("Ann", 1), ("Jig", 1)))
    assert (shop.now, shop.progress[0].remaining, shop.pins[0].start, shop.prices(11, 13)[1]) == (8, 3, 15, (12, 13, 5))
    assert shop.stops("Lathe", 1680, 1700) == [(1680, 1686, "closed"), (1694, 1700, "closed")]
    assert (axle.customer, axle.quantity, axle.routes[0].steps[0].description) == ("Made-up Carts", 40, "Turn")


def test_all_of_it_is_stored():
    evenings = Schedule(WEEKENDS, [op("a1", "A", 6, 130)], ["Saturday 2027-03-06"])
    for schedule in (Schedule(TURNERY, TURNED), Schedule(BAKERY, BAKED), evenings):
        front = Front(("makespan",), (Solution({"makespan": max(schedule.completions.values())}, schedule),))
        assert parse_result(format_result(front, 0))[0].schedule == schedule
    shop = generate("machine-shop", 12, 8, due_dates="vilcot", shifts="one", features=list(FEATURES), like=2)
    assert {"resources", "ovens", "max_wait", "lots", "may_pause", "overtime", "tariffs"} <= set(shop.features)
    assert shop_from_json(shop_to_json(shop)) == shop
