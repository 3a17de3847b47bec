"""The workbench's page in Chromium: its screens, as a planner uses them."""

import datetime as dt
import io
import re
import shutil

import openpyxl
import pytest
from browsing import needs_chromium
from calling import MONDAY, ORDERS, TABLES, Client, Planner, small_shop
from helpers import ROOT
from playwright.sync_api import expect
from tab import Tab, window

from paretoshop.workbench import running

pytestmark = needs_chromium
SATURDAY = {"Machines": ["Lathe"], "From": "2027-03-06T06:00", "Until": "2027-03-06T14:00"}
RUSH = {"Product": "Shaft", "Quantity": 30, "Due": "2027-03-03", "Order number": "Rush", "Priority": 5}
JARGON = r"max_lateness|makespan|tardiness|hypervolume|Row \d|Worthless|<=|--[a-z]|\d\.\d+k|undefined|null|NaN|/tmp"


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with running(tmp_path_factory.mktemp("workbench"), iterations=6000) as address:
        yield address


@pytest.fixture(scope="module")
def first_tab(browser, address):
    """One tab serves all tests, as a new one costs a second."""
    with window(browser) as open_tab:
        yield open_tab(address)


@pytest.fixture
def open_tab(first_tab):
    """The first call gives the shared tab, and each further one a new tab."""
    tabs = []

    def open_tab(address):
        tabs.append(Tab(first_tab.page.context, address) if tabs else first_tab.visit(address))
        return tabs[-1]

    yield open_tab
    for tab in tabs[1:]:
        tab.page.close()
    faults, first_tab.faults = [fault for tab in tabs for fault in tab.faults], []
    assert faults == []


@pytest.fixture
def shop(address, tmp_path):
    """The small shop on Monday morning, with plan 1 in force."""
    client = Client(address)
    return Planner.with_first_plan(client, client.upload(*small_shop(tmp_path)), MONDAY)


@pytest.fixture
def tab(open_tab, address, shop):
    return open_tab(f"{address}#shop={shop.id}")


@pytest.fixture
def choosing(open_tab, address, tmp_path):
    """A tab on a first proposal with many options: each due date that is kept costs a changeover."""
    client = Client(address)
    orders = {f"N{n}": ("Ash", *(("Shaft", 5), ("Flange", 10))[n % 2], f"2027-03-0{1 + n // 2}", 1) for n in range(10)}
    upload = client.upload(*small_shop(tmp_path, orders))
    client.post(f"uploads/{upload}/answer", option="start", value=MONDAY)
    made = client.post("shops", upload=upload, goals=["tardy_jobs", "total_setup_time"])
    client.result(made["proposal"])
    tab = open_tab(f"{address}#shop={made['shop']}&proposal={made['proposal']}")
    tab.wait_for_options()
    return tab


def search_ends(tab, begin):
    """Begin a further search, and wait until the page has its result."""
    proposal = int(tab.place("proposal"))
    with tab.page.expect_response(lambda response: "/search?" in response.url):
        begin()
    tab.client.result(proposal)
    points = tab.client.get(f"proposals/{proposal}")["front"]["points"]
    shown = "() => JSON.stringify(document.querySelector('.ps-result').component.front.points.map(each => each.values))"
    tab.page.wait_for_function(f"values => ({shown})() === JSON.stringify(values)", arg=[p["values"] for p in points])
    tab.wait_for_options()


def is_on_first_screen(locator):
    box = locator.bounding_box()
    return min(box["x"], box["y"]) >= 0 and box["x"] + box["width"] <= 1280 and box["y"] + box["height"] <= 768


def test_from_the_sample_to_a_plan_by_keyboard(open_tab, address):
    tab = open_tab(f"{address}#screen=new")
    tab.page.evaluate(
        """() => new MutationObserver(() => { window.wasBlank ||= !document.querySelector("main h1") })
                 .observe(document.querySelector("main"), { childList: true, subtree: true })"""
    )

    def reach_and_press(name):
        for _ in range(80):
            tab.page.keyboard.press("Tab")
            if tab.page.evaluate("document.activeElement.textContent") == name:
                return tab.page.keyboard.press("Enter")
        raise AssertionError(f"the keyboard does not reach {name}")

    reach_and_press("Try a made-up joinery")
    tab.on("joinery.xlsx")
    reach_and_press("Find the best plans")
    tab.wait_for_options()
    for part in (".ps-curve", ".ps-chart canvas", ".ps-table th:has-text('Late orders')", "#verdict"):
        assert is_on_first_screen(tab.main.locator(part).first), part
    verdict = tab.verdict()
    reach_and_press("Adopt this plan")
    expect(tab.dialog).to_contain_text(verdict)
    reach_and_press("Adopt")
    tab.on("Today")
    assert (tab.verdict(), tab.page.evaluate("window.wasBlank")) == (verdict, False)
    assert is_on_first_screen(tab.main.locator("canvas"))


