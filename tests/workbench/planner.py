"""A planner at the workbench's page, who uses only what the page offers."""

import json
from urllib.parse import parse_qs, urlsplit
from urllib.request import ProxyHandler, build_opener

from playwright.sync_api import expect

PATIENCE = 120_000  # ms, for a busy computer
expect.set_options(timeout=PATIENCE / 4)


class Planner:
    """One tab. A script's error, or a request to any other host, is kept in `faults`."""

    def __init__(self, context, address):
        self.page, self.faults = context.new_page(), []
        self.page.set_default_timeout(PATIENCE)
        self.page.on("pageerror", lambda error: self.faults.append(error.stack))
        self.page.on("request", lambda sent: sent.url.startswith(self._own) or self.faults.append(sent.url))
        self.dialog, self.main = self.page.get_by_role("dialog"), self.page.locator("main")
        self.visit(address)

    def visit(self, address):
        self.address = urlsplit(address)
        self._own = (f"http://{self.address.netloc}/", "data:", "blob:")
        self.page.goto(address)
        self.settle()

    def settle(self):
        self.page.wait_for_function("() => !document.querySelector('[aria-busy=true]')", polling=25)

    def place(self, name):
        return parse_qs(urlsplit(self.page.url).fragment)[name][0]

    def api(self, path, body=None):
        """To set a scene, or to see what is stored."""
        url = f"http://{self.address.netloc}/api/{path}{'&' if '?' in path else '?'}{self.address.query}"
        data = None if body is None else json.dumps(body).encode()
        with build_opener(ProxyHandler({})).open(url, data) as response:
            return json.load(response)

    def press(self, name, within=None):
        (within or self.main).get_by_role("button", name=name, exact=True).click()

    def pick(self, item):
        self.page.get_by_role("menuitem", name=item).click()

    def on(self, heading):
        expect(self.page.get_by_role("heading", level=1)).to_have_text(heading)
        self.settle()

    def go(self, screen):
        self.page.get_by_role("navigation").get_by_role("link", name=screen).last.click()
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
            self.page.wait_for_function("() => !document.querySelector('dialog [aria-busy=true]')", polling=25)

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
        self.main.get_by_role("button", name="Search longer").wait_for()
        self.settle()

    def options(self):
        return self.main.locator(".ps-table tr[data-row]")

    def select(self, row):
        self.main.locator(f".ps-table tr[data-row='{row}']").click()
        self.settle()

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

    def download(self, menu, item, path):
        self.press(menu)
        with self.page.expect_download() as download:
            self.pick(item)
        download.value.save_as(path)
        return download.value.suggested_filename
