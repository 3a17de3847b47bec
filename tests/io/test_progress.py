"""Progress as systems export it, pins, and the plan's workbook there and back."""

# ruff: noqa: E501
import datetime as dt
import io

import openpyxl
import pytest
from sheets import MONDAY, assert_reads, dues, routings

import paretoshop
from paretoshop.io import schedule_workbook
from paretoshop.io.earlier import resumed
from paretoshop.io.writers import write_clean_tables
from paretoshop.model import InputError, Operation, Pin, Progress, Schedule, ShopWarning

WORK = "job,step,machine,duration (min)\na,10,Saw,60\na,20,Mill,30\na,20,Lathe,40\nb,10,Saw,20\n"
PIECES = "job,step,machine,qty,time (min/pc)\na,10,Saw,100,2\na,20,Mill,100,1\n"
DONE = Progress("a", "10", status="done")
SAWN = DONE._replace(machine="Saw")


def progress(shop):
    return shop.progress and list(shop.progress)


def beside(work, titles, *cells):
    lines = work.splitlines()
    return "".join(f"{line},{more}\n" for line, more in zip(lines, (titles, *cells), strict=True))


REPORTS = {
    "the clean table": ({"operations": WORK, "progress": "job,step,machine,start,end,remaining,status\na,10,Saw,0,70,,\na,20,Mill,75,,9,\nb,10,,,,5,\n"}, {}, progress, [Progress("a", "10", "Saw", 0, 70), Progress("a", "20", "Mill", 75, None, 9), Progress("b", "10", remaining=5)], None),
    "an empty table": ({"operations": WORK, "progress": "job,step\n"}, {}, progress, (), None),
    "a system's words": ({"operations": WORK, "Rückmeldungen": "Auftrag;Vorgang;Status\nA;0010;REL CNF\nb;0010;in Arbeit\na;0020;offen\n"}, {}, progress, [DONE, Progress("b", "10", status="running")], "case"),
    "actual times before the start": ({"operations": WORK, "Log": "Order,Op,Start,Actual start,Actual finish\na,10,2027-03-09,2027-03-01 05:00,2027-03-01 06:30\nb,10,2027-03-09,1900-01-01,\n"}, MONDAY, progress, [Progress("a", "10", "", -60, 30)], "read as the progress"),
    "an end without a time": ({"operations": WORK, "progress": "job,step,start,end\na,10,2027-03-01 07:00,2027-03-01\n"}, MONDAY, progress, [Progress("a", "10", "", 60, 60)], None),
    "confirmations in parts": ({"operations": PIECES, "progress": "job,step,start,end,good qty,scrap\na,10,0,50,30,5\na,10,60,90,15,\nold,10,0,9,1,\n"}, {}, progress, [Progress("a", "10", remaining=100)], "no such job"),
    "a status that says nothing yet": (beside(WORK, "Status", *["Released"] * 4), {}, progress, None, None),
    "a status a step": (beside(WORK, "Status", "Finished", "", "Started", "On hold"), {}, progress, [SAWN, Progress("a", "20", "Lathe", status="running")], "'On hold' is read as not started"),
    "a status of the whole order": (beside(WORK, "Status", *["In progress"] * 3, "Open"), {}, progress, None, "not at which step"),
    "a tick": (beside(WORK, "Done", "x", "", "", ""), {}, progress, [SAWN], "1 step finished"),
    "scrap that later steps do not get": (beside(PIECES, "Qty done,Scrap", "90,10", "45,"), {}, progress, [SAWN, Progress("a", "20", remaining=45)], "partly done"),
    "pieces on a running step": (beside(PIECES, "Open qty,Actual start", "25,10", "100,"), {}, progress, [Progress("a", "10", "Saw", 10, None, 50)], "1 step running"),
    "thousands set apart": (beside(PIECES.replace("100", "2000"), "Qty done", "1\u202f500", "0"), {}, progress, [Progress("a", "10", remaining=1000)], "partly done"),
    "per cent": (beside(WORK, "% complete", "25", "0", "0", "0"), {}, progress, [Progress("a", "10", remaining=45)], "partly done"),
    "time left": (beside(WORK, "Remaining time", "0", "30", "40", "20"), {}, progress, [DONE], "finished"),
    "planned scrap": (beside(PIECES, "Scrap %", "2", "3"), {}, progress, None, "not used"),
    "closed orders": ({"orders": "job,due,status\na,9,Open\nb,9,Shipped\n", "operations": WORK, "precedence": "before,after\nb,a\n"}, {}, lambda s: (list(routings(s)), s.precedence), (["a"], ()), "not planned"),
    "a cancelled first row": ("job,step,machine,time,due,status\na,1,A,1,,Open\nb,1,A,2,9,Cancelled\n,2,B,3,,Open\n", {}, lambda s: (routings(s), dues(s)), ({"a": "A 1", "b": "B 3"}, [None, 9]), "row 3"),
    "pins": ({"operations": WORK, "pins": "job,step,machine,start\na,20,mill,\na,20,,2027-03-01 09:00\nb,,Saw,\n"}, MONDAY, lambda s: [pin._replace(machine=pin.machine.title()) for pin in s.pins], [Pin("a", "20", "Mill", 180), Pin("b", "10", "Saw")], "case"),
}  # fmt: skip


@pytest.mark.parametrize("report", REPORTS)
def test_a_report_is_read(examine, report):
    source, options, view, value, word = REPORTS[report]
    assert_reads(examine(source, **options), view, value, word)


