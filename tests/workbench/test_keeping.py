"""Nothing is lost: what earlier versions stored, damaged records, a kill, and a full disk."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing, contextmanager

import pytest
from calling import MONDAY, Client, Planner, Refused, busy_shop, scheduled_in, small_shop
from helpers import ROOT

import paretoshop

pytest.importorskip("starlette")
from paretoshop.workbench import running
from paretoshop.workbench.desk import Desk
from paretoshop.workbench.requests import Reading
from paretoshop.workbench.shops.packing import EVENT_KINDS
from paretoshop.workbench.store import FILE_NAME, Store

FIXTURES = ROOT / "tests" / "fixtures"
RUSH = {"kind": "order", "product": "Shaft", "quantity": 12, "due": "2027-03-02"}


@contextmanager
def serving(home):
    with running(home, iterations=2000) as address:
        yield Client(address)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def home(tmp_path):
    return tmp_path / "home"


def test_the_runs_of_release_3d31115_become_a_shop(home):
    """A plan for three orders, a replan on Friday with a fourth, and a Saturday shift, whose plan was chosen."""
    before = contents(shutil.copytree(FIXTURES / "workbench-3d31115", home))
    with serving(home) as client:
        planner = Planner(client, 1)
        today = planner.get()
        assert (today["plan"]["number"], today["now"]["input"], today["fits"]) == (2, "2027-03-05T08:00", True)
        assert [event["kind"] for event in today["events"]] == ["as_planned", "shift"]
        assert [each["kind"] for each in today["proposals"]] == ["what_if", "replan", "plan"]
        assert all(planner.schedule(client.get(f"proposals/{each['id']}")) for each in today["proposals"])
        for number, run in ((1, "tables"), (2, "tables-what-if")):
            chosen = scheduled_in((home / run / "plan.xlsx").read_bytes())
            assert scheduled_in(client.download(f"shops/1/plans/{number}/workbook")) == chosen
        assert scheduled_in(client.download("runs/tables-what-if/workbook")) == chosen
        planner.adopt(planner.propose())
        assert scheduled_in(client.download("shops/1/plans/3/workbook")) == chosen
        planner.adopt(planner.propose({"kind": "order", "like": "A"}, now="2029-03-03T08:00"))
        assert planner.steps("New 1")["1"]["start"]["text"] == "Mon 2029-03-05 06:00"  # its shifts have not run out
    assert before.items() <= contents(home).items()
    with serving(home) as client:
        assert [shop["plan"] for shop in client.get("state")["shops"]] == [4] and not client.get("state")["unreadable"]
        client.post("shops/1/delete")
    with serving(home) as client:
        assert not client.get("state")["shops"]


def test_a_store_of_version_1_opens_whole(home):
    """Two plans, a what-if that waits to be adopted, and an event of every kind."""
    shutil.copytree(FIXTURES / "workbench-store-v1", home)
    with serving(home) as client:
        planner = Planner(client, 1)
        today = planner.get()
        assert {event["kind"] for event in today["events"]} == set(EVENT_KINDS)
        assert not any(event["problem"] for event in today["events"]) and not client.get("state")["unreadable"]
        assert (today["plan"]["number"], today["now"]["input"]) == (2, "2027-03-01T10:00")
        assert planner.orders()["New 1"]["quantity"] == 4 and planner.get("compare", before=1, after=2)["sentences"]
        assert planner.adopt(client.get(f"proposals/{today['proposals'][0]['id']}"))["fits"]


def test_a_run_without_its_upload_or_its_parent_becomes_a_shop(home):
    shutil.copytree(FIXTURES / "workbench-v1", home)
    with serving(home) as client:
        planner = Planner(client, 1)
        assert (planner.get()["plan"], planner.get()["now"]["t"]) == (None, 2)
        started = paretoshop.load(home / "tables-replan").shop.history.started.values()
        assert planner.adopt(planner.propose())["fits"] and started
        assert all(planner.steps(op.job)[op.step]["start"]["t"] == op.start for op in started)


def test_what_cannot_be_read_is_listed(home):
    shutil.copytree(FIXTURES / "workbench-3d31115", home)
    for name, text in (("cut", '{"format_version": 1, "ti'), ("later", '{"format_version": 9}'), ("odd", "[]")):
        (home / name).mkdir()
        (home / name / "workbench.json").write_text(text)
    (home / "tables" / "result.json").write_text("{")
    with serving(home) as client:
        assert {each["name"] for each in client.get("state")["unreadable"]} == {"cut", "later", "odd", "tables"}
        assert Planner(client, 1).get()["plan"]["number"] == 1
    with closing(sqlite3.connect(home / FILE_NAME)) as database, database:
        database.execute("UPDATE events SET content = '{' WHERE id = 1")
    with serving(home) as client:
        assert "cannot be read" in Planner(client, 1).get()["events"][-1]["problem"]
    with closing(sqlite3.connect(home / FILE_NAME)) as database, database:
        database.execute("UPDATE plans SET result = x'00'")
    with serving(home) as client:
        state = client.get("state")
        assert state["shops"][0]["name"] == state["unreadable"][-1]["name"] == "tables, replanned 2027-03-05 08:00"


def test_a_store_of_a_later_version_or_none_at_all_is_left_alone(tmp_path):
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as database:
        database.execute("PRAGMA user_version = 99")
    with pytest.raises(paretoshop.InputError, match="has version 99"):
        Store(tmp_path)
    (tmp_path / FILE_NAME).write_text("no database" * 99)
    with pytest.raises(paretoshop.InputError, match="restore it"):
        Store(tmp_path)
    assert (tmp_path / FILE_NAME).read_text() == "no database" * 99


@pytest.fixture
def ready_to_adopt(home, tmp_path):
    """A what-if on Tuesday, whose adoption writes a trial event, what went as planned, and the plan."""
    with serving(home) as client:
        planner = Planner.with_first_plan(client, client.upload(*small_shop(tmp_path)), MONDAY)
        return planner.propose(RUSH, now="2027-03-02T08:00")


# Adopts in a copy of the process for each statement, which is killed when that statement is about to run.
KILLING = """
import json, os, signal, sqlite3, sys
from contextlib import closing
from itertools import count
from pathlib import Path
from paretoshop.workbench.shops.proposals.adopting import adopt
from paretoshop.workbench.desk import Desk
from paretoshop.workbench.requests import Reading
from paretoshop.workbench.shops.packing import EVENT_KINDS
from paretoshop.workbench.store import FILE_NAME, Store

