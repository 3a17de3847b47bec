"""Studies from the file to the report, on processes and on a Dask cluster."""

import csv
import json
import shutil
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, closing
from dataclasses import replace
from importlib.metadata import version
from statistics import mean, stdev

import numpy as np
import pytest
from helpers import EXAMPLE, PRINT_SHOP, ROOT, data, pareto
from programs import cli, command

import paretoshop
from paretoshop.io.shift_gaps import with_shifts_laid_out
from paretoshop.model import InputError, Shifts, ShopWarning
from paretoshop.study import cluster, estimate, read_study, run_study
from paretoshop.study.runner import run_trials
from paretoshop.study.store import load_record, store_record
from paretoshop.study.suites import read_suites
from paretoshop.study.trials import Trial

SUITES = """
[print]
files = ["print-*.csv"]
[small]
generate = { kind = "job-shop", jobs = 6, machines = 4, seeds = [1, 2] }
due_dates = "vilcot"
[undated]
generate = { kind = "job-shop", jobs = 3, machines = 3 }
[lost]
files = ["nowhere/*.txt"]
"""
DEFAULTS = {"suites": '["print"]', "recipes": '["sweep"]', "seeds": 2, "iterations": 2000}
PLUGIN = """
import os
from pymoo.algorithms.moo.nsga2 import NSGA2
from paretoshop.methods import register_algorithm
from paretoshop.operators import ShakeMutation, register_operator

class Raises(ShakeMutation):
    def _do(self, *args, **kwargs):
        raise ZeroDivisionError("<b>oops")

class Dies(ShakeMutation):
    def _do(self, *args, **kwargs):
        os._exit(7)

register_operator("raises", Raises)
register_operator("dies", Dies)
register_operator("shakes", ShakeMutation)
register_algorithm("own", lambda mutation, pop_size=4: NSGA2(pop_size, mutation=ShakeMutation()))
"""


def write_study(folder, **lines):
    shutil.copy(PRINT_SHOP, folder)
    (folder / "suites.toml").write_text(SUITES)
    (folder / "plugin.py").write_text(PLUGIN)
    text = "".join(f"{key} = {value}\n" for key, value in (DEFAULTS | lines).items() if value is not None)
    (folder / "study.toml").write_text(text, encoding="utf-8")
    return folder / "study.toml"


def stored(out):
    return {path.stem: json.loads(path.read_text())["points"] for path in (out / "runs").glob("*.json")}


def table(out, name):
    return list(csv.DictReader((out / "tables" / f"{name}.csv").read_text(encoding="utf-8-sig").splitlines()))


def wait_for(condition, process):
    while not condition():
        assert process.poll() is None
        time.sleep(0.01)


