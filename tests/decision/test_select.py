import math

import pytest
from numpy.linalg import norm

from paretoshop import InputError, NoSolutionError, select
from paretoshop.decision import Preference

CURVE = [(0, 8), (1, 5), (3, 3), (5, 1), (8, 0)]


def points(rows):
    return [dict(zip("abc", row, strict=False)) for row in rows]


def test_allouches_table_4():
    table = {"a": (0.4, 1278, 100, 180, 200), "b": (0.4, 14108, 500, 1100, 1200), "c": (0.2, 815, 250, 1400, 1500)}
    keys = ("weight", "ideal", "indifference", "nil", "veto")
    wishes = {name: dict(zip(keys, row, strict=True)) for name, row in table.items()}
    assert select(points([(1278, 15117, 2045)]), wishes).satisfaction == pytest.approx(0.4902, abs=5e-5)


@pytest.mark.parametrize(
    ("keys", "levels"),
    [
        ({"shape": "strict"}, [1, 0, 0, 0, 0]),
        ({"shape": "step", "indifference": 2}, [1, 1, 0, 0, 0]),
        ({"shape": "V", "nil": 8}, [1, 0.75, 0.5, 0.25, 0]),
        ({"shape": "staircase", "indifference": 2, "nil": 6}, [1, 1, 0.5, 0.5, 0]),
        ({"indifference": "1%", "nil": "3%"}, [1, 1, 0.5, 0, 0]),
        ({"shape": "gaussian", "sigma": 2}, [math.exp(-k * k / 2) for k in range(5)]),
        ({"shape": "curve", "points": [[0, 1], [4, 0.8], ["4%", 0]]}, [1, 0.9, 0.8, 0.4, 0]),
    ],
)
def test_shapes(keys, levels):
    function = Preference(**keys).resolve(200, 300)
    assert [function(200 + deviation) for deviation in (0, 2, 4, 6, 8)] == pytest.approx(levels)
    assert function(150) == 1


@pytest.mark.parametrize("stretch", [1, 1000])
def test_the_default_is_balanced_at_any_scale(stretch):
    assert select(points((a, b * stretch) for a, b in CURVE)).index == 2


def test_metrics_and_weights():
    rows = points([(0, 10), (1, 6), (4, 4), (10, 0)])
    assert [select(rows, metric=metric).index for metric in ("l1", "l2", "linf", "knee")] == [1, 2, 2, 1]
    assert select(rows, {"a": {"weight": 1}, "b": {"weight": 20}}, "l2").index == 3


def test_a_vetoed_point_loses_despite_its_score():
    choice = select(points([(0, 9), (5, 0)]), {"a": {"weight": 9, "nil": 5}, "b": {"veto": 8}})
    assert (choice.index, choice.ranking[1].vetoed_by) == (1, ("b",))
    assert choice.ranking[1].satisfaction > choice.satisfaction


def test_all_vetoed_names_the_nearest_and_the_threshold():
    with pytest.raises(NoSolutionError, match="row 2.*veto on a from 2 to 3"):
        select(points(CURVE), {"a": {"veto": 2}, "b": {"veto": 3}})


def test_ties_go_to_the_nearest_and_never_to_a_dominated_point():
    assert select(points([(3, 4), *CURVE]), {"a": {"indifference": 99}}).index == 3


def test_one_point_and_a_constant_column():
    assert select(points([(1, 2)])).satisfaction == 1
    assert select(points([(7, 3), (7, 2)]), metric="knee").index == 1


@pytest.mark.parametrize(
    ("wishes", "message"),
    [
        ({"a": {"indifference": 5, "nil": 2}}, r"\[a\]: indifference \(5\) is above nil"),
        ({"a": {"ideal": 100, "nil": "50%", "veto": 2}}, "above veto"),
        ({"a": {"nil": "5%"}}, "the ideal is 0"),
        ({"a": {"wieght": 1}}, "Did you mean 'weight'"),
        ({"a": {"weight": 0}}, "weight above 0"),
        ({"a": {"shape": "curve", "points": [[0, 0], [1, 1]]}}, "satisfaction fall"),
        ({"z": {}}, "Choose from: a, b"),
    ],
)
def test_bad_preferences(wishes, message):
    with pytest.raises(InputError, match=message):
        select(points(CURVE), wishes)


@pytest.mark.parametrize(("metric", "order"), [("l1", 1), ("l2", 2), ("linf", math.inf)])
@pytest.mark.parametrize("ideals", [(5, 0), (0, 5), (-40, 0), (1, 1)])
def test_a_metric_measures_from_the_stated_ideals(metric, order, ideals):
    def distance(point):
        return norm([max(0, value - ideal) / (8 - ideal) for value, ideal in zip(point, ideals, strict=True)], order)

    choice = select(points(CURVE), {"a": {"ideal": ideals[0]}, "b": {"ideal": ideals[1]}}, metric)
    assert distance(CURVE[choice.index]) == pytest.approx(min(map(distance, CURVE)))


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_frame_of_points_with_labels(library):
    frame = pytest.importorskip(library).DataFrame([{"name": "x", **row} for row in points(CURVE)])
    assert select(frame).values == {"a": 3, "b": 3}
