import json
import os
import signal
import subprocess
import sys

import pytest
from helpers import FLOW_LINE, PRINT_SHOP, ROOT
from programs import cli, command

import paretoshop

PREFERENCES = ROOT / "problems" / "preferences.toml"


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    home = tmp_path_factory.mktemp("run")
    done = cli("explore", PRINT_SHOP, "--iterations", 200_000, "--seed", 1, cwd=home, fresh=True)
    assert (done.returncode, "Recommended: makespan" in done.stdout) == (0, True), done.stderr
    return home / "results" / "print-shop"


def test_explore_writes_the_folder_and_another_process_agrees(result, print_front):
    names = {path.name for path in result.iterdir()}
    assert names == {"result.json", "front.csv", "schedule.csv", "schedule.xlsx", "dashboard.html", "front.png"}
    assert paretoshop.load(result).solutions == print_front.solutions


def test_check_accepts_the_schedule_and_rejects_an_edit(result, tmp_path):
    assert cli("check", PRINT_SHOP, result / "schedule.csv").stdout.startswith("Feasible")
    (tmp_path / "cut.csv").write_text("\n".join((result / "schedule.csv").read_text().splitlines()[:-1]))
    done = cli("check", PRINT_SHOP, tmp_path / "cut.csv")
    assert (done.returncode, "is missing" in done.stdout) == (3, True)


def test_select_on_a_folder_and_on_its_points(result, tmp_path):
    from_folder, from_points = (
        json.loads(cli("select", path, "--json").stdout) for path in (result, result / "front.csv")
    )
    assert from_folder == from_points
    assert from_folder["index"] == json.loads((result / "result.json").read_text())["recommended"]
    done = cli("select", result, "--preferences", PREFERENCES, "--index", 0, "--export", tmp_path / "first.csv")
    assert "deviation" in done.stdout and "gains" in done.stdout
    assert f" {paretoshop.load(result).points[0][0]}\n" in cli("check", PRINT_SHOP, tmp_path / "first.csv").stdout


def test_vetoes_exit_3_and_keep_the_front(tmp_path):
    (tmp_path / "hard.toml").write_text("[makespan]\nideal = 1\nveto = 1\n")
    options = [
        "--problem",
        "flow-shop",
        "--preferences",
        tmp_path / "hard.toml",
        "--iterations",
        500,
        "--out",
        tmp_path,
    ]
    for name in ("explore", "solve"):
        done = cli(name, FLOW_LINE, *options)
        assert (done.returncode, "Relax the veto on makespan" in done.stderr) == (3, True)
    assert paretoshop.load(tmp_path).objectives == ("makespan",)


def test_generate_convert_and_list(tmp_path):
    cli("generate", "flexible-job-shop", tmp_path / "shop", "--jobs", 3, "--due-dates", "vilcot")
    assert cli("convert", tmp_path / "shop", "-").stdout == (tmp_path / "shop" / "operations.csv").read_text()
    assert all(name in cli("list").stdout for name in ("flow-shop", "fjsplib"))


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["explore", "missing.csv"], 2, "missing.csv: No such file"),
        (["explore", PRINT_SHOP, "--out", PRINT_SHOP / "below"], 2, "cannot write"),
        (["solve", ROOT / "problems" / "brake-drums.csv", "--objective", "max_lateness"], 2, "--due-dates"),
        (["solve", PRINT_SHOP, "--bound", "makespan<=1", "--iterations", 100], 3, "The nearest has makespan = "),
    ],
)
def test_failures_are_one_message(tmp_path, arguments, status, message):
    done = cli(*arguments, cwd=tmp_path)
    [said] = [line for line in done.stderr.splitlines() if not line.startswith(("Read ", "  "))]
    assert (done.returncode, done.stdout, message in said) == (status, "", True)
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_ctrl_c_on_a_terminal_saves_the_front(tmp_path):
    screen, terminal = os.openpty()
    process = subprocess.Popen(
        command("explore", PRINT_SHOP, "--iterations", 10**7, "--out", tmp_path),
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    shown = b""
    while b"s left" not in shown:
        shown += os.read(screen, 4096)
    process.send_signal(signal.SIGINT)
    assert process.wait(60) == 130
    assert paretoshop.load(tmp_path).run["interrupted"]


def test_help_loads_no_heavy_library():
    code = "import sys, paretoshop.cli; print({'numpy', 'numba', 'pymoo', 'matplotlib'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_now_stands_for_the_start_and_the_check_knows_it(tmp_path):
    (tmp_path / "shop.csv").write_text("job,step,machine,duration,due\na,1,M,2,2027-03-02\nb,1,M,9,2027-03-02\n")
    reading = "--column-unit", "duration=h", "--skip", "shop=3"
    done = cli(
        "solve", "shop.csv", "--now", "2027-03-01 08:00", *reading, "--iterations", 50, "--out", ".", cwd=tmp_path
    )
    assert "Recommended: makespan Mon 2027-03-01 10:00" in done.stdout, done.stderr
    check = "check", "shop.csv", "schedule.csv", *reading, "--start", "2027-03-01 08:00"
    assert cli(*check, cwd=tmp_path).returncode == 0
    assert cli(*check, "--now", "2027-03-01 09:00", cwd=tmp_path).returncode == 3
