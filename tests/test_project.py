"""The layers, and the docs' examples."""

import ast
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from helpers import ROOT, cli

LAYERS = ["model", "search io decision", "problems", "operators", "methods views", "api", "study", "cli"]


def test_imports_run_down_the_layers():
    height = {name: level for level, names in enumerate(LAYERS) for name in names.split()}
    for path in (ROOT / "paretoshop").rglob("*.py"):
        parts = path.relative_to(ROOT / "paretoshop").with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if parts[0] in height and isinstance(node, ast.ImportFrom) and node.level == len(parts):
                if node.module is None:  # from .. import api
                    node.module = node.names[0].name
                assert height[node.module.split(".")[0]] < height[parts[0]], (path, node.module)


@pytest.mark.parametrize(
    "page", ["README.md", "docs/planner.md", "docs/researcher.md", "docs/plants.md", "docs/dashboard.md"]
)
def test_the_examples_run(page, tmp_path):
    for folder in ("problems", "operators"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    text = (ROOT / page).read_text(encoding="utf-8")
    for line in re.findall(r"^paretoshop (.*)", text, re.MULTILINE):
        budget = ["--iterations", 50_000] if line.startswith(("explore", "solve")) else []
        done = cli(*shlex.split(line), *budget, cwd=tmp_path)
        assert done.returncode == 0, (line, done.stderr)
    for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        subprocess.run(
            [sys.executable, "-c", code.replace("time_limit=10", "iterations=1000")], cwd=tmp_path, check=True
        )
