"""Time the reading of made-up shops of growing size, as CSV and as workbooks."""

import csv
import sys
import tempfile
import time
from pathlib import Path

import xlsxwriter

import paretoshop
from paretoshop.io.generators import generate
from paretoshop.io.writers import format_operations

MACHINES = 100


def write_both(operations: int, folder: Path) -> list[Path]:
    table = format_operations(generate("job-shop", operations // MACHINES, MACHINES))
    (folder / "shop.csv").write_text(table)
    with xlsxwriter.Workbook(folder / "shop.xlsx", {"strings_to_numbers": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(csv.reader(table.splitlines())):
            sheet.write_row(number, 0, row)
    return [folder / "shop.csv", folder / "shop.xlsx"]


if __name__ == "__main__":
    read = paretoshop.read
    for size in map(int, sys.argv[1:] or (10_000, 100_000)):
        with tempfile.TemporaryDirectory() as scratch:
            for path in write_both(size, Path(scratch)):
                started = time.perf_counter()
                read(path)
                print(f"{size} operations, {path.suffix}: {time.perf_counter() - started:.2f} s")
