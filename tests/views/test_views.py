import pytest
from browsing import floor, in_order, week

import paretoshop
from paretoshop import views
from paretoshop.views import facts
from paretoshop.views.dashboard import render_dashboard
from paretoshop.views.figures import front_figure, front_png
from paretoshop.views.timeline import Timeline


def test_names_stay_text():
    name = "</script><b>$a_b_c$"
    front = paretoshop.solve(paretoshop.Shop([paretoshop.Job.of(name, [{name: 2}])], name=name), iterations=1)
    page = render_dashboard(front, 0)
    assert name not in page
    assert front_png(front, 0).startswith(b"\x89PNG")


def test_the_figure_shows_the_front_and_the_recommendation(print_front):
    curve, star = front_figure(print_front, 1).axes[0].lines
    assert list(map(tuple, curve.get_xydata())) == print_front.points
    assert tuple(star.get_xydata()[0]) == print_front.points[1]


def test_the_critical_path_spans_the_makespan(print_front):
    path = facts.critical_path(print_front[0].schedule)
    assert sum(op.end - op.start for op in path) == print_front.points[0][0]


def test_plots_and_tables_hold_the_front(print_front):
    assert (
        list(zip(views.front_plot(print_front, 0).data[0].x, views.front_plot(print_front).data[0].y, strict=True))
        == print_front.points
    )
    starts = [start for trace in views.gantt_plot(print_front[0].schedule).data for start in trace.base]
    assert sorted(starts) == sorted(op.start for op in print_front[0].schedule.operations)
    assert views.satisfaction_plot(print_front).data[1].y[0] == views.convergence_plot(print_front).data[0].y[-1] == 1
    assert list(map(tuple, print_front.to_dataframe().values)) == print_front.points
    assert print_front._repr_html_().count("<tr>") == len(print_front) + 1


def test_print_figures_keep_names_as_text(tmp_path):
    name = "$a_b_c$"  # not valid as mathematics
    shop = paretoshop.Shop(
        [paretoshop.Job.of(name, [{name: 2}, {"B": 1}], due=1)], unit="h", start="2027-03-01 06:00:00"
    )
    front = paretoshop.solve(shop, iterations=1)
    for draw in (views.gantt_figure, views.graph_figure):
        draw(front[0].schedule).savefig(tmp_path / "figure.svg")
        assert name in (tmp_path / "figure.svg").read_text()
    assert views.satisfaction_figure(front).axes[0].lines[1].get_ydata() == [1]
    assert views.gantt_plot(front[0].schedule).data[0].x == (7_200_000, 3_600_000)


def test_only_the_time_in_which_all_is_closed_is_folded():
    jobs = [paretoshop.Job.of("a", [{"A": 10}, {"B": 1}])]
    shop = paretoshop.Shop(
        jobs, downtime=[("A", 8, 24), ("B", 16, 24), ("A", 32, 72), ("B", 32, 72)], unit="h", start="2027-03-04 06:00"
    )
    timeline = Timeline(shop, 100)
    assert (timeline.folds, timeline.place(74)) == ([(16, 24), (32, 72)], 26)
    assert timeline.ticks()[:3] == [(0, "Thu 04 Mar"), (16, "Fri 05 Mar"), (24, "Sun 07 Mar")]


def test_the_print_chart_has_rows_for_people():
    axes = views.gantt_figure(floor(), rows="people").axes[0]
    assert [label.get_text() for label in axes.get_yticklabels()][2:] == ["Turner (2)", "Ann"]
    bars = [tuple(path.vertices[:2, 0]) for path in axes.collections[-1].get_paths()]
    assert bars == [(1, 3), (4, 6), (2, 3), (4, 7), (0, 1), (1, 2)]
    with pytest.raises(paretoshop.InputError, match="no people or tools"):
        views.gantt_figure(in_order(week(), "A-1", "A-2", "A-3"), rows="people")
