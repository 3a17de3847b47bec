"""What Python gives the components."""

import json
from dataclasses import replace

import pytest
from browsing import floor, front_at, front_of, in_order, week

import paretoshop
from paretoshop import InputError, views
from paretoshop.model import Absence, Downtime, Pin, Progress, violations


def test_a_plan_has_its_calendar_worked_out():
    plan = views.plan_data(in_order(week(), "A-1", "A-2", "A-3"))
    saw, bars = plan["machines"][0], plan["bars"]
    assert [machine["name"] for machine in plan["machines"]] == ["Saw", "Drill"]
    assert (saw["closed"][:2], saw["stops"]) == ([(8, 24), (32, 96)], [(26, 28, "Saw is down")])
    assert (bars["pauses"][0], plan["words"][bars["work"][0]]) == ([(8, 24)], "10 h")
    assert plan["folds"][:4] == [(8, 8), (24, 8), (32, 16), (96, 16)]
    assert plan["clock"]["days"][:2] == [(-6, "Thu 04 Mar", "Thu 2027-03-04"), (18, "Fri 05 Mar", "Fri 2027-03-05")]
    assert [order["verdict"] for order in plan["orders"]] == ["12 h to spare", "3 d 7 h late", "4 d 1 h to spare"]
    assert {each["name"]: each["of"] for each in plan["colourings"][:2]} == {
        "Lateness": [2, 0, 2],
        "Customer": [0, 1, 0],
    }


@pytest.mark.parametrize(("due", "colour"), [(29, "Late"), (31, "At risk"), (32, "On time")])
def test_an_order_is_at_risk_within_a_tenth_of_its_working_time(due, colour):
    shop = replace(week(), jobs=[replace(week().jobs[0], due=due)])  # it ends at 30, after 14 working hours
    lateness = views.plan_data(in_order(shop, "A-1"))["colourings"][0]
    assert lateness["groups"][lateness["of"][0]]["name"] == colour


def test_machines_stand_in_the_order_of_the_file():
    plan = views.plan_data(in_order(replace(week(), machine_order=("Drill", "Saw")), "A-1"))
    assert ([machine["name"] for machine in plan["machines"]], plan["bars"]["machine"]) == (["Drill", "Saw"], [1, 0])


def test_a_breakdown_of_everything_and_work_reported_at_night_are_not_folded_away():
    shop = replace(week(), breakdowns=[Downtime(machine, 26, 28) for machine in ("Saw", "Drill")])
    schedule = in_order(shop, "A-1", "A-2", "A-3")
    at_night = replace(
        schedule, operations=[*schedule.operations[:-1], schedule.operations[-1]._replace(start=9, end=15)]
    )
    assert [time for time, _ in views.plan_data(at_night)["folds"]] == [32, 96]


def test_a_time_with_nobody_there_is_folded_unless_a_machine_works_alone():
    shop = replace(
        floor().shop, absences=[Absence(name, *span) for name in ("Turner", "Ann") for span in ((3, 4), (8, 9))]
    )
    assert views.plan_data(replace(floor(), shop=shop))["folds"] == [(3, 3), (4, 3)]


def test_reported_progress_alone_says_what_is_done():
    schedule = in_order(week(), "A-2", "A-1", "A-3")
    assert [views.plan_data(schedule, 6)["bars"][state] for state in ("done", "running")] == [[0, 1], [2]]
    shop = replace(week(), progress=[Progress("A-2", "1", start=0, end=2)], pins=[Pin("A-3", "1", "Drill")], as_of=6)
    plan = views.plan_data(replace(schedule, shop=shop))
    assert [plan["now"], *(plan["bars"][state] for state in ("done", "running", "pinned"))] == [6, [0], [], [4]]


def test_the_curve_folds_the_weekend_but_no_option():
    [axis, _] = (
        goal["axis"] for goal in views.live_data(week(), ["makespan", "changes"], [(29, 2), (31, 1), (98, 0)])["goals"]
    )
    assert axis["folds"] == [(32, 96)]
    assert axis["knots"][1][1] - axis["knots"][0][1] == pytest.approx(0.05 * 5)
    ticks = dict(tick for level in axis["ticks"] for tick in level)
    assert ticks[30] == "Fri 05, 12:00"
    assert not [value for value in ticks if 32 < value < 96]


