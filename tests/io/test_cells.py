"""A cell means what the spreadsheet shows."""

# ruff: noqa: E501
import datetime as dt
import zoneinfo

import pandas
import polars
import pytest
from sheets import MONDAY, Cell, assert_reads, dues, end, routings, weights

import paretoshop

ONE = [["job", "machine", "time (min)"], ["a", "A", 60]]
DUE = ["job", "machine", "time (h)", "due"]
PIECES = ["job", "machine", "qty", "cycle time"]
TUESDAY = dt.date(2027, 3, 2)


def speed(title, *cells):
    return {"operations": ONE, "machines": [["machine", title], *zip("AB", cells, strict=False)]}


def due(*cells):
    return {"Plan": [DUE, *([f"j{i}", "A", 1, cell] for i, cell in enumerate(cells))]}


def due_texts(*texts):
    return "job,machine,time (h),due\n" + "".join(f"j{i},A,1,{text}\n" for i, text in enumerate(texts))


# As in test_habits.py.
CELLS = {
    "per cent in the title and the format": (speed("Speed %", Cell(0.8, "0%")), {}, end, 75, None),
    "per cent in the format": (speed("Speed", Cell(0.8, "0.0%")), {}, end, 75, None),
    "a format beside a plain number": (speed("Speed %", Cell(0.8, "0%"), 100), {}, end, 75, None),
    "a sign that is only text": (speed("Speed %", Cell(80, '0"%"')), {}, end, 75, None),
    "per cent that lost its format": (speed("Speed %", 0.8, 1), {}, end, 75, None),
    "per cent without a sign": (speed("Efficiency", 50, 100), {}, end, 120, None),
    "a large factor": (speed("speed", 20, 30), {}, end, 3, "factor"),
    "a weight in per cent": ({"P": [[*ONE[0], "weight"], [*ONE[1], Cell(0.25, "0%")]]}, {}, weights, [0.25], None),
    "formulas with their results": ({"P": [ONE[0], ["a", "A", Cell(4, formula="=2*2")], ["b", "A", Cell(0, formula="=0")]]}, {}, end, 4, None),
    "tenths of a second": ({"P": [PIECES, ["a", "A", 10_000, Cell(2.4 / 86_400, "mm:ss.0")]]}, {}, end, 400, None),
    "the same as text": ("job,machine,qty,cycle time\na,A,10000,00:02.4\n", {}, end, 400, None),
    "the first day of 1900": (due(Cell(1, "yyyy-mm-dd"), TUESDAY), MONDAY, dues, [None, 42], "no date"),
    "the same with a time": (due(Cell(1, "yyyy-mm-dd hh:mm")), MONDAY, dues, [None], "no date"),
    "a lookup of a blank": (due(Cell(0, "dd.mm.yyyy")), MONDAY, dues, [None], "no date"),
    "the same without a format": (due(0, TUESDAY), MONDAY, dues, [None, 42], "no date"),
    "stand-ins as text": (due_texts("1900-01-01", "00.00.0000", "1/0/1900", "31/12/9999", "00-Jan-00"), MONDAY, dues, [None] * 5, "no date"),
    "a due date of 0": (due(0, 5), {}, dues, [0, 5], None),
    "midnight as a time of day": (due(Cell(0, "hh:mm")), MONDAY, dues, [18], "time of day"),
    "a day as a length": ({"P": [ONE[0], ["a", "A", Cell(1, "h:mm")]]}, {}, end, 1440, None),
    "offsets": (due_texts("2027-03-01T12:00Z", "2027-03-01 12:00:00-0530"), {"start": "2027-03-01 06:00+01:00"}, dues, [7, 12.5], None),
    "an offset beside a local start": (due_texts("2027-03-01 12:00+01:00"), MONDAY, dues, [6], "taken as local"),
    "a time merged sideways": ({"P": [["job", "Cut", "Sew", "Pack"], ["a", Cell(2, span=2), None, 1], ["b", 1, 2, 3]]}, {}, routings, {"a": "Cut 2 > Sew 2 > Pack 1", "b": "Cut 1 > Sew 2 > Pack 3"}, "merged"),
    "a title merged sideways": ({"P": [["job", Cell("Cut", span=2), None, "Pack"], ["a", 1, 2, 3]]}, {}, routings, {"a": "Cut 1 > Cut 2 > Pack 3"}, "merged"),
}  # fmt: skip


@pytest.mark.parametrize("cell", CELLS)
def test_a_cell_is_read(examine, cell):
    source, options, view, value, word = CELLS[cell]
    source = {name: list(map(list, rows)) for name, rows in source.items()} if isinstance(source, dict) else source
    assert_reads(examine(source, **options), view, value, word)


def test_a_formula_that_no_program_has_calculated_is_refused(examine):
    reading = examine({"Plan": [["job", "machine", "pieces made", "time"], ["a", "A", 3, Cell(0, formula="=C2*2")]]})
    assert "row 2: time: cell D2 holds a formula with no stored value" in reading.error


def test_several_offsets_need_one_in_the_start(examine):
    assert "--start" in examine(due_texts("2027-03-01 12:00+01:00", "2027-03-01 12:00-05:00"), **MONDAY).error


@pytest.mark.parametrize("frames", [pandas, polars])
@pytest.mark.parametrize(("zone", "expected"), [("UTC", [7, 751]), ("Europe/Berlin", [6, 750])])
def test_a_frames_dates_come_onto_the_clock_of_the_start(frames, zone, expected):
    """Noon in the shop's own zone stays noon after the clocks change, as its shifts do."""
    noons = [dt.datetime(2027, month, 1, 12, tzinfo=zoneinfo.ZoneInfo(zone)) for month in (3, 4)]
    frame = frames.DataFrame({"job": ["a", "b"], "machine": ["A", "A"], "time (h)": [1, 1], "due": noons})
    start = dt.datetime(2027, 3, 1, 6, tzinfo=zoneinfo.ZoneInfo("Europe/Berlin"))
    assert dues(paretoshop.read(frame, start=start)) == expected
