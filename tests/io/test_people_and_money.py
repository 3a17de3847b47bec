"""People, tools, waits, ovens, overtime and tariffs, as planners write them."""

# ruff: noqa: E501
import datetime as dt
import io
from dataclasses import replace

import openpyxl
import pytest
from helpers import ROOT
from sheets import MONDAY, assert_reads, first

import paretoshop
from paretoshop.io import schedule_workbook
from paretoshop.io.schedules import read_schedule
from paretoshop.io.writers import format_schedule, write_clean_tables
from paretoshop.model import Operation, Resource, Schedule
from paretoshop.model.shop.resources import needs_text

WORK = "job,machine,time (h)\na,Saw,2\na,Mill,1\n"
NEEDS = "job,machine,time (h),needs\na,Saw,2,Ann\n"
ANN = "resource\nAnn\n"
WEEK = "day,start,end\nMon-Fri,06:00,14:00\n"
HOUR = 3600


def needs(shop):
    return [needs_text(way.needs) for step in shop.steps() for way in step.ways]


def away(shop):
    return [stop[:2] for stop in shop.stops("Ann", 0, 48)]


TABLES = {
    "needs": ({"operations": "job,step,machine,time,needs,setup_needs\na,1,Saw,2,cutter + Jig * 2,none\na,1,Saw,3,Ann,\n", "resources": "resource,count,group,kind\nAnn,,Cutter,\nAnn,,Setter,\nJig,2,,tool\n"}, {}, lambda s: (needs(s), first(s).setup_needs, s.resources), (["Cutter + Jig * 2", "Ann"], ((), (("Ann", 1),)), (("Ann", 1, ("Cutter", "Setter"), "person"), ("Jig", 2, (), "tool"))), None),
    "a mould": ("job,machine,time,Mold No\na,A,1,T7\nb,B,1,t7\nc,B,1,-\n", {}, lambda s: (needs(s), s.resources), (["T7", "T7", ""], (Resource("T7", kind="tool"),)), "one each"),
    "an operator with no list of people": ("job,machine,time,Operator\na,A,1,Ann\n", {}, needs, [""], "person=Operator"),
    "a matrix of skills": ({"operations": WORK, "Skills": "Name,Saw,Mill\nAnn,x,\nBo,X,✓\n"}, {}, lambda s: (needs(s), [r.groups for r in s.resources]), (["Saw", "Mill"], [("Saw",), ("Saw", "Mill")]), None),
    "the same turned round": ({"operations": WORK, "Skill matrix": "Machine,Ann,Bo\nSaw,1,2\nMill,0,3\n"}, {}, lambda s: [r[::2] for r in s.resources], [("Ann", ("Saw",)), ("Bo", ("Saw", "Mill"))], None),
    "a skill for a group": ({"operations": "job,machine,time\na,Saws,1\n", "machines": "machine,count\nSaws,2\n", "staff": "Employee,Saws\nAnn,yes\n"}, {}, needs, ["Saws", "Saws"], "by its name"),
    "a crew of named people": ({"operations": "job,machine,time,Crew size\na,A,1,2\na,B,1,0\n", "people": "name\nAnn\nBo\n"}, {}, needs, ["Anyone + Anyone", ""], "by its name"),
    "a crew with no list": ("job,machine,time,Operators\na,A,1,2\na,B,1,0.5\n", {}, lambda s: (needs(s), s.resources[0].count), (["Anyone * 2", "Anyone * 0.5"], 3), "never short"),
    "resources that are machines": ({"operations": WORK, "Resources": "Resource,Count\nSaw,2\nMill,1\n"}, {}, lambda s: (s.machines, s.resources), (("Saw 1", "Saw 2", "Mill"), ()), "read as the machines"),
    "people whom no step needs": ({"operations": WORK, "Staff": "Name,Phone\nAnn,12345\n"}, {}, lambda s: s.resources, (), "no effect"),
    "a person's shifts": ({"operations": NEEDS, "resources": ANN, "shifts": "resource,day,start,end\n,daily,06:00,22:00\nAnn,Mon,08:00,12:00\n"}, MONDAY, away, [(0, 2), (6, 48)], None),
    "hours beside people": ({"operations": NEEDS, "resources": "resource,days,from,to\nAnn,Mon-Fri,8:00,12:00\n"}, MONDAY, away, [(0, 2), (6, 26), (30, 48)], None),
    "a day off": ({"operations": NEEDS, "resources": ANN, "absences": "Employee,Date\nAnn,2027-03-02\n"}, MONDAY, away, [(18, 42)], None),
    "a person's holiday": ({"operations": NEEDS, "resources": ANN, "holidays": "date,person\n2027-03-02,Ann\n"}, MONDAY, lambda s: (away(s), s.stops("Saw", 0, 48)), ([(18, 42)], []), None),
    "waits": ("job,machine,time (h),Max Wait (min),lots,may pause\na,A,1,0,3,no\na,B,1,30,,\n", {}, lambda s: [(t.max_wait, t.lots, t.may_pause) for t in s.steps()], [(0, 3, False), (0.5, 1, True)], None),
    "a transfer batch": ("job,machine,qty,cycle time,Transfer Batch\na,A,100,1,30\n", {}, lambda s: (first(s).lots, first(s).lag), (4, 0), None),
    "an oven": ({"operations": "job,machine,duration,size,load_group\na,Big,4,2,hot\na,A,1,,\n", "machines": "machine,capacity\nBig,5\n"}, {}, lambda s: (s.ovens, first(s).size, first(s).load_group), ((("Big", 5),), 2, "hot"), None),
    "a capacity in pieces": ({"operations": WORK, "machines": "Machine,Capacity\nSaw,120\nMill,80\n"}, {}, lambda s: s.ovens, (), "not used"),
    "a capacity with its unit": ({"operations": WORK, "machines": "machine,capacity\nSaw,120 pcs/h\nMill,80 pcs/h\n"}, {}, lambda s: s.ovens, (), "a capacity"),
    "a breakdown": ({"operations": WORK, "downtime": "machine,start,end,firm\nSaw,1,2,yes\nSaw,3,4,\n"}, {}, lambda s: (s.breakdowns, s.downtime), ((("Saw", 1, 2),), (("Saw", 3, 4),)), None),
    "Saturdays for each machine": ({"operations": WORK, "shifts": WEEK, "overtime": "day,start,end,Cost/h\nSaturdays,06:00,14:00,50\n"}, MONDAY, lambda s: s.block("Mill from 06:00 2027-03-06"), (("Mill from 06:00 2027-03-06", "Mill", 120, 128, 400),), None),
    "a named block, weekly and dated": ({"operations": WORK, "overtime": "name,machine,day,start,end,cost\nLate,,Mon,22:00,02:00,90\nOnce,Saw,,2027-03-02 14:00,2027-03-02 18:00,5\n"}, MONDAY, lambda s: ([row[1:] for row in s.weekly_overtime], s.overtime), ([("Saw", 22 * HOUR, 26 * HOUR, 90), ("Mill", 22 * HOUR, 26 * HOUR, 0)], (("Once", "Saw", 32, 36, 5),)), "one cost"),
    "a log of overtime": ({"operations": WORK, "Overtime": "Employee,Hours\nAnn,3\n"}, {}, lambda s: s.has_overtime, False, "not read"),
    "a night tariff": ({"operations": WORK, "tariffs": "from,to,price\n22:00,06:00,0.1\n06:00,22:00,0.3\n"}, MONDAY, lambda s: s.prices(0, 30), [(0, 16, 0.3), (16, 24, 0.1), (24, 30, 0.3)], None),
    "day-ahead prices": ({"operations": "job,machine,time (h),energy (kWh)\na,A,1,5\n", "Energy prices": "Timestamp,EUR/MWh\n2027-03-01 06:00,80\n2027-03-01 07:00,-5.5\n"}, MONDAY, lambda s: s.tariffs, ((0, 1, 0.08), (1, 2, -0.0055)), None),
    "a weight for earliness": ("job,machine,time,due,early_weight\na,A,1,5,0.5\n", {}, lambda s: s.jobs[0].early_weight, 0.5, None),
    "workers": ("1 2 2\n1 2 1 2 1 5 2 6 2 1 2 7\n", {}, lambda s: (needs(s), first(s).options), (["W1", "W2", "W2"], (("M1", 5), ("M1", 6), ("M2", 7))), None),
}  # fmt: skip