def test_faults_name_their_rows(examine):
    progress = "job,step,start,end,status\nz,10,,,done\na,30,,,done\na,10,9,5,\nb,10,,,nearly\n"
    pins = "job,step,machine\na,10,Mill\na,20,Mill\na,20,Lathe\n"
    reading = examine({"operations": WORK, "progress": progress, "pins": pins})
    expected = [("pins", 2), ("pins", 4), *(("progress", row) for row in (2, 3, 4, 5))]
    assert [(fault.sheet, *fault.rows) for fault in reading.faults] == expected


def test_clean_tables_read_back_and_leave_no_old_progress(examine, tmp_path):
    tables = {
        "pins": "job,step,machine,start\na,20,Mill,90\n",
        "progress": "job,step,status,remaining\na,10,running,5\n",
    }
    shop = examine({"operations": beside(WORK, "spread", "20%", "", "", "0"), **tables}).shop
    write_clean_tables(shop, tmp_path / "shop")
    assert paretoshop.read(tmp_path / "shop", unit="min") == shop
    assert [step.spread for step in shop.steps()] == [0.2, None, 0]
    write_clean_tables(paretoshop.Shop(shop.jobs), tmp_path / "shop")
    assert paretoshop.read(tmp_path / "shop").progress is None


@pytest.fixture
def plan(examine):
    """All is on Monday but a's second step, whose setup may be made at once."""
    titles = "Description,Client,Qty,Setup (min),Due"
    work = beside(WORK, titles, "Cut,Mill & Co,4,,2027-03-02", "Bore,,,15,", "Bore,,,15,", "Trim,,,,2027-03-01 06:30")
    operations = [("a", "10", "Saw", 0, 60), ("b", "10", "Saw", 60, 80), ("a", "20", "Mill", 1500, 1530)]
    return Schedule(examine(work, **MONDAY).shop, [Operation(*row) for row in operations])


def opened(schedule, **options):
    return openpyxl.load_workbook(io.BytesIO(schedule_workbook(schedule, **options)))


def filled_in(schedule, path, cells):
    book = opened(schedule)
    titles = [cell.value for cell in book["Schedule"][1]]
    for (row, title), value in cells.items():
        book["Schedule"].cell(row, titles.index(title) + 1, value)
    book.save(path)
    return path


def test_a_machines_sheet_tells_the_floor_what_it_needs(plan):
    book = opened(plan, number=7, made=dt.datetime(2027, 2, 26, 15))
    heading, _, titles, day, row = book["Mill"].values
    assert (heading[0], day[0]) == ("Mill · Plan 7, made Fri 2027-02-26 15:00", "Monday 2027-03-01")
    assert dict(zip(titles, row, strict=True)) == {
        "order": "a",
        "step": "20",
        "description": "Bore",
        "quantity": 4,
        "setup": "15 min",
        "setup starts": dt.datetime(2027, 3, 1, 6),
        "start": dt.datetime(2027, 3, 2, 7),
        "end": dt.datetime(2027, 3, 2, 7, 30),
        "due": "Tue 2027-03-02",
        "comes from": "Saw",
        "goes to": None,
    }
    summary = dict(book["Summary"].values)
    assert (summary["Orders"], summary["End of all work"]) == ("1 order late, by 50 min", "Tue 2027-03-02 07:30")
    assert plan.shop.jobs[0].customer == "Mill & Co"


def test_each_day_begins_a_page_and_the_plan_before_is_compared(plan):
    late = Schedule(plan.shop, [*plan.operations[::2], Operation("b", "10", "Saw", 1440, 1460)])
    book = opened(late, before=plan)
    assert [page.id for page in book["Saw"].row_breaks.brk] == [5]
    assert [row[4:] for row in book["Compared"].values][1:] == [("23 h later", "50 min late", "23 h 50 min late")]


def test_actual_times_in_the_workbook_are_progress_and_last_to_the_next_replan(plan, tmp_path):
    assert resumed(plan.shop, filled_in(plan, tmp_path / "plain.xlsx", {}), 70).progress is None
    cells = {(2, "actual start"): dt.datetime(2027, 3, 1, 6, 10), (2, "actual end"): dt.time(7, 30)}
    with pytest.warns(ShopWarning, match="1 step with actual times"):
        monday = resumed(plan.shop, filled_in(plan, tmp_path / "monday.xlsx", cells), 100)
    assert monday.progress == (sawn := Progress("a", "10", "Saw", 10, 90),)
    operations = [sawn[:5], ("b", "10", "Saw", 100, 120), plan.operations[2]]
    again = Schedule(monday, [Operation(*row) for row in operations])
    with pytest.warns(ShopWarning):
        tuesday = resumed(plan.shop, filled_in(again, tmp_path / "tuesday.xlsx", {(4, "actual start"): "06:50"}), 1500)
    assert tuesday.progress == (sawn, Progress("a", "20", "Mill", 1490))
    with pytest.raises(InputError, match="row 2: actual end is 'soon'"):
        resumed(plan.shop, filled_in(plan, tmp_path / "bad.xlsx", {(2, "actual end"): "soon"}), 100)


def test_a_step_put_on_another_machine_is_pinned_wherever_the_workbook_lies(plan, tmp_path):
    with pytest.warns(ShopWarning, match="pinned there"):
        shop = resumed(plan.shop, filled_in(plan, tmp_path / "mailed.xlsx", {(4, "machine"): "Lathe"}), 10)
    assert shop.pins == (Pin("a", "20", "Lathe"),)