def test_the_smoke_study(tmp_path):
    done = cli("study", ROOT / "experiments" / "smoke.toml", "--iterations", 1000, "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert "Runs to do: 36" in done.stderr
    assert len(table(tmp_path, "runs")) == 36
    figures = {"critical-difference", "anytime", "boxes", "fronts", "attainment"}
    assert {path.stem for path in (tmp_path / "figures").glob("*.pdf")} == figures
    assert (tmp_path / "report.html").read_text(encoding="utf-8").count("<img") == len(figures)
    assert {path.suffix for path in (tmp_path / "tables").glob("summary.*")} == {".csv", ".md", ".tex"}


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ({"seds": 3}, "unknown key 'seds'. Did you mean 'seeds'"),
        ({"seeds": 0}, "seeds is 0"),
        ({"seeds": '"many"'}, "seeds is 'many'; write a whole number"),
        ({"iterations": None}, "states no budget"),
        ({"time_limit": 1}, "both a time limit and iterations"),
        ({"format_version": 2}, "upgrade"),
        ({"recipes": None}, "names no recipes"),
        ({"recipes": '["swep"]'}, "Did you mean 'sweep'"),
        ({"recipes": '["sweep", "sweep"]'}, "2 recipes or fronts are called 'sweep'"),
        ({"recipes": '[{recipe = "sweep", grid = {pop_size = [1]}}]'}, "cannot read pop_size"),
        ({"recipes": '[{recipe = "sweep", grid = {algorithm.pop_size = [4, 1]}}]'}, "pop_size=1 on shop print-shop"),
        ({"recipes": '["sweep", "first-last-tabu"]'}, "cannot choose machines"),
        ({"recipes": '["batch-tabu"]'}, "needs a batch shop"),
        ({"objectives": '["makespan", "max_lateness", "tardy_jobs"]'}, "takes two objectives"),
        ({"suites": '["print", "undated"]'}, "shop made-up-job-shop-3x3-1: max_lateness needs due dates"),
        ({"suites": '["print", "print"]'}, "listed 2 times"),
        ({"suites": '["lost"]'}, r"\[lost\]: no file matches"),
        ({"bounds": '["makespan"]'}, "makespan"),
        ({"fronts": '[{name = "x", files = "x-{seed}.csv"}]'}, "x-1.csv: No such file"),
        ({"baseline": '"swep"'}, "unknown baseline 'swep'. Did you mean 'sweep'"),
        ({"schedules": 0}, "write true or false"),
        ({"plugins": '["suites.toml"]'}, "plugin suites.toml fails"),
    ],
)
def test_a_faulty_study_is_refused_before_it_runs(lines, message, tmp_path):
    with pytest.raises(InputError, match=f"study.toml: .*{message}"):
        read_study(write_study(tmp_path, **lines))


def test_suites_find_public_data_and_its_best_known_values():
    data()
    entries = {e.name: e for e in read_suites(ROOT / "problems" / "suites.toml", ["hurink", "taillard-small"])}
    assert len(entries) == 190
    assert entries["sdata-la01"].best_known == {"makespan": 666}
    assert entries["tai20_20-2"].best_known == {"makespan": 2099, "total_flow_time": 31587}


def test_only_what_changed_is_run_again(tmp_path):
    def keys(**lines):
        return {trial.key for trial in read_study(write_study(tmp_path, **lines)).trials().values()}

    usual = keys()
    assert usual == keys(recipes='[{recipe = "sweep", name = "renamed"}]', threads=2) < keys(seeds=3)
    assert keys(seeds='"2"') == keys(seeds='["1", "2"]') == usual
    assert usual.isdisjoint(keys(iterations=2001) | keys(recipes='["memetic"]') | keys(bounds='["makespan<=999"]'))
    path = write_study(tmp_path)
    (tmp_path / "print-shop.csv").rename(tmp_path / "print-room.csv")
    assert usual == {trial.key for trial in read_study(path).trials().values()}
    with (tmp_path / "print-room.csv").open("a") as file:
        file.write(PRINT_SHOP.read_text().splitlines()[1].replace(",", " again,", 1) + "\n")
    assert usual.isdisjoint(trial.key for trial in read_study(path).trials().values())


def test_crashes_and_guests_are_shown_and_the_rest_goes_on(tmp_path, print_shop):
    (tmp_path / "guest-1.csv").write_text("max_lateness,makespan\n5000,5000\n6000,6000\n")
    (tmp_path / "guest-2.csv").write_text("makespan,max_lateness\n")
    path = write_study(
        tmp_path,
        title='"<script>"',
        plugins='["plugin.py"]',
        recipes='[{recipe = "nsga2", grid = {mutation = ["raises", "dies"]}}, "sweep"]',
        fronts='[{name = "=$\\\\oops$ <i>", files = "guest-{seed}.csv"}]',
    )
    records = run_study(read_study(path), tmp_path / "out").records
    direct = paretoshop.explore(print_shop, iterations=2000, seed=2)
    assert records["print-shop", "sweep", 2]["points"] == [list(point) for point in direct.points]
    assert records["print-shop", "sweep", 2]["environment"]["pymoo"]
    errors = {row["error"] for row in table(tmp_path / "out", "crashes")}
    assert errors == {"ZeroDivisionError: <b>oops", "its process died with exit code 7"}
    summary = [(row["recipe"], row["empty"], row["crashed"]) for row in table(tmp_path / "out", "summary")]
    assert summary[1:] == [("nsga2 mutation=dies", "0", "2"), ("sweep", "0", "0"), ("'=$\\oops$ <i>", "1", "0")]
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "Too few runs to conclude" in page
    assert not any(tag in page for tag in ("<script>", "<i>", "<b>oops"))
    trials, runs = read_study(path).trials(), tmp_path / "out" / "runs"
    assert [len(run_trials(trials, runs, dry_run=True, retry_crashed=retry)) for retry in (False, True)] == [6, 2]


