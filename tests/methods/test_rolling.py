"""A shop that is replanned again and again: calendars that never run out, and plans that meet what really happened."""

import datetime as dt
import json
import random
import warnings
from dataclasses import replace

import pytest
from helpers import ROOT

import paretoshop
from paretoshop import Downtime, InputError, Job, Operation, Schedule, Shop
from paretoshop.io.results import shop_to_json
from paretoshop.io.shift_gaps import with_shifts_laid_out
from paretoshop.model import Pin, Progress, Shifts, ShopWarning, violations
from paretoshop.problems import get_problem

pytestmark = pytest.mark.filterwarnings("ignore::paretoshop.model.ShopWarning")
MONDAY, FIXTURES = "2027-03-01 06:00", ROOT / "tests" / "fixtures"
ORDERS = "Table,1,Saw,30,2027-03-09\nTable,2,Mill,20,2027-03-09\nChair,1,Mill,7,2027-03-04\n"
NEW_ORDER = "Shelf,1,Saw,15,2028-06-30\nShelf,2,Mill,15,2028-06-30\n"


@pytest.fixture
def read(tmp_path):
    def read(orders=ORDERS, start=MONDAY, stops="Saw,2027-03-02 08:00,2027-03-02 10:00\n"):
        (folder := tmp_path / "shop").mkdir(exist_ok=True)
        (folder / "operations.csv").write_text("job,step,machine,duration (h),due\n" + orders)
        (folder / "shifts.csv").write_text("day,start,end\nMon-Fri,06:00,14:00\n")
        (folder / "downtime.csv").write_text("machine,start,end\n" + stops)
        return paretoshop.read(folder, start=start)

    return read


def replanned(shop, plan, now, **options):
    """The schedule with the fewest changes."""
    return paretoshop.replan(shop, plan, now, iterations=300, **options)[-1].schedule


def dates(schedule, job=None):
    ops = sorted(op for op in schedule.operations if job in (None, op.job))
    return [f"{schedule.shop.date(time):%a %d %b %H:%M}" for op in ops for time in (op.start, op.end)]


@pytest.mark.parametrize("orders", [ORDERS + NEW_ORDER, NEW_ORDER], ids=["kept", "dropped"])
def test_a_year_after_a_stored_plan_work_keeps_to_its_shifts(read, orders):
    plan = FIXTURES / "result-v1-shifts.json"
    schedule = replanned(read(orders), plan, "2028-06-03 22:00")
    assert dates(schedule, "Shelf") == ["Mon 05 Jun 06:00", "Tue 06 Jun 13:00", "Tue 06 Jun 13:00", "Thu 08 Jun 12:00"]
    now, others = schedule.shop.now, [op for op in schedule.operations if op.job != "Shelf"]
    weekend = [Operation("Shelf", "1", "Saw", now, now + 15), Operation("Shelf", "2", "Mill", now + 15, now + 30)]
    assert "which is 0 of working time" in violations(Schedule(schedule.shop, others + weekend))[0]


def test_the_laid_out_form_is_that_of_older_results(read):
    stored = json.loads((FIXTURES / "result-v1-shifts.json").read_text())["shop"]
    assert json.loads(json.dumps(shop_to_json(with_shifts_laid_out(read())))) == stored


@pytest.mark.parametrize("kind", ["schedule", "older result", "table"])
def test_a_start_that_moves_with_now_gives_the_same_plan(read, tmp_path, kind):
    """The saw's second stop lies between the two starts, and was not known when the plan was made."""
    plan, stops = FIXTURES / "result-v1-shifts.json", "Saw,2027-03-02 08:00,2027-03-02 10:00\n"
    if kind != "older result":
        paretoshop.save(paretoshop.solve(read(), iterations=100), tmp_path / "plan", brief=True)
        plan = tmp_path / "plan" / ("schedule.csv" if kind == "table" else "")
    stops += "Saw,2027-03-03 07:00,2027-03-03 08:00\n"
    for now in ("2027-03-04 09:00", "2027-03-06 12:00", "2027-03-08 07:00"):
        moved, fixed = (replanned(read(start=start, stops=stops), plan, now) for start in (now, MONDAY))
        assert moved.operations == fixed.operations
        assert moved.shop.stops("Saw", 24, 30) == [(26, 28, "down")]


def test_progress_from_before_the_start_moves_the_start_back(read):
    shop = replace(read(start="2027-03-03 06:00"), progress=[Progress("Table", "1", start=-48)])
    schedule = paretoshop.solve(shop, now="2027-03-03 06:00", iterations=100)[0].schedule
    assert dates(schedule, "Table")[:2] == ["Mon 01 Mar 06:00", "Thu 04 Mar 14:00"]


