"""Writing an accuracy report."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from nomograms.api.request import Source
from nomograms.errors import InputError
from nomograms.render.files import write_whole
from nomograms.verify.report.document import render_report
from nomograms.verify.result import Verification


def write_report(results: Verification | Sequence[Verification], output: Source) -> None:
    """One PDF with the verdicts and plots for what `verify_file` or `audit_file` returned."""
    path, results = Path(output), [results] if isinstance(results, Verification) else results
    if path.suffix.lower() != ".pdf":
        raise InputError(f"A report is a PDF. End {output} in .pdf.")
    if path.exists() and any(Path(each.file).exists() and path.samefile(each.file) for each in results):
        raise InputError(f"{output} is the measured file itself. Choose another name for the report.")
    with np.errstate(all="ignore"):
        measured = [(result, result._dossier()) for result in results if result._dossier]
        if not measured or len(measured) < len(results):
            raise InputError("A report needs measurements. Pass results as verify_file or audit_file returned them.")
        write_whole(path, render_report(measured))
