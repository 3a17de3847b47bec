"""How a file was read, in words."""

from __future__ import annotations

from typing import NamedTuple

from ...model import Job, Shop, Step
from ...model.explaining.wording import counted, due_text, listed, moment_text
from ...model.shop.shop import SECONDS
from .columns.titles import parse_title, squeeze
from .record import Reading, TableUse


class Totals(NamedTuple):
    jobs: int
    operations: int
    machines: int
    work: float  # in the shop's unit
    hours: float | None


def totals(shop: Shop) -> Totals:
    steps, work = sum(len(job.routes[0].working_steps) for job in shop.jobs), sum(job.work for job in shop.jobs)
    return Totals(
        len(shop.jobs), steps, len(shop.machines), work, work * SECONDS[shop.unit] / 3600 if shop.unit else None
    )


def summary(source: str, shop: Shop, reading: Reading) -> list[str]:
    """A few lines: the counts, the work, the due dates, the columns, and what was decided."""
    total = totals(shop)
    counts = counted(total.jobs, "job"), counted(total.operations, "operation"), counted(total.machines, "machine")
    hours = (
        f"{total.hours:,.1f} h of work; times in {shop.unit}"
        if shop.unit
        else f"{total.work:,.10g} of work, in no stated unit"
    )
    lines = [f"Read {source}: {', '.join(counts)}; {hours}" + (f" from {moment_text(shop, 0)}" if shop.start else "")]
    if dues := sorted(job.due for job in shop.jobs if job.due is not None):
        undated = f"; {len(shop.jobs) - len(dues)} without a due date" * (len(dues) < len(shop.jobs))
        lines.append(f"  due from {due_text(shop, dues[0])} to {due_text(shop, dues[-1])}{undated}")
    lines += [f"  {_table_line(table)}" for table in reading.tables if table.role]
    if unread := [repr(table.name) for table in reading.tables if not table.role and table.rows]:
        lines.append(f"  not read: {listed(unread, 12)}")
    return lines + ([f"  also: {'; '.join(reading.remarks)}"] if reading.remarks else [])


def _table_line(table: TableUse) -> str:
    used = [
        title if squeeze(parse_title(title).stem) == squeeze(meaning) else f"{title!r} as {meaning}"
        for title, meaning in table.columns
        if meaning
    ]
    unused = [repr(title) for title, meaning in table.columns if not meaning and title not in table.carried]
    name = table.role if squeeze(table.name) == table.role else f"{table.name!r} as {table.role}"
    others = (("kept with the job", list(map(repr, table.carried))), ("not used", unused))
    rest = "".join(f"; {what}: {listed(titles, 16)}" for what, titles in others if titles)
    return f"{name} ({counted(table.rows, 'row')}): {listed(used, 16)}{rest}"


def routing_of(shop: Shop, job: Job) -> list[str]:
    """One job spelt out, so that the user can hold it against the file."""
    facts = [f"due {due_text(shop, job.due)}"] if job.due is not None else []
    facts += [f"released {moment_text(shop, job.release)}"] * bool(job.release) + [f"weight {job.weight}"] * (
        job.weight != 1
    )
    facts += [f"family {job.family}"] * (job.family != job.name) + [f"{title} {text}" for title, text in job.info]
    lines = [f"For example, job {job.name}" + (f" ({', '.join(facts)}):" if facts else ":")]
    for route in job.routes:
        lines += [f"  route {route.name}"] * (len(job.routes) > 1)
        lines += [f"  {step.name}: {_step_text(shop, step)}" for step in route.steps]
    return lines + [f"  it waits for {link.before}" for link in shop.links_into.get(job.name, ())]


def _step_text(shop: Shop, step: Step) -> str:
    unit = f" {shop.unit}" if shop.unit else ""
    ways = (
        f"{way.duration}{unit} on {way.machine}" + f" after a setup of {way.setup}{unit}" * bool(way.setup)
        for way in step.ways[:4]
    )
    text = " or ".join(ways) + f" or {len(step.options) - 4} more" * (len(step.options) > 4)
    text += f", from {moment_text(shop, step.earliest)}" * bool(step.earliest)
    return text + f", then a wait of {step.lag}{unit}" * bool(step.lag)
