"""Two schedules side by side, and the planner's words for one."""

import json
from dataclasses import replace

import pytest
from helpers import all_schedules, shops
from hypothesis import given
from hypothesis import strategies as st

import paretoshop
from paretoshop import Front, Job, Operation, Schedule, Shop, score
from paretoshop.model import Solution
from paretoshop.model.comparing import goal_name, goal_text, goals_text, limit_text, more_time_text, summarise

DATED = {"unit": "h", "start": "2027-03-01 06:00"}
SHOP = Shop(
    [Job.of("A", [{"Saw": 2}], due=3), Job.of("B", [{"Saw": 3}], due=4), Job.of("C", [{"Saw": 1, "Mill": 1}], due=23)],
    **DATED,
)


def schedule_of(shop, *rows):
    return Schedule(shop, [Operation(job, "1", *rest) for job, *rest in rows])


FIRST = schedule_of(SHOP, ("A", "Saw", 0, 2), ("B", "Saw", 2, 5), ("C", "Saw", 5, 6))
SECOND = schedule_of(SHOP, ("B", "Saw", 0, 3), ("A", "Saw", 3, 5), ("C", "Mill", 0, 1))


def test_who_loses_and_gains_and_what_moves():
    difference = paretoshop.compare(FIRST, SECOND)
    assert difference.became_late == (("A", 2, 5, -1, 2),)
    assert difference.became_on_time == (("B", 5, 3, 1, -1),)
    assert difference.sentences() == [
        "A becomes late, by 2 h: it ends Mon 2027-03-01 11:00 (3 h later).",
        "B is now on time, after being 1 h late: it ends Mon 2027-03-01 09:00 (2 h earlier).",
        "1 other order ends earlier.",
        "Changes on Saw:",
        "  B step 1 takes another turn, at Mon 2027-03-01 06:00; it was at Mon 2027-03-01 08:00",
        "  C step 1 moves to Mill, at Mon 2027-03-01 06:00; it was at Mon 2027-03-01 11:00",
        "1 other operation shifts in time only.",
    ]
    rows = json.loads(json.dumps(difference.to_dict()))["moves"]
    assert [row["kind"] for row in rows] == ["later", "another turn", "another machine"]


def test_the_same_times_on_another_clock_are_no_difference():
    jobs = [Job.of(job.name, [{"Saw": 60 * job.work}], due=60 * (job.due + 24)) for job in SHOP.jobs]
    shop = Shop(jobs, unit="min", start="2027-02-28 06:00")
    same = Schedule(shop, [op._replace(start=60 * (op.start + 24), end=60 * (op.end + 24)) for op in FIRST.operations])
    assert str(paretoshop.compare(FIRST, same)) == "The two schedules are the same."
    assert summarise(FIRST, same, "plan 3").against == "The same as plan 3"


def test_orders_come_and_go_and_change_their_dates():
    shop = Shop([replace(SHOP.jobs[0], due=1), SHOP.jobs[1], Job.of("D", [{"Saw": 1}])], **DATED)
    after = schedule_of(shop, ("A", "Saw", 0, 2), ("B", "Saw", 2, 5), ("D", "Saw", 5, 6))
    difference = paretoshop.compare(FIRST, after)
    assert difference.order_sentences() == [
        "A becomes late, by 1 h: it ends Mon 2027-03-01 08:00 as before, but its due date has changed.",
        "D is new and ends Mon 2027-03-01 12:00.",
        "C is no longer in the plan.",
    ]
    assert [move.kind for move in difference.moves] == ["new"]


