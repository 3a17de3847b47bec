"""The layers, and the docs' examples."""

import ast
import re
import shlex
import shutil
import tomllib

import pytest
from helpers import ROOT
from programs import cli, script

from paretoshop.decision import parse_preferences

LAYERS = [
    "model disk",
    "search io",
    "problems decision",
    "operators",
    "methods views",
    "api",
    "study",
    "workbench",
    "cli",
]
# The same within a package, lowest first.
LEVELS = {
    "": LAYERS,
    "model": ["errors", "values", "shop", "schedule", "relaxations", "explaining", "replanning", "comparing events"],
    "problems": ["running", "base", "encodings", "kinds", "batch_bounds registry plant"],
    "search": [
        "compiler",
        "jit features",
        "scoring",
        "criteria_table clocks finds draws permutations rules setups stages",
        "graph flow batch timeline replay",
    ],
    "search.graph": ["core", "arrays", "tabu", "sums starts papers", "priced", "searches"],
}


def relative_imports():
    """Each module and a module or name that it imports, as their parts below the package."""
    for path in (ROOT / "paretoshop").rglob("*.py"):
        parts = path.relative_to(ROOT / "paretoshop").with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                module = (*parts[: -node.level], *(node.module.split(".") if node.module else ()))
                yield from ((parts, (*module, name.name)) for name in node.names)


@pytest.mark.parametrize("package", LEVELS, ids=lambda package: package or "paretoshop")
def test_imports_run_down_the_layers(package):
    home = tuple(filter(None, package.split(".")))
    height = {name: level for level, names in enumerate(LEVELS[package]) for name in names.split()}
    inside = [
        (source[len(home)], target[len(home)], source)
        for source, target in relative_imports()
        if source[: len(home)] == target[: len(home)] == home and not source[len(home)].startswith("__")
    ]
    assert inside
    for upper, lower, source in inside:
        assert upper == lower or height[lower] < height[upper], (source, lower)


PAGES = [
    path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))) if "```" in path.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.stem)
def test_the_examples_run(page, tmp_path):
    """Those that start with `python experiments/` are in test_experiments.py."""
    for folder in ("problems", "operators", "experiments"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    text = page.read_text(encoding="utf-8")
    for tables in re.findall(r"```toml\n(.*?)```", text, re.DOTALL):
        if named := re.match(r"# (\S+\.toml)", tables):
            with (tmp_path / named[1]).open("a", encoding="utf-8") as file:
                file.write("\n" + tables)
        else:
            assert parse_preferences(tomllib.loads(tables))
    for line in re.findall(r"^paretoshop (.*)", text, re.MULTILINE):
        budget = {"explore": 20_000, "solve": 20_000, "replan": 3000, "promise": 3000, "study": 60}.get(line.split()[0])
        done = cli(*shlex.split(line), *(["--iterations", budget] if budget else []), cwd=tmp_path, one_core=True)
        assert done.returncode == 0, (line, done.stderr)
    for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        (tmp_path / "example.py").write_text(re.sub(r"time_limit=\d+", "iterations=300", code), encoding="utf-8")
        script("example.py", cwd=tmp_path, one_core=True)


def test_the_architecture_page_has_the_layers():
    drawing = re.search(r"```\n(.*?)```", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    drawn = [" ".join(re.findall(r"(\w+)(?:/|\.py)", line[:26])) for line in drawing.splitlines()]
    assert drawn[::-1] == LAYERS