LINE = Shop([Job.of(name, [{"A": 4, "D": 5}, {"B": 2, "C": 3}], due=9) for name in "ab"])
PLAN = Schedule(
    LINE,
    [
        Operation(*row)
        for row in (("a", "1", "A", 0, 4), ("a", "2", "B", 4, 6), ("b", "1", "A", 4, 8), ("b", "2", "B", 8, 10))
    ],
)


def edited(tmp_path, old, new):
    paretoshop.save(
        paretoshop.Front(("makespan",), [paretoshop.model.Solution({"makespan": 10}, PLAN)]), tmp_path, brief=True
    )
    table = tmp_path / "schedule.csv"
    assert old in table.read_text()
    table.write_text(table.read_text().replace(old, new))
    return table


def places(schedule):
    return {op.job + op.step: op[2:5] for op in schedule.operations}


def test_what_follows_a_running_step_waits_for_its_edited_end(tmp_path):
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        found = places(replanned(LINE, edited(tmp_path, "a,1,A,0,4", "a,1,A,0,7"), 3))
    assert (found["a1"], found["a2"], found["b1"]) == (("A", 0, 7), ("B", 7, 9), ("A", 7, 11))
    assert [str(note.message)[:42] for note in notes] == ["these running steps end when the plan says"]


def test_a_running_step_whose_duration_was_shortened_ends_earlier():
    quicker = replace(LINE, jobs=[Job.of("a", [{"A": 3}, {"B": 2}], due=9), LINE.jobs[1]])
    assert places(replanned(quicker, PLAN, 2))["a1"] == ("A", 0, 3)


def test_a_finished_step_that_took_longer_is_a_fact(tmp_path):
    with pytest.warns(ShopWarning, match="another step was still on their machines: b step 1"):
        schedule = replanned(LINE, edited(tmp_path, "a,1,A,0,4", "a,1,A,0,6"), 7)
    assert (places(schedule)["a1"], places(schedule)["b1"]) == (("A", 0, 6), ("A", 4, 8))


def test_nothing_starts_on_a_broken_machine_and_broken_off_work_can_go_elsewhere():
    broken = replace(LINE, breakdowns=[Downtime("A", 3, 50)])
    with pytest.warns(ShopWarning, match=r"these steps wait.*: b step 1 \(.*b step 2"):
        front = paretoshop.replan(broken, PLAN, 9, iterations=2000)
    assert places(front[0].schedule)["b1"] == ("D", 9, 14)
    reported = replace(broken, progress=[Progress("a", "1", remaining=1)])
    assert places(paretoshop.replan(reported, PLAN, 5, iterations=2000)[0].schedule)["a1"] == ("D", 5, 6)


def test_a_step_that_was_put_on_another_machine_stays_there(tmp_path):
    with pytest.warns(ShopWarning, match="pinned there: b step 2 to C"):
        front = paretoshop.replan(LINE, edited(tmp_path, "b,2,B", "b,2,C"), 1, iterations=2000)
    assert {places(solution.schedule)["b2"][0] for solution in front} == {"C"}


def test_steps_that_are_done_at_unknown_times_stay_done_in_the_next_plan():
    first = paretoshop.solve(replace(LINE, progress=[Progress("a", "1", status="done")]), iterations=100)[0].schedule
    assert places(first)["a1"] == places(replanned(LINE, first, 1))["a1"] == ("A", 0, 0)


@pytest.mark.parametrize(
    ("pins", "message"),
    [
        ([("b", "1", "B")], "b step 1 is pinned to B, but needs A or D"),
        ([("b", "1", "", 1)], "pinned to start at 1, but it has not started, and now is 2"),
        ([("b", "1", "A", 3)], "but A has the started a step 1 until 4"),
        ([("b", "2", "C", 21)], "but C is down then, and works again at 25"),
        ([("b", "2", "", 6)], "but step 1 cannot end before 7"),
        (
            [("a", "2", "C", 9), ("b", "2", "C", 10)],
            "b step 2 is pinned to C at 10, but C has the pinned a step 2 from 9",
        ),
        (
            [("a", "2", "C", 9), ("b", "2", "C", 12)],
            "C needs a setup of 1 for it after the pinned a step 2, and has only 0",
        ),
        ([("b", "1", "", 40)], "so b cannot end before 46, and its latest_end is 45"),
    ],
)
def test_a_pin_that_cannot_hold_names_its_clash(pins, message):
    jobs = [LINE.jobs[0], replace(LINE.jobs[1], latest_end=45)]
    with pytest.raises(InputError, match=message):
        shop = replace(LINE, jobs=jobs, pins=pins, breakdowns=[("C", 20, 25)], setups=[("C", "a", "b", 1)])
        paretoshop.with_plan(shop, PLAN, 2)


