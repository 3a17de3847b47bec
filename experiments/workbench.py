"""How soon the workbench shows a growing front, how long a planner's requests take, and how soon Ctrl-C ends it.

python experiments/workbench.py
"""

import json
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import typer

COMMAND = [sys.executable, "-m", "paretoshop"]
POLL_SECONDS = 0.05


class Client:
    def __init__(self, address: str) -> None:
        self.parts, self.opener = urlsplit(address), build_opener(ProxyHandler({}))

    def call(self, path: str, body: dict[str, Any] | None = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        return json.load(self.opener.open(f"http://{self.parts.netloc}/api/{path}?{self.parts.query}", data))

    def timed(self, what: str, path: str, body: dict[str, Any] | None = None) -> Any:
        began = time.perf_counter()
        answer = self.call(path, body)
        print(f"{what}: {time.perf_counter() - began:.2f} s")
        return answer

    def wait_until(self, is_reached: Callable[[dict[str, Any]], Any]) -> None:
        while not is_reached(self.call("state")):
            time.sleep(POLL_SECONDS)


def plan_and_replan(client: Client, seconds: float) -> int:
    """Returns the replan, which is still searching."""
    made = client.call("shops", {"upload": client.parts.fragment.removeprefix("file="), "seconds": seconds})
    client.wait_until(lambda state: not (state["searching"] or state["waiting"] or state["compiling"]))
    shop, proposal = f"shops/{made['shop']}", f"proposals/{made['proposal']}"
    schedule = client.timed("the first proposal", proposal)["schedules"][0]["id"]
    client.timed("one of its schedules", f"{proposal}/schedules/{schedule}")
    client.timed("adopting it", f"{proposal}/adopt", {"schedule": schedule, "replaces": None})
    end = max(order["end"]["t"] for order in client.timed("the orders", f"{shop}/orders")["orders"])
    client.timed("setting now", f"{shop}/now", {"now": end // 4})
    client.timed("a breakdown", f"{shop}/events", {"events": [{"kind": "down", "end": end // 3}]})
    client.timed("the chart", f"{shop}/chart")
    client.timed("the poll of an open page", "state")
    began = time.perf_counter()
    replan = client.call(f"{shop}/proposals", {"seconds": 60})["proposal"]
    client.wait_until(lambda state: state["searching"] and state["searching"]["live"])
    print(f"the replan's first points in {time.perf_counter() - began:.2f} s")
    return replan


def main(kind: str = "job-shop", jobs: int = 50, machines: int = 20, seconds: float = 5) -> None:
    with tempfile.TemporaryDirectory() as folder:
        shop, home = Path(folder) / "shop", Path(folder) / "workbench"
        sizes = f"--jobs={jobs}", f"--machines={machines}"
        subprocess.run([*COMMAND, "generate", kind, shop, *sizes, "--due-dates=vilcot"], check=True)
        server = subprocess.Popen(
            [*COMMAND, "serve", shop, "--no-open", "--out", home], stdout=subprocess.PIPE, text=True
        )
        try:
            assert server.stdout
            replan = plan_and_replan(Client(server.stdout.readline().strip()), seconds)
        finally:
            stopped = time.perf_counter()
            server.send_signal(signal.SIGINT)
            server.communicate()
        is_saved = (home / "proposals" / str(replan) / "result.json").exists()
        print(f"ended in {time.perf_counter() - stopped:.2f} s; saved: {is_saved}")


if __name__ == "__main__":
    typer.run(main)
