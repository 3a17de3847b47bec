"""How soon and how often the workbench sends a growing front, and how soon Ctrl-C ends it.

python experiments/workbench.py
"""

import json
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import typer

COMMAND = [sys.executable, "-m", "paretoshop"]


class Client:
    def __init__(self, address: str) -> None:
        self.parts, self.opener = urlsplit(address), build_opener(ProxyHandler({}))

    def _open(self, path: str, data: bytes | None = None) -> Any:
        return self.opener.open(f"http://{self.parts.netloc}/api/{path}?{self.parts.query}", data)

    def plan(self, seconds: float) -> str:
        body = json.dumps({"goals": ["makespan", "max_lateness"], "seconds": seconds}).encode()
        return json.load(self._open(f"uploads/{self.parts.fragment.removeprefix('file=')}/plan", body))["key"]

    def states(self) -> Iterator[dict[str, Any]]:
        return (json.loads(line.removeprefix(b"data:")) for line in self._open("events") if line.strip())


def main(kind: str = "job-shop", jobs: int = 50, machines: int = 20, seconds: float = 5) -> None:
    with tempfile.TemporaryDirectory() as folder:
        shop, home = Path(folder) / "shop", Path(folder) / "runs"
        sizes = f"--jobs={jobs}", f"--machines={machines}"
        subprocess.run([*COMMAND, "generate", kind, shop, *sizes, "--due-dates=vilcot"], check=True)
        server = subprocess.Popen(
            [*COMMAND, "serve", shop, "--no-open", "--out", home], stdout=subprocess.PIPE, text=True
        )
        try:
            assert server.stdout
            client = Client(server.stdout.readline().strip())
            client.plan(0.1)
            next(
                state for state in client.states() if state["runs"][0]["revision"] and not state["runs"][0]["is_brief"]
            )
            times, key = [time.perf_counter()], client.plan(60)
            for state in client.states():
                times += [time.perf_counter()] * bool(state["live"] and state["live"]["points"])
                if times[-1] - times[0] > seconds:
                    break
        finally:
            stopped = time.perf_counter()
            server.send_signal(signal.SIGINT)
            server.communicate()
        first, *gaps = (after - before for before, after in pairwise(times))
        print(f"first points in {first:.2f} s, then every {max(gaps, default=0):.2f} s at most")
        print(f"ended in {time.perf_counter() - stopped:.2f} s; saved: {(home / key / 'result.json').exists()}")


if __name__ == "__main__":
    typer.run(main)
