"""The report's map of a print's distortion."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from nomograms.drawing.geometry.plane import Floats, floats, norm
from nomograms.reading.contents import Page
from nomograms.verify.prints.result import DistortionMap, PrintVerification
from nomograms.verify.prints.summary import accuracy_of, printer_figures, whose_errors
from nomograms.verify.report.sheets import BLUE, RED, TEXT_MM, Flow
from nomograms.verify.residuals import Dossier

_MAP_HEIGHT_MM = 140
_ARROWS_ALONG = 36  # the page's longer side
_SQUARE = 0.9  # a normal with this much along an axis measures along it


def distortion_plots(flow: Flow, result: PrintVerification, dossier: Dossier) -> None:
    flow.heading("The print and its distortion", _MAP_HEIGHT_MM + 100)
    for line in (*map(accuracy_of, result.procedures), *printer_figures(result), whose_errors(result)):
        flow.paragraph(line)
    flow.paragraph("In this report, “as drawn” means as printed, and read by a perfect hand.")
    page = dossier.pages[result.page_number - 1]
    size = min(TEXT_MM / page.size_mm[0], _MAP_HEIGHT_MM / page.size_mm[1])
    width_mm, height_mm = size * floats(page.size_mm)
    flow.need(height_mm + 10)
    axes = flow.box((TEXT_MM - width_mm) / 2, 1, width_mm, height_mm)
    enlargement = _draw_arrows(axes, page, result._map, dossier.tolerance_mm)
    flow.y_mm += height_mm + 4
    flow.paragraph(
        f"Each arrow is the displacement that scale and skew leave, enlarged {enlargement:.0f} times against the page. "
        "A red one is beyond the tolerance. Below, each measurement along an axis is set against its place."
    )
    for axis, axes in enumerate(flow.axes(2, 2, 46)):
        _draw_profile(axes, axis, result._map, dossier.tolerance_mm)


def _draw_arrows(axes: Axes, page: Page, distortion: DistortionMap, tolerance_mm: float) -> float:
    """One for each square of the page in which something was measured. Returns how much they are enlarged."""
    axes.add_collection(LineCollection(list(page.segments), linewidths=0.2, colors="0.75", rasterized=True))
    square_mm = max(page.size_mm) / _ARROWS_ALONG
    squares = np.unique(np.floor(distortion.places / square_mm), axis=0, return_inverse=True)[1].ravel()

    def means(vectors: Floats) -> Floats:
        return np.column_stack([np.bincount(squares, each) / np.bincount(squares) for each in vectors.T])

    places, shifts = means(distortion.places), means(distortion.shifts)
    enlargement = square_mm / max(tolerance_mm, float(norm(shifts).max()))
    colours = np.where(norm(shifts) > tolerance_mm, RED, BLUE)
    axes.quiver(*places.T, *shifts.T, color=colours, angles="xy", scale_units="xy", scale=1 / enlargement, width=0.003)
    axes.set(xlim=(0, page.size_mm[0]), ylim=(0, page.size_mm[1]), xticks=[], yticks=[])
    return enlargement


def _draw_profile(axes: Axes, axis: int, distortion: DistortionMap, tolerance_mm: float) -> None:
    shares = distortion.normals[:, axis]
    is_square = np.abs(shares) > _SQUARE
    offsets_um = 1000 * distortion.offsets_mm[is_square] / shares[is_square]
    axes.axhspan(-1000 * tolerance_mm, 1000 * tolerance_mm, color="0.94", linewidth=0, zorder=0)
    axes.plot(distortion.places[is_square, axis], offsets_um, ".", color=BLUE, markersize=0.8, rasterized=True)
    name, edge = (("x", "left"), ("y", "bottom"))[axis]
    axes.set(title=f"Displacement along {name}", xlabel=f"mm from the {edge}", ylabel="µm")
