"""The habits of real files. Each gives the right shop, and says what it took for granted."""

import datetime as dt
import json

import pytest
from helpers import case
from programs import cli
from sheets import MONDAY, assert_reads, dues, end, first, routings, weights

import paretoshop
from paretoshop import InputError

HOURS = "job,step,machine,duration (h)\na,1,Kiln,30\n"


# A source, options, what to look at, its right value, and a word that a note must hold; None if there must be no note.
HABITS = {
    "order lines": ("Order,Part,Op,Machine,Time\ns,Lid,1,Press,4\ns,Pot,1,Wheel,9\n", {}, routings, {"s / Lid": "Press 4", "s / Pot": "Wheel 9"}, "Part"),
    "materials of one job": ("job,material,step,machine,time\ns,Tin,1,A,4\ns,Ink,2,B,9\n", {}, routings, {"s": "A 4 > B 9"}, "line=material"),
    "lines by number": ("job,No,step,machine,time\ns,1,1,A,4\ns,2,1,A,9\n", {"columns": {"line": "No"}}, routings, {"s / 1": "A 4", "s / 2": "A 9"}, None),
    "setup and run hours": ("WO,Oper,Work Ctr,Setup Hrs,Run Hrs\na,1,Kiln,0.25,2\n", {}, lambda s: (s.unit, first(s).ways[0][:3]), ("h", ("Kiln", 2, 0.25)), None),
    "a setup column": ("job,machine,Setup time,Run time\na,A,7,2\nb,A,7,2\n", {}, end, 18, None),
    "a setup that is a name": ("job,machine,Setup,time\na,A,Jig B,2\n", {}, end, 2, None),
    "minutes a piece": ("job,machine,qty,Time (min/pc)\na,A,30,1.5\n", {}, end, 45, None),
    "hours a hundred": ("job,machine,qty,Time (h/100 pcs)\na,A,250,2\n", {}, end, 5, None),
    "pieces an hour": ("job,machine,qty,Pcs/hr\na,A,30,12\n", {"unit": "min"}, end, 150, None),
    "a run time beside a quantity": ("job,machine,Qty,Run time\na,A,30,2\n", {}, end, 2, "Qty"),
    "the same, answered": ("job,machine,Qty,Run time\na,A,30,2\n", {"columns": {"unit_time": "Run time"}}, end, 60, None),
    "a column of units": ("job,machine,time,Unit\na,A,1.5,H\nb,A,20,MIN\n", {}, lambda s: (s.unit, end(s)), ("min", 110), None),
    "a row of units": ("job,machine,time\n,,h\na,A,2\n", {}, lambda s: (s.unit, end(s)), ("h", 2), None),
    "sequence numbers": ("job,Operation,Op Seq,machine,time\na,Glaze,20,B,1\na,Fire,10,A,2\n", {}, routings, {"a": "A 2 > B 1"}, None),
    "a mass": ("job,machine,time,Weight (kg)\na,A,1,350\n", {}, weights, [1], "Weight (kg)"),
    "a priority": ("job,machine,time,Priority\na,A,1,1\nb,A,1,3\n", {}, weights, [1, 3], "rank=Priority"),
    "a rank": ("job,machine,time,Prio\na,A,1,1\nb,A,1,3\n", {"columns": {"rank": "Prio"}}, weights, [3, 1], None),
    "priorities in words": ("job,machine,time,priority\na,A,1,low\nb,A,1,Rush\n", {}, weights, [1, 4], None),
    "transport and cooling": ("job,machine,time,Move time,Cooling\na,A,1,5,7\n", {}, lambda s: first(s).lag, 12, None),
    "an unknown date": ("job,machine,time,Promised\na,A,1,2027-03-04\n", {}, dues, [None], "due=Promised"),
    "a deadline beside a due date": ("job,machine,time,due date,deadline\na,A,1,5,9\n", {}, lambda s: (dues(s), s.jobs[0].latest_end), ([5], 9), None),
    "a family a step": ("job,machine,time,family\na,A,1,Wet\na,B,1,Dry\n", {}, lambda s: list(s.setup_families), ["a", "Wet", "Dry"], "varies"),
    "a setup family that is the job's": ("job,machine,time,setup_family\na,A,1,Wet\na,B,1,\n", {}, lambda s: (list(s.families), s.has_details), (["Wet"], False), None),
    "a release of a step": ("job,machine,time,release\na,A,4,0\na,B,4,30\n", {}, end, 34, "earliest"),
    "a row of totals": ("job,machine,time\na,A,4\nb,A,5\nTotal,,9\n", {}, end, 9, "row 4"),
    "a job's heading": ("job,machine,time,due\na,,,7\n,A,4,\n", {}, lambda s: (end(s), dues(s)), (4, [7]), None),
    "wide with totals": ("Job,Batch size,Dry,Fire,Total h\na,9,1,2,3\nb,9,1,2,3\nSum,18,2,4,6\n", {}, routings, dict.fromkeys("ab", "Dry 1 > Fire 2"), "Batch size"),
    "a blank corner": (",Dry,Fire\na,1,2\n", {}, routings, {"a": "Dry 1 > Fire 2"}, None),
    "machines as rows": ("machine,a,b\nDry,1,2\nFire,3,4\n", {}, routings, {"a": "Dry 1 > Fire 3", "b": "Dry 2 > Fire 4"}, "each column"),
    "pairs of columns": ("job,Machine 1,Time 1,Machine 2,Time 2\na,B,1,A,2\nb,A,3,,\n", {}, routings, {"a": "B 1 > A 2", "b": "A 3"}, None),
    "two matrices": ({"Times": [["", "O1", "O2"], ["a", 5, 6]], "Machine order": [["", "O1", "O2"], ["a", 2, 1]]}, {}, routings, {"a": "2 5 > 1 6"}, None),
    "times by machine, and an order": ({"times": "job,M1,M2\na,5,6\n", "sequence": "job,O1,O2\na,M2,M1\n"}, {}, routings, {"a": "M2 6 > M1 5"}, None),
    "one machine typed three ways": ("job,machine,time\na,Kiln A,1\nb,KILN\u00a0A,1\nc,Kiln A,1\n", {}, lambda s: s.machines, ("Kiln A",), "KILN"),
    "a comma in a name": ('job,machine,time\na,"Oven, 90 kW",1\n', {}, lambda s: s.machines, ("Oven, 90 kW",), "lists=yes"),
    "a list of like names": ('job,machine,time\na,"Oven 1, Oven 2",1\n', {}, lambda s: s.machines, ("Oven 1", "Oven 2"), None),
    "minutes and seconds": ("job,machine,time (mm:ss)\na,A,7:45\n", {}, end, 7.75, None),
    "thirds of an hour": ("job,machine,time (h),due\na,A,0:40,2\n", {}, lambda s: (s.unit, end(s), dues(s)), ("min", 40, [120]), "in min"),
    "a length over a day": ({"Plan": [["job", "machine", "time"], ["a", "A", dt.timedelta(hours=36)]]}, {}, end, 2160, None),
    "times of day": ({"operations": "job,machine,time (h),due\na,A,1,3:30 PM\n", "downtime": "start,end\n22:00,05:00\n"}, MONDAY, lambda s: (dues(s), s.downtime), ([9.5], (("A", 16, 23),)), "time of day"),
    "24:00": ("job,machine,time (h),due\na,A,1,2027-03-01 24:00\n", MONDAY, dues, [18], None),
    "a date without dashes": ("job,machine,time (h),due\na,A,1,20270302\n", MONDAY, dues, [42], None),
    "a serial number": ("job,machine,time (h),due\na,A,1,46448\n", MONDAY, dues, [42], "46448"),
    "a number after all": ("job,machine,time (h),due\na,A,1,46448\n", MONDAY | {"assume": {"dates": "numbers"}}, dues, [46448], None),
    "a date and a time apart": ("job,machine,time (h),Due date,Due time\na,A,1,2027-03-02,10:00\n", MONDAY, dues, [28], None),
    "a stop until midnight": ({"operations": [["job", "machine", "time (h)"], ["a", "A", 1]], "downtime": [["start", "end"], [dt.datetime(2027, 3, 1, 20), dt.datetime(2027, 3, 2)], [dt.date(2027, 3, 4), dt.date(2027, 3, 4)]]}, MONDAY, lambda s: s.calendar("A").stops, [(14, 18), (66, 90)], None),
    "an error on another sheet": ({"operations": [["job", "machine", "time", "Note"], ["a", "A", 2, "#REF!"]], "Scratch": [["#REF!"]]}, {}, end, 2, None),
    "hidden rows": ({"Plan": [["job", "machine", "time"], ["a", "A", 2], ("b", "A", 3)]}, {}, end, 5, "hidden"),
    "hidden rows left out": ({"Plan": [["job", "machine", "time"], ["a", "A", 2], ("b", "A", 3)]}, {"assume": {"hidden": "skip"}}, end, 2, None),
    "a hidden sheet": ({"Now": [["job", "machine", "time"], ["a", "A", 2]], "_Old": [["job", "machine", "time"], ["b", "A", 3]]}, {}, end, 2, "hidden and not read"),
    "orders beside operations": ({"orders": "order,due,qty\na,9,3\n", "operations": "order,machine,time per unit\na,A,2\n"}, {}, lambda s: (end(s), dues(s)), (6, [9]), None),
    "tables told by their columns": ({"Backlog": [["Order", "Item", "Qty"], ["a", "Pot", 3]], "Plans": [["Item", "Machine", "Cycle time"], ["Pot", "A", 2]]}, {}, end, 6, None),
    "a guessed table that fails": ({"operations": HOURS, "Log": "machine,start,end\nVan,1,2\n"}, {}, end, 30, "not read, as that fails"),
    "one decimal mark": ({"orders": "job\tproduct\tqty\na\tPot\t2.000\n", "routings": "product\tmachine\tcycle time\nPot\tA\t0,25\n"}, {}, end, 500, None),
    "one order of dates": ({"operations": "job,machine,time (h),due\na,A,1,02/03/2027\n", "holidays": "date\n26/03/2027\n"}, MONDAY, dues, [42], None),
    "a matrix in another unit": ({"operations": "job,machine,time (h)\na,A,1\nb,A,1\n", "setups": "Setup (min),a,b\na,,15\nb,90,\n"}, {}, lambda s: s.setup("A", "b", "a"), 1.5, None),
    "like machines": ({"operations": HOURS, "machines": "machine,count,speed\nKiln,2,150%\n"}, {}, routings, {"a": "Kiln 1 20|Kiln 2 20"}, None),
    "a stop of the plant": ({"operations": HOURS + "a,2,Van,1\n", "downtime": "machine,start,end\n,3,5\n"}, {}, lambda s: len(s.downtime), 2, None),
    "titles of shifts": ({"operations": HOURS, "shifts": "Days,Start time,End time\nWeekdays,6 am,4 pm\n"}, MONDAY, end, 58, None),
    "a closed day": ({"operations": HOURS, "shifts": "day,start,end\nMon,06:00,16:00\nTue,00:00,00:00\nWed-Fri,6:00,16:00\n"}, MONDAY, end, 82, "00:00"),
    "dated shifts": ({"operations": HOURS, "shifts": "date,start,end\n2027-03-01,06:00,24:00\n2027-03-03,06:00,22:00\n"}, MONDAY, end, 60, "repeat"),
    "a date among weekdays": ({"operations": HOURS, "shifts": "day,start,end\nMon-Fri,06:00,16:00\n2027-03-02,closed,\n"}, MONDAY, end, 82, None),
    "one Saturday": ({"operations": HOURS, "shifts": "machine,day,start,end\n,Mon-Fri,06:00,11:00\nKiln,Sat,06:00,11:00\n"}, MONDAY, end, 125, "also works"),
    "a shorter week": ({"operations": HOURS, "shifts": "machine,day,start,end\n,Mon-Fri,06:00,11:00\nKiln,Mon,06:00,21:00\n"}, MONDAY, end, 183, "does not work on Tue"),
    "holidays as ranges": ({"operations": HOURS, "holidays": "from,to\n2027-03-02,2027-03-03\n2027-03-09 to 2027-03-10,\n"}, MONDAY, lambda s: s.calendar("Kiln").stops, [(18, 66), (186, 234)], None),
    "a ruled report": ("List\n+---+\n| Order | Work center | Time |\n|----|----|---|\n| 7 | KILN | 12 |\n+---+\nPage 1 of 1\n", {}, routings, {"7": "KILN 12"}, "footers"),
    "aligned columns": ("Order no   Work centre   Run time\n--------   -----------   --------\nA 1        Big kiln            12\n", {}, routings, {"A 1": "Big kiln 12"}, None),
    "Taillard's job shop": ("Nb of jobs, Nb of Machines, Time seed, Machine seed\n1 2 7 8\nTimes\n5 6\nMachines\n2 1\n", {}, routings, {"J1": "M2 5 > M1 6"}, None),
    "job_shop_lib": (json.dumps({"duration_matrix": [[5, 6]], "machines_matrix": [[[0, 1], [0]]]}), {}, routings, {"J1": "M1 5|M2 5 > M1 6"}, None),
    "a flow shop with due dates": ("2\n3\n40 50\n1 2 3\n4 5 6\n", {}, lambda s: (s.problem, dues(s), s.jobs[1].work), ("flow-shop", [40, 50], 15), None),
    "a flexible shop with setups": ("2 1 1\n1 1 1 5\n1 1 1 6\n0 7\n8 0\n", {}, lambda s: s.setup("M1", "J2-1", "J1-1"), 8, None),
}  # fmt: skip


