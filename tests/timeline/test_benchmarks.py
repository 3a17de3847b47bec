"""Every command of experiments/floor.py runs, at a small budget."""

import importlib
import re

import pytest
from helpers import ROOT, case, data

QUICK = {"seconds": 0.05}


@pytest.mark.parametrize(
    ("command", "options", "expected"),
    [
        ("proven", QUICK | {"most": 1}, r"crew +\d of \d points"),
        *(
            ("records", QUICK | {"kind": kind, "most": 1}, f"{kind}: mean")
            for kind in ("operators", "workers", "no-wait")
        ),
        ("people", QUICK, r"9 people: \w+"),
        ("ample", QUICK | {"most": 1}, "hypervolume lost: mean"),
        ("week", QUICK | {"longer": 1}, r"total_tardiness: \d+ against \d+"),
        ("peer", {"seconds": 0.3, "most": 1}, r"300 operations: paretoshop \d+, PyJobShop"),
        ("large", {"jobs": 10, "machines": 5}, "50 operations, 3 people: a first schedule in"),
        ("earliness", QUICK | {"most": 1}, r"\(\+[\d.]+% on the best timing\), CP-SAT"),
        ("energy", QUICK | {"most": 1}, r"hypervolume paretoshop [\d.]+, CP-SAT [\d.]+"),
    ],
)
def test_a_benchmark_runs(command, options, expected, monkeypatch, capsys):
    case("floor"), data(), pytest.importorskip("pyjobshop")
    monkeypatch.syspath_prepend(ROOT / "experiments")
    getattr(importlib.import_module("floor"), command)(**options)
    assert re.search(expected, capsys.readouterr().out)
