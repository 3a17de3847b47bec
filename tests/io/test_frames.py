"""Shops and schedules go to frames and come back."""

from dataclasses import replace

import pytest
from helpers import ROOT, shop_of
from routings import all_schedules, made_up

import paretoshop
from paretoshop import InputError, Schedule, read, read_schedule, schedule_of, to_frames, violations


@pytest.mark.parametrize("library", ["pandas", "polars"])
@pytest.mark.parametrize("shop", [made_up(1), made_up(2), shop_of([{"Saw, old": 1.5, "007": 2}], [{"=A": 3}])], ids=str)
@pytest.mark.filterwarnings("ignore::paretoshop.model.ShopWarning")
def test_there_and_back(shop, library):
    back = read(to_frames(shop, library), day=shop.day)
    assert (back.jobs, set(back.setups), set(back.downtime)) == (shop.jobs, set(shop.setups), set(shop.downtime))
    assert set(back.precedence) == set(shop.precedence)
    schedule = next(all_schedules(shop)) if shop.precedence else schedule_of(shop, {"007": ["J1"], "=A": ["J2"]})
    frame = pytest.importorskip(library).DataFrame(schedule.to_records())
    assert set(read_schedule(frame, shop).operations) == set(schedule.operations)


def test_a_shop_with_dates_and_shifts_keeps_its_schedules():
    shop = read(ROOT / "problems" / "joinery.xlsx", start="2027-03-01 06:00")
    schedule = paretoshop.solve(shop, method="dispatch", iterations=10)[0].schedule
    back = read(to_frames(shop), unit=shop.unit, start=shop.start)
    assert [replace(job, info=()) for job in back.jobs] == list(shop.jobs)
    assert not violations(Schedule(back, read_schedule(schedule.to_dataframe(), back).operations))
    with pytest.raises(InputError, match="Choose from: pandas, polars"):
        to_frames(shop, "numpy")
