"""Several fronts in one figure, and on the caller's axes."""

import pytest
from matplotlib.figure import Figure

from paretoshop import InputError
from paretoshop.model import Front
from paretoshop.views import front_figure, front_plot


def drawn(axes):
    return {line.get_label(): list(map(tuple, line.get_xydata())) for line in axes.lines}


def test_several_fronts_on_given_axes(print_front):
    axes = (figure := Figure()).add_subplot()
    turned = Front(print_front.objectives[::-1], print_front[:2][::-1])
    assert front_figure({"all": print_front, "$two": turned, "none": print_front[:0]}, ax=axes) is figure
    assert drawn(axes) == {"all": print_front.points, "$two": print_front.points[:2], "none": []}
    assert list(drawn(front_figure([print_front, turned]).axes[0])) == ["Front 1", "Front 2"]
    assert [len(trace.x) for trace in front_plot([print_front, turned]).data] == [len(print_front), 2]


def test_fronts_of_one_objective_and_of_other_objectives(print_front):
    single = Front(("makespan",), print_front[:1])
    assert [bar.get_width() for bar in front_figure([single, single]).axes[0].patches] == [single.points[0][0]] * 2
    with pytest.raises(InputError, match="give the same objectives"):
        front_figure([print_front, single])