home, proposal, schedule = Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
for last in count():
    if not (child := os.fork()):
        store, writes = Store(home), count()
        store.connection.execute("PRAGMA cache_size = 1")  # so that changes reach the file before their commit
        is_write = lambda statement: statement.split()[0] in ("INSERT", "UPDATE", "COMMIT")
        store.connection.set_trace_callback(lambda s: is_write(s) and next(writes) == last and os.kill(os.getpid(), 9))
        adopt(store, proposal, schedule, 1)
        os._exit(0)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    with closing(sqlite3.connect(home / FILE_NAME)) as database:
        tables = "plans", "events", "proposals WHERE adopted_as"
        counts = [database.execute(f"SELECT count(*) FROM {table}").fetchone()[0] for table in tables]
    print(json.dumps([status, *counts]), flush=True)
    if status != -signal.SIGKILL:
        break
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and SIGKILL")
def test_a_kill_at_any_point_of_an_adoption_leaves_it_whole_or_not_at_all(home, ready_to_adopt):
    arguments = home, ready_to_adopt["id"], ready_to_adopt["schedules"][0]["id"]
    printed = subprocess.check_output([sys.executable, "-c", KILLING, *map(str, arguments)], text=True)
    *killed, whole = map(json.loads, printed.splitlines())
    assert len(killed) > 5 and all(each == [-9, 1, 0, 1] for each in killed) and whole == [0, 2, 2, 2]
    with serving(home) as client:
        assert Planner(client, 1).get()["fits"]


def test_a_full_disk_changes_nothing_and_says_so(home, ready_to_adopt, monkeypatch):
    stores, open_store = [], Store.__init__
    monkeypatch.setattr(Store, "__init__", lambda store, home: (open_store(store, home), stores.append(store))[0])
    with serving(home) as client:
        planner, [store] = Planner(client, 1), stores
        before = planner.get()
        store.run("VACUUM")
        store.run("PRAGMA max_page_count = 1")  # SQLite then fails as on a full disk whenever its file must grow
        store.run("CREATE TEMP TRIGGER fill AFTER INSERT ON plans BEGIN UPDATE shops SET name = zeroblob(99999); END")
        with pytest.raises(Refused, match="507.*disk is full.*nothing has changed"):
            planner.adopt(ready_to_adopt)
        with pytest.raises(Refused, match="507"):
            planner.post("events", events=[RUSH] * 30)
        assert planner.get() == before
        store.run("DROP TRIGGER fill")
        store.run("PRAGMA max_page_count = 1000000")
        assert planner.adopt(ready_to_adopt)["plan"]["number"] == 2


def test_a_search_that_waits_runs_at_the_next_start(home, tmp_path):
    with running(home) as address:
        client = Client(address)
        client.post(f"uploads/{(upload := client.upload(*busy_shop(tmp_path)))}/answer", option="start", value=MONDAY)
        client.post("shops", upload=upload, seconds=600)
        waiting = client.post("shops", upload=upload, seconds=600)["proposal"]
        assert client.get(f"proposals/{waiting}")["status"] == "waiting"
    with serving(home) as client:
        assert client.result(waiting)["revision"] == 1


def test_files_that_cannot_be_written_are_said_and_cost_nothing_else(home, tmp_path):
    with serving(home) as client:
        (home / "proposals").write_text("in the way")
        planner = Planner.with_first_plan(client, client.upload(*(files := small_shop(tmp_path))), MONDAY)
        assert "result folder could not be written" in planner.propose()["notes"][0]
        key = client.post("uploads")["key"]
        (home / ".uploads" / key / "shop" / files[0].name).mkdir()
        with client.request("POST", f"/api/uploads/{key}/file?name={files[0].name}", "a") as response:
            assert (response.status, json.load(response)["error"][:29]) == (507, "orders.csv could not be saved")


def test_the_page_is_told_of_compiling_and_answered_meanwhile(home, monkeypatch):
    begun, may_end = threading.Event(), threading.Event()

    def compile_searches(report):
        report(1, 4, "tabu")
        begun.set()
        may_end.wait()

    monkeypatch.setattr("paretoshop.workbench.desk.compile_searches", compile_searches)
    home.mkdir()
    desk = Desk(home)
    compiling = desk.start_compiling()
    begun.wait()
    assert (desk.state()["compiling"]["done"], desk.state()["compiling"]["total"]) == (1, 4)
    assert desk.reading(desk.uploads.sample(), Reading())["goals"]
    may_end.set()
    compiling.join()
    assert desk.state()["compiling"] is None
    desk.close(1)
