"""The notebook in docs/, cell by cell in a fresh Jupyter kernel."""

import re

from helpers import ROOT
from jupyter_client.manager import start_new_kernel

PATIENCE = 300  # seconds


def test_the_tour_runs_and_its_figures_show():
    cells = re.split(r"^# %%.*\n", (ROOT / "docs" / "tour.py").read_text(encoding="utf-8"), flags=re.MULTILINE)
    manager, client = start_new_kernel(startup_timeout=PATIENCE, cwd=ROOT)
    shown = []
    try:
        for cell in cells:
            reply = client.execute_interactive(cell, timeout=PATIENCE, output_hook=shown.append)["content"]
            assert reply["status"] == "ok", (cell, reply["evalue"])
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    results = [message["content"]["data"] for message in shown if message["msg_type"] == "execute_result"]
    assert sum("image/png" in result for result in results) == 2
    assert not any(re.search(r" at 0x", result["text/plain"]) for result in results)