@pytest.mark.parametrize("objectives", ['"makespan"', '["makespan", "tardy_jobs", "total_flow_time"]'])
def test_reports_for_one_and_three_objectives_with_unmet_bounds(objectives, tmp_path):
    (tmp_path / "tables").mkdir()
    (tmp_path / "report.html").write_text('<a href="tables/crashes.csv">')
    for name in ("crashes.csv", "mine.csv"):
        (tmp_path / "tables" / name).touch()
    recipes, bounds = '["memetic", "dispatch"]', '["makespan<=930"]'
    run_study(
        read_study(write_study(tmp_path, objectives=objectives, recipes=recipes, bounds=bounds, iterations=10**5)),
        tmp_path,
    )
    assert [(row["mean rank"], row["empty"]) for row in table(tmp_path, "summary")] == [("1.00", "0"), ("2.00", "2")]
    assert [(tmp_path / "tables" / name).exists() for name in ("crashes.csv", "mine.csv")] == [False, True]


def test_an_own_algorithm_runs_and_unequal_effort_is_said(tmp_path):
    path = write_study(tmp_path, plugins='["plugin.py"]', recipes='["own", "sweep"]', iterations=1000)
    done = cli("study", path, "--out", tmp_path)
    assert "not equal effort: a run of own took" in done.stderr
    assert "not equal effort" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert [(row["recipe"], row["crashed"]) for row in table(tmp_path, "summary")] == [("own", "0"), ("sweep", "0")]
    assert all(
        float(row["least"]) <= float(row["most"]) and float(row["spread"]) > 0 for row in table(tmp_path, "effort")
    )
    assert {json.loads(run.read_text())["version"] for run in (tmp_path / "runs").iterdir()} == {version("paretoshop")}


@pytest.fixture(scope="module")
def refereed(tmp_path_factory):
    """Three shops and shipped recipes, far from the folder `operators`. A rival has published a front for one shop."""
    folder = tmp_path_factory.mktemp("refereed")
    (folder / "rival-print-shop.csv").write_text("makespan,max_lateness\n1,9000\n")
    lines = {"suites": '["print", "small"]', "recipes": '["sweep", "nsga2-sbx"]', "baseline": '"nsga2-sbx"', "seeds": 4}
    path = write_study(folder, fronts='[{name = "rival", files = "rival-{shop}.csv"}]', **lines, iterations=300)
    with pytest.warns(ShopWarning, match="rival has no file for made-up-job-shop-6x4-1, made-up-job-shop-6x4-2"):
        study = read_study(path)
    return run_study(study, folder, processes=1), folder


def test_a_table_by_shop_has_the_spread_and_signs_of_the_runs(refereed):
    _, out = refereed
    runs, marks = table(out, "runs"), []
    for row in table(out, "hypervolume"):
        ours, theirs = (
            [float(run["hypervolume"]) for run in runs if (run["shop"], run["recipe"]) == (row["shop"], name)]
            for name in ("sweep", "nsga2-sbx")
        )
        assert (float(row["sweep"]), float(row["sweep sd"])) == pytest.approx((mean(ours), stdev(ours)))
        assert (row["sweep sign"] == "better") == (min(ours) > max(theirs))  # four seeds can show nothing less
        marks.append(row["sweep sign"])
    assert "better" in marks
    tally = " / ".join(str(marks.count(word)) for word in ("better", "not shown to differ", "worse"))
    assert [row["shops +/=/−"] for row in table(out, "summary")] == [tally, "", "0 / 1 / 0"]
    assert (out / "tables" / "hypervolume.tex").read_text(encoding="utf-8").isascii()