@pytest.mark.parametrize("habit", HABITS)
def test_a_habit_is_read(examine, habit):
    source, options, view, value, word = HABITS[habit]
    assert_reads(examine(source, **options), view, value, word)


TWO = "job,step,machine,duration\na,1,Turning,4\nb,1,Turning,4\n"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (
            {"orders": "job,product,qty\na,Pot,\n", "routings": "product,machine,cycle time\nPot,A,2\n"},
            "orders.csv, row 2",
        ),
        ({"A": [["job", "machine", "time"], ["a", "A", 1]], "B": [["job", "machine", "time"]]}, "--sheet operations=B"),
        ({"Plan": [["job", "machine", "time", "due"], ["a", "A", 1, "#REF!"]]}, "row 2: due: cell D2 holds an error"),
        ({"operations": TWO, "precedence": "before,after\na,b\nb,a\n"}, "precedence.csv, rows 2, 3: .* ring"),
        (
            {"operations": TWO, "precedence": "before,after,step\na,c,\na,b,7\n"},
            "row 2: unknown job 'c'.*row 3: .*step.*'7'",
        ),
        ({"operations": TWO, "machines": "machine,group\nL,Turnning\n"}, "row 2: unknown machine or group 'Turning'"),
        (
            {"operations": TWO, "machines": "machine,count,speed\nTurning,0,1\nB,1,0\n"},
            "row 2: the count.*row 3: the speed",
        ),
        (
            "job,machine,duration,lag,cost\na,A,1,-1,2\nb,A,1,-2,-3\n",
            r"row 2: lag is -1.*also in row 3.*row 3: cost is -3",
        ),
        ("job,machine,duration,lag,latest_end\na,A,4,3,6\n", "row 2: job 'a' .* cannot end before 7"),
        ("job,Std,machine,due\na,4,A,02/03/2027\n", "--column duration=Std.*--date-order dmy.*--start.*--unit min"),
    ],
)
def test_one_message_says_all_that_is_needed(examine, source, message):
    reading = examine(source)
    assert reading.shop is None
    with pytest.raises(InputError, match=message):
        reading.settle()


