"""Size and speed of the dashboard for many large schedules. It needs Playwright and Chromium."""

import shutil
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from paretoshop.io.generators import generate
from paretoshop.model import Front, Solution, with_due_dates
from paretoshop.problems import get_problem
from paretoshop.views.dashboard import render_dashboard


def made_up_front(schedules: int, operations: int) -> Front:
    problem = get_problem(None, with_due_dates(generate("job-shop", operations // 20, 20), "vilcot"))
    decoded = [problem.decode(problem.dispatch("slack", 0.5, seed)) for seed in range(schedules)]
    solutions = [Solution({name: c.function(s) for name, c in problem.criteria.items()}, s) for s in decoded]
    return Front(problem.objectives, tuple(solutions))


if __name__ == "__main__":
    front = made_up_front(*map(int, sys.argv[1:] or (50, 6000)))
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        path = Path(scratch) / "dashboard.html"
        path.write_text(render_dashboard(front, 0), encoding="utf-8")
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        started = time.perf_counter()
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]")
        drawn = time.perf_counter()
        page.evaluate("select(1).then(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))))")
        switched = time.perf_counter()
        print(
            f"{path.stat().st_size / 1e6:.1f} MB, drawn {drawn - started:.2f} s, switched in {switched - drawn:.2f} s"
        )
