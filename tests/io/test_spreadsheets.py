"""Each messy form gives the clean table's shop, or a message."""

import contextlib
import datetime as dt
import io
import zipfile

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st
from paretoshop.io.workbooks import schedule_workbook, template_workbook
from plants import complete
from programs import cli
from python_calamine import CalamineWorkbook

import paretoshop
from paretoshop import InputError, Job, Shop
from paretoshop.io.schedules import read_schedule

pytestmark = pytest.mark.filterwarnings("ignore::paretoshop.model.ShopWarning")

CLEAN = (Job.of("007", [{"Säge": 1.5}, {"B": 2, "C": 2}], due=1200), Job.of("NA", [{"B": 1000.25}]))
MONDAY = "2027-03-01 06:00"


@pytest.fixture
def read(tmp_path):
    def read(text=None, options=None, **tables):
        for name, content in ({"operations": text} if text else tables).items():
            (tmp_path / f"{name}.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return paretoshop.read(tmp_path / "operations.csv" if text else tmp_path, **options or {})

    return read


def workbook(path, rows, edit=lambda sheet: None):
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet("Plan")
        for number, row in enumerate(rows, 2):
            sheet.write_row(number, 1, row)
        edit(sheet)
    return path


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "Week 9\n\n;Order No;Sequence;Work Centre;Time;Due Date;Note\n"
        ';NA;1;B;1.000,25;;x\n;007;2;"B; C";2;1.200;\n'
        ";007;1;Säge;1,5;;\n",
        'sep=\t\rJOB\tMachine\tDuration\tdue\r007\tSäge\t1.5\t\r\t[B C]\t2\t1,200\r\rNA\tB\t"1,000.25"\t\r',
        "job,step,Säge,B,C,due\n007,1,1.5,,,1200\n,2,,2,2,\nNA,1,-,1000.25,,\n",
        'job,resource,Duration (h),due (d)\n007,Säge,1:30,50\n007,"B, C",120 min,\nNA,B,1000h 15m,\n',
    ],
    ids=["german export", "tabs and no steps", "wide", "units"],
)
def test_messy_forms_equal_the_clean_table(read, text, encoding):
    assert set(read(text.encode(encoding)).jobs) == set(CLEAN)


def test_a_cyrillic_code_page(read):
    assert read("job,machine,duration\nЗаказ первый,Токарный станок,1\n".encode("cp1251")).machines == (
        "Токарный станок",
    )


def test_a_flow_shop_sheet_and_a_mapped_column(read):
    expected = (Job.of("a", [{"Cut": 1}, {"Sew": 2}]),)
    assert read("Order,Customer,Cut,Sew,Total\na,Mill,1,2,3\n").jobs == expected
    mapped = {"columns": {"duration": "Std Value"}}
    assert read("job,op,machine,Std Value\na,1,Cut,1\na,2,Sew,2\n", mapped).jobs == expected


def test_a_workbook_with_a_title_merged_cells_and_dates(tmp_path):
    rows = [["Order", "Machine", "Duration (h)", "Due"], [None, "A", 1.125, dt.date(2027, 3, 2)], [None, "B", "0,5"]]
    path = workbook(tmp_path / "plan.xlsx", rows, lambda sheet: sheet.merge_range(3, 1, 4, 1, "1E5"))
    assert paretoshop.read(path, start=MONDAY).jobs == (Job.of("1E5", [{"A": 1.125}, {"B": 0.5}], due=42),)


def test_orders_join_routings_and_a_setup_matrix(read):
    shop = read(
        orders="order,product,qty\no1,cup,10\no2,jug,4\n",
        routings="product,step,machine,time per unit (min),rate (pcs/h)\n"
        "cup,1,Kiln,1.5,\njug,1,Kiln,,7\nvase,1,Wheel,1,\n",
        setups="from/to,cup,jug,vase\nstart,5,6,1\ncup,,7,1\n",
    )
    assert [(job.family, job.work) for job in shop.jobs] == [("cup", 15), ("jug", 34.29)]
    assert [shop.setup("Kiln", *pair) for pair in (("", "jug"), ("cup", "jug"), ("jug", "cup"))] == [6, 7, 0]


@pytest.mark.parametrize(
    "dates", [("02/03/2027", "13/03/2027 06:00"), ("3/2/27", "3/13/27 6 am"), ("2 Mar 2027", "2027-03-13T06:00")]
)
def test_the_order_of_dates_is_told_from_the_column(read, dates):
    shop = read("job,machine,duration,due\na,A,1,{}\nb,A,1,{}\n".format(*dates), {"start": MONDAY, "unit": "h"})
    assert [job.due for job in shop.jobs] == [42, 288]