def test_a_rival_is_compared_on_the_shops_in_common(refereed):
    analysis, out = refereed
    assert [bool(row["rival"]) for row in table(out, "hypervolume")] == [True, False, False]
    assert (out / "tables" / "hypervolume.md").read_text(encoding="utf-8").count("—") == 2
    assert {(row["contenders"], row["shops"]) for row in table(out, "tests")} == {("3", "1"), ("2", "3")}
    assert [group.comparisons["hypervolume"].blocks for group in analysis.groups] == [4, 12]
    assert table(out, "summary")[0]["hypervolume"] == table(out, "hypervolume")[0]["sweep"]
    assert [row["recipe"] for row in table(out, "summary-all-shops")] == ["sweep", "nsga2-sbx"]


def test_the_pooled_front_has_its_schedules_and_the_parameters_their_defaults(refereed):
    analysis, out = refereed
    names = analysis.study.objectives
    for shop in analysis.shops:
        own = [point for name in analysis.study.recipes for front in analysis.fronts(shop, name) for point in front]
        expected = pareto([dict(zip(names, point, strict=True)) for point in own], names)
        assert paretoshop.load(out / "best" / shop).points == expected
    first = table(out, "best-fronts")[0]
    assert (first["makespan"], first["found by"], first["schedule"]) == ("1", "rival", "")
    parts = {(row["recipe"], row["part"]): (row["name"], row["parameters"]) for row in table(out, "parameters")}
    assert parts["nsga2-sbx", "crossover"] == ("sbx", "prob = 0.9; eta = 15; prob_var = 0.5")
    assert parts["sweep", "mutation"] == ("tabu", "prob = 1.0; moves = automatic")


def test_anytime_curves_run_in_iterations(refereed):
    """The first generation has a hundred members."""
    analysis, _ = refereed
    curve = analysis.anytime("nsga2-sbx", np.array([99, 100, 10**6]))
    assert analysis.clock == "moves"
    assert 0 == curve[0] < curve[1] <= curve[2] == pytest.approx(analysis.scores["hypervolume"][:, 1].mean())


def test_a_study_of_version_1_gets_its_report_without_running_again(tmp_path):
    shutil.copytree(ROOT / "tests" / "fixtures" / "study-v1", tmp_path, dirs_exist_ok=True)
    analysis = run_study(read_study(tmp_path / "study.toml"), tmp_path)
    assert analysis.clock == "seconds"
    assert [(row["makespan"], row["schedule"]) for row in table(tmp_path, "best-fronts")] == [("4", ""), ("7", "")]


def test_the_estimate_scales_each_recipes_own_pilot(tmp_path, monkeypatch):
    def pilots(trials, _):
        for trial in trials:
            yield trial, {"seconds": 0.5, "moves": 100 if trial.options["recipe"]["algorithm"] == "nsga2" else 10_000}

    monkeypatch.setattr(estimate, "run_locally", pilots)
    trials = read_study(write_study(tmp_path, recipes='["nsga2", "sweep"]')).trials()
    assert estimate.run_seconds(list(trials.values()), 1) == pytest.approx(2 * 10 + 2 * 0.1)


