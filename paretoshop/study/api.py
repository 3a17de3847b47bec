"""Run a study and write its report."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..api import PathLike
from ..io.folders import require_writable
from .plan import Study
from .runner import run_trials

if TYPE_CHECKING:
    from .analysis import Analysis


def run_study(study: Study, out: PathLike, **options: Any) -> Analysis:
    """Do the runs that ``out`` lacks, and write the report there.

    The options are ``scheduler``, ``processes``, ``retry_crashed`` and ``progress``. Local runs start new processes, so
    a script calls this under ``if __name__ == "__main__":``.
    """
    # Imported on use, as each worker imports this package and needs neither statistics nor figures.
    from .analysis import Analysis
    from .report import write_report

    require_writable(Path(out))
    analysis = Analysis(study, run_trials(study.trials(), Path(out) / "runs", **options))
    write_report(analysis, Path(out))
    return analysis