@pytest.mark.parametrize("table", TABLES)
def test_a_table_is_read_and_its_clean_form_means_the_same(examine, table, tmp_path):
    source, options, view, value, word = TABLES[table]
    assert_reads(reading := examine(source, **options), view, value, word)
    write_clean_tables(shop := reading.shop, tmp_path / "clean")
    again = paretoshop.examine(tmp_path / "clean", unit=shop.unit, **options).shop
    assert (again.jobs, again.resources, again.ovens) == (shop.jobs, shop.resources, shop.ovens)
    assert (again.blocks, again.prices(0, 3)) == (shop.blocks, shop.prices(0, 3))
    for name in (*shop.machines, *shop.resources_by_name):
        assert [stop[:2] for stop in again.stops(name, 0, 3)] == [stop[:2] for stop in shop.stops(name, 0, 3)]


def test_faults_name_their_rows(examine):
    tables = {
        "resources": ANN,
        "absences": "resource,start,end\nBo,1,2\n",
        "overtime": "name,machine,start,end,cost\nx,Saw,2,1,5\n",
    }
    reading = examine({"operations": NEEDS + "b,Saw,1,Anne\n", **tables})
    assert [(fault.sheet, *fault.rows) for fault in reading.faults] == [
        ("absences", 2),
        ("operations", 3),
        ("overtime", 2),
    ]
    assert "Did you mean 'Ann'?" in reading.error


