"""Readers and writers."""

import sys

from . import writers
from .folders import claim_folder, encoded, write_files
from .reading.answers import Answers, answers_path, format_answers, read_answers
from .reading.describing import describe
from .reading.kept import remember
from .reading.record import Reading
from .shops import examine_path as examine
from .text import MAX_BYTES
from .typed_times import time_of
from .writers import schedule_workbook, template_workbook

__all__ = [
    "MAX_BYTES",
    "Answers",
    "Reading",
    "answers_path",
    "claim_folder",
    "describe",
    "encoded",
    "examine",
    "format_answers",
    "read_answers",
    "remember",
    "schedule_workbook",
    "template_workbook",
    "time_of",
    "write_files",
]

# The names under which a release had the writers.
for _name in ("markup", "operations", "plant_tables", "table", "workbooks"):
    sys.modules[f"{__name__}.{_name}"] = globals()[_name] = writers
