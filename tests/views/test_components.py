"""The components with Python behind them, as in the workbench: what stays when new data comes."""

import json
from dataclasses import replace

import pytest
from browsing import front_at, front_of, in_order, needs_chromium, watched_page, week

import paretoshop
from paretoshop import views

pytestmark = needs_chromium

HOST = """<!doctype html><link rel="icon" href="data:,"><style>{% include "views.css" %}</style>{{ import_map }}
<main></main>
<script type="module">
  import { mountResult } from "paretoshop/views/page/result.js";
  window.heard = {};
  const tell = (name) => (...told) => (heard[name] = told);
  const ask = async (question) => {
    const answer = JSON.parse(await python(question));
    if (answer.error) throw new Error(answer.error);
    return answer;
  };
  const names = ["onSelect", "onPick", "onBox", "onWishes", "onImprove"];
  const listeners = Object.fromEntries(names.map((name) => [name, tell(name)]));
  window.result = mountResult(document.querySelector("main"), { ask, ...listeners });
</script>"""
FIRST = [(10, 30), (20, 26), (40, 23)]
LONGER = [(8, 34), (10, 30), (15, 28), (20, 26), (40, 23), (90, 20)]


class Bench:
    def __init__(self, page):
        self.page, self.front = page, None

    def answer(self, question):
        try:
            return json.dumps(views.answer(self.front, question))
        except paretoshop.InputError as error:
            return json.dumps({"error": str(error)})

    def show(self, front, recommended=0):
        self.front = front
        self.page.evaluate("(data) => result.show(JSON.parse(data))", json.dumps(views.front_data(front, recommended)))

    def settle(self):
        self.page.wait_for_selector(".ps-result[aria-busy=false]")

    def set(self, name, value):
        self.page.get_by_role("tab", name="Preferences").click()
        control = self.page.locator(f"[name='{name}']")
        control.fill(str(value)) if name.startswith("weight") else control.select_option(str(value))
        self.settle()

    def drag(self, selector, start, end):
        box = self.page.locator(selector).first.bounding_box()
        for (across, down), then in ((start, self.page.mouse.down), (end, self.page.mouse.up)):
            self.page.mouse.move(box["x"] + across * box["width"], box["y"] + down * box["height"], steps=2)
            then()

    def heard(self, name):
        return self.page.evaluate(f"heard.{name}")

    @property
    def recommended(self):
        return self.front.points[self.page.evaluate("result.verdict.row")]

    @property
    def selected(self):
        return self.front.points[self.page.evaluate("result.selected")]


@pytest.fixture
def bench(browser, tmp_path):
    (tmp_path / "host.html").write_text(HOST, encoding="utf-8")
    (tmp_path / "page.html").write_text(views.render_page("host.html", tmp_path), encoding="utf-8")
    with watched_page(browser) as page:
        bench = Bench(page)
        page.expose_function("python", bench.answer)
        page.goto((tmp_path / "page.html").as_uri())
        page.wait_for_function("window.result")
        yield bench


def plans():
    return front_of([in_order(week(), "A-2", "A-3", "A-1"), in_order(week(), "A-1", "A-2", "A-3")])


def test_the_ideal_follows_the_search(bench):
    bench.show(front_at(FIRST))
    bench.set("weight total_setup_time", 0)
    assert bench.recommended == bench.selected == (40, 23)
    tables = views.preferences_of(bench.front, *bench.heard("onWishes"))
    assert not any("ideal" in table for table in tables.values())
    bench.show(front_at(LONGER, preferences=tables))
    assert bench.recommended == bench.selected == (90, 20)


def test_a_limit_outlasts_a_box_a_longer_search_and_another_slider(bench):
    bench.show(front_at(FIRST))
    bench.set("limit tardy_jobs", 26)
    bench.drag(".ps-curve .ps-frame", (0.3, 0.3), (0.7, 0.6))
    assert 10 < bench.heard("onBox")[0]["total_setup_time"] < 40
    bench.page.evaluate("(live) => result.live(live)", views.live_data(week(), bench.front.objectives, LONGER))
    assert bench.page.locator(".ps-frame .ps-dot.ps-dot-live").count() == len(LONGER)
    bench.set("weight tardy_jobs", 0.01)
    bench.show(front_at(LONGER))
    assert bench.page.input_value("[name='limit tardy_jobs']") == "26"
    assert bench.recommended == (20, 26)
    assert bench.page.evaluate("result.verdict.vetoed") == [0, 1, 2]
    assert paretoshop.select(bench.front, views.preferences_of(bench.front, *bench.heard("onWishes"))).index == 3


def test_no_weight_at_all_recommends_nothing_and_says_so(bench):
    bench.show(front_at(FIRST))
    bench.set("weight total_setup_time", 0)
    bench.set("weight tardy_jobs", 0)
    assert "Give at least one goal some importance" in bench.page.inner_text("main")
    assert bench.page.locator(".ps-frame .ps-dot-star").count() == 0
    assert bench.heard("onWishes")[0]["tardy_jobs"]["weight"] > 0


