"""Every script and study in experiments/ runs, at a small budget."""

import re

import pytest
from helpers import PRINT_SHOP, ROOT, case, data
from programs import script

from paretoshop.study import read_study


def experiment(name, *arguments):
    return script(ROOT / "experiments" / name, *arguments)


def test_the_benchmarks():
    case("flow"), data()
    assert re.search(r"ratio [\d.]+, \d+ of 17 points", experiment("benchmark.py", "fronts", "flow", "--seconds", 0.2))
    assert re.search(r"best known on \d of 1", experiment("benchmark.py", "best", "mk01", "--seconds", 0.2))
    proofs = experiment("benchmark.py", "proofs", "proven", "--seconds", 0.1)
    assert len(re.findall(r"exact \w+.*; cold \w+", proofs)) == 4


def test_side_by_side(tmp_path):
    printed = experiment("side_by_side.py", PRINT_SHOP, "--seconds", 0.1, "--seeds", 1, "--out", tmp_path)
    ratios = dict(re.findall(r"(\S+), 0.1 s +([\d.]+)", printed))
    assert list(ratios) == ["paretoshop", "CP-SAT", "NSGA-II", "Vilcot"]
    assert 0 < max(map(float, ratios.values())) <= 1
    assert "seconds to pass" in printed


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["growth", "--seconds", 0.000001, "--most", 100], "100 operations: no move"),
        (["growth", "--seconds", 0.1, "--most", 100], "100 operations"),
        (["factory", "--jobs", 8, "--machines", 4, "--seconds", 0.1], "dominated"),
        (["workers", "--seconds", 0.1, "--rounds", 1], "two workers over one"),
    ],
)
def test_scale(arguments, expected):
    assert expected in experiment("scale.py", *arguments)


def test_reading():
    assert "200 operations, .xlsx" in experiment("reading.py", 200)


@pytest.mark.parametrize(
    ("paper", "expected"),
    [
        ("vilcot", r"Table 6.*\n.*\n +la01-05 +8.9 / [\d.]+ / [\d.]+"),
        ("velmurugan", r"la01 +666 +666 +\d+"),
        ("allouche", r"tai20_20-1 +33816 +\d+ +\d+ +33623(.|\n)*tai20_5-1 +1.0000 +[01]\.\d+"),
        ("imran", r"mk01 +40 +40 +\d+ +\d+"),
        ("drotos", r"N3, no splitting +[\d.]+(.|\n)*bound +[\d.]+"),
    ],
)
def test_the_reproductions(paper, expected, tmp_path):
    data()
    assert re.search(expected, experiment("reproduce.py", paper, "--shops", 1, "--iterations", 2000, "--out", tmp_path))


def test_the_sweep_study_is_valid():
    data()
    assert len(read_study(ROOT / "experiments" / "sweep-against-nsga2.toml").trials()) == 8 * 4 * 3
