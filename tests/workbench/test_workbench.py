"""The workbench, as a process of its own on loopback: its guard, its five steps in a browser, and its end."""

import http.client
import json
import shutil
import signal
import subprocess
from urllib.parse import parse_qs, urlsplit

import pytest
from helpers import PRINT_SHOP, ROOT
from programs import command

import paretoshop

pytest.importorskip("starlette")
PATIENCE = 200  # seconds, for a first compilation


class Server:
    def __init__(self, home, *arguments):
        self.home = home
        self.process = subprocess.Popen(
            command("serve", *arguments, "--no-open", "--out", home), stdout=subprocess.PIPE, text=True
        )
        self.address = self.process.stdout.readline().strip()
        parts = urlsplit(self.address)
        self.host, self.token, self.file = parts.netloc, parse_qs(parts.query)["token"][0], parts.fragment[5:]

    def request(self, method, path, body=None, token=None, **headers):
        connection = http.client.HTTPConnection(self.host, timeout=PATIENCE)
        connection.request(
            method, f"{path}{'&' if '?' in path else '?'}token={self.token if token is None else token}", body, headers
        )
        return connection.getresponse()

    def call(self, path, **body):
        return json.load(self.request("POST", f"/api/{path}", json.dumps(body)))

    def wait_for(self, is_reached):
        lines = self.request("GET", "/api/events")
        return next(state for line in lines if line.strip() and is_reached(state := json.loads(line[6:])))

    def end(self):
        self.process.kill()
        self.process.communicate()


@pytest.fixture
def serve(tmp_path):
    servers = []

    def serve(*arguments):
        servers.append(Server(tmp_path / "runs", *arguments))
        return servers[-1]

    yield serve
    for server in servers:
        server.end()


def test_a_stored_run_is_listed_and_searched_further(serve, tmp_path):
    shutil.copytree(ROOT / "tests" / "fixtures" / "workbench-v1", tmp_path / "runs")
    server = serve()
    server.call("runs/tables-replan/search", seconds=0.05)
    [run] = server.wait_for(lambda state: not state["runs"][0]["searches"])["runs"]
    assert (run["title"], run["revision"], run["error"]) == ("tables, replanned 2", 2, "")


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
        ("GET", "/no"),
    ):
        for wrong in (
            {"token": ""},
            {"token": "x" + server.token},
            {"Host": "shop.test"},
            {"Origin": "http://shop.test"},
        ):
            assert server.request(method, path, **wrong).status == 403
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


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium on the PATH")
def test_the_five_steps(serve, browser, tmp_path):
    server, faults = serve(), []
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(PATIENCE * 1000)
    page.on("pageerror", lambda error: faults.append(error))
    page.on(
        "request",
        lambda request: server.host in request.url or request.url.startswith("data:") or faults.append(request.url),
    )

    def shown(key, revision):
        page.wait_for_selector(f"body[data-shown='{key} {revision}']")
        return paretoshop.load(server.home / key)

    def stopped(key, revision):
        """A search may also end by itself, at its lower bounds."""
        is_live = f"route().run === '{key}' && runOf('{key}')?.revision === {revision - 1} && bench.live?.points.length"
        page.wait_for_function(f"({is_live}) || document.body.dataset.shown === '{key} {revision}'")
        page.dispatch_event("#stop", "click")
        return shown(key, revision)

    page.goto(server.address)
    for week, rush in ((11, ""), (12, "<b>Rush</b>,1,Saw,1,2027-03-02\n")):
        rows = "".join(f"J{n},1,Saw,{1 + n % 4},2027-03-0{1 + n % 3}\nJ{n},2,Mill,{4 - n % 3},\n" for n in range(12))
        (tmp_path / f"week-{week}.csv").write_text("Order,Op,Machine,Norm (h),Due\n" + rows + rush)
    page.set_input_files("#files", tmp_path / "week-11.csv")
    page.get_by_role("button", name="duration: Norm (h)").click()
    page.wait_for_selector("#kept:not([hidden])")
    page.fill("#plan-start", "2027-03-01T06:00")
    page.press("#plan-start", "Shift+Tab")
    assert page.evaluate("document.activeElement.id") != "plan-start"
    page.focus("#plan-start")
    page.keyboard.press("Enter")
    page.wait_for_selector("#goals-card:not([hidden])")
    assert "12 jobs, 24 operations" in page.inner_text("#summary") and "due date" in page.inner_text("#tables")

    page.get_by_label("Keep the worst delay small").uncheck()
    page.get_by_label("Keep orders in the shop briefly").check()
    page.get_by_role("button", name="Find the best plans").click()
    first = stopped("week-11", 1)
    page.reload()
    shown("week-11", 1)

    box = page.locator("#front .nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + 5)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] - 20, box["y"] + box["height"] - 20, steps=4)
    page.mouse.up()
    second = stopped("week-11", 2)
    assert all(any(p[0] <= q[0] and p[1] <= q[1] for p in second.points) for q in first.points)

    page.get_by_role("button", name="One more Mill").click()
    assert stopped("week-11-what-if", 1).shop.machines == ("Saw", "Mill", "Mill (2)")
    assert "done on Tuesday" in page.inner_text("#difference")
    assert page.evaluate("byId('front').data.at(-1).name") == "week-11"

    page.locator("#runs a").first.click()
    shown("week-11", 2)
    with page.expect_download() as download:
        page.click("#choose")
    download.value.save_as(tmp_path / "plan.xlsx")
    page.click("#replan")
    page.set_input_files("#files", tmp_path / "week-12.csv")
    page.fill("#now", "2027-03-01T12:00")  # the column's meaning was kept
    page.keyboard.press("Enter")
    replanned = stopped("week-12-replan", 1)
    assert set(replanned.shop.plan.operations) == set(
        paretoshop.with_plan(first.shop, tmp_path / "plan.xlsx", 6).plan.operations
    )
    assert (replanned.points[-1][1], "<b>Rush</b>" in page.inner_text("#changes"), faults) == (0, True, [])
    page.close()
