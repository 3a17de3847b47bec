"""Every script and study in experiments/ runs, at a small budget."""

import hashlib
import re
import tarfile
import threading
import tomllib
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from helpers import PRINT_SHOP, ROOT, case, data, shop_of
from programs import python, script

from paretoshop.study import read_study


def experiment(name, *arguments):
    return script(ROOT / "experiments" / name, *arguments, one_core=True)


def test_the_benchmarks():
    case("flow"), data()
    assert re.search(r"ratio [\d.]+, \d+ of 17 points", experiment("benchmark.py", "fronts", "flow", "--seconds", 0.2))
    assert re.search(r"best known on \d of 1", experiment("benchmark.py", "best", "mk01", "--seconds", 0.2))
    assert re.search(r"la21_f13 +\d+ \(", experiment("benchmark.py", "records", "la21_f13", "--seconds", 0.1))
    proofs = experiment("benchmark.py", "proofs", "proven", "--seconds", 0.1)
    assert len(re.findall(r"exact \w+.*; cold \w+", proofs)) == 4


def test_routings():
    pytest.importorskip("pyjobshop")
    assert "20 like machines over 2" in experiment("routings.py", "speed", "--seconds", 0.05, "--rounds", 1)
    assert "200 operations: paretoshop" in experiment("routings.py", "peer", "--seconds", 0.3, "--shops", 1)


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


def test_the_headline_from_download_to_table(tmp_path):
    instance = b"2 2\r\n0 3  1 2\r\n1 4  0 1\r\n"
    (tmp_path / "any name").write_bytes(instance)
    with tarfile.open(tmp_path / "all.tar.gz", "w:gz") as archive:
        archive.add(tmp_path / "any name", "deep/any name")
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path))
    threading.Thread(target=server.serve_forever, daemon=True).start()

    def headline(command, numbers, *more):
        (tmp_path / "shops.toml").write_text(
            f'archive = "http://127.0.0.1:{server.server_port}/all.tar.gz"\ndue_dates = "vilcot"\nseed = 1\n'
            f'textbook.tiny = {{ file = "a/tiny.txt", sha256 = "{hashlib.sha256(numbers).hexdigest()}" }}\n'
            'plants.made-up = { kind = "job-shop", jobs = 3, machines = 2 }'
        )
        places = "--data", tmp_path / "data", "--shops", tmp_path / "shops.toml"
        return python(ROOT / "experiments" / "headline.py", command, *places, *more)

    try:
        assert "has the checksum of" in headline("download", b"2 2").stderr
        assert not (tmp_path / "data").exists()
        assert headline("download", b"2 2 0 3 1 2 1 4 0 1").returncode == 0
    finally:
        server.shutdown()
    assert (tmp_path / "data" / "a" / "tiny.txt").read_bytes() == instance
    options = "--seconds", 0.05, "--only", "paretoshop", "--out", tmp_path / "runs", "--renew"
    assert headline("table", b"2 2 0 3 1 2 1 4 0 1", *options).stdout.count("1.000") == 4
    assert (tmp_path / "tiny.front.csv").read_text().splitlines()[1].startswith("6,")


def test_the_headline_shops_have_their_references_and_checksums():
    home = ROOT / "experiments" / "headline"
    listed = tomllib.loads((home / "shops.toml").read_text())
    assert all((home / f"{name}.front.csv").is_file() for name in (*listed["textbook"], *listed["plants"]))
    for entry in listed["textbook"].values():
        assert hashlib.sha256(b" ".join(data(entry["file"]).read_bytes().split())).hexdigest() == entry["sha256"]


def test_pyjobshop_is_given_the_same_shop(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "experiments")
    from peers import pyjobshop_model

    shop = shop_of([{"A": 4}], [{"A": 4}], setups=[("", "J1", "J2", 3), ("", "J2", "J1", 1)], downtime=[("A", 2, 10)])
    stated, schedule = pyjobshop_model.solve(shop, 10, 1, horizon=50)
    assert (stated, schedule.completions) == (17, {"J1": 17, "J2": 12})


def test_replanning():
    said = experiment(
        "replanning.py", ROOT / "problems" / "lamp-plant", "--now", 100, "--down", 60, "--seconds", 0.1, "--seeds", 1
    )
    assert "from 0 changes" in said


def test_the_workbench():
    pytest.importorskip("starlette")
    assert "first points in" in experiment("workbench.py", "--jobs", 20, "--machines", 10, "--seconds", 0.5)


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


def test_weeks():
    found = experiment("weeks.py", "alone", "--seeds", 1, "--iterations", 2000)
    assert re.search(r"tardy_jobs +\d+\ntotal_tardiness +\d+\nmax_lateness +-?\d+\nmakespan +\d+", found)