def test_every_screen_has_labels_and_the_planners_words_and_shows_names_as_text(open_tab, address, tmp_path):
    client, name = Client(address), "<img src=x onerror=alert(1)> & co"
    files = small_shop(tmp_path, {name: (name, "Shaft", 60, "2027-03-01", 1)} | ORDERS)
    tab = open_tab(f"{address}#shop={Planner.with_first_plan(client, client.upload(*files), MONDAY, name=name).id}")
    unnamed = """() => [...document.querySelectorAll("input, select, button, progress")]
        .filter(each => each.checkVisibility() && !(each.labels?.length || each.ariaLabel))
        .filter(each => !(each.matches("button") && each.textContent.trim())).map(each => each.outerHTML)"""

    def check():
        assert (tab.page.evaluate(unnamed), tab.page.locator("img").count()) == ([], 0)
        assert not re.search(JARGON, text := tab.page.inner_text("body"))
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= 1280
        return text

    tab.break_down("Lathe", "2027-03-01T12:00")
    assert name in tab.main.inner_text()
    tab.replan()
    check()
    tab.adopt()
    for screen in ("Today", "Orders", "What if", "Proposals", "History", "File"):
        tab.go(screen)
        assert name in check()


def test_the_words_are_those_of_the_selected_and_downloaded_option(tab):
    tab.what_if(("A new order", RUSH))
    dues, verdicts = {name: order[3] for name, order in ORDERS.items()} | {"Rush": "2027-03-03"}, set()
    for row in range(tab.options().count()):
        tab.select(row)
        late = {job for (job, _), (_, _, end) in tab.downloaded_option().items() if str(end.date()) > dues[job]}
        assert re.match(rf"{len(late)} orders? late" if late else "All on time", tab.verdict())
        assert tab.main.locator(".verdict h2.good").count() == (not late)
        tab.press("See all changes")
        assert {name for name, order in tab.orders().items() if order["Status"] == "Late"} == late
        tab.press("Close", tab.dialog)
        verdicts.add(tab.verdict())
    assert len(verdicts) > 1


def test_a_what_if_begins_now_and_is_held_against_the_plan_in_force(tab):
    before = tab.downloaded_plan(1)
    tab.set_now("2027-03-03T14:00")
    stop = {"Machines": ["Lathe"], "From": "2027-03-04T06:00", "Until": "2027-03-04T14:00"}
    tab.what_if(("A machine is down", stop))
    after = tab.downloaded_option()
    past = [key for key, (_, _, end) in before.items() if end.day <= 3]
    assert past and [after[key] for key in past] == [before[key] for key in past]
    ends = [f"{max(end for _, _, end in each.values()):%a %Y-%m-%d %H:%M}" for each in (after, before)]
    expect(tab.main.locator(".verdict")).to_contain_text(" instead of ".join(ends))


def test_an_adopted_what_if_keeps_its_events_through_the_next_replan(tab):
    tab.what_if(("An extra shift", SATURDAY), ("A new order", RUSH))
    tab.adopt()
    tab.set_now("2027-03-02T10:00", as_planned=True)
    tab.replan()
    tab.adopt()
    steps = tab.downloaded_plan(3)
    assert ("Rush", "3") in steps
    lathe = [(start, end) for machine, start, end in steps.values() if machine == "Lathe"]
    assert any(6 in (start.day, end.day) for start, end in lathe)
    expect(tab.main.get_by_role("region", name="What has happened")).to_contain_text("extra shift on Lathe")


def test_a_selection_is_kept_an_adopted_option_is_marked_and_a_download_changes_nothing(choosing, open_tab):
    tab, last = choosing, choosing.options().count() - 1
    proposal = tab.page.url
    tab.select(last)
    chosen = tab.selected()
    tab.go("Proposals")
    tab.main.get_by_role("link", name="First plan").click()
    tab.wait_for_options()
    assert tab.selected() == chosen
    tab.adopt()
    plan = tab.downloaded_plan(1)
    other = open_tab(proposal)
    expect(other.main.locator(".verdict .badge")).to_have_text(f"Option {last + 1}, adopted")
    other.select(0)
    assert other.downloaded_option() != plan
    assert tab.downloaded_plan(1) == plan