def test_the_check_and_the_explanation_know_pins():
    shop = replace(LINE, pins=[Pin("b", "2", "C", 12)])
    assert violations(Schedule(shop, PLAN.operations)) == [
        "b step 2 is on B, but is pinned to C",
        "b step 2 starts at 8, but is pinned to start at 12",
    ]
    why = paretoshop.explain(Schedule(shop, [*PLAN.operations[:3], Operation("b", "2", "C", 12, 15)]), "b")
    assert (why.times["pinned"], why.chain[-1].cause) == (4, "pin")


class Workshop:
    """Works a plan hour by hour, from 06:00 to 14:00 on weekdays, with durations that stray."""

    def __init__(self, seed):
        self.rng, self.orders, self.count = random.Random(seed), {}, 0
        self.reports, self.left, self.breakdowns = {}, {}, []

    def take_orders(self, now):
        for _ in range(self.rng.randint(1, 3)):
            self.count += 1
            steps = [{m: self.rng.randint(1, 4) for m in self.rng.choice(["A", "BC", "CD"])} for _ in range(3)]
            self.orders[f"order {self.count}"] = Job.of(f"order {self.count}", steps, due=now + 72)

    def drop(self, name):
        del self.orders[name]
        self.reports = {key: row for key, row in self.reports.items() if key[0] != name}

    def is_done(self, job, step):
        return step == "0" or self.reports.get((job, step), Progress(job, step)).end is not None

    def works(self, machine, hour):
        is_down = any(name == machine and start <= hour < end for name, start, end in self.breakdowns)
        return hour % 168 < 120 and hour % 24 < 8 and not is_down

    def work(self, plan, hour):
        next_up = {}
        for machine, queue in plan.queues.items():
            op = next((op for op in queue if not self.is_done(op.job, op.step)), None)
            if op and self.works(machine, hour) and self.is_done(op.job, str(int(op.step) - 1)):
                next_up[op[:2]] = op
        for key, op in next_up.items():
            duration = plan.shop.steps_by_key[op.key].way(op.machine).duration
            self.left[key] = self.left.get(key, max(1, duration + self.rng.randint(-1, 2))) - 1
            start = self.reports[key].start if key in self.reports and self.reports[key].machine else hour
            self.reports[key] = Progress(*key, op.machine, start, None if self.left[key] else hour + 1)

    def break_down(self, now):
        machine = self.rng.choice("BCD")
        self.breakdowns.append(Downtime(machine, now, now + 30))
        for key, row in self.reports.items():
            if row.machine == machine and row.end is None:
                self.reports[key] = Progress(*key, remaining=self.left[key])

    def shop(self):
        week = [((24 * day + 6) * 3600, (24 * day + 14) * 3600) for day in range(5)]
        tables = {"shifts": [Shifts(m, week) for m in "ABCD"], "breakdowns": self.breakdowns}
        return Shop(
            self.orders.values(), tuple("ABCD"), unit="h", start=MONDAY, progress=self.reports.values(), **tables
        )


def test_a_simulated_month():
    real, plan, shipped, cancelled, sizes = Workshop(1), None, 0, 0, []
    for now in (now for now in range(0, 31 * 24, 24) if now % 168 < 120):
        for name in [name for name in real.orders if real.is_done(name, "3")]:
            real.drop(name)
            shipped += 1
        if now % 168 == 72:
            real.drop(max(real.orders, key=lambda name: real.orders[name].due))
            cancelled += 1
        if now % 168 in (24, 96):
            real.break_down(now)
        real.take_orders(now)
        shop = real.shop()
        front = paretoshop.replan(shop, plan, now, iterations=500) if plan else paretoshop.solve(shop, iterations=500)
        for solution in front:
            placed = {op[:2]: op for op in solution.schedule.operations}
            assert placed.keys() == {(name, step) for name in real.orders for step in "123"}
            for key, op in placed.items():
                row, hours = real.reports.get(key, Progress(*key)), range(max(now, op.start), op.end)
                worked = sum(real.works(op.machine, hour) for hour in hours)
                if row.machine:
                    assert (op.machine, op.start, op.end if row.end else worked > 0) == (*row[2:4], row.end or True)
                else:
                    assert op.start >= now and real.works(op.machine, op.start)
                    assert worked == (row.remaining or shop.steps_by_key[op.key].way(op.machine).duration)
        plan = paretoshop.select(front).schedule
        open_steps = sum(not real.reports.get(key, Progress(*key)).machine for key in placed)
        assert get_problem(None, front.shop).layout.size == open_steps
        assert len(front.shop.plan.operations if front.shop.plan else ()) <= len(placed)
        sizes.append(len(front.shop.reachable_stops("A")) / len(placed))
        for hour in range(now, now + 24):
            real.work(plan, hour)
    assert shipped > 20 and shipped + cancelled + len(real.orders) == real.count
    assert max(sizes[-5:]) <= 2 * max(sizes[:5])
    assert plan.shop.date(plan.shop.now) == dt.datetime(2027, 3, 31, 6)
