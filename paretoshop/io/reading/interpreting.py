"""From grids to a reading: by the titles where they say enough, and else by the cells."""

from __future__ import annotations

from .inference.asking import infer
from .inference.joins import look_for_joins
from .pipeline import attempt
from .record import Reading
from .sources import Source
from .trials import Trials, add_later_faults


def interpret(source: Source, base: Reading) -> Reading:
    trials = Trials(source, base)
    reading = attempt(source, base, base.answers)
    if reading.lacking:
        reading = infer(source, base, reading, trials)
    if reading.shop:
        reading = look_for_joins(source, base, reading)
    else:
        add_later_faults(source, base, reading)
    trials.vet(reading)
    reading.answers = base.answers  # what was inferred is inferred again, from the next file's cells
    used = {table.name for table in reading.tables if table.role}
    files = {grid.file for grid in source.grids if grid.name in used or grid.name.casefold() == "settings"}
    reading.unused_files = sorted({*reading.unused_files, *(grid.file for grid in source.grids)} - files - {""})
    return reading