@pytest.mark.filterwarnings("ignore")
@given(shops(), st.data())
def test_a_comparison_adds_up_to_the_criteria(shop, data):
    schedules = sorted(all_schedules(shop), key=lambda schedule: schedule.operations)
    before, after = data.draw(st.sampled_from(schedules)), data.draw(st.sampled_from(schedules))
    difference, old = paretoshop.compare(before, after), score(before)
    new = score(Schedule(paretoshop.with_plan(shop, before, 0), after.operations))
    assert len(difference.displaced) == new["changes"]
    assert len(difference.became_late) - len(difference.became_on_time) == new["tardy_jobs"] - old["tardy_jobs"]
    harm = sum(change.harm for change in difference.orders)
    assert harm == pytest.approx(new["total_tardiness"] - old["total_tardiness"])


def test_the_summary_is_of_the_schedule_that_is_given():
    relaxed = replace(SHOP, jobs=[replace(job, due=23) for job in SHOP.jobs])
    on_time = Schedule(relaxed, FIRST.operations)
    assert (summarise(on_time).headline, summarise(on_time).tone) == ("All on time, with 17 h to spare", "good")
    summary = summarise(SECOND, on_time)
    assert (summary.headline, summary.tone) == ("1 order late, by 2 h", "bad")
    assert summary.against == (
        "Against the plan in force: 1 more late order; 2 operations change place; "
        "work ends Mon 2027-03-01 11:00 instead of Mon 2027-03-01 12:00"
    )
    assert "as many late orders, but not the same ones" in summarise(SECOND, FIRST).against


def test_a_replan_is_summarised_against_its_own_plan_and_finished_orders_spare_nothing():
    shop = replace(SHOP, jobs=[SHOP.jobs[0], *(replace(job, due=23) for job in SHOP.jobs[1:])])
    under_way = paretoshop.with_plan(shop, FIRST, now=2)
    summary = summarise(schedule_of(under_way, ("A", "Saw", 0, 2), ("B", "Saw", 2, 5), ("C", "Mill", 2, 3)))
    assert summary.headline == "All on time, with 18 h to spare"
    assert "still no late order; 1 operation changes place" in summary.against


def test_without_due_dates_the_headline_is_the_end():
    summary = summarise(schedule_of(Shop([Job.of("A", [{"Saw": 2}])]), ("A", "Saw", 0, 2)))
    assert (summary.sentences(), summary.tone) == (["All work ends at 2."], "neutral")


def test_goals_in_the_planners_words():
    minutes = replace(SHOP, unit="min")
    assert limit_text(minutes, "max_lateness", -1698.899854) == "every order at least 1 d 4 h 19 min early"
    assert limit_text(minutes, "end_of:A", 60) == "A done by Mon 2027-03-01 07:00"
    assert goal_text(minutes, "makespan", 16262.5) == "Fri 2027-03-12 13:02"
    assert goals_text(SHOP, {"max_lateness": -17, "changes": 2}) == "Worst lateness: 17 h to spare; changes: 2"
    assert goal_name("my_own") == "My own"


@pytest.mark.parametrize(
    ("objectives", "curve", "proven", "said"),
    [
        (2, [[1, 0.5], [6, 0.9], [9, 0.95], [10, 1]], False, "the trade-offs still improved by 10%"),
        (2, [[1, 0.5], [6, 0.995], [10, 1]], False, None),
        (2, [[1, 0.5], [10, 1]], True, None),
        (1, [[1, 1000], [8, 995], [10, 995]], False, "the schedule still improved by 0.5%"),
        (1, [], False, None),
    ],
)
def test_more_time_pays_if_the_last_third_still_gained(objectives, curve, proven, said):
    names, solution = ("makespan", "max_lateness")[:objectives], Solution(score(FIRST), FIRST)
    text = more_time_text(Front(names, (solution,), proven=proven, run={"convergence": curve}))
    assert said in text if said else not text


def test_an_order_that_was_finished_late_is_history():
    summary = summarise(Schedule(paretoshop.with_plan(SHOP, FIRST, now=5), FIRST.operations))
    assert summary.headline == "All open orders on time, with 17 h to spare; 1 was finished late"
    assert (summary.tone, summary.late) == ("good", ())
