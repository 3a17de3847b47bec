"""Fronts as other programs write them."""

import pytest

from paretoshop.io.points import read_objectives


@pytest.mark.parametrize(
    "text",
    [
        "makespan,max_lateness\n1210,3.55E+01\n1250,-1.2E+01\n",
        "Max Lateness,run,MAKESPAN\n35.5,a,1210\n-12,b,1250\n",
        "makespan;max_lateness\n1210;35,5\n1250;\u221212\n",
    ],
)
def test_a_front_reads_the_same_however_it_is_written(text, tmp_path):
    (tmp_path / "front.csv").write_text(text, encoding="utf-8")
    assert read_objectives(tmp_path / "front.csv", ["makespan", "max_lateness"]) == [[1210, 35.5], [1250, -12]]