def test_an_order_that_the_plan_lacks_is_not_called_on_time():
    schedule = in_order(week(), "A-1", "A-3")
    order = views.plan_data(schedule)["orders"][1]
    assert (order["verdict"], dict(order["facts"])["Order ends"]) == ("", "not planned yet")
    assert views.why_data(schedule, "A-2")["sentences"] == ["It is not in this plan."]


def test_the_plan_in_force_is_marked():
    plan = in_order(week(), "A-1", "A-2", "A-3")
    front = front_of([in_order(week(), "A-2", "A-3", "A-1")])
    assert views.front_data(front, 0, plan=plan)["inForce"]["texts"] == ["Mon 2027-03-08 13:00", "3 d 7 h late"]


def test_a_limit_is_the_same_value_on_any_front():
    wishes = {"tardy_jobs": {"limit": 26, "weight": 0.01}}
    for front in map(front_at, ([(10, 30), (20, 26), (40, 23)], [(10, 27), (20, 26), (90, 2)])):
        assert paretoshop.select(front, views.preferences_of(front, wishes)).index == 1
    with pytest.raises(paretoshop.NoSolutionError):
        paretoshop.select(front := front_at([(10, 30), (20, 27)]), views.preferences_of(front, wishes))


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ({"kind": "plans"}, "kind of question"),
        ({"kind": "plan", "row": -1}, "no row -1"),
        ({"kind": "why", "row": 0, "job": "B"}, "job"),
        ({"kind": "verdict", "wishes": {"cost": {}}}, "goal"),
        ({"kind": "verdict", "wishes": {"tardy_jobs": {"limit": "few"}}}, "limit of tardy_jobs is 'few'"),
        ({"kind": "verdict", "wishes": {"tardy_jobs": {"enough": 30, "limit": 25}}}, "is above"),
        ({"kind": "panel", "wishes": [1]}, "mapping"),
    ],
)
def test_a_bad_question_is_refused(question, message):
    with pytest.raises(InputError, match=message):
        views.answer(front_at([(10, 30), (20, 23)]), question)


def test_the_data_of_the_earlier_page_is_as_it_was(print_front):
    data = json.loads(json.dumps(views.page_data(print_front, 1)))
    assert (data["recommended"], list(map(tuple, data["points"]))) == (1, print_front.points)
    assert data["schedules"][1]["start"] == [op.start for op in print_front[1].schedule.operations]


def test_people_loads_overtime_and_prices_are_in_the_chart():
    assert not violations(floor())
    plan = views.plan_data(floor())
    (turners, ann), (people, prices), bars = plan["resources"], plan["levels"], plan["bars"]
    assert (turners["name"], turners["held"]) == ("Turner (2)", {0: [(1, 3), (4, 6)], 1: [(2, 3), (4, 7)]})
    assert (ann["held"], turners["away"]) == ({0: [(0, 1)], 1: [(1, 2)]}, [(10, 12, "Turner: 1 of 2 away")])
    assert [(start, end, level) for start, end, _, level in people["levels"]] == [
        (0, 1, 1),
        (1, 2, 2),
        (2, 3, 2),
        (4, 6, 2),
        (6, 7, 1),
    ]
    assert [level for *_, level in prices["levels"]] == [0.3, -0.1]
    assert (bars["pauses"][0], bars["setups"][1], bars["loads"]) == ([(3, 4)], [(1, 2)], [([2, 3], "2 steps")])
    shifts, _, _, skills = views.answer(front_of([floor()]), {"kind": "details", "row": 0})["tables"]
    assert shifts["rows"] == [["Saturday: Kiln from 8 to 12, for 400"]]
    assert views.front_data(front_of([floor()]), 0)["points"][0]["note"] == "1 shift of overtime for 400"
    assert skills["rows"] == [["Turner", "44%", "8 h", "18 h"], ["Ann", "20%", "2 h", "10 h"]]
    assert plan["machines"][2]["overtime"] == [(8, 12, "Overtime “Saturday”, for 400")]
