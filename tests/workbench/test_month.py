"""A seeded month of events, proposals, adoptions and new files, after each of which the records agree."""

import datetime as dt
import random

from calling import MONDAY, ORDERS, Planner, Refused, scheduled_in, small_shop

import paretoshop

START = dt.datetime.fromisoformat(MONDAY)


class Month:
    """``file`` gives an upload for a mapping of orders."""

    def __init__(self, planner, seed, file=None, orders=None):
        self.planner, self.random, self.file, self.filed = planner, random.Random(seed), file, dict(orders or {})
        self.orders, self.finished, self.kinds = set(planner.orders()), {}, set()

    def later(self, hours):
        return (self.now + dt.timedelta(hours=self.random.uniform(1, hours))).isoformat(timespec="minutes")

    def steps(self, state):
        names = [name for name, order in self.planner.orders().items() if order["status"] != "done"]
        self.random.shuffle(names)
        return ((name, step) for name in names for step in self.planner.steps(name).values() if step["state"] == state)

    def request(self):
        choices, pick = self.planner.get()["choices"], self.random.choice
        kinds = ["down", "shift", "order", "change", "cancel", "pin", "done", "running", "broken_off", "not_started"]
        kind, machines = pick(kinds + ["away"] * bool(choices["people"])), [pick(choices["machines"])]
        if kind in ("down", "shift", "away"):
            people = [pick(choices["people"])["name"]] if kind == "away" else None
            start, end = sorted((self.later(30), self.later(30)))
            return {"kind": kind, "machines": machines, "people": people, "start": start, "end": end}
        if kind == "order":
            what = {"product": pick(choices["products"]), "quantity": pick([4, 9, 15])} if choices["products"] else {}
            return {"kind": kind, "due": self.later(200)[:10]} | (what or {"like": pick(choices["orders"])})
        order, step = next(self.steps("waiting" if kind in ("pin", "change", "cancel") else "running"), (None, None))
        if order is None:
            return {"kind": "as_planned"}
        more = {
            "change": {"due": self.later(200), "priority": pick([1, 2, 5])},
            "pin": pick([{"machine": pick(step["machines"])}, {"start": self.later(100)}]),
            "running": {"remaining": f"{pick([20, 95, 400])} min"},
        }
        return {"kind": kind, "order": order, "step": step["step"]} | more.get(kind, {})

    def possible_request(self):
        while True:
            try:
                self.planner.post("events/describe", events=[request := self.request()])
                return request
            except Refused as error:
                assert error.status == 400, error

    def happened(self, request):
        self.kinds.add(request["kind"])
        self.orders -= {request["order"]} if request["kind"] == "cancel" else set()
        new = set(self.planner.orders()) - self.orders
        assert len(new) == (request["kind"] == "order")
        self.orders |= new

    def propose(self, *trial, **fields):
        """A pin that has been overtaken is withdrawn, as the refusal says."""
        try:
            return self.planner.propose(*trial, **fields)
        except (Refused, AssertionError) as error:
            assert "pin" in str(error), error
        for event in self.planner.get()["events"]:
            if event["kind"] == "pin":
                self.planner.post(f"events/{event['id']}/withdraw")
        return self.planner.propose()

    def day(self, number):
        planner, self.now = self.planner, START + dt.timedelta(number, minutes=self.random.randrange(480))
        planner.post("now", now=self.now.isoformat())
        if self.file and number % 7 == 0:
            self.new_file(number)
        for _ in range(2):
            planner.post("events", events=[request := self.possible_request()])
            self.happened(request)
        if (plan := planner.get()["plan"]["number"]) > 1 and self.random.random() < 0.2:
            planner.post(f"plans/{plan - 1}/restore", replaces=plan)
        if self.random.random() < 0.8:
            trial = [self.possible_request() for _ in range(self.random.randrange(2))]
            proposal = self.propose(*trial, promise=[each["kind"] for each in trial] == ["order"])
            self.adopt(proposal, self.random.randrange(len(proposal["schedules"])))
            for request in proposal["trial_requests"]:
                self.happened(request)
        assert set(planner.orders()) == self.orders and planner.get("chart")

    def new_file(self, number):
        done = {name for name, order in self.planner.orders().items() if order["status"] == "done"}
        new = {
            f"W{number}{n}": ("Elm", product, 21 + n, self.later(250)[:10], 1)
            for n, product in enumerate(["Shaft", "Flange"] * 2)
        }
        self.filed = {name: row for name, row in self.filed.items() if name not in done} | new
        questions = self.planner.post("file/difference", upload=(upload := self.file(self.filed)))["questions"]
        self.planner.take(upload, {question["event"]: "keep" for question in questions})
        self.orders = self.orders - done | set(new)

    def adopt(self, proposal, row):
        planner, shown = self.planner, self.planner.schedule(proposal, row)
        today = planner.adopt(proposal, row)
        assert (today["misfits"], today["assumed"]) == ([], "")
        assert (
            today["verdict"]["text"].startswith(shown["verdict"]["text"])
            and today["plan"]["text"] == shown["verdict"]["text"]
        )
        schedule = paretoshop.load(planner.client.home / "proposals" / str(proposal["id"]))[row].schedule
        workbook = scheduled_in(planner.client.download(f"shops/{planner.id}/plans/{today['plan']['number']}/workbook"))
        assert workbook == {op[:2]: op[2:5] for op in schedule.operations}
        assert {name: order["expected"]["t"] for name, order in planner.orders().items()} == schedule.completions
        assert all(workbook.get(step, place) == place for step, place in self.finished.items())
        now = today["now"]["t"]
        self.finished = {step: place for step, place in workbook.items() if place[1] < place[2] <= now}


def test_a_month(client, tmp_path):
    def file(orders):
        return client.upload(*small_shop(tmp_path, orders))

    month = Month(Planner.with_first_plan(client, file(ORDERS), MONDAY), 1, file, ORDERS)
    for day in (day for day in range(1, 29) if day % 7 < 5):
        month.day(day)
    assert len(month.kinds) >= 8 and month.planner.get()["plan"]["number"] > 12