def test_a_refusal_stays_in_its_form_and_an_extra_shift_lifts_no_breakdown(tab):
    tab.press("Machine down")
    tab.fill({"Machines": ["Lathe"], "From": "2027-03-05T06:00", "Until": "2027-03-04T06:00"})
    tab.press("Record it", tab.dialog)
    expect(tab.dialog.get_by_role("alert")).to_contain_text("The end must be after the start")
    expect(tab.dialog.get_by_label("Until")).to_be_focused()
    tab.submit({"Until": "2027-03-08T06:00"})
    tab.go("What if")
    tab.press("An extra shift")
    tab.fill(SATURDAY)
    tab.press("Add to the what-if", tab.dialog)
    expect(tab.dialog.get_by_role("alert")).to_contain_text("does not lift a breakdown")


def test_an_edited_plan_is_attached_to_one_replan_only(tab, tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(tab.download("Download plan 1", "Workbook").read_bytes()))
    column = [cell.value for cell in book["Schedule"][1]].index("actual end")
    book["Schedule"][2][column].value = dt.datetime(2027, 3, 1, 9)
    book.save(path := tmp_path / "edited.xlsx")
    tab.set_now("2027-03-01T10:00")
    for files in ([path], None):
        tab.go("Today")
        tab.press("Replan with options")
        if files:
            tab.dialog.get_by_label("An edited workbook").set_input_files(files)
        tab.submit()
        tab.wait_for_options()
        assert bool(re.search("Trying: .*09:00", tab.main.inner_text())) == bool(files)


def test_of_seven_tabs_that_adopt_one_does_and_the_others_are_told(tab, shop, open_tab):
    tab.what_if(("A new order", RUSH))
    others = [open_tab(f"{tab.address}#shop={shop.id}&screen=file") for _ in range(5)]
    tabs = [tab, *others, open_tab(tab.page.url)]
    late, winner = tabs[0], tabs[-1]
    for each, row in ((late, 0), (winner, tab.options().count() - 1)):
        each.wait_for_options()
        each.select(row)
        each.press("Adopt this plan")
    wanted = winner.verdict()
    winner.submit()
    late.press("Adopt", late.dialog)
    expect(late.dialog.get_by_role("alert")).to_contain_text(re.compile("plan 2", re.IGNORECASE))
    for each in tabs[:-1]:
        expect(each.page.locator("#notices")).to_contain_text("Plan 2 is now in force")
        expect(each.main).to_contain_text("Adopted as plan 2" if each is late else "Plan 2 is in force")
    assert "another tab" not in winner.page.inner_text("#notices")
    assert (shop.get()["plan"]["number"], shop.get()["plan"]["text"]) == (2, wanted)


def test_all_weight_on_late_orders_recommends_the_fewest(choosing):
    tab = choosing
    tab.main.get_by_role("tab", name="Preferences").click()
    sliders = tab.main.get_by_role("slider")
    search_ends(tab, lambda: sliders.first.fill("1"))
    search_ends(tab, lambda: sliders.last.fill("0"))
    points = tab.client.get(f"proposals/{tab.place('proposal')}")["front"]["points"]
    assert tab.verdict().rstrip(".") == min(points, key=lambda point: len(point["late"]))["headline"]
    expect(tab.main.locator(".verdict .badge")).to_contain_text("recommended")


def test_a_veto_outlasts_a_box_a_longer_search_another_slider_and_a_reload(choosing):
    tab = choosing
    tab.main.get_by_role("tab", name="Preferences").click()
    veto = tab.main.get_by_label("Never beyond").last
    limit = str(
        sorted(p["values"][1] for p in tab.client.get(f"proposals/{tab.place('proposal')}")["front"]["points"])[1]
    )

    def drag_a_box():
        box = tab.main.locator(".ps-curve .ps-frame").first.bounding_box()
        tab.page.mouse.move(box["x"] + 0.2 * box["width"], box["y"] + 0.2 * box["height"])
        tab.page.mouse.down()
        tab.page.mouse.move(box["x"] + 0.9 * box["width"], box["y"] + 0.8 * box["height"], steps=3)
        tab.page.mouse.up()

    def slide_during_a_search():
        tab.press("Search longer")
        tab.main.get_by_role("slider").first.fill("1")

    search_ends(tab, lambda: veto.select_option(limit))
    for begin in (drag_a_box, slide_during_a_search):
        search_ends(tab, begin)
        expect(veto).to_have_value(limit)
    tab.page.reload()
    tab.wait_for_options()
    expect(veto).to_have_value(limit)
    recommended = "() => { const { front, verdict } = document.querySelector('.ps-result').component;"
    assert tab.page.evaluate(f"{recommended} return front.points[verdict.row].values[1] }}") <= float(limit)


