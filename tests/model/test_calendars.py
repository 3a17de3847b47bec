"""Weekly shifts, against a calendar that asks of each hour whether it is worked."""

import datetime as dt
import pickle
import random
from dataclasses import replace

import pytest

from paretoshop.model import Downtime, ExtraShift, InputError, Job, Machine, Shifts, Shop, Stop, with_machines
from paretoshop.model.shop.calendar import Calendar

HOUR, DAY, WEEK = 3600, 24, 168
MONDAY = dt.datetime(2027, 3, 1)
ONE_SHIFT = tuple(((day * DAY + 6) * HOUR, (day * DAY + 14) * HOUR) for day in range(5))
SPAN = 6 * WEEK


def shop_of(jobs=({"A": 1},), start=MONDAY, **tables):
    return Shop([Job.of("job", jobs)], unit=tables.pop("unit", "h"), start=str(start), **tables)


def random_shop(rng):
    def shift(day=0):
        begin = day * DAY + rng.randrange(DAY)
        return begin * HOUR, (begin + rng.randint(1, DAY)) * HOUR

    def date():
        return MONDAY.date() + dt.timedelta(rng.randint(-3, 25))

    def spans(count):
        return [("A", start := rng.randrange(4 * WEEK), start + rng.randint(0, 60)) for _ in range(count)]

    week = [shift(rng.randrange(7)) for _ in range(rng.randint(1, 8))]
    days = {date(): [shift() for _ in range(rng.randint(0, 2))] for _ in range(rng.randint(0, 5))}
    shifts = Shifts("A", week, days, [date() for _ in range(rng.randint(0, 2))])
    start = MONDAY + dt.timedelta(hours=rng.randrange(WEEK))
    return shop_of(start=start, shifts=[shifts], downtime=spans(1), breakdowns=spans(1), extra_shifts=spans(2))


def state_at(shop, hour):
    shifts, moment = shop.shifts[0], shop.date(hour)
    if any(start <= hour < end for _, start, end in (*shop.downtime, *shop.breakdowns)):
        return "down"
    if any(start <= hour < end for _, start, end in shop.extra_shifts):
        return "open"
    for back in (0, 1) if moment.date() not in shifts.holidays else ():
        day = moment.date() - dt.timedelta(back)
        midnight = day.weekday() * DAY * HOUR
        usual = [(a - midnight, b - midnight) for a, b in shifts.week if 0 <= a - midnight < DAY * HOUR]
        if any(a <= (back * DAY + moment.hour) * HOUR < b for a, b in dict(shifts.days).get(day, usual)):
            return "open"
    return "closed"


def test_a_weekly_calendar_equals_its_hours():
    for seed in range(40):
        shop = random_shop(rng := random.Random(seed))
        calendar, states = shop.calendar("A"), [state_at(shop, hour) for hour in range(SPAN)]
        slow = Calendar((hour, hour + 1) for hour, state in enumerate(states) if state != "open")
        assert [calendar.worked_by(hour) for hour in range(SPAN)] == [slow.worked_by(hour) for hour in range(SPAN)]
        works = range(slow.worked_by(SPAN))
        assert list(map(calendar.time_of, works)) == list(map(slow.time_of, works))
        first, last = sorted(rng.sample(range(SPAN), 2))
        kinds = {hour: kind for start, end, kind in shop.stops("A", first, last) for hour in range(start, end)}
        assert [kinds.get(hour, "open") for hour in range(first, last)] == states[first:last]
        searched = Calendar(replace(shop, as_of=first).reachable_stops("A", last))
        assert all(searched.worked_by(hour) == slow.worked_by(hour) for hour in range(first, last))


def test_no_order_of_the_work_outlasts_the_worst_end():
    """Also where the machines are never open together."""
    for seed in range(60):
        rng = random.Random(seed)
        shop, other = random_shop(rng), random_shop(rng).shifts[0]._replace(machine="B")
        steps = [{rng.choice("AB"): rng.randint(1, 30)} for _ in range(8)]
        shop = replace(shop, jobs=[Job.of("job", steps)], machines=("A", "B"), shifts=[*shop.shifts, other])
        end = 0
        for step in shop.steps():
            end = shop.calendar(step.machines[0]).finish(end, step.shortest)
        assert end <= shop.worst_end


def test_a_search_gets_no_more_stops_after_years():
    shop = shop_of([{"A": 30}], shifts=[Shifts("A", ONE_SHIFT)])
    assert len({len(replace(shop, as_of=weeks * WEEK + 7).reachable_stops("A")) for weeks in (2, 50, 5000)}) == 1


def test_an_extra_shift_opens_nights_and_holidays_but_no_breakdown():
    shifts, extra = Shifts("A", ONE_SHIFT, holidays=["2027-03-02"]), [ExtraShift("A", 14, 40)]
    shop = shop_of(shifts=[shifts], extra_shifts=extra, downtime=[("A", 15, 16)], breakdowns=[("A", 20, 21)])
    assert shop.stops("A", 6, 50) == [Stop(15, 16, "down"), Stop(20, 21, "down"), Stop(40, 50, "closed")]
    nights_as_rows = shop_of(downtime=[("A", 14, 50)], extra_shifts=extra, breakdowns=[("A", 20, 21)])
    assert nights_as_rows.stops("A", 6, 50) == [Stop(20, 21, "down"), Stop(40, 50, "closed")]
    assert nights_as_rows.laid_out_downtime() == (Downtime("A", 20, 21), Downtime("A", 40, 50))


def test_edges_that_decimals_cannot_hold_shorten_the_shift():
    shop = shop_of(shifts=[Shifts("A", [(6 * HOUR + 1200, 14 * HOUR + 1200)])])
    assert shop.stops("A", 100 * WEEK, 100 * WEEK + 20) == [(16800, 16806.34, "closed"), (16814.33, 16820, "closed")]


def test_like_machines_share_their_shifts_and_a_shop_can_be_pickled():
    shop = with_machines(shop_of([{"A": 1}, {"B": 1}], shifts=[Shifts("A", ONE_SHIFT)]), [Machine("A", count=2)])
    assert shop.calendar("A 1") is shop.calendar("A 2")
    assert shop.all_stopped(0, WEEK) == []  # B never stops
    assert pickle.loads(pickle.dumps(shop)).calendar("A 2").stops[:2] == [(0, 6)]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"shifts": [("A", [])]}, "A is never open"),
        ({"shifts": [("A", [(9, 3)])]}, "a shift runs from 9 to 3"),
        ({"shifts": [("Z", ONE_SHIFT)]}, "unknown machine 'Z'"),
        ({"shifts": [("A", ONE_SHIFT, (), ["soon"])]}, "the shifts of A are not usable"),
        ({"shifts": [("A", ONE_SHIFT)], "unit": None}, "give the shop a date as its start, and a unit"),
        ({"extra_shifts": [("A", 5, 2)]}, "an extra shift of A from 5 to 2"),
    ],
)
def test_a_calendar_that_cannot_be_is_refused(tables, message):
    with pytest.raises(InputError, match=message):
        shop_of(**tables)
