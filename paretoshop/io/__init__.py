"""Readers and writers."""

import sys

from . import writers

# The names under which a release had the writers.
for _name in ("markup", "operations", "plant_tables", "table", "workbooks"):
    sys.modules[f"{__name__}.{_name}"] = globals()[_name] = writers
