"""Conversions between clocks against counting ticks."""

from helpers import shop_of
from hypothesis import given
from hypothesis import strategies as st

from paretoshop.search.clocks import lay_out_clocks, linear_piece, real_end, translate, worked
from paretoshop.search.jit import kernel

stops = st.lists(st.tuples(st.integers(0, 60), st.integers(1, 12)), min_size=1, max_size=8)


@kernel
def conversions(clocks, source, target, time):
    piece = linear_piece(clocks, source, target, time, 0)
    return worked(clocks, source, time), real_end(clocks, source, time), translate(clocks, source, target, time), piece


@given(stops, stops, st.sampled_from([1, -1]))
def test_clocks_and_their_mirror_images_agree_with_counting(first, second, sign):
    downtime = [
        (name, start, start + length) for name, own in zip("AB", (first, second), strict=True) for start, length in own
    ]
    clocks, numbers = lay_out_clocks(shop_of([{"A": 99}, {"B": 1}], downtime=downtime))
    source, target = (number + (sign < 0) for number in numbers)

    def count(own):
        closed = {tick for start, length in own for tick in range(start, start + length)}
        return {sign * t: sign * (t - sum(tick < t for tick in closed)) for t in range(-200, 300)}

    here, there = count(first), count(second)
    ends = {work: time for time, work in sorted(here.items(), reverse=True)}
    times = [sign * time for time in range(-5, 90)]
    for time in times:
        *results, (low, width, shift, floor) = conversions(clocks, source, target, time)
        assert results == [here[time], ends[time], there[ends[time]]]
        assert low <= time < low + width
        assert all(max(t + shift, floor) == there[ends[t]] for t in times if low <= t < low + width)


def test_a_stop_that_no_schedule_can_reach_needs_no_clock():
    assert lay_out_clocks(shop_of([{"A": 5}], [{"A": 5}], downtime=[("A", 10, 20)]))[1] == [0]
    assert lay_out_clocks(shop_of([{"A": 5}], [{"A": 5}], downtime=[("A", 9, 20)]))[0] is not None


def test_a_year_in_seconds_takes_little_memory():
    nights = [("A", 86_400 * day + 28_800, 86_400 * (day + 1)) for day in range(365)]
    clocks, _ = lay_out_clocks(shop_of([{"A": 28_800 * 365 + 1}], downtime=nights))
    assert sum(part.nbytes for part in clocks) < 100_000
    assert conversions(clocks, 2, 0, 28_800 * 300)[1] == 86_400 * 299 + 28_800
