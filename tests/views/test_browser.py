"""The pages that open from disk."""

import random
import tomllib
from dataclasses import replace

import pytest
from browsing import floor, front_at, front_of, in_order, needs_chromium, watched_page, week
from helpers import ROOT
from programs import script

import paretoshop
from paretoshop import views
from paretoshop.cli.dashboards import dashboard
from paretoshop.decision.words import percent
from paretoshop.io.schedules import read_schedule
from paretoshop.views import offline

pytestmark = needs_chromium
RESULT = "document.querySelector('.ps-result').component"
THREE = ("makespan", "max_lateness", "tardy_jobs")


@pytest.fixture
def show(browser, tmp_path):
    def show(text=None):
        if text:
            (tmp_path / "dashboard.html").write_text(text, encoding="utf-8")
        page.goto((tmp_path / "dashboard.html").as_uri())
        page.wait_for_selector("body[data-ready]")
        return page

    with watched_page(browser) as page:
        yield show


def bar(page, job, step="1"):
    return page.evaluate("(step) => document.querySelector('.ps-gantt').component.locate(...step)", [job, step])


def downloaded(page, button, path):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    download.value.save_as(path)
    return path


def scattered(seed, count=40):
    """Points on a plane, of which none beats another."""
    rng = random.Random(seed)
    pairs = {(rng.randrange(100, 160), rng.randrange(-20, 30)) for _ in range(count)}
    return sorted((end, late, 190 - end - late) for end, late in pairs)


def test_clicks_and_keys_select_and_the_schedule_reads_back(show, print_front, tmp_path):
    page, last = show(views.render_dashboard(print_front, 0)), len(print_front) - 1
    page.click(f".ps-frame .ps-dot[data-row='{last}']", force=True)
    page.wait_for_selector(f"tr[data-row='{last}'][aria-selected=true]")
    page.keyboard.press("ArrowLeft")
    page.wait_for_selector(".ps-result[aria-busy=false]")
    schedule = print_front[last - 1].schedule
    assert page.evaluate(f"{RESULT}.gantt.plan.bars.start") == sorted(op.start for op in schedule.operations)
    saved = read_schedule(downloaded(page, "Download this plan", tmp_path / "plan.csv"), print_front.shop)
    assert sorted(saved.operations) == sorted(schedule.operations)
    page.select_option("[name=compare]", "0")
    page.wait_for_function(f"{RESULT}.otherGantt.plan")
    assert page.evaluate(f"[{RESULT}.otherGantt, {RESULT}.gantt].map((chart) => chart.plan.span[1])") == [
        print_front.points[row][0] for row in (0, last - 1)
    ]


def test_the_first_screen_holds_the_curve_the_late_orders_and_the_chart(show):
    goals = ("makespan", "weighted_tardiness", "total_setup_time", "total_flow_time")
    front = front_at([(end, 50 + late, rest, 2000 - end) for end, late, rest in scattered(0)], goals)
    page = show(views.render_dashboard(front, 3))
    for part in (".ps-curve svg", "th:has-text('Late orders')", "th:has-text('Time in the shop')", "canvas"):
        box = page.locator(part).first.bounding_box()
        assert box["x"] + box["width"] <= 1280 and box["y"] + box["height"] <= 768, part
    listed = page.locator(".ps-table tbody tr").evaluate_all("(rows) => rows.map((row) => Number(row.dataset.row))")
    assert listed == [portrait.row for portrait in paretoshop.decision.portraits(front, 5, [3])]
    page.get_by_label("Show all").check()
    assert page.locator(".ps-table tbody tr").count() == len(front)
    words = page.text_content(".ps-result")
    assert not [word for word in ("_", "Row ", "hypervolume", "Worthless", "--", "akespan") if word in words]


@pytest.mark.parametrize(
    "stated",
    [{"ideal": 90, "nil": 55}, {"shape": "gaussian", "veto": "40%"}, {"shape": "curve", "points": [[5, 1], [40, 0.3]]}],
)
def test_random_preferences_pick_what_select_picks(show, stated, tmp_path):
    tables = {"makespan": stated, "max_lateness": {"weight": 3}, "tardy_jobs": {"shape": "staircase"}}
    front, rng = front_at(scattered(1), THREE, preferences=tables), random.Random(1)
    page, chosen = show(views.render_dashboard(front, 0)), set()
    page.get_by_role("tab", name="Preferences").click()
    move = """([place, share]) => {
        const control = [...document.querySelectorAll(".ps-wishes :is(input, select)")].at(place);
        if (control.options) control.selectedIndex = Math.floor(Math.max(0, 2 * share - 1) * control.length);
        else control.value = 0.01 + share;
        control.dispatchEvent(new Event("input"));
    }"""
    for _ in range(25):
        page.evaluate(move, [rng.randrange(-12, 12), rng.random()])
        page.wait_for_selector(".ps-result[aria-busy=false]")
        verdict, wishes = page.evaluate(f"[{RESULT}.verdict, {RESULT}.wishes]")
        for preferences in (tomllib.loads(verdict["file"]), views.preferences_of(front, wishes)):
            try:
                expected = paretoshop.select(front, preferences).index
            except paretoshop.NoSolutionError as error:
                expected = error.index
            assert verdict["row"] == expected
        assert verdict["vetoed"] == views.answer(front, {"kind": "verdict", "wishes": wishes})["vetoed"]
        chosen.add(expected)
    assert len(chosen) > 2
    assert downloaded(page, "Download these preferences", tmp_path / "p.toml").read_text() == verdict["file"]


