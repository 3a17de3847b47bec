"""The dashboard in a real browser."""

import random
import shutil

import pytest
from helpers import ROOT
from programs import cli, script
from routings import made_up

import paretoshop
from paretoshop.io.schedules import read_schedule
from paretoshop.views.dashboard import render_dashboard

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium on the PATH")


@pytest.fixture
def show(browser, tmp_path):
    page, faults = browser.new_page(viewport={"width": 1280, "height": 1400}), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on(
        "request", lambda request: request.url.startswith(("file:", "blob:", "data:")) or faults.append(request.url)
    )

    def show(front=None):
        if front:
            (tmp_path / "dashboard.html").write_text(render_dashboard(front, 0), encoding="utf-8")
        page.goto((tmp_path / "dashboard.html").as_uri())
        page.wait_for_selector("body[data-ready]")
        return page

    yield show
    page.close()
    assert faults == []


def point_at(page, locator):
    box = locator.bounding_box()
    spot = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(*spot, steps=3)
    page.wait_for_selector(".hovertext")
    return spot


def downloaded(page, button, path):
    with page.expect_download() as download:
        page.click(button)
    download.value.save_as(path)
    return path


def test_clicks_and_keys_select_and_the_schedule_reads_back(show, print_front, tmp_path):
    page, last = show(print_front), len(print_front) - 1
    page.click("#pin")
    page.mouse.click(*point_at(page, page.locator("#front .trace").first.locator(".point").last))
    page.wait_for_function(f"state.selected === {last}")
    assert page.evaluate("byId('gantt').data[0].base") == [op.start for op in print_front[last].schedule.operations]
    assert f"costs {print_front.points[last][0] - print_front.points[0][0]} in makespan" in page.inner_text(
        "#comparison"
    )
    page.keyboard.press("ArrowLeft")
    page.select_option("#rows", "Jobs")
    path = downloaded(page, "#save-schedule", tmp_path / "schedule.csv")
    assert read_schedule(path, print_front.shop) == print_front[last - 1].schedule
    page.click("#points th button:has-text('lateness')")
    page.click("#points tbody tr")
    assert page.evaluate("state.selected") == last


@pytest.mark.parametrize(
    "shape", [{}, {"shape": "gaussian"}, {"shape": "curve", "points": [[5, 1], [40, 0.3], [90, 0]]}]
)
def test_random_sliders_pick_what_select_picks(show, print_shop, shape, tmp_path):
    wishes = {"makespan": shape, "max_lateness": {}, "tardy_jobs": {"shape": "staircase"}}
    front = paretoshop.explore(print_shop, preferences=wishes, iterations=100_000)
    page, rng = show(front), random.Random(1)
    move = "(slider, share) => { slider.value = slider.max * share; slider.dispatchEvent(new Event('input')); }"
    for _ in range(3):
        for slider in rng.sample(page.locator("input[type=range]").all(), 2):
            slider.evaluate(move, rng.uniform(0.05, 1))
        try:
            expected = paretoshop.select(front, downloaded(page, "#save-preferences", tmp_path / "p.toml")).index
        except paretoshop.NoSolutionError as error:
            expected = error.index
        assert page.evaluate("state.recommended") == expected


@pytest.mark.parametrize("name", ["</script><b>x", "$a_b$"])
def test_names_show_as_text_and_a_click_follows_the_job(show, name):
    page = show(paretoshop.solve(paretoshop.Shop([paretoshop.Job.of(name, [{name: 2}])], name=name), iterations=1))
    assert page.inner_text("h1") == page.text_content("#gantt .bartext") == name
    page.mouse.click(*point_at(page, page.locator("#gantt .point").first))
    page.wait_for_function("state.followed === 0")
    page.mouse.move(5, 5)
    point_at(page, page.locator("#gantt .point").first)
    assert page.text_content("#gantt .hovertext").startswith(f"{name}, step 1{name}")


def test_the_command_overlays_results(show, print_front, tmp_path):
    paretoshop.save(print_front, tmp_path / "a")
    assert cli("dashboard", tmp_path / "a", tmp_path / "a", "--out", tmp_path).returncode == 0
    assert show().evaluate("byId('front').data.at(-1).x") == [point[0] for point in print_front.points]


def test_the_large_page_benchmark_runs():
    assert "switched in" in script(ROOT / "experiments" / "large_page.py", 2, 1600)


@pytest.mark.filterwarnings("ignore::paretoshop.model.ShopWarning")
@pytest.mark.parametrize("now", [None, 9])
def test_the_page_explains_each_job_as_the_command_does(show, now):
    front = paretoshop.solve(shop := made_up(5, jobs=9, steps=3), iterations=2000)
    front = paretoshop.replan(shop, front[0].schedule, now, iterations=2000) if now else front
    page, schedule = show(front), front[0].schedule
    for index, job in enumerate(shop.jobs):
        why = paretoshop.explain(schedule, job.name)
        split, chain = page.evaluate(f"(w => [w.split({index}), w.chain({index})])(new Waiting(data.schedules[0]))")
        assert (split["times"], {shop.jobs[other].name: time for other, time in split["busyWith"]}) == (
            why.times,
            why.busy_with,
        )
        assert [(schedule.operations[i], cause) for i, cause in chain] == list(why.chain)
    page.select_option("#followed", "J3")
    assert f"It is complete at {schedule.completions['J3']}." in page.inner_text("#why")