def test_the_selection_sort_zoom_and_focus_outlast_a_search_and_the_chart_a_resize(choosing):
    tab, state = choosing, "() => document.querySelector('.ps-result').component"
    values = f"() => {{ const result = ({state})(); return result.front.points[result.selected].values }}"
    tab.select(1)
    tab.main.locator(".ps-table th").last.get_by_role("button").click()
    tab.press("Day")
    before, zoom = tab.page.evaluate(values), tab.page.evaluate(f"({state})().gantt.zoom.span")
    table = tab.main.get_by_role("grid", name="Options")
    search_ends(tab, lambda: (tab.press("Search longer"), table.focus()))
    after = tab.page.evaluate(values)
    assert all(new <= old for new, old in zip(after, before, strict=True))
    assert tab.main.locator(".ps-notice").is_visible() == (after != before)
    assert tab.page.evaluate(f"({state})().gantt.zoom.span") == zoom
    expect(table).to_be_focused()
    expect(table.locator("th").last).to_have_attribute("aria-sort", "ascending")

    tab.page.set_viewport_size({"width": 1000, "height": 700})
    tab.page.wait_for_function(
        """() => { const canvas = document.querySelector(".ps-chart canvas"), { width, height } = canvas;
                   const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
                   return width < 800 && new Set(new Uint32Array(data.buffer)).size > 20 }"""
    )
    tab.page.set_viewport_size({"width": 1280, "height": 768})
    shown = tab.downloaded_option()
    tab.adopt()
    assert tab.downloaded_plan(1) == shown


def test_orders_are_sorted_filtered_and_explained(tab):
    tab.go("Orders")
    tab.press("Quantity")
    assert [int(order["Quantity"]) for order in tab.orders().values()] == sorted(each[2] for each in ORDERS.values())
    tab.main.get_by_label("Customer", exact=True).select_option("Ash")
    assert set(tab.orders()) == {"A", "C"}
    tab.main.get_by_label("Customer", exact=True).select_option("")
    tab.main.get_by_label("Search orders").fill("flange cedar")
    assert set(tab.orders()) == {"D", "F"}
    tab.press("F")
    expect(tab.main.locator(".order-steps li")).to_have_count(3)
    expect(tab.main.locator(".ps-why")).to_contain_text("Where its time goes")
    tab.press("Change date or priority")
    tab.submit({"Due": "2027-03-01"})
    assert {name: order["Status"] for name, order in tab.orders().items()}["F"] == "Late"
    assert set(tab.orders()) == {"D", "F"}


def test_a_bar_reports_its_step_and_the_page_says_when_the_plan_no_longer_fits(tab, shop):
    step = shop.steps("F")["2"]
    tab.click_bar("F", "2")
    tab.pick("It is running late")
    expect(tab.dialog.get_by_label("Started at")).to_have_value(step["start"]["input"])
    tab.submit({"Will end at": "2027-03-12T10:00"})
    expect(tab.main).to_contain_text("The plan no longer fits")
    assert shop.steps("F")["2"]["end"]["input"] == "2027-03-12T10:00"
    tab.main.get_by_role("button", name="Withdraw: ").click()
    tab.submit()
    expect(tab.main).not_to_contain_text("The plan no longer fits")


def test_a_promise_names_the_date_of_the_selected_option(tab):
    tab.press("When can I promise?")
    tab.submit({"Product": "Shaft", "Quantity": 10, "Order number": "Quote"})
    tab.wait_for_options()
    assert tab.options().count() > 1
    for row in (0, tab.options().count() - 1):
        tab.select(row)
        end = tab.downloaded_option()["Quote", "3"][2]
        expect(tab.main.locator(".verdict h2")).to_contain_text(f"Quote ends {end:%a %Y-%m-%d %H:%M}")


def test_next_weeks_file_is_a_difference_and_history_goes_back(tab, shop, tmp_path):
    first = tab.downloaded_plan(1)
    tab.break_down("Lathe", "2027-03-01T12:00")
    tab.replan()
    tab.adopt()
    tab.go("History")
    expect(tab.main.get_by_role("region", name="Compare")).to_contain_text("Steps that move")
    tab.press("Go back to plan 1")
    tab.submit()
    assert tab.downloaded_plan(3) == first
    tab.go("File")
    orders = {name: order for name, order in ORDERS.items() if name != "C"}
    tab.drop(*small_shop(tmp_path, orders | {"F": ("Cedar", "Flange", 40, "2027-03-10", 1), "G": ORDERS["E"]}))
    for words in ("New orders (1)", "Orders that are gone (1)", "Changed orders (1)"):
        expect(tab.main).to_contain_text(words)
    assert "G" not in shop.orders()
    tab.press("Use this file")
    tab.on("Today")
    assert set(shop.orders()) == {*orders, "G"}


