"""A comparison like the README's, from public data alone.

python experiments/headline.py download
python experiments/headline.py table
"""

import hashlib
import sys
import tarfile
import tomllib
import urllib.request
from pathlib import Path
from typing import Annotated, Any

import moocore
import numpy as np
import side_by_side
import typer

import paretoshop
from paretoshop.io.folders import write_files
from paretoshop.io.generators import generate
from paretoshop.io.writers import format_table
from paretoshop.model.shop import plain

HOME = Path(__file__).parent / "headline"
OBJECTIVES = ["makespan", "max_lateness"]
LARGEST = 100_000  # bytes; no wanted instance is larger
Shops = Annotated[Path, typer.Option(help="The list of shops. Their reference fronts lie beside it.")]
Data = Annotated[Path, typer.Option(envvar="PARETOSHOP_DATA", help="Holds the instances.")]

app = typer.Typer(add_completion=False)


def digest(content: bytes) -> str:
    """Of the numbers alone, so that line ends do not count."""
    return hashlib.sha256(b" ".join(content.split())).hexdigest()


def _is_whole(path: Path, sha256: str) -> bool:
    return path.is_file() and digest(path.read_bytes()) == sha256


@app.command()
def download(data: Data = Path("results/data"), shops: Shops = HOME / "shops.toml") -> None:
    """Fetch the instances that are missing. They are told from the archive's other files by their checksums."""
    listed = tomllib.loads(shops.read_text(encoding="utf-8"))
    public = listed["textbook"].values()
    missing = {s["sha256"]: data / s["file"] for s in public if not _is_whole(data / s["file"], s["sha256"])}
    try:
        if missing:
            _extract(listed["archive"], missing)
    except (OSError, EOFError, tarfile.TarError) as error:
        sys.exit(f"Error: cannot read {listed['archive']} ({error}); try again")
    if missing:
        sys.exit(f"Error: no file of {listed['archive']} has the checksum of {', '.join(map(str, missing.values()))}")
    print(f"{len(public)} instances are in {data}")


def _extract(url: str, missing: dict[str, Path]) -> None:
    with urllib.request.urlopen(url, timeout=60) as response, tarfile.open(fileobj=response, mode="r|gz") as archive:
        for member in archive:
            file = archive.extractfile(member) if member.isfile() and member.size <= LARGEST else None
            content = file.read() if file else b""
            if path := missing.pop(digest(content), None):
                write_files(path.parent, {path.name: content})
            if not missing:
                return


def _textbook(listed: dict[str, Any], data: Path) -> dict[str, paretoshop.Shop]:
    shops = {}
    for name, entry in listed["textbook"].items():
        if not _is_whole(data / entry["file"], entry["sha256"]):
            sys.exit(f"Error: {data / entry['file']} is missing or changed; run the command download")
        shops[name] = paretoshop.read(data / entry["file"], due_dates=listed["due_dates"], seed=listed["seed"])
    return shops


@app.command()
def table(
    seconds: Annotated[list[float] | None, typer.Option(help="Default: 1, a tenth of the references' runs.")] = None,
    seeds: int = 1,
    only: Annotated[list[str] | None, typer.Option(help=f"Some of {', '.join(side_by_side.SOLVERS)}.")] = None,
    data: Data = Path("results/data"),
    shops: Shops = HOME / "shops.toml",
    out: Annotated[Path, typer.Option(help="Holds the runs, so that a second call only prints.")] = Path(
        "results/headline"
    ),
    renew: Annotated[bool, typer.Option(help="Add what the runs found to the reference fronts.")] = False,
) -> None:
    """Run every program on every shop, and print their hypervolume ratios."""
    listed, budgets = tomllib.loads(shops.read_text(encoding="utf-8")), sorted(seconds or [1])
    plants = {name: generate(**recipe, due_dates=listed["due_dates"]) for name, recipe in listed["plants"].items()}
    for title, named in (("Textbook shops", _textbook(listed, data)), ("With shifts and setups", plants)):
        benches = [
            side_by_side.Bench(shops.parent / name, shop, OBJECTIVES, out / name) for name, shop in named.items()
        ]
        solvers = side_by_side.run_all(benches, only, budgets, seeds)
        for bench in benches if renew else ():
            _renew(bench)
        print(f"\n{title}")
        side_by_side.report(benches, solvers, budgets)


def _renew(bench: side_by_side.Bench) -> None:
    points = moocore.filter_dominated(np.vstack([bench.reference(), *(run["points"] for run in bench.records())]))
    rows = sorted([plain(value) for value in point] for point in points)
    write_files(bench.path.parent, {f"{bench.path.name}.front.csv": format_table(OBJECTIVES, rows)})


if __name__ == "__main__":
    app()
