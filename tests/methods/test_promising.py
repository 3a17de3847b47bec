"""When can a new order be done?"""

import json
import random
from dataclasses import replace

import pytest
from helpers import ROOT, all_schedules, pareto, place
from programs import cli, script

import paretoshop
from paretoshop import Downtime, InputError, Job, SearchInterrupted, Shop, offers
from paretoshop.api import recommendation
from paretoshop.model import ShopWarning, score


def in_turn(shop):
    """The plan that takes the jobs as they are listed."""
    return place(shop, [(job, step, step.options[0]) for job in shop.jobs for step in job.routes[0].steps])


def asked(jobs, new, now=0, today=None, **options):
    shop = Shop([*jobs, new], **today or {})
    return paretoshop.promise(shop, new.name, in_turn(Shop(jobs)), now, **{"iterations": 3000} | options)


def one_machine(**dues):
    return [Job.of(name, [{"M": 10}], due=due) for name, due in dues.items()]


NEW = Job.of("New order", [{"M": 5}])


@pytest.mark.parametrize("seed", range(6))
def test_the_front_and_the_harmless_date_equal_brute_force(seed):
    rng = random.Random(seed)

    def steps():
        return [{machine: rng.randint(1, 9)} for machine in rng.sample("ABC", 2)]

    jobs, new = [Job.of(name, steps(), due=rng.randint(5, 22)) for name in "abc"], Job.of("n", steps())
    planned, everything = in_turn(Shop(jobs)).completions, list(all_schedules(Shop([*jobs, new])))

    def values(schedule):
        harm = sum(max(0, schedule.completions[job.name] - max(job.due, planned[job.name])) for job in jobs)
        return score(schedule) | {"end_of:n": schedule.completions["n"], "added_delay": harm}

    scores = [values(schedule) for schedule in everything]
    for by_harm, second in ((False, "total_tardiness"), (True, "added_delay")):
        front = asked(jobs, new, by_harm=by_harm, iterations=20_000)
        assert (front.objectives, front.points) == (("end_of:n", second), pareto(scores, ["end_of:n", second]))
        dates = offers(front)
        assert dates.harmless.end == min(each["end_of:n"] for each in scores if not each["added_delay"])
        assert values(dates.harmless.schedule)["added_delay"] == 0
        assert [offer.harm for offer in dates.rows] == [values(each.schedule)["added_delay"] for each in front]


def test_the_words_say_who_pays_for_each_step():
    front = asked(one_machine(a=10, b=22, c=40), replace(NEW, due=15))
    assert offers(front).sentences() == [
        "New order can be done by 25 without harm to any other order.",
        "The earliest date of all is 5.",
        "Its due date, 15, can be kept at a price, as in row 1: b becomes 3 late.",
        "Who pays for an earlier date:",
        "  row 1, 15: b becomes 3 late",
        "  row 0, 5: a becomes 5 late, b becomes 3 late",
    ]
    assert recommendation(front) == (2, "it is the earliest date that harms no other order")
    assert json.loads(json.dumps(offers(front).to_dict()))["harmless"]["row"] == 2


def test_what_a_breakdown_costs_is_not_laid_to_the_new_order():
    front = asked(one_machine(a=10, b=20), NEW, now=10, today={"downtime": [Downtime("M", 10, 17)]})
    assert [offer.text for offer in offers(front).rows] == ["22: b is 5 later still", "32: no other order pays"]


def test_without_due_dates_the_plan_is_what_was_promised():
    with pytest.warns(ShopWarning, match="due when the plan ends it"):
        assert offers(asked(one_machine(a=None, b=None), NEW)).harmless.end == 25


def test_a_harmless_schedule_that_the_sum_beats_is_saved_beside_the_front(tmp_path):
    jobs = [Job.of("long", [{"M": 30}], due=30), *(Job.of(name, [{"M": 1}], due=1) for name in "abc")]
    paretoshop.save(asked(jobs, Job.of("n", [{"M": 1}])), tmp_path, brief=True)
    dates = offers(paretoshop.load(tmp_path))
    assert (dates.harmless.row, dates.harmless.end) == (None, 34)
    assert all(offer.payers for offer in dates.rows)
    assert [move.kind for move in paretoshop.compare(dates.harmless.schedule, tmp_path / "harmless.csv").moves] == []
    paretoshop.save(asked(jobs, Job.of("n", [{"M": 1}]), by_harm=True), tmp_path, brief=True)
    assert not (tmp_path / "harmless.csv").exists()


def test_ctrl_c_or_a_callback_in_the_first_search_still_gives_a_date():
    def interrupt(run):
        if run.points:
            raise KeyboardInterrupt

    with pytest.raises(SearchInterrupted) as caught:
        asked(one_machine(a=5, b=22), NEW, progress=interrupt)
    for front in (caught.value.front, asked(one_machine(a=5, b=22), NEW, progress=lambda run: run.finish())):
        assert (offers(front).harmless.end, front.shop.jobs[0].due) == (25, 5)


@pytest.mark.parametrize(
    ("job", "options", "message"),
    [
        ("a", {}, "a is in the plan already"),
        ("New ordre", {}, "Did you mean 'New order'"),
        ("New order", {"now": None}, "give both plan and now"),
        ("New order", {"iterations": 0}, "iterations is 0"),
        ("New order", {"by_harm": True, "bounds": ["makespan<=9"]}, "its own goals"),
    ],
)
def test_refusals(job, options, message):
    jobs = one_machine(a=10)
    with pytest.raises(InputError, match=message):
        paretoshop.promise(Shop([*jobs, NEW]), job, in_turn(Shop(jobs)), **{"now": 0} | options)


def test_from_the_command_line_and_on_to_the_next_replan(tmp_path):
    rows = "job,step,machine,duration,due\na,1,M,60,2027-03-01 07:00\nb,1,M,60,2027-03-01 08:10\n"
    (tmp_path / "old.csv").write_text(rows)
    (tmp_path / "new.csv").write_text(rows + '"Rush, 2",1,M,30,\n')

    def run(*arguments):
        done = cli(*arguments, *["--iterations", 2000, "--unit", "min"] * (arguments[0] != "compare"), cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        return done.stdout

    run("solve", "old.csv", "--objective", "total_tardiness", "--now", "2027-03-01 06:00", "--out", "plan")
    said = run("promise", "new.csv", "Rush, 2", "--plan", "plan", "--now", "2027-03-01 06:30", "--out", "offer")
    assert "Rush, 2 can be done by Mon 2027-03-01 08:30 without harm to any other order." in said
    assert "Mon 2027-03-01 07:30: b becomes 20 min late" in said
    assert "Rush, 2 is new and ends Mon 2027-03-01 08:30." in run("compare", "plan", "offer")
    assert "The same as the plan." in run("replan", "new.csv", "--plan", "offer", "--now", "2027-03-01 07:30")


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [(["dates", "--orders", 1, "--longer", 1], "harmless date in"), (["pins", "--seeds", 1], "times: hypervolume")],
)
def test_the_benchmark(arguments, expected):
    options = ROOT / "problems" / "print-shop.csv", "--now", 30, "--seconds", 0.05
    assert expected in script(ROOT / "experiments" / "promising.py", *arguments, *options, one_core=True)


def test_the_harmless_schedule_changes_no_more_than_it_must():
    jobs = [Job.of(f"j{index}", [{"M": 3, "N": 3}, {"O": 1}], due=99) for index in range(9)]
    front = asked(jobs, Job.of("n", [{"M": 2}, {"N": 2}, {"O": 1}]), iterations=40_000)
    assert (front.points, front[0].value("changes")) == ([(5, 0)], 0)
