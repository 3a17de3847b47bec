"""Size and speed of the dashboard for many schedules, or large ones. It needs Playwright and Chromium."""

import shutil
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from paretoshop.io.generators import generate
from paretoshop.model import Front, Solution, with_due_dates
from paretoshop.problems import get_problem
from paretoshop.views import render_dashboard

RESULT = "document.querySelector('.ps-result').component"


def made_up_front(schedules: int, operations: int) -> Front:
    problem = get_problem(None, with_due_dates(generate("job-shop", operations // 20, 20), "vilcot"))
    decoded = [problem.decode(problem.dispatch("slack", 0.5, seed)) for seed in range(schedules)]
    solutions = [Solution({name: c.function(s) for name, c in problem.criteria.items()}, s) for s in decoded]
    return Front(problem.objectives, tuple(solutions))


def seconds_until_painted(page: Page, action: str) -> float:
    painted = "await new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"
    timed = f"const began = performance.now(); await {action}; {painted}; return performance.now() - began;"
    return float(page.evaluate(f"async () => {{ {timed} }}")) / 1000


if __name__ == "__main__":
    front = made_up_front(*map(int, sys.argv[1:] or (50, 6000)))
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        path, started = Path(scratch) / "dashboard.html", time.process_time()
        path.write_text(render_dashboard(front, 0), encoding="utf-8")
        written = time.process_time() - started
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 768})
        page.goto(path.as_uri())
        drawn = page.wait_for_function("document.body.dataset.ready && performance.now()").json_value() / 1000
        switched = seconds_until_painted(page, f"{RESULT}.select(1)")
        zoomed = seconds_until_painted(page, "document.querySelector('[aria-label^=\"Zoom in\"]').click()")
        print(
            f"{path.stat().st_size / 1e6:.1f} MB, written in {written:.1f} s of CPU, drawn in {drawn:.2f} s, "
            f"switched in {switched:.2f} s, zoomed in {zoomed:.2f} s"
        )
