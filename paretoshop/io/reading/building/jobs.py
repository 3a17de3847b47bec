"""Jobs, from operations, from orders with routings, or from both."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import Any

from ....model import Job, Route
from ....model.explaining.wording import listed
from ...text import MAX_ROWS
from ..tables.table import Table
from .facts import Facts
from .lines import filled_down, job_names, line_name
from .resources import Staff
from .steps import NoQuantity, RowOfStep, Steps


class Jobs:
    """Holds the jobs when it is built, and the facts with the rows that they come from."""

    def __init__(self, tables: dict[str, Table], staff: Staff) -> None:
        reading, self._staff = staff.reading, staff
        self.reading, self.facts, self._orders = reading, Facts(reading), tables.get("orders")
        self._routes: dict[str, tuple[Route, ...]] = {}
        self.steps_of_rows: dict[int, RowOfStep] = {}  # of the operations, where they report progress
        self._places: dict[str, str] = {}
        self._families: dict[str, str] = {}  # where no column gives one
        self._order_rows = self._read_orders(self._orders) if self._orders else {}
        if "operations" in tables:
            self._add_operations(tables["operations"])
        if "routings" in tables and self._orders:
            self._add_routings(tables["routings"], self._orders)
        if bare := [job for job in self._order_rows if job not in self._routes]:
            reading.note(
                f"{self._orders and self._orders.place}: orders without operations are not planned: {listed(bare)}"
            )
        reading.settle()
        self.jobs = tuple(filter(None, map(self._build, self._routes)))
        reading.settle()

    def _read_orders(self, orders: Table) -> dict[str, int]:
        jobs, rows = job_names(orders, filled_down(orders, "job", self.reading), self.reading), dict[str, int]()
        for index, job in enumerate(jobs):
            if rows.setdefault(job, index) != index:
                self.reading.fault(orders.at(index), f"job {job!r} is listed twice; rename one")
        self.reading.settle()
        self.facts.gather(orders, jobs)
        return rows

    def _quantity(self, job: str) -> Any:
        row = self._order_rows.get(job)
        return (
            self._orders["quantity"].values[row]
            if self._orders and row is not None and self._orders.has("quantity")
            else None
        )

    def _add_operations(self, table: Table) -> None:
        orders = filled_down(table, "job", self.reading)
        jobs = job_names(table, orders, self.reading)
        if self._orders:
            jobs = self._joined(table, orders, jobs)
        self.facts.gather(table, jobs)
        steps = Steps(table, table.has("quantity") or bool(self._orders and self._orders.has("quantity")), self._staff)
        rows: dict[str, list[tuple[int, Any]]] = defaultdict(list)
        quantities = dict(
            reversed([pair for pair in zip(jobs, table.values("quantity"), strict=True) if pair[1] is not None])
        )
        for index, (job, quantity) in enumerate(zip(jobs, table.values("quantity"), strict=True)):
            if quantity is not None:
                quantities[job] = quantity
            if job in rows or jobs[index + 1 : index + 2] != [job] or not steps.is_heading(index):
                rows[job].append((index, quantities[job] if job in quantities else self._quantity(job)))
        for job, own in rows.items():
            self._take(job, steps, own, table.at(own[0][0]))
        self.steps_of_rows = steps.of_rows
        steps.say_what_was_assumed()

    def _joined(self, table: Table, orders: list[str], jobs: list[str]) -> list[str]:
        """The jobs' names, with the facts of an order handed on to its lines."""
        lines = table.values("line" if table.has("line") else "product")
        triples = zip(orders, lines, jobs, strict=True)
        jobs = [name if (name := line_name(order, line)) in self._order_rows else job for order, line, job in triples]
        pairs = dict(zip(jobs, orders, strict=True))
        for job, order in pairs.items():
            if job != order and order in self._order_rows:
                self.facts.of[job], self.facts.info[job] = dict(self.facts.of[order]), dict(self.facts.info[order])
                self.facts.fields[job] = {k: v for k, v in self.facts.fields[order].items() if k == "customer"}
                self._order_rows[job] = self._order_rows[order]
        if unknown := [job for job in pairs if job not in self._order_rows]:
            self.reading.note(
                f"{table.place}: these jobs are not among the orders, and have nothing from there: {listed(unknown)}"
            )
        for order in set(orders) - pairs.keys():
            self._order_rows.pop(order, None)
        return jobs

    def _add_routings(self, routings: Table, orders: Table) -> None:
        """Each order takes its product's routing. Without a family column, its product is its family."""
        rows: dict[str, list[int]] = defaultdict(list)
        for index, product in enumerate(filled_down(routings, "product", self.reading)):
            rows[product].append(index)
        steps, count = Steps(routings, orders.has("quantity"), self._staff), 0
        for job, index in self._order_rows.items():
            product = orders["product"].values[index]
            if job in self._routes:
                continue
            if product not in rows:
                self.reading.fault(orders.at(index), f"product {product or ''!r} has no routing; add one")
            elif (count := count + len(rows[product])) > MAX_ROWS:
                self.reading.fault(
                    orders.place, f"more than {MAX_ROWS:,} operations and choices of machine; split the plan"
                )
                return
            else:
                self._take(job, steps, [(row, self._quantity(job)) for row in rows[product]], orders.at(index))
                self._families[job] = product
        steps.say_what_was_assumed()

    def _take(self, job: str, steps: Steps, rows: list[tuple[int, Any]], place: str) -> None:
        self._routes[job], self._places[job] = (), place
        try:
            self._routes[job] = steps.routes(job, rows)
        except NoQuantity as error:
            row = self._order_rows.get(job)
            self.reading.fault(
                self._orders.at(row) if self._orders and row is not None else place, f"job {job!r} {error}"
            )

    def _build(self, name: str) -> Job | None:
        facts = {key: fact.value for key, fact in self.facts.of[name].items() if key != "rank"}
        of_setups = facts.pop("setup_family", None)
        facts.setdefault("family", of_setups or self._families.get(name, ""))
        with self.reading.at(self._places[name]):
            job = Job(
                name, self._routes[name], info=tuple(self.facts.info[name].items()), **facts, **self.facts.fields[name]
            )
            if of_setups and of_setups != job.family:
                return job.with_steps(lambda step: replace(step, setup_family=step.setup_family or of_setups))
            return job
        return None
