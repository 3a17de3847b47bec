"""The workbench as a process of its own on loopback: its guard, its end, and the routes of runs."""

import ast
import json
import shutil
import signal
import sys

import calling
import pytest
from calling import PATIENCE
from helpers import PRINT_SHOP, ROOT

import paretoshop

pytest.importorskip("starlette")


class Server(calling.Server):
    def call(self, path, **body):
        return json.load(self.request("POST", f"/api/{path}", json.dumps(body)))

    def wait_for(self, is_reached):
        lines = self.request("GET", "/api/events")
        return next(state for line in lines if line.strip() and is_reached(state := json.loads(line[6:])))


@pytest.fixture
def serve(tmp_path):
    servers = []

    def serve(*arguments):
        servers.append(Server(tmp_path / "runs", *arguments))
        return servers[-1]

    yield serve
    for server in servers:
        server.kill()


def test_a_stored_run_is_listed_and_searched_further(serve, tmp_path):
    shutil.copytree(ROOT / "tests" / "fixtures" / "workbench-v1", tmp_path / "runs")
    server = serve()
    server.call("runs/tables-replan/search", seconds=0.05)
    [run] = server.wait_for(lambda state: not state["runs"][0]["searches"])["runs"]
    assert (run["title"], run["revision"], run["error"]) == ("tables, replanned 2", 2, "")


def test_it_takes_nothing_private_and_nothing_from_the_kernels():
    for path in (ROOT / "paretoshop" / "workbench").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                assert (node.module or "").split(".")[0] not in ("search", "operators"), path
                assert not any(name.name.startswith("_") for name in node.names), path


def test_the_sample_is_the_one_that_users_copy():
    sample = ROOT / "paretoshop/workbench/samples/joinery.xlsx"
    assert sample.read_bytes() == (ROOT / "problems/joinery.xlsx").read_bytes()


def test_strangers_paths_and_floods_are_refused(serve, tmp_path):
    server = serve(PRINT_SHOP)
    assert server.host.startswith("127.0.0.1:") and server.request("GET", "/").status == 200
    for method, path in (
        ("GET", "/"),
        ("GET", "/api/events"),
        ("POST", "/api/uploads"),
        ("GET", "/api/template"),
        ("GET", "/api/state"),
        ("POST", "/api/shops/1/delete"),
        ("GET", "/no"),
    ):
        for wrong in (
            {"token": ""},
            {"token": "x" + server.token},
            {"Host": "shop.test"},
            {"Origin": "http://shop.test"},
        ):
            assert server.request(method, path, **wrong).status == 403
    local = server.host.replace("127.0.0.1", "localhost")
    assert server.request("POST", "/api/uploads", Host=local, Origin=f"http://{local}").status == 200
    assert server.request("GET", "/", token="", Host=local).status == 403
    assert b"token" not in server.request("GET", "/", Host="shop.test").read()
    key = server.call("uploads")["key"]
    assert server.request("POST", f"/api/uploads/{key}/file?name=../../../out.csv", "a").status == 200
    assert [path.parent.name for path in tmp_path.rglob("out.csv")] == ["shop"]
    flood = server.request("POST", f"/api/uploads/{key}/file?name=big.csv", **{"Content-Length": str(2**30)})
    assert "larger than 500 MB" in json.load(flood)["error"]
    assert "no answer" in server.call(f"uploads/{key}/answer", option="answers", value=str(PRINT_SHOP))["error"]
    run = server.call(f"uploads/{server.file}/plan", goals=["makespan"], seconds=0.01)["key"]
    assert "give a table" in server.call(f"runs/{run}/search", preferences=str(PRINT_SHOP))["error"]
    assert "not here" in server.call("uploads/%2E%2E/reading")["error"]


def test_an_upload_without_a_stated_length_is_counted_as_it_arrives(tmp_path, monkeypatch):
    from paretoshop.workbench.uploads import Uploads

    async def endless():
        while True:
            yield b"x" * 64

    monkeypatch.setattr("paretoshop.workbench.uploads.MAX_BYTES", 1000)
    uploads = Uploads(tmp_path)
    with pytest.raises(paretoshop.InputError, match="larger than"):
        uploads.receive(uploads.new(), "a.csv", endless()).send(None)
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGINT to send")
def test_searches_take_turns_a_failure_is_shown_and_ctrl_c_loses_nothing(serve):
    server = serve(PRINT_SHOP)
    goals = {"goals": ["makespan", "max_lateness"]}
    first, second = (
        server.call(f"uploads/{server.file}/plan", **goals, seconds=seconds)["key"] for seconds in (600, 0.2)
    )
    state = server.wait_for(lambda state: state["live"] and state["live"]["points"])
    assert (state["live"]["key"], state["runs"][1]["revision"], len(state["runs"][1]["searches"])) == (first, 0, 1)
    server.process.send_signal(signal.SIGINT)
    assert server.process.wait(PATIENCE) == 130
    server = serve()
    server.call(f"runs/{first}/stop")  # on a busy computer it was not saved in time, and has begun again
    server.wait_for(lambda state: state["runs"][1]["revision"])
    assert paretoshop.load(server.home / second).objectives == ("makespan", "max_lateness")
    server.call(f"runs/{second}/search", box={"makespan": 1}, seconds=0.05)
    assert (
        "no schedule found meets makespan<=1"
        in server.wait_for(lambda state: state["runs"][1]["error"])["runs"][1]["error"]
    )
    assert len(server.call(f"runs/{second}/result")["points"]) > 1
