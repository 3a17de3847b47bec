"""Events as edits of a shop, and the course of a plan through them."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from plants import busy_plants, slow_schedule

from paretoshop.model import (
    InputError,
    Job,
    Operation,
    Plan,
    Precedence,
    Resource,
    Route,
    Schedule,
    Setup,
    Shop,
    Step,
    events,
    violations,
)
from paretoshop.model.events import course_of, with_events

SHOP = Shop([Job.of(name, [{"M": 4}, {"N": 3, "O": 5}], due=20) for name in "abc"])
PLAN = Schedule(
    SHOP,
    [Operation(name, "1", "M", 4 * turn, 4 * turn + 4) for turn, name in enumerate("abc")]
    + [Operation(name, "2", "N", 4 * turn + 4, 4 * turn + 7) for turn, name in enumerate("abc")],
)


def times(*happened):
    return {op.job + op.step: op[3:5] for op in course_of(SHOP, PLAN, happened).operations.values()}


def sequence_of(shop):
    """Job after job, each on its last route and its last machines."""
    return [(job, job.routes[-1], step, step.options[-1]) for job in shop.jobs for step in job.routes[-1].working_steps]


def plan_of(shop):
    operations = slow_schedule(shop, sequence_of(shop)).operations
    labelled = [op._replace(route=op.route * (len(shop.jobs_by_name[op.job].routes) > 1)) for op in operations]
    return Schedule(shop, labelled)


@given(busy_plants(), st.sampled_from("ABC"), st.integers(0, 40), st.integers(1, 15))
def test_after_a_breakdown_the_course_is_that_of_a_clock_that_ticks(shop, machine, start, length):
    plan = plan_of(shop)
    assert set(course_of(shop, plan).operations.values()) == set(plan.operations)
    course = course_of(shop, plan, [events.MachinesDown([machine], start, start + length)])
    twin = plan_of(replace(shop, downtime=[*shop.downtime, (machine, start, start + length)]))
    assert set(course.operations.values()) == set(twin.operations) and not course.unplanned


@given(busy_plants(), st.lists(st.integers(0, 80), min_size=2, max_size=2).map(sorted))
def test_what_went_as_planned_is_the_same_in_one_report_or_two_and_keeps_the_plan(shop, untils):
    plan = plan_of(shop)
    first = course_of(shop, plan).as_planned(untils[0])
    second = course_of(shop, plan, [first]).as_planned(untils[1])
    twice, once = with_events(shop, [first, second]), with_events(shop, [course_of(shop, plan).as_planned(untils[1])])
    assert set(twice.progress or ()) == set(once.progress or ())
    under_way = replace(twice, as_of=None, plan=Plan(plan.operations, untils[1]))
    assert set(under_way.history.started.values()) == {op for op in plan.operations if op.start < untils[1]}
    assert not violations(Schedule(under_way, plan.operations))


def test_reports_move_what_follows_and_leave_what_went_before():
    late = times(events.StepRunning("b", "1", at=6, remaining=5, start=4, machine="M"))
    assert late == {"a1": (0, 4), "a2": (4, 7), "b1": (4, 11), "b2": (11, 14), "c1": (11, 15), "c2": (15, 18)}
    assert times(events.StepDone("a", "1", end=2, start=0, machine="M"))["a2"] == (4, 7)
    assert times(events.StepNotStarted("a", "1", at=3))["b1"] == (7, 11)
    assert times(events.StepBrokenOff("a", "1", at=3, remaining=2))["a1"] == (3, 5)
    out_of_turn = times(events.StepRunning("c", "1", at=3, remaining=3, start=2, machine="M"))
    assert (out_of_turn["c1"], out_of_turn["a1"]) == ((2, 6), (6, 10))
    assert times(events.StepDone("c", "2", end=3, start=1, machine="O"))["c1"] == (1, 1)


def test_a_later_report_takes_back_what_was_assumed():
    as_planned = course_of(SHOP, PLAN).as_planned(8)
    history = with_events(SHOP, [as_planned, events.StepBrokenOff("a", "1", at=8, remaining=1)]).history
    assert (history.broken_off, [key[0] for key in history.started]) == ({("a", "", "1"): 1}, ["b"])


def test_an_extra_shift_opens_closed_time_and_never_a_breakdown():
    shop = replace(SHOP, downtime=[("M", 8, 24)])
    down, shift = events.MachinesDown("M", 10, 12), events.ShiftAdded((), 8, 16)
    for happened in ([down, shift], [shift, down]):
        assert with_events(shop, happened).stops("M", 0, 30) == [(10, 12, "down"), (16, 24, "closed")]
    assert with_events(shop, [down, events.MachineAdded("M", "M2")]).stops("M2", 0, 30) == [(8, 24, "closed")]


def test_a_cancelled_order_takes_its_links_changeovers_and_reports_with_it():
    shop = replace(SHOP, setups=[Setup("", "a", "b", 1), Setup("", "b", "c", 2)], precedence=[Precedence("a", "c")])
    happened = [events.StepDone("a", "1", 4), events.StepPinned("a", "2", "O"), events.OrderCancelled("a")]
    left = with_events(shop, happened)
    assert (left.setups, left.precedence, left.pins, left.progress) == ((("", "b", "c", 2),), (), (), ())
    with pytest.raises(InputError, match="unknown order 'a'"):
        with_events(shop, [*happened, events.OrderChanged("a", due=1)])


def test_a_new_order_has_the_fixed_and_the_piece_times_of_its_product():
    def order(name, product, quantity):
        job = Job.of(name, [{"M": 30 + 2 * quantity}, {"N": 90}], family=product)
        return replace(job, product=product, quantity=quantity)

    shop = Shop([order("a", "Hub", 10), order("b", "Hub", 40), order("c", "Rim", 10)], setups=[("", "Hub", "Rim", 7)])
    hub, rim = (events.order_of(shop, "new", product, 25, due=99) for product in ("Hub", "Rim"))
    assert [[step.shortest for step in each.job.routes[0].steps] for each in (hub, rim)] == [[80, 90], [125, 225]]
    later = with_events(Shop(shop.jobs[:2]), [rim])
    assert later.setup("M", "Hub", "Rim") == 7 and rim.text(later) == "New order new, 25 × Rim, due 99"
    assert course_of(SHOP, PLAN, [events.order_like(SHOP, "d", "a")]).unplanned == ["d"]


def worked_by(needs, name, machine, **details):
    return Job(name, [Route([Step("1", [(machine, 4)], needs=needs, **details)])])


def spans(shop, plan, *happened):
    return [op[3:5] for op in sorted(course_of(shop, Schedule(shop, plan), happened).operations.values())]


CREW = Shop(
    [worked_by("Turner", "a", "M"), worked_by("Turner", "b", "N"), worked_by("Helper", "c", "O")],
    resources=[Resource("Ann", groups=["Turner"]), Resource("Bo"), Resource("Helper", 2)],
)
CREW_PLAN = [
    Operation("a", "1", "M", 0, 4, uses={"Ann": 1}),
    Operation("b", "1", "N", 4, 8, uses={"Ann": 1}),
    Operation("c", "1", "O", 0, 4, uses={"Helper": 1}),
]


def test_work_waits_for_its_people():
    assert spans(CREW, CREW_PLAN, events.PeopleAway("Ann", 1, 3)) == [(0, 6), (6, 10), (0, 4)]
    assert spans(CREW, CREW_PLAN, events.StepRunning("a", "1", 2, 5, 0, "M")) == [(0, 7), (7, 11), (0, 4)]
    assert spans(CREW, CREW_PLAN, events.PeopleAway("Helper", 1, 3, count=1))[2] == (0, 4)
    assert spans(CREW, CREW_PLAN, events.PeopleAway("Helper", 1, 3))[2] == (0, 6)


def test_loads_stay_together_lots_keep_their_lead_and_some_steps_never_pause():
    oven = Shop([worked_by((), name, "Kiln") for name in "ab"], ovens=[("Kiln", 2)])
    load = [Operation(name, "1", "Kiln", 0, 4) for name in "ab"]
    assert spans(oven, load) == [(0, 4)] * 2 and spans(oven, load, events.MachinesDown("Kiln", 3, 5)) == [(5, 9)] * 2
    assert spans(oven, load, events.StepRunning("b", "1", 1, 6, 0, "Kiln")) == [(0, 7)] * 2
    lots = Shop([Job("a", [Route([Step("1", [("M", 4)], lots=2), Step("2", [("N", 4)], may_pause=False)])])])
    plan = [Operation("a", "1", "M", 0, 4), Operation("a", "2", "N", 2, 6)]
    assert spans(lots, plan, events.MachinesDown("M", 0, 1)) == [(1, 5), (3, 7)]
    assert spans(lots, plan, events.MachinesDown("N", 5, 6)) == [(0, 4), (6, 10)]


def test_one_more_person_and_training():
    def crews(event, job):
        shop = with_events(CREW, [event])
        return {name for way in shop.steps_by_key[job, "", "1"].ways for [(name, _)] in shop.crews(way.needs)}

    assert crews(events.PersonAdded("Ann", "Al"), "a") == {"Ann", "Al"}
    assert with_events(CREW, [events.PersonAdded("Helper")]).resources_by_name["Helper"].count == 3
    assert crews(events.PersonTrained("Bo", skill="Turner"), "b") == {"Ann", "Bo"}
    assert [crews(events.PersonTrained("Bo", machine="M"), job) for job in "ab"] == [{"Ann", "Bo"}, {"Ann"}]


def test_overtime_is_offered_by_machine_and_day_with_its_people():
    closed = {"closures": [("M", 8, 48)], "absences": [("Ann", 8, 48)], "unit": "h", "start": "2027-03-01 06:00"}
    offers = [events.OvertimeOffered(["M"], [0], 14 * 3600, 17 * 3600, rate) for rate in (99, 50)]
    shop = with_events(replace(CREW, **closed), [*offers, events.OrderChanged("a", due=30)])
    [name] = shop.blocks
    assert [row[1:] for row in shop.block(name)] == [("M", 8, 11, 150), ("Ann", 8, 11, 0)]
    assert shop.opened([name]).open_times(0, 24, "M", "Ann") == [(0, 11)]
    assert with_events(shop, [events.ShiftAdded("M", 20, 22)]).open_times(8, 24, "M", "Ann") == [(20, 22)]
