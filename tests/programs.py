"""Run Python programs, each in a process of its own."""

import multiprocessing
import os
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

# Importing these takes longer than most programs run, so processes are forked from one that has them.
# paretoshop is not among them: each program imports it anew.
LIBRARIES = [
    "matplotlib.figure",
    "moocore",
    "numba.np.arraymath",
    "numba.typed",
    "openpyxl",
    "plotly.subplots",
    "pymoo.core.algorithm",
    "scipy.optimize",
    "scipy.stats",
    "typer",
]
PATIENCE = 200  # seconds


def command(*arguments):
    return [sys.executable, "-m", "paretoshop", *map(str, arguments)]


def cli(*arguments, **options):
    return python("-m", "paretoshop", *arguments, **options)


def script(*arguments, **options):
    """What a script prints. It must succeed."""
    done = python(*arguments, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def python(*arguments, cwd=".", fresh=False, one_core=False):
    """Like `subprocess.run` on the interpreter. With ``fresh``, no library is imported beforehand.

    With ``one_core``, a study starts one worker, and so imports the libraries once.
    """
    arguments = list(map(str, arguments))
    if fresh or sys.platform != "linux":
        return subprocess.run([sys.executable, *arguments], cwd=cwd, capture_output=True, text=True, timeout=PATIENCE)
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(LIBRARIES)
    with tempfile.NamedTemporaryFile("r") as out, tempfile.NamedTemporaryFile("r") as errors:
        process = context.Process(target=_run, args=(arguments, cwd, one_core, out.name, errors.name))
        process.start()
        process.join(PATIENCE)
        process.kill()
        process.join()
        return subprocess.CompletedProcess(arguments, process.exitcode, out.read(), errors.read())


def _run(arguments, cwd, one_core, *outputs):
    if one_core:
        cores = sorted(os.sched_getaffinity(0))
        os.sched_setaffinity(0, [cores[os.getppid() % len(cores)]])
    os.chdir(cwd)
    for descriptor, path in enumerate(outputs, 1):
        os.dup2(os.open(path, os.O_WRONLY), descriptor)
    if arguments[0] == "-m":
        sys.argv = arguments[1:]
        runpy.run_module(arguments[1], run_name="__main__", alter_sys=True)
    else:
        sys.argv = arguments
        sys.path.insert(0, str(Path(arguments[0]).resolve().parent))
        runpy.run_path(arguments[0], run_name="__main__")
