"""A seeded random walk through the page. After each step, the page, the workbook and the stored plan must agree."""

import datetime as dt
import random
import sqlite3
from contextlib import ExitStack, closing

import pytest
from browsing import needs_chromium
from calling import MONDAY, Client, Planner, small_shop
from playwright.sync_api import expect
from tab import window

from paretoshop.workbench import running
from paretoshop.workbench.shops.packing import unpack_plan

pytestmark = needs_chromium
MACHINES = ["Saw", "Lathe", "Mill 1", "Mill 2"]


class Walk:
    """It keeps its own account of what the plan in force must be: the option that was on show when it was adopted."""

    def __init__(self, seed, home, open_tab):
        self.random, self.home, self.server = random.Random(seed), home, ExitStack()
        client = Client(address := self.serve())
        self.shop = Planner.with_first_plan(client, client.upload(*small_shop(home.parent)), MONDAY).id
        self.tab = open_tab(f"{address}#shop={self.shop}")
        self.now, self.orders = dt.datetime.fromisoformat(MONDAY), set("ABCDEF")
        self.plans = [self.tab.downloaded_plan(1)]

    def serve(self):
        return self.server.enter_context(running(self.home, iterations=2000))

    def later(self, least, most):
        return (self.now + dt.timedelta(hours=self.random.randint(least, most))).isoformat(timespec="minutes")

    def new_order(self):
        fields = {"Product": self.random.choice(["Shaft", "Flange"]), "Quantity": self.random.randint(3, 12)}
        return fields | {"Due": self.later(24, 120)[:10], "Order number": f"N{self.random.randrange(10**6)}"}

    def time_passes(self):
        self.now = dt.datetime.fromisoformat(now := self.later(2, 26))
        self.tab.set_now(now, as_planned=self.random.random() < 0.5)

    def breakdown(self):
        self.tab.break_down(self.random.choice(MACHINES), self.later(3, 30))

    def order_arrives(self):
        self.tab.press("New order")
        self.tab.submit(order := self.new_order())
        self.orders.add(order["Order number"])

    def date_changes(self):
        order = self.random.choice(sorted(self.orders))
        self.tab.report("Another due date", {"Order": order, "Priority": self.random.randint(5, 10**4)})

    def look_at_an_option(self):
        self.tab.select(self.random.randrange(self.tab.options().count()))
        return self.tab.downloaded_option()

    def replan(self):
        self.tab.replan()
        self.plans.append(self.look_at_an_option())
        self.tab.adopt()

    def what_if_left_alone(self):
        self.tab.what_if(("A new order", self.new_order()))
        self.look_at_an_option()

    def what_if_adopted(self):
        self.tab.what_if(("A new order", order := self.new_order()))
        self.plans.append(self.look_at_an_option())
        self.tab.adopt()
        self.orders.add(order["Order number"])

    def go_back(self):
        if len(self.plans) > 1:
            number = self.random.randrange(1, len(self.plans))
            self.tab.go("History")
            self.tab.press(f"Go back to plan {number}")
            self.tab.submit()
            self.plans.append(self.plans[number - 1])

    def restart(self):
        self.server.close()
        self.tab.visit(self.serve())

    def stored_plan(self):
        with closing(sqlite3.connect(self.home / "workbench.sqlite")) as store:
            number, content = store.execute("SELECT number, result FROM plans ORDER BY number DESC").fetchone()
        date = (plan := unpack_plan(content)).shop.date
        return number, {(op.job, op.step): (op.machine, date(op.start), date(op.end)) for op in plan.operations}

    def check(self):
        tab, number, plan = self.tab, len(self.plans), self.plans[-1]
        assert self.stored_plan() == (number, plan)
        tab.go("Orders")
        shown = {name: order["Planned end"].partition("\n")[0] for name, order in tab.orders().items()}
        ends = {job: f"{end:%a %Y-%m-%d %H:%M}" for (job, step), (_, _, end) in plan.items() if step == "3"}
        assert set(shown) == self.orders
        assert {name: shown[name] for name in ends} == ends
        tab.go("Today")
        expect(tab.main).to_contain_text(f"Now: {self.now:%a %Y-%m-%d %H:%M}")
        assert tab.downloaded_plan(number) == plan


EVENTS = [Walk.time_passes, Walk.time_passes, Walk.breakdown, Walk.order_arrives, Walk.date_changes]
PLANS = [Walk.replan, Walk.replan, Walk.what_if_left_alone, Walk.what_if_adopted, Walk.go_back, Walk.restart]


@pytest.mark.parametrize("seed", [1])
def test_the_page_the_workbook_and_the_stored_plan_agree(browser, tmp_path, seed):
    with window(browser) as open_tab:
        walk = Walk(seed, tmp_path / "home", open_tab)
        with walk.server:
            for step in walk.random.sample(steps := [*EVENTS, *PLANS, Walk.restart], len(steps)):
                print(step.__name__)
                step(walk)
                walk.check()