def test_a_reading_is_corrected_on_the_page(open_tab, address, tmp_path):
    rows = "".join(f"J{n},1,Saw,{n},7\nJ{n},2,Mill,2,7\n" for n in range(1, 4)) + "J4,1,Saw,soon,7\n"
    (path := tmp_path / "week.csv").write_text(f"job,step,machine,duration,Zz\n{rows}")
    tab = open_tab(f"{address}#screen=new")
    tab.drop(path)
    expect(tab.main.get_by_role("button", name="Find the best plans")).to_be_disabled()
    tab.press("Leave out this row")
    tab.main.get_by_label("Times are in").select_option("h")
    hours = tab.main.locator(".figures div", has_text="Hours of work").locator("dd")
    expect(hours).to_have_text("12")
    tab.main.get_by_label("Meaning of Zz").select_option(label="Time for the whole order")
    expect(hours).to_have_text("42")
    tab.main.get_by_label("The plan starts").fill("2027-05-03T07:00")
    tab.press("Find the best plans")
    tab.wait_for_options()
    assert tab.client.get(f"shops/{tab.place('shop')}")["now"]["input"] == "2027-05-03T07:00"


def test_stored_runs_open_a_damaged_one_is_listed_and_a_stop_is_told(open_tab, tmp_path):
    shutil.copytree(ROOT / "tests" / "fixtures" / "workbench-v1", home := tmp_path / "home")
    (home / "damaged").mkdir()
    (home / "damaged" / "workbench.json").write_text("{")
    with running(home, iterations=100) as address:
        tab = open_tab(address)
        tab.on("Today")
        tab.page.get_by_role("button", name="1 record cannot be read").click()
        expect(tab.dialog).to_contain_text("damaged")
        tab.press("Close", tab.dialog)
        tab.go("Proposals")
        tab.main.locator(".lines a").first.click()
        expect(tab.main.locator(".ps-chart canvas")).to_be_visible()
        tab.settle()
    expect(tab.page.locator("#connection")).to_contain_text("The workbench has stopped")


def test_while_the_search_gets_ready_the_page_says_so_and_stays_usable(tab):
    def with_compiling(route):
        state = route.fetch().json()
        route.fulfill(json=state | {"compiling": {"done": 3, "total": 12, "text": "Getting the search ready"}})

    tab.page.route("**/api/state?*", with_compiling)
    try:
        expect(tab.page.locator("#compiling progress")).to_have_attribute("value", "0.25")
        tab.go("Orders")
    finally:
        tab.page.unroute_all(behavior="wait")
    expect(tab.page.locator("#compiling")).to_have_count(0)


def test_being_on_time_has_a_price_and_held_back_work_is_what_is_adopted(tab):
    tab.break_down("Lathe", "2027-03-02T06:00")
    tab.press("What would it cost to be on time?")
    tab.submit({"From": "14:00", "Until": "20:00", "Cost of one machine for one hour": 10})
    tab.wait_for_options()
    front = tab.client.get(f"proposals/{tab.place('proposal')}")["front"]
    cost = [goal["key"] for goal in front["goals"]].index("overtime_cost")
    costs = [point["values"][cost] for point in front["points"]]
    assert min(costs) == 0 < max(costs)
    tab.select(costs.index(max(costs)))
    early = tab.downloaded_option()
    tab.main.get_by_label("Start").select_option(index=1)
    tab.settle()
    held = tab.downloaded_option()
    assert held != early and all(held[key][1] >= start for key, (_, start, _) in early.items())
    tab.press("Adopt this plan")
    expect(tab.dialog).to_contain_text("Overtime to order")
    tab.submit()
    tab.on("Today")
    assert tab.downloaded_plan(2) == held


def test_someone_who_is_away_does_no_work_in_the_next_plan(open_tab, address, tmp_path):
    lines = TABLES["routings"].splitlines()
    routings = "".join(f"{line},{'needs' if line == lines[0] else 'Turner' * ('Lathe' in line)}\n" for line in lines)
    client, files = Client(address), small_shop(tmp_path, routings=routings, resources="resource\nTurner\n")
    tab = open_tab(f"{address}#shop={Planner.with_first_plan(client, client.upload(*files), MONDAY).id}")
    tab.report("Someone is away", {"Who": ["Turner"], "Until": "2027-03-03T06:00"})
    expect(tab.main).to_contain_text("The plan no longer fits")
    tab.replan()
    assert min(start for machine, start, _ in tab.downloaded_option().values() if machine == "Lathe").day == 3
