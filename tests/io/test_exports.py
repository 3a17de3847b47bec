"""Exports of systems that the reader was not built on: read rightly, or with a question, and never wrongly in silence."""

# ruff: noqa: E501
import importlib
import json
import shlex

import pytest
from sheets import MONDAY, assert_reads, dues, end, first, routings, write_source

from paretoshop import io
from paretoshop.io import Answers

ORDERS = "order,product,qty\no1,Pot,10\n"
STEPS = [["T-1", 10, "Alpha", 12], ["T-1", 20, "Beta", 7], ["T-2", 10, "Beta", 30], ["T-2", 20, "Alpha", 5]]
STRANGE = {"T-1": "Alpha 12 > Beta 7", "T-2": "Beta 30 > Alpha 5"}


def csv(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def stops(shop):
    return {machine: [stop[:2] for stop in shop.stops(machine, 0, 24)] for machine in shop.machines}


EXPORTS = {
    "parallel work": ("WO,Sequence,Operation,Workstation,Time\na,1,Cast body,Mould,4\na,1,Pull handle,Bench,2\na,2,Fire,Kiln,9\n", {}, routings, {"a": "Mould 4 > Bench 2 > Kiln 9"}, "all done"),
    "one work on two machines": ("job,step,description,machine,time\na,1,Fire,Kiln,4\na,1,fire,Pit,6\n", {}, routings, {"a": "Kiln 4|Pit 6"}, None),
    "descriptions of like machines": ("job,step,description,machine,time\na,1,Gas firing,Kiln 1,4\na,1,Wood firing,Kiln 2,6\n", {}, routings, {"a": "Kiln 1 4|Kiln 2 6"}, "same_step=all"),
    "a kind of resource": ("job,step,Class,resource,time\na,1,Machine,Wheel,4\na,1,Tool,Rib,4\na,2,Person,Painter,2\n", {}, lambda s: (routings(s), first(s).needs), ({"a": "Wheel 4 > Painter 2"}, ((("Rib", 1),),)), "as well as the machine"),
    "an operator by name": ("job,step,resource,time\na,1,Wheel,4\na,1,Operator B,1\n", {}, routings, {"a": "Wheel 4"}, "Operator B"),
    "cavities": ("job,machine,qty,cycle time,No. of cavities\na,A,101,3,4\n", {}, end, 78, None),
    "cavities beside a time for one piece": ("job,machine,qty,time (s/pc),cavities\na,A,100,3,4\n", {}, end, 300, "cavities"),
    "a time for a load": ({"orders": ORDERS, "routings": "product,machine,Load size,Hours per load\nPot,Kiln,4,8\n"}, {}, end, 24, None),
    "a batch size that is the order's": ("job,machine,Batch size,cycle time\na,A,5,2\n", {}, end, 10, None),
    "a basis": ("job,machine,qty,time,Basis\na,A,5,2,Lot\na,B,5,2,Item\n", {}, routings, {"a": "A 2 > B 10"}, None),
    "a base quantity": ({"orders": ORDERS, "routings": "product,machine,time,base qty\nPot,A,30,100\n"}, {}, end, 3, None),
    "other machines": ("job,machine,Backup machine,2nd alt. resource,time\na,A,B,C,2\nb,A,,,1\n", {}, routings, {"a": "A 2|B 2|C 2", "b": "A 1"}, None),
    "a step done outside": ("job,machine,time,Note\na,,48,Subcontract\na,A,1,\n", {}, lambda s: (first(s).lag, end(s)), (48, 49), "outside"),
    "titles with a path": ("Orders.Order no,Ops > Machine,Ops > Duration (h)\n7,A,2\n", {}, routings, {"7": "A 2"}, None),
    "rates by machine": ({"orders": ORDERS, "Output": "pcs/h,,\nproduct,Wheel 1,Wheel 2\nPot,5,2\n"}, {}, routings, {"o1": "Wheel 1 2|Wheel 2 5"}, "any one"),
    "rates with no step numbers": ("job,machine,qty,rate\na,A,10,5\na,B,10,2\n", {"assume": {"same_step": "choice"}}, routings, {"a": "A 2|B 5"}, None),
    "the same, unanswered": ("job,machine,qty,rate\na,A,10,5\na,B,10,2\n", {}, routings, {"a": "A 2 > B 5"}, "same_step=choice"),
    "a setup for each batch": ("job,machine,time (h),setup_hours_per_batch\na,A,1,2\n", {}, end, 3, None),
    "demand by product": ({"Demand": "Item,Qty\nPot,2\nPot,3\nLid,1\n", "routings": "item,machine,cycle time\nPot,A,2\nLid,A,1\n"}, {}, routings, {"Pot (1)": "A 4", "Pot (2)": "A 6", "Lid": "A 1"}, "named by its product"),
    "hours beside machines": ({"operations": "job,machine,time (h)\na,A,1\na,B,1\n", "machines": "machine,Days,From,To\nA,Mo-Do,8:00,16:00\nB,,,\n"}, MONDAY, stops, {"A": [(0, 2), (10, 24)], "B": []}, None),
    "hours a day": ({"operations": "job,machine,time (h)\na,A,1\n", "machines": "machine,Hours/day\nA,7.5\n"}, MONDAY, stops, {"A": [(7.5, 24)]}, "begin at 06:00"),
    "German": ({"Aufträge": "Auftragsnr.;Artikel;Menge;Liefertermin\nF1;Topf;4;02.03.2027\n", "Arbeitsplan": "Artikelnummer;AFO;Maschine;Stückzeit (Std.)\nTopf;10;Ofen;0,5\n"}, MONDAY, lambda s: (routings(s), dues(s)), ({"F1": "Ofen 2"}, [42]), None),
    "Spanish": ("Nº de orden,Secuencia,Centro de trabajo,Tiempo (horas)\nA,1,Horno,2\n", {}, lambda s: (routings(s), s.unit), ({"A": "Horno 2"}, "h"), None),
    "Chinese": ("工单编号,工序,机台,工时（小时）,交期\nA,1,窑,2,2027年3月2日\n", MONDAY, lambda s: (routings(s), dues(s)), ({"A": "窑 2"}, [42]), None),
    "a due date by its cells": ("job,machine,time (h),Entered,Dock\na,A,1,2027-02-01,2027-03-02\n", MONDAY, dues, [42], "read as its due date"),
    "a date in the past": ("job,machine,time (h),Dock\na,A,1,2027-02-01\n", MONDAY, dues, [None], "not used"),
    "matrices told by their cells": ({"A": [["Hours", "Op 1", "Op 2"], ["a", 5, 6], ["b", 7, 8]], "B": [["Unit", "Op 1", "Op 2"], ["a", 2, 1], ["b", 1, 2]]}, {}, lambda s: (routings(s)["a"], s.unit), ("2 5 > 1 6", "h"), None),
    "columns that may be machines": ("job,Alpha,Beta\na,1,2\n", {}, routings, {"a": "Alpha 1 > Beta 2"}, "read as machines"),
    "sizes beside machines": ("job,Width,Cut,Sew\na,90,1,2\n", {}, routings, {"a": "Cut 1 > Sew 2"}, "'Width' is not read as a machine"),
    "no known title": (csv(["Aa", "Bb", "Cc", "Dd"], *STEPS), {}, routings, STRANGE, "going by the cells"),
    "the same in any order": (csv(["Dd", "Cc", "Bb", "Aa"], *(row[::-1] for row in STEPS[::-1])), {}, routings, STRANGE, "going by the cells"),
    "steps out of order under a telling title": (csv(["job", "Rtg Seq", "machine", "time"], *STEPS[::-1]), {}, routings, STRANGE, "step's number"),
    "the same under any other": (csv(["job", "Bb", "machine", "time"], *STEPS[::-1]), {}, lambda s: routings(s)["T-1"], "Beta 7 > Alpha 12", "step=Bb"),
    "a process as the machine": (csv(["job", "seq", "Task", "time"], *STEPS), {}, routings, STRANGE, "'Task' is the machine"),
    "due dates on a joined sheet": ({"operations": csv(["job", "step", "machine", "time (h)"], *STEPS), "Xx": "Yy,Zz\nT-2,2027-03-02\nT-1,2027-03-01\n"}, MONDAY, dues, [18, 42], "'Yy' names the jobs"),
    "stops on a joined sheet": ({"operations": csv(["job", "step", "machine", "time (h)"], *STEPS), "Xx": "Ww,Yy,Zz\nBeta,2027-03-02,2027-03-03\n"}, MONDAY, lambda s: s.downtime, (), "--sheet downtime=Xx"),
    "a workbook beside CSV files": ({"operations": "job,machine,time\na,A,4\n", "downtime.xlsx": {"Sheet1": [["machine", "start", "end"], ["A", 1, 2]]}}, {}, lambda s: s.downtime, (("A", 1, 2),), None),
    "the workbook that they came from": ({"operations": "job,machine,time\na,A,4\n", "old.xlsx": {"Plan": [["job", "machine", "time"], ["b", "A", 1]], "downtime": [["start", "end"], [1, 2]]}}, {}, end, 4, "old.xlsx is not read"),
}  # fmt: skip


@pytest.mark.parametrize("export", EXPORTS)
def test_an_export_is_read(examine, export):
    source, options, view, value, word = EXPORTS[export]
    assert_reads(examine(source, **options), view, value, word)


@pytest.mark.parametrize("titles", ["Length,Depth,Doors", "Breite (mm),Höhe (mm),Flügel", "Price,Weight (kg),Crates"])
def test_a_list_of_orders_is_no_shop(examine, titles):
    error = examine(f"Order,{titles}\nA,900,120,2\nB,600,80,2\nC,500,70,3\nD,400,60,3\n").error
    assert "no column 'machine'" in error and "no column 'duration'" in error


@pytest.mark.parametrize("title", ["Max run (h)", "Transfer Batch", "Move qty", "Actual hours", "Capacity"])
def test_no_flag_is_offered_that_would_do_harm(examine, title):
    (question,) = examine(f"job,machine,time,{title}\na,A,1,5\n").questions
    assert [choice.value for choice in question.choices] == [f"ignore={title}"]


def test_a_suggestion_has_been_tried_and_says_what_it_gives(examine):
    reading = examine("job,machine,time,Queue,Prep\na,A,1,5,1-2\nb,A,1,,3-4\n")
    offered = [choice[1:] for question in reading.questions for choice in question.choices[:-1]]
    assert offered == [("lag=Queue", "2 jobs, 1 machine such as A, 2 of work; 1 with a lag")]


def test_close_readings_are_asked_about_and_each_answer_works(tmp_path):
    rows = [[*row, cost] for row, cost in zip(STEPS, (3, 9, 4, 8), strict=True)]
    path = write_source(tmp_path / "shop.csv", csv(["Aa", "Bb", "Cc", "Dd", "Ee"], *rows))
    (question,) = io.examine(path, Answers()).questions
    assert [shlex.split(choice.flag) for choice in question.choices] == [
        ["--column", f"duration={t}"] for t in ("Dd", "Ee")
    ]
    for choice, work in zip(question.choices, (54, 24), strict=True):
        assert sum(job.work for job in io.examine(path, choice.answers).shop.jobs) == work
        assert choice.label.endswith(f"{work} of work")


def test_all_mistakes_come_at_once_and_their_rows_can_be_left_out(tmp_path):
    work = "job,step,machine,time,due\na,1,A,x,2027-03-02\na,2,,3,\nb,1,A,1,\nb,1,A,2,\nc,1,Van,?,\nd,1,A,1,\n"
    tables = {"operations": work, "downtime": "machine,start,end\nB,1,2\nVan,1,2\n", "notes.docx": "?", "x": "a\n"}
    path = write_source(tmp_path / "shop", tables)
    page = json.loads(json.dumps(io.describe(io.examine(path, Answers()), path)))
    expected = [("downtime", [2]), ("operations", [2, 6]), ("operations", [3]), ("operations", [5])]
    assert [(fault["sheet"], fault["rows"]) for fault in page["faults"]] == expected
    assert (page["unused_files"], str(tmp_path) in json.dumps(page)) == (["notes.docx", "x.csv"], False)
    answers = Answers(unit="h", **MONDAY)
    for fault in page["faults"]:
        answers = Answers.of(fault["leave_out"]["option"], fault["leave_out"]["value"]).over(answers)
    assert routings(io.examine(path, answers).shop) == {"b": "A 1", "d": "A 1"}


def test_each_column_can_be_changed_on_its_sheet_alone(tmp_path):
    sheets = {
        "Work": [["job", "machine", "time", "Buyer's note"], ["a", "A", 2, "soon"]],
        "downtime": [["start", "time"], [0, 1]],
    }
    path, answers = write_source(tmp_path / "shop.xlsx", sheets), Answers(unit="min")
    columns = io.describe(io.examine(path, answers))["sheets"][0]["columns"]
    assert [column["label"] for column in columns[2:]] == ["time for the whole order", "kept with the order"]
    hours = next(choice for choice in columns[2]["units"] if choice["label"] == "hours")
    reading = io.examine(path, Answers.of(hours["option"], hours["value"]).over(answers))
    assert (io.describe(reading)["totals"]["hours"], reading.shop.downtime) == (2, (("A", 0, 1),))


def week(number):
    return {f"Week {number}": [["job", "machine", "Std", "Other"], [f"w{number}", "A", number, 1]]}


@pytest.fixture
def next_week(tmp_path):
    path = write_source(tmp_path / "export-11.xlsx", week(10) | week(11))
    answers = Answers({"duration": "Week 11!Std"}, {"operations": "Week 11"}, skip={"Week 10": 2}, unit="h")
    io.remember(io.examine(path, answers), tmp_path / "kept")
    return lambda name, sheets: io.examine(write_source(tmp_path / name, sheets), Answers(), tmp_path / "kept")


def test_kept_answers_follow_the_columns_to_another_name(next_week):
    assert routings(next_week("other.xlsx", week(10) | week(12)).shop) == {"w12": "A 12"}


def test_a_kept_sheet_with_a_newer_rival_is_asked_again(next_week):
    reading = next_week("export-12.xlsx", week(10) | week(11) | week(12))
    assert "'Week 12' is new" in reading.notes[0] and 'operations="Week 12"' in reading.error


def test_kept_answers_do_not_serve_other_columns_under_the_same_name(next_week):
    assert next_week("export-12.xlsx", {"Plan": [["order", "resource", "time"], ["a", "A", 1]]}).shop.unit is None


def test_kept_answers_of_version_2(request, tmp_path):
    kept = request.config.rootpath / "tests" / "fixtures" / "answers-v2.toml"
    shop = io.examine(write_source(tmp_path / "export.xlsx", week(12)), Answers(), kept).shop
    assert (routings(shop), shop.unit) == ({"w12": "A 720"}, "min")


@pytest.mark.parametrize("seed", range(18))
def test_a_disguised_shop_is_read_rightly_after_at_most_two_answers(request, monkeypatch, tmp_path, seed):
    monkeypatch.syspath_prepend(request.config.rootpath / "experiments")
    assert importlib.import_module("disguises").trial(seed, tmp_path)[1] in ("right", "right after 1", "right after 2")


def test_machines_are_shown_in_the_files_order(examine):
    shop = examine(
        {"orders": ORDERS, "routings": "product,machine,cycle time\nLid,B,1\nLid,C,1\nPot,A,1\nPot,B,1\n"}
    ).shop
    assert (shop.machines, tuple(shop.listed_machines)) == (("A", "B"), ("B", "A"))


BYSTANDERS = {
    "Progress": "Job,Status\nT-1,On track\n",
    "Feedback": "Order,Comment\nT-1,fine\n",
    "Overtime": "Name,Day worked,Hours\nAnn,2027-03-01,2\n",
    "Skills": "Skill,Description\nWeld,joins\n",
    "Tariffs": "Country,Rate\nUS,5\n",
    "Wartung": "Text\nx\n",
    "Invoices": "Order,Paid on\nT-1,2027-04-01\nT-2,2027-04-05\n",
    "machines": "machine,Shift,OEE\nAlpha,1,85\nBeta,2,70\n",
}


@pytest.mark.parametrize("name", BYSTANDERS)
def test_a_sheet_that_only_sounds_like_a_table_changes_nothing(examine, name):
    work = {"operations": csv(["job", "step", "machine", "time (h)"], *STEPS)}
    alone = examine(work, **MONDAY).shop
    assert examine(work | {name: BYSTANDERS[name]}, **MONDAY).shop == alone


def test_a_page_gets_the_planners_words_and_no_flags(tmp_path):
    rows = [[*row, cost] for row, cost in zip(STEPS, (3, 9, 4, 8), strict=True)]
    sources = {
        "a": csv(["Aa", "Bb", "Cc", "Dd", "Ee"], *rows),
        "b": "Width,Height\n1,2\n",
        "job.csv": "job,machine,time\nmy job,,2\n",
    }
    (tmp_path / "d").write_bytes(b"\x89PNG\r\n\x1a\n" + b"\0\0\0\x01\0\xd8" * 99)
    paths = [*(write_source(tmp_path / name, text) for name, text in sources.items()), tmp_path / "d"]
    asked, lacking, faulty, picture = pages = [io.describe(io.examine(path, Answers()), tmp_path) for path in paths]
    assert "--" not in json.dumps(pages)
    assert asked["questions"][0]["choices"][0]["label"].startswith(
        "“Dd” as time for the whole order: 2 orders, 2 machines"
    )
    assert lacking["questions"][0]["text"].endswith(
        "'order' among Width, Height; add it, or choose it above its column"
    )
    assert faulty["faults"][0]["text"].startswith("job.csv, row 2: order 'my job' has no machine")
    assert picture["faults"][0]["text"].startswith("d: this is not a text file")
