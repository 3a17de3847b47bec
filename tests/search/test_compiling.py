"""Two builds serve all shops, the cache survives accidents, and Numba's private classes can be done without."""

import ast
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from importlib.metadata import version

import numba
from numba.core import event
from programs import cli

import paretoshop
from paretoshop.io.generators import generate
from paretoshop.methods.compiling import compile_searches
from paretoshop.model import Route
from paretoshop.search import jit
from paretoshop.search.compiler import cache, numba_internals

# A real kernel with helpers of both builds, small enough to compile in a second or two.
PROGRAM = """
import numpy as np, paretoshop
from numba.core import event
from paretoshop.problems import get_problem
from paretoshop.search import jit
from paretoshop.model import Downtime, Job, Shop
jobs = [Job.of("a", [{"A": 2}, {"B": 3}]), Job.of("b", [{"A": 4}, {"B": 1}])]
with event.install_recorder("numba:compile") as recorder:
    problems = [get_problem("flow-shop", Shop(jobs, downtime=stops)) for stops in ([], [Downtime("A", 1, 11)])]
    ends = [int(problem.measure(np.arange(2))["makespan"]) for problem in problems]
print((ends, bool(recorder.buffer), jit._compiler.__name__.split("_")[-1]))
"""
ENDS = [7, 17]


def run(folder, before="", **variables):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder)} | variables
    done = subprocess.run([sys.executable, "-c", before + PROGRAM], env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return ast.literal_eval(done.stdout)


def test_no_mix_of_features_compiles_anything_new():
    seen = []
    compile_searches(lambda *progress: seen.append(progress[:2]))
    assert seen == [(done, 6) for done in range(1, 7)]
    mixes = [{}, {"families": 2}, {"shifts": "one"}, {"like": 2}]
    mixes += [
        {"features": [name]}
        for name in ("setups", "lags", "assemblies", "costs", "deadlines", "people", "ovens", "waits")
    ]
    shops = [generate("flexible-job-shop", 4, 3, due_dates="vilcot", **mix) for mix in mixes]
    steps = shops[0].jobs[0].routes[0].steps
    routed = replace(shops[0].jobs[0], routes=(Route(steps, "whole"), Route(steps[1:], "short")))
    with event.install_recorder("numba:compile") as recorder:
        for shop in (*shops, replace(shops[0], jobs=(routed, *shops[0].jobs[1:]))):
            front = paretoshop.explore(shop, ["max_lateness", "total_tardiness"], method="sweep", iterations=3000)
            paretoshop.replan(shop, front[0].schedule, 30, iterations=1000)
    assert not recorder.buffer


def test_two_processes_fill_the_cache_and_a_cut_entry_is_compiled_again(tmp_path):
    with ThreadPoolExecutor(2) as pool:
        assert [outcome[0] for outcome in pool.map(run, [tmp_path] * 2)] == [ENDS] * 2
    entries = sorted(path for path in tmp_path.rglob("*") if path.is_file())
    assert len(entries) == 2 and run(tmp_path) == (ENDS, False, "internals")
    entries[0].write_bytes(entries[0].read_bytes()[:-100])
    assert run(tmp_path) == (ENDS, True, "internals")


def test_a_cache_that_cannot_be_written_costs_only_time(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(cache, "FOLDER", tmp_path / "file" / "cache")
    assert jit.kernel(lambda x: x + 1)(1) == 2
    assert not cache.is_writable()


def test_a_numba_without_the_private_classes_gives_the_same(tmp_path):
    hidden = "import sys; sys.modules['paretoshop.search.compiler.numba_internals'] = None\n"
    assert run(tmp_path, hidden) == (ENDS, True, "public")


def test_another_numba_is_tried_before_it_is_trusted(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "FOLDER", tmp_path)
    monkeypatch.setattr(jit, "TESTED", ())
    with monkeypatch.context() as changed:
        changed.setattr(numba_internals._HelperLibrary, "finalize", lambda self: self.renamed)
        assert jit._choose_compiler().__name__.endswith("public")
    assert jit._choose_compiler() is numba_internals


def test_version():
    done = cli("--version")
    assert done.returncode == 0
    assert all(part in done.stdout for part in (version("paretoshop"), numba.__version__, "pymoo", str(cache.FOLDER)))


def test_compile_refuses_a_cache_that_it_cannot_write(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    done = cli("compile", fresh=True)
    assert done.returncode == 2 and "NUMBA_CACHE_DIR" in done.stderr
