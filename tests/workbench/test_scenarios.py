import pytest

from paretoshop import Downtime, Front, InputError, Job, Operation, Schedule, Shop
from paretoshop.model import Solution

pytest.importorskip("starlette")
from paretoshop.workbench.runs.scenarios import difference, edited, suggestions

WEEKEND = Downtime("Saw", 16, 72)
SHOP = Shop(
    [Job.of("a", [{"Saw": 20}], due=30)],
    setups=[("Saw", "", "a", 1)],
    downtime=[WEEKEND],
    unit="h",
    start="2027-03-05 06:00",
)
LATE = Schedule(SHOP, [Operation("a", "1", "Saw", 1, 77)])


def test_the_bottleneck_suggests_a_saturday_and_the_difference_is_in_words():
    saturday, second = (edited(SHOP, offer["edit"])[0] for offer in suggestions(LATE))
    assert saturday.stops("Saw", 0, 100) == [(16, 24, "closed"), (32, 72, "closed")]
    assert (second.calendar("Saw (2)").stops, second.setup("Saw (2)", "", "a")) == ([(16, 72)], 1)
    better = Schedule(saturday, [Operation("a", "1", "Saw", 1, 29)])
    fronts = (Front(("makespan",), (Solution({"makespan": end}, plan),)) for end, plan in ((77, LATE), (29, better)))
    assert difference(*fronts) == "one fewer late order; done on Saturday 06 Mar, 11:00 instead of Monday 08 Mar, 11:00"


def test_a_stop_a_rush_order_and_another_due_date():
    assert edited(SHOP, {"kind": "stop", "start": "2027-03-05T08:00", "end": "2027-03-05T09:30"})[0].breakdowns[0] == (
        "Saw",
        2,
        3.5,
    )
    rushed, name = edited(SHOP, {"kind": "rush", "job": "a", "due": "2027-03-05"})
    assert (rushed.jobs[1].due, rushed.jobs[1].work, name) == (18, 20, "A rush order like a, due Fri 2027-03-05")
    assert edited(SHOP, {"kind": "due", "job": "a", "due": "2027-03-08"})[0].jobs[0].due == 90
    with pytest.raises(InputError, match="choose a time that is closed"):
        edited(SHOP, {"kind": "shift", "start": "1", "end": "2"})