@pytest.fixture
def saturday(examine):
    work = "job,machine,time (h),setup (h),needs,setup_needs,release\na,Saw,2,1,Helper * 0.5,Ann,2027-03-06\n"
    tables = {
        "resources": "resource\nAnn\nHelper\n",
        "shifts": WEEK,
        "overtime": "name,machine,day,start,end,cost\nSat,Saw,Sat,6:00,12:00,400\n",
    }
    operation = Operation("a", "1", "Saw", 121, 123, uses="Helper * 0.5", setup_start=120, setup_uses="Ann")
    return Schedule(examine({"operations": work, **tables}, **MONDAY).shop, [operation], overtime=["Sat 2027-03-06"])


def test_a_schedule_with_people_and_overtime_reads_back(saturday, tmp_path):
    assert paretoshop.violations(saturday) == []
    (tmp_path / "plan.csv").write_text(format_schedule(saturday))
    (tmp_path / "plan.xlsx").write_bytes(schedule_workbook(saturday))
    for name in ("plan.csv", "plan.xlsx"):
        again = read_schedule(tmp_path / name, replace(saturday.shop))
        assert (again.operations, again.overtime) == (saturday.operations, saturday.overtime)


def test_each_person_and_the_foreman_get_a_sheet(saturday):
    book, six = openpyxl.load_workbook(io.BytesIO(schedule_workbook(saturday))), dt.datetime(2027, 3, 6, 6)
    assert list(book["Ann"].values)[4][:5] == (six, six.replace(hour=7), "Saw", "set up", "a")
    assert list(book["Helper"].values)[4][3] == "run (50% of the time)"
    assert list(book["Overtime"].values)[3][:6] == (six, six.replace(hour=12), "6 h", "Saw", 400, "a")


def test_the_summary_counts_weekly_rows_of_overtime():
    shop = paretoshop.read(ROOT / "problems" / "joinery.xlsx", start="2027-03-01 06:00")
    rows = openpyxl.load_workbook(ROOT / "problems" / "joinery.xlsx")["overtime"].max_row - 1
    assert any(f"overtime ({rows} rows)" in line for line in shop.reading)
