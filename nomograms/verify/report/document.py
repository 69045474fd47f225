"""The report's pages, put together."""

import warnings
from collections.abc import Iterator, Sequence
from io import BytesIO

import matplotlib.style
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from nomograms.verify.prints.result import PrintVerification
from nomograms.verify.report.distortion import distortion_plots
from nomograms.verify.report.plots import error_maps, residual_plots, study_plots
from nomograms.verify.report.sheets import STYLE, Flow
from nomograms.verify.report.verdict import verdict
from nomograms.verify.residuals import Dossier
from nomograms.verify.result import Verification


def render_report(results: Sequence[tuple[Verification, Dossier]]) -> bytes:
    file, metadata = BytesIO(), {"Title": "Accuracy report", "Creator": "nomograms", "CreationDate": None}
    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a foreign title may be in any script
        with PdfPages(file, metadata=metadata) as pages:
            for result, dossier in results:
                for page in _pages(result, dossier):
                    pages.savefig(page, dpi=220)
    return file.getvalue()


def _pages(result: Verification, dossier: Dossier) -> Iterator[Figure]:
    flow = Flow(result.file)
    verdict(flow, result, dossier)
    if isinstance(result, PrintVerification):
        distortion_plots(flow, result, dossier)
    residual_plots(flow, dossier)
    error_maps(flow, dossier)
    study_plots(flow, dossier.studies)
    yield from flow.pages
