"""A planner at the workbench's page, who uses only what the page offers."""

import datetime as dt
from contextlib import contextmanager
from urllib.parse import parse_qs, urlsplit

from calling import MONDAY, Client, scheduled_in
from playwright.sync_api import expect

PATIENCE = 200_000  # ms, for a first compilation
expect.set_options(timeout=PATIENCE / 10)


@contextmanager
def window(browser):
    """A function that opens a tab at an address. All tabs share one browser's six connections."""
    context, tabs = browser.new_context(viewport={"width": 1280, "height": 768}, reduced_motion="reduce"), []

    def open_tab(address):
        tabs.append(Tab(context, address))
        return tabs[-1]

    yield open_tab
    context.close()
    assert [fault for tab in tabs for fault in tab.faults] == []


class Tab:
    """One tab. A script's error, or a request to any other host, is kept in `faults`."""

    def __init__(self, context, address):
        self.page, self.faults = context.new_page(), []
        self._own = ("data:", "blob:")
        self.page.set_default_timeout(PATIENCE)
        self.page.on("pageerror", lambda error: self.faults.append(error.stack))
        self.page.on("request", lambda sent: sent.url.startswith(self._own) or self.faults.append(sent.url))
        self.dialog, self.main = self.page.locator("dialog"), self.page.locator("main")
        self.visit(address)

    def visit(self, address):
        self.address, self.client = address.partition("#")[0], Client(address)
        self._own += (f"http://{self.client.host}/",)
        self.page.evaluate("document.querySelector('main h1')?.replaceChildren()")
        self.page.goto(address)
        self.page.locator("main h1:not(:empty)").wait_for()
        self.settle()
        return self

    def settle(self):
        self.page.wait_for_function("() => !document.querySelector('[aria-busy=true]')", polling=100)

    def place(self, name):
        return parse_qs(urlsplit(self.page.url).fragment)[name][0]

    def press(self, name, within=None):
        (within or self.main).get_by_role("button", name=name, exact=True).click()

    def pick(self, item):
        self.page.get_by_role("menuitem", name=item).click()

    def on(self, heading):
        expect(self.main.locator("h1")).to_have_text(heading)
        self.settle()

    def go(self, screen):
        self.page.locator("nav a", has_text=screen).last.click()
        self.on(screen)

    def fill(self, fields):
        """By their labels. A list ticks boxes."""
        for label, value in fields.items():
            if isinstance(value, list):
                for name in value:
                    self.dialog.get_by_label(name, exact=True).check()
                continue
            control = self.dialog.get_by_label(label, exact=True)
            if control.evaluate("control => control.tagName") == "SELECT":
                control.select_option(value)
            else:
                control.fill(str(value))
            self.page.wait_for_function("() => !document.querySelector('dialog [aria-busy=true]')", polling=100)

    def submit(self, fields=None):
        self.fill(fields or {})
        self.dialog.locator("footer button").last.click()
        expect(self.dialog).to_have_count(0)
        self.settle()

    def drop(self, *paths):
        self.main.locator("input[type=file]").set_input_files(paths)
        self.on(", ".join(sorted(path.name for path in paths)))

    def set_now(self, now, as_planned=False):
        self.main.get_by_role("button", name="Now:").click()
        self.submit({"It is now": now, "": ["All went as planned, except for what I have reported"] * as_planned})

    def report(self, kind, fields=None):
        self.press("More to report")
        self.pick(kind)
        self.submit(fields)

    def break_down(self, machine, until, start=None):
        self.press("Machine down")
        self.submit({"Machines": [machine], "Until": until} | ({"From": start} if start else {}))

    def what_if(self, *changes):
        self.go("What if")
        for kind, fields in changes:
            self.press(kind)
            self.submit(fields)
        self.press("Try it")
        self.wait_for_options()

    def replan(self):
        self.go("Today")
        self.press("Replan")
        self.wait_for_options()

    def wait_for_options(self):
        self.main.locator(".top button", has_text="Search longer").wait_for()
        self.settle()

    def options(self):
        return self.main.locator(".ps-table tr[data-row]")

    def select(self, row):
        self.main.locator(f".ps-table tr[data-row='{row}']").click()
        self.settle()

    def selected(self):
        """The cells of the selected option, without its name, which a longer search may change."""
        return self.main.locator(".ps-table tr[aria-selected=true] td").all_inner_texts()[1:]

    def orders(self):
        """The table of orders, by order and column."""
        cells = "rows => rows.map(row => [...row.cells].map(cell => cell.innerText.trim()))"
        header, *rows = self.page.locator(".order-table tr").evaluate_all(cells)
        return {row[0]: dict(zip(header, row, strict=True)) for row in rows}

    def verdict(self):
        return self.page.inner_text("#verdict")

    def adopt(self):
        self.press("Adopt this plan")
        self.submit()
        self.on("Today")

    def click_bar(self, order, step):
        where = "([order, step]) => document.querySelector('.ps-gantt').component.locate(order, step)"
        spot = self.page.wait_for_function(where, arg=[order, step]).json_value()
        self.page.mouse.click(spot["x"], spot["y"])

    def download(self, menu, item):
        self.press(menu)
        with self.page.expect_download() as download:
            self.pick(item)
        return download.value.path()

    def _steps(self, workbook):
        """Each step's machine, start and end, in a shop that starts on MONDAY and counts in minutes."""
        start, steps = dt.datetime.fromisoformat(MONDAY), scheduled_in(workbook.read_bytes()).items()
        return {key: (machine, *(start + dt.timedelta(minutes=t) for t in times)) for key, (machine, *times) in steps}

    def downloaded_plan(self, number):
        return self._steps(self.download(f"Download plan {number}", "Workbook"))

    def downloaded_option(self):
        return self._steps(self.download("More", "Download this option"))
