import json
import re

import paretoshop
from paretoshop.views.dashboard import render_dashboard
from paretoshop.views.figures import front_figure, front_png


def test_names_stay_text():
    name = "</script><b>$a_b_c$"
    front = paretoshop.solve(paretoshop.Shop([paretoshop.Job.of(name, [{name: 2}])], name=name), iterations=1)
    page = render_dashboard(front, 0)
    assert name not in page
    assert json.loads(re.search(r'application/json">(.*?)</script>', page)[1])["machines"] == [name]
    assert front_png(front, 0).startswith(b"\x89PNG")


def test_the_figure_shows_the_front_and_the_recommendation(print_front):
    curve, star = front_figure(print_front, 1).axes[0].lines
    assert list(map(tuple, curve.get_xydata())) == print_front.points
    assert tuple(star.get_xydata()[0]) == print_front.points[1]