def test_shifts_never_run_out(read):
    rows = "".join(f"J{job},M{job % 100},40\n" for job in range(1000))
    shop = read(
        options={"start": MONDAY},
        operations="job,machine,duration (h)\n" + rows,
        shifts="day,start,end\nMon-Fri,08:00,16:00\n",
    )
    late = paretoshop.Operation("J0", "1", "M0", 2000 * 168, 2000 * 168 + 40)
    assert "which is 16 of working time" in " ".join(paretoshop.violations(paretoshop.Schedule(shop, [late])))


def test_shifts_and_holidays_give_real_times_that_read_back(read, tmp_path):
    shop = read(
        options={"start": MONDAY},
        operations="job,machine,duration (h)\na,A,36\n",
        shifts="day,start,end\nMon-Fri,08:00,16:00\n",
        holidays="date\n2027-03-03\n",
    )
    front = paretoshop.solve(shop := complete(shop), iterations=10)
    assert shop.date(front.points[0][0]) == dt.datetime(2027, 3, 8, 12)
    paretoshop.save(front, tmp_path / "out")
    assert paretoshop.load(tmp_path / "out") == front
    for name in ("schedule.csv", "schedule.xlsx"):
        assert read_schedule(tmp_path / "out" / name, shop) == front[0].schedule
    edited = tmp_path / "out" / "schedule.csv"
    edited.write_text(edited.read_text().replace("03-08 12:00", "03-08 13:00"))
    with pytest.raises(InputError, match="row 2: end is 174.*clear one"):
        read_schedule(edited, shop)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("job;machine;duration\na;A;1,200\n", {}, "row 2: duration is 1,200.*--decimal"),
        ("job,machine,duration\na,A,1,5\n", {}, "row 2: 4 cells"),
        ("job,machine,duration\na,A,5\nb,A,1 h\n", {}, "row 3.*--unit"),
        ("job,machine,duration,due\na,A,5,2027-03-02\n", {}, "row 2.*--start"),
        ("job,machine,duration,due\na,A,5,02/03/2027\n", {"start": MONDAY, "unit": "h"}, "--date-order"),
        ("job,machine,duration,due\na,A,5,March\n", {"start": MONDAY, "unit": "h"}, "whole local date"),
        ("job,machine,duration\nâéçî,A,5\n".encode() + b"\xe9,A,5\n", {}, "--encoding"),
        ("job,machine,Std Value\na,A,5\n", {}, "--column duration"),
        ("job,resource,station,duration\na,A,B,5\n", {}, "both 'resource' and 'station'"),
        ("job,machine,duration\na,A,5\n", {"columns": {"due": "Dead line"}}, "no column has that title"),
    ],
)
def test_what_is_ambiguous_is_asked(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, options)


def test_workbooks_that_would_mislead_or_exhaust_memory_are_refused(tmp_path):
    rows = [["job", "machine", "duration", "due"], ["a", "A", 1]]
    for edit, message in (
        (lambda sheet: sheet.write(1_000_000, 16_000, "stray"), "used range"),
        (lambda sheet: sheet.write_formula(3, 4, "=1/0", None, "#DIV/0!"), "cell E4"),
    ):
        with pytest.raises(InputError, match=message):
            paretoshop.read(workbook(tmp_path / "plan.xlsx", rows, edit))


def test_names_stay_text_in_the_schedule_workbook(tmp_path):
    shop = Shop([Job.of(name, [{name: 1}], due=0) for name in ("=1+1", "{=A1}", "@x", "a/b", "a:b", "Jobs")])
    schedule = paretoshop.solve(shop, iterations=10)[0].schedule
    (path := tmp_path / "schedule.xlsx").write_bytes(schedule_workbook(schedule))
    assert read_schedule(path, shop) == schedule
    with zipfile.ZipFile(path) as archive:
        assert not any(b"</f>" in archive.read(name) for name in archive.namelist())
    book = CalamineWorkbook.from_filelike(io.BytesIO(path.read_bytes()))
    assert (len(book.sheet_names), book.get_sheet_by_name("Jobs").to_python()[1]) == (9, ["=1+1", 0, 0, 1, 1])


def test_the_template_runs_and_says_how_it_was_read(tmp_path):
    cli("generate", "template", tmp_path / "orders.xlsx")
    done = cli("convert", tmp_path / "orders.xlsx", "-")
    assert "Order 1,20,Old lathe,720,2520,0,2,Shaft,15,60" in done.stdout
    assert "times in min from Mon" in done.stderr
    assert done.stderr.count("Note:") == 1  # that the other tables are not printed


@given(st.integers(0, 9999), st.binary(min_size=1, max_size=3))
def test_a_mangled_workbook_gives_a_shop_or_an_input_error(tmp_path_factory, position, noise):
    whole, path = template_workbook(), tmp_path_factory.mktemp("mangled") / "plan.xlsx"
    path.write_bytes(whole[:position] + noise + whole[position + len(noise) :])
    with contextlib.suppress(InputError):
        assert paretoshop.read(path).jobs