def test_a_worker_that_joins_late_with_another_version_is_refused(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    trials = list(read_study(write_study(tmp_path)).trials().values())
    local = distributed.LocalCluster(
        n_workers=0, processes=False, dashboard_address=None, host="127.0.0.1", protocol="tcp"
    )
    with local, closing(cluster.connect(local.scheduler_address)) as client:
        here = threading.current_thread()
        monkeypatch.setattr(cluster, "version", lambda _: "2" if threading.current_thread() is here else "1")
        local.scale(1)
        with pytest.raises(InputError, match="a worker has paretoshop 1, not 2"):
            next(cluster.run_on_cluster(trials, client))


def test_more_threads_than_cores_are_refused(tmp_path):
    with pytest.raises(InputError, match="more than the"):
        run_study(read_study(write_study(tmp_path)), tmp_path, processes=10**4)


def test_stored_studies_still_open(tmp_path):
    shutil.copytree(ROOT / "tests" / "fixtures" / "study-v1", tmp_path, dirs_exist_ok=True)
    trials = read_study(tmp_path / "study.toml").trials()
    assert [r["points"] for r in run_trials(trials, tmp_path / "runs", dry_run=True).values()] == [[[4, 1], [7, 0]]]
    path = next((tmp_path / "runs").iterdir())
    path.write_text(path.read_text()[:40])
    assert run_trials(trials, tmp_path / "runs", dry_run=True) == {}


def test_a_run_that_was_stored_with_its_shifts_laid_out_is_found(tmp_path):
    shop = replace(EXAMPLE, unit="h", start="2027-03-01 06:00", shifts=[Shifts("M1", ((6 * 3600, 14 * 3600),))])
    trial = Trial(shop, {"iterations": 1})
    store_record(tmp_path, replace(trial, shop=with_shifts_laid_out(shop)), {"status": "done", "points": [[1]]})
    assert load_record(tmp_path, trial)["points"] == [[1]]


LONGER = {"suites": '["print", "small"]', "seeds": 4, "iterations": 40_000, "plugins": '["plugin.py"]'}


@pytest.fixture(scope="module")
def local_results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("local")
    run_trials(read_study(write_study(folder, **LONGER)).trials(), folder / "runs")
    return stored(folder)


def test_a_killed_study_goes_on_where_it_was(tmp_path, local_results):
    path = write_study(tmp_path, **LONGER)
    with subprocess.Popen(command("study", path, "--out", tmp_path, "--processes", 1), stderr=subprocess.PIPE) as study:
        wait_for(lambda: stored(tmp_path), study)
        study.kill()
        study.stderr.read()  # ends only when the worker, which shares it, has ended too
    kept = {file: file.stat().st_mtime_ns for file in (tmp_path / "runs").glob("*.json")}
    assert 0 < len(kept) < 12
    assert f"Runs to do: {12 - len(kept)}," in cli("study", path, "--out", tmp_path).stderr
    assert kept == {file: file.stat().st_mtime_ns for file in kept}
    assert stored(tmp_path) == local_results


def test_a_dask_cluster_gives_the_local_results_though_a_worker_is_killed(tmp_path, local_results):
    distributed = pytest.importorskip("distributed")
    home, elsewhere = tmp_path / "home", tmp_path / "elsewhere"
    home.mkdir(), elsewhere.mkdir()
    write_study(home, **LONGER)
    with ExitStack() as stack:

        def start(arguments, cwd):
            process = stack.enter_context(subprocess.Popen(arguments, cwd=cwd))
            stack.callback(process.kill)
            return process

        def dask(*arguments):
            loopback = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
            return start([sys.executable, "-m", "dask", *arguments, *loopback], elsewhere)

        scheduler, file = dask("scheduler", "--port", "0", "--scheduler-file", "at.json"), elsewhere / "at.json"
        wait_for(lambda: file.exists() and file.read_text().rstrip().endswith("}"), scheduler)
        address = json.loads(file.read_text())["address"]
        workers = [dask("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(2, timeout=60)
        study = start(command("study", "study.toml", "--out", ".", "--scheduler", address), home)
        wait_for(lambda: any(client.processing().values()), study)
        for name in ("print-shop.csv", "plugin.py", "suites.toml"):  # the workers must not need the study's files
            (home / name).unlink()
        wait_for(lambda: stored(home), study)
        workers[0].kill()
        assert len(stored(home)) < 12
        assert study.wait(120) == 0
        assert len(client.nthreads()) == 1
    assert stored(home) == local_results