def test_selection_sort_zoom_and_focus_outlast_new_data(bench):
    page = bench.page
    bench.show(front_at(FIRST))
    page.get_by_role("button", name="Setup time").click(click_count=2)
    page.get_by_role("button", name="Day", exact=True).click()
    page.select_option("[name=order] >> nth=0", "A-2")
    page.locator(".ps-curve .ps-frame").first.dispatch_event(
        "wheel", {"ctrlKey": True, "deltaY": 20, "clientX": 300, "clientY": 150}
    )
    page.click(".ps-table tr[data-row='1']")
    state = "[result.gantt.zoom.span, result.gantt.followed, result.curve.zoom, document.activeElement.role]"
    before = page.evaluate(state)
    assert all(before)
    bench.show(front_at(LONGER), recommended=5)
    assert (bench.selected, bench.heard("onSelect")[0], page.evaluate(state)) == ((20, 26), 3, before)
    assert page.locator(".ps-table td:first-child").first.inner_text() == "Option 6 ★"
    assert not page.is_visible(".ps-notice")
    page.keyboard.press("ArrowDown")
    assert bench.selected == (15, 28)


def test_a_beaten_selection_goes_to_what_beats_it_and_the_page_says_so(bench):
    bench.show(front_at(FIRST), recommended=1)
    bench.show(front_at([(10, 30), (14, 25), (21, 24)]))
    assert bench.selected == (14, 25)
    assert "has beaten the option that you had selected. Option 2" in bench.page.inner_text(".ps-notice")


def test_going_back_before_an_answer_has_come_tells_the_host(bench):
    bench.show(plans())
    bench.page.evaluate("Promise.all([result.select(1), result.select(0)])")
    assert bench.heard("onSelect")[0] == 0
    assert bench.page.evaluate("result.gantt.plan.span[1]") == bench.front.points[0][0] != bench.front.points[1][0]


def test_the_chart_outlasts_a_resize_and_being_hidden(bench):
    page, colours = (
        bench.page,
        "new Set(new Uint32Array(c.getContext('2d').getImageData(0, 0, c.width, c.height).data.buffer))",
    )
    bench.show(plans())
    page.click(".ps-table tr[data-row='1']")
    for width in (900, 1400):
        page.evaluate("result.element.hidden = true; result.element.style.display = 'none'")
        page.set_viewport_size({"width": width, "height": 700})
        page.evaluate("result.element.hidden = false; result.element.style.display = ''")
        page.wait_for_function(f"Math.abs(document.querySelector('canvas').width + 50 - {width}) < 30")
        assert page.evaluate(f"(c => {colours}.has(0xff8b99f4))(document.querySelector('canvas'))")  # a late bar
        page.mouse.click(**page.evaluate("result.gantt.locate('A-2', '2')"))
        assert bench.heard("onPick")[0]["machine"] == "Drill"
        page.keyboard.press("Escape")


def test_a_day_has_hours_and_a_breakdown_has_a_name(bench):
    page = bench.page
    page.evaluate("window.written = []; CanvasRenderingContext2D.prototype.fillText = (text) => written.push(text); 0")
    bench.show(plans(), recommended=1)
    page.get_by_role("button", name="Day", exact=True).click()
    page.evaluate("written.length = 0")
    page.get_by_role("button", name="Later").click()
    assert {"Fri 05 Mar", "06:00", "09:00", "13:00"} <= set(page.evaluate("written"))
    assert "Thu 04 Mar" not in page.evaluate("written")
    before, after = page.evaluate("['A-1', 'A-2'].map((job) => result.gantt.locate(job, '1'))")
    page.mouse.move((before["x"] + after["x"]) / 2, before["y"])
    assert page.inner_text(".ps-gantt .ps-tooltip").split("\n")[::2] == [
        "Saw is down",
        "Fri 2027-03-05 08:00",
        "Fri 2027-03-05 10:00",
    ]


def test_the_keys_reach_every_bar_and_say_its_state(bench):
    under_way = replace(week(), as_of=3)
    bench.show(front_of([replace(in_order(week(), "A-2", "A-1", "A-3"), shop=under_way)] * 2))
    bench.page.locator("canvas").first.focus()
    picked = []
    for key in ("ArrowRight", "ArrowRight", "ArrowDown", "ArrowRight"):
        bench.page.keyboard.press(key)
        bench.page.keyboard.press("Enter")
        picked.append([bench.heard("onPick")[0][key] for key in ("job", "machine", "state")])
    assert picked == [
        ["A-2", "Saw", "done"],
        ["A-1", "Saw", "running"],
        ["A-2", "Drill", "running"],
        ["A-1", "Drill", "planned"],
    ]


def test_better_here_names_what_may_suffer(bench):
    bench.show(front_at(FIRST), recommended=1)
    bench.page.get_by_role("tab", name="Give and take").click()
    bench.page.select_option("[name='change total_setup_time']", "worse")
    bench.page.select_option("[name='change tardy_jobs']", "better")
    bench.page.get_by_role("button", name="Search from here").click()
    assert bench.heard("onImprove") == [{"row": 1, "better": ["tardy_jobs"], "worse": ["total_setup_time"]}]
