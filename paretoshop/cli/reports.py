"""A front in the terminal."""

from ..model import Front, Schedule
from ..model.comparing import goal_text, is_promise, offers, purchases, summarise
from ..model.comparing.goals import is_time
from ..model.explaining.findings import best_on_time, late_jobs
from ..model.explaining.narration import bottleneck_text
from ..model.explaining.wording import counted, length_text, listed
from .output import print_table

MOST_ROWS = 16
MOST_CHANGES = 12


def print_front(front: Front, chosen: int, verdict: str, reason: str = "", plan: Schedule | None = None) -> None:
    """``plan`` is what a replan is held against, if more is known of it than the shop keeps."""
    shop, run, on_time = front.shop, front.run, best_on_time(front)
    print(f"{shop.name}: {counted(len(shop.jobs), 'job')}, {counted(len(shop.machines), 'machine')}, {run['problem']}")
    print(f"{counted(len(front), 'schedule')} by {run['method']} in {run['seconds']:.1f} s ({run['moves']:,} moves)\n")
    if len(front) > 1:
        _print_points(front, ({} if on_time is None else {on_time: "none late"}) | {chosen: verdict})
    proof = " (proven optimal)" if len(front) == 1 else " (the front is proven complete and optimal)"
    print(f"{verdict.capitalize()}: {_values(front, chosen)}{proof if front.proven else ''}")
    if reason:
        print(f"Why: {reason}.")
    if shop.unit and not shop.start:
        print(f"Times are in {shop.unit}")
    _print_findings(front[chosen].schedule, plan)
    if bought := purchases(front):
        print(f"{bought[chosen].text}.")
    if on_time is not None and late_jobs(front[chosen].schedule):
        print(f"The best plan with no late order is row {on_time}: {_values(front, on_time)}")
    if front.lower_bounds and not front.proven:
        print("Lower bounds:", ", ".join(_bound(front, name, gap) for name, gap in front.gaps.items()))
    if "epsilon_met_at_iteration" in run:
        print(
            f"max_lateness<={run['bounds']['max_lateness']} first held at iteration {run['epsilon_met_at_iteration']}"
        )
    if is_promise(front):
        _print_offers(front)


def _value(front: Front, name: str, value: float) -> object:
    """In a shop without dates, the number as front.csv has it."""
    return goal_text(front.shop, name, value) if front.shop.start else value


def _values(front: Front, row: int) -> str:
    return ", ".join(f"{name} {_value(front, name, value)}" for name, value in front[row].values.items())


def _print_points(front: Front, marked: dict[int, str]) -> None:
    shop, is_open = front.shop, bool(front[0].status) and not front.proven
    bought = purchases(front)
    rows = sorted({*marked, *(round(i * (len(front) - 1) / (MOST_ROWS - 1)) for i in range(MOST_ROWS))})

    def line(row: int) -> list[object]:
        late = [each.job.name for each in late_jobs(front[row].schedule)]
        names = [listed(late, 3) or "none" if shop.start else len(late)] * shop.has_due_dates
        return [
            row,
            *(_value(front, name, front[row].values[name]) for name in front.objectives),
            *[front[row].status, front[row].bound] * is_open,
            *names,
            *([len(bought[row].blocks), len(bought[row].saved)] if bought else []),
            f"<- {marked[row]}" if row in marked else "",
        ]

    proofs = ["status", f"{front.objectives[0]} >="] * is_open
    more = [*["late orders"] * shop.has_due_dates, *["shifts bought", "orders saved"] * bool(bought)]
    print_table(["row", *front.objectives, *proofs, *more, ""], map(line, rows))
    print(f"  ({len(front) - len(rows)} more in front.csv)\n" if len(rows) < len(front) else "")


def _print_findings(schedule: Schedule, plan: Schedule | None) -> None:
    summary = summarise(schedule, plan, called="the plan")
    if schedule.shop.start or summary.comparison or summary.overtime:
        print(*summary.sentences(), sep="\n")
    for line in summary.comparison.move_sentences(MOST_CHANGES, "more in changes.csv") if summary.comparison else ():
        print(line)
    if full := bottleneck_text(schedule):
        print(f"Bottlenecks: {full}")


def _print_offers(front: Front) -> None:
    dates = offers(front)
    print("", dates, sep="\n")
    if dates.harmless and dates.harmless.row is None:
        print(
            "The schedule for the harmless date is harmless.xlsx. It is no row, as some rows have less tardiness in "
            "all, at single orders' expense; --by-harm searches for the least harm instead."
        )
    print()


def _bound(front: Front, name: str, gap: float) -> str:
    shop, bound = front.shop, front.lower_bounds[name]
    if shop.start and is_time(name):
        return f"{name} {goal_text(shop, name, bound)} (gap {length_text(shop, gap)})"
    return f"{name} {bound} (gap {gap}" + (f", {gap / (bound + gap):.1%})" if bound > 0 else ")")