def test_answers_are_kept_for_next_weeks_export(tmp_path):
    for week in (11, 12):
        (tmp_path / f"orders-{week}.csv").write_text(f"job,machine,Std,Client\na,A,{week},=Kiln Co\n")
    flags = "--column", "duration=Std", "--unit", "h", "--start", "monday 06:00", "--remember"
    assert cli("convert", tmp_path / "orders-11.csv", "-", *flags).returncode == 0
    done = cli("solve", tmp_path / "orders-12.csv", "--iterations", 9, "--out", tmp_path / "out")
    assert all(
        part in done.stderr for part in ("12.0 h of work", "'Std' as duration", "answers from orders.answers.toml")
    )
    assert (tmp_path / "out" / "schedule.csv").read_text().endswith(",'=Kiln Co\n")
    assert paretoshop.load(tmp_path / "out").shop.jobs[0].info == (("Client", "=Kiln Co"),)


def test_kept_answers_of_version_1(request):
    folder = request.config.rootpath / "tests" / "fixtures"
    shop = paretoshop.read(folder / "week-9.ods", answers=folder / "answers-v1.toml")
    assert (routings(shop), shop.unit) == ({"a": "Kiln 2.5"}, "h")


def test_the_older_workbook_format():
    assert paretoshop.read(case("files/old-workbook.xls")).jobs[0].work == 3