def test_dragging_along_an_axis_keeps_the_options_in_that_range(show):
    front = front_at(scattered(2), THREE)
    page = show(views.render_dashboard(front, 0))
    page.get_by_role("tab", name="All goals").click()
    box = page.locator(".ps-page:not([hidden]) .ps-axis").first.bounding_box()
    page.mouse.move(box["x"], box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"], box["y"] + box["height"] + 8, steps=3)
    page.mouse.up()
    middle = (front.points[0][0] + front.points[-1][0]) / 2
    assert page.locator(".ps-table tbody tr").count() == sum(point[0] <= middle for point in front.points)


@pytest.mark.parametrize("name", ["</script><b>x", "__proto__"])
def test_names_show_as_text_and_a_click_explains_the_order(show, name):
    shop = paretoshop.Shop([paretoshop.Job.of(name, [{name: 2}])], name=name)
    page = show(views.render_dashboard(front_of([in_order(shop, name)], ("makespan",)), 0))
    page.mouse.move(**bar(page, name))
    assert page.inner_text(".ps-gantt .ps-tooltip").startswith(f"{name}\nStep 1 on {name}")
    page.mouse.click(**bar(page, name))
    assert f"{name} step 1 on {name}" in page.inner_text(".ps-chain")
    assert page.inner_text("h1") == page.inner_text(".ps-why h3") == name


def test_the_page_of_a_plan_opens_on_it_and_says_what_it_leaves_out(show, monkeypatch):
    monkeypatch.setattr(offline, "EXPLAINED_OPERATIONS", 1)
    page = show(views.render_plan(in_order(week(), "A-1", "A-2", "A-3"), "Plan 7", now=25))
    assert (page.inner_text("h1"), page.inner_text("h2")) == ("Plan 7", "1 order late, by 3 d 7 h")
    page.click("td:text-is('A-2')")
    assert "Machine busy\n10 h\nwith A-1 (10 h)" in page.locator(".ps-why:has(.ps-chain)").inner_text()
    page.mouse.click(**bar(page, "A-1"))
    page.wait_for_selector(".ps-why :text('leaves this one out')")


def test_the_command_overlays_results(show, print_front, tmp_path):
    paretoshop.save(print_front, tmp_path / "a", brief=True)
    dashboard([tmp_path / "a", tmp_path / "a"], tmp_path)
    assert show().locator(".ps-frame .ps-dot.ps-dot-overlay-0").count() == len(print_front)


def test_the_large_page_benchmark_runs():
    assert "switched in" in script(ROOT / "experiments" / "large_page.py", 2, 400)


def test_the_deciding_tools_show_what_python_says(show, print_front):
    page, decision = show(views.render_dashboard(print_front, 2)), paretoshop.decision

    def opened(tab):
        page.get_by_role("tab", name=tab).click()
        page.wait_for_selector(f"[aria-label='{tab}'] .ps-slot:not([aria-busy]) p")
        return page.get_by_role("tabpanel", name=tab)

    job, chance = min(paretoshop.replay(print_front[2].schedule).on_time.items(), key=lambda item: item[1])
    assert opened("Will it hold?").locator(".ps-shares li").first.text_content() == job + percent(chance)
    assert decision.firmness(print_front).sentences()[0] in opened("How firm?").inner_text()
    rate = decision.rates(print_front, 2).rates[0]
    opened("Give and take").locator("p", has_text=rate.text).get_by_role("button").click()
    assert page.evaluate(f"{RESULT}.selected") == rate.row


def test_a_load_is_one_box_and_people_have_rows(show):
    page = show(views.render_plan(floor(), "Plan 1"))
    first, second = bar(page, "P", "2"), bar(page, "Q", "2")
    assert first["x"] == second["x"] and 0 < second["y"] - first["y"] < 22
    page.mouse.move(**second)
    assert "In one load with\nP" in page.inner_text(".ps-tooltip")
    page.select_option("[name=rows]", "People and tools")
    page.mouse.move(**bar(page, "Q"))
    assert "With\nTurner\nSetup\n1 h, with Ann" in page.inner_text(".ps-tooltip")
    assert bar(page, "P", "2") is None


def test_the_switch_holds_work_back_in_the_chart_and_the_download(show, tmp_path):
    planned = in_order(replace(week(), jobs=week().jobs[1:]), "A-3", "A-2")
    later, page = paretoshop.hold_back(planned), show(views.render_dashboard(front_of([planned]), 0))
    assert sorted(later.operations) != sorted(planned.operations)
    page.select_option("[name=hold]", label="as late as it can")
    page.wait_for_selector(".ps-result[aria-busy=false]")
    assert page.evaluate(f"{RESULT}.gantt.plan.bars.start") == sorted(op.start for op in later.operations)
    saved = read_schedule(downloaded(page, "Download this plan", tmp_path / "plan.csv"), planned.shop)
    assert sorted(saved.operations) == sorted(later.operations)
