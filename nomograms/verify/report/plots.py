"""The report's plots."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from nomograms.claims.claim import Readings
from nomograms.claims.study import Study
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.verify.report.sheets import BLUE, GREEN, ORANGE, RED, Flow, plain
from nomograms.verify.residuals import Dossier

_MOST_SCALES, _MOST_MAPS, _CELLS = 36, 2, 18


def residual_plots(flow: Flow, dossier: Dossier) -> None:
    scales = [each for each in dossier.residuals if each.stations_mm is not None and len(each.errors_mm)]
    lines = [each for each in dossier.residuals if each.stations_mm is None and len(each.errors_mm)]
    flow.heading("Residuals of the marks", 45)
    flow.paragraph(
        "Each tick's distance from its law in µm (0.001 mm), along its scale. A cross is beyond the tolerance."
    )
    if len(scales) > _MOST_SCALES:
        flow.paragraph(f"These are the worst {_MOST_SCALES} of {len(scales)} scales.")
        scales = sorted(scales, key=lambda each: -np.abs(each.errors_mm).max())[:_MOST_SCALES]
    for axes, scale in zip(flow.axes(len(scales), 3, 34), scales, strict=True):
        reach_um = max(0.1, 1200 * np.abs(scale.errors_mm).max())
        _dots(axes, floats(scale.stations_mm), 1000 * scale.errors_mm, np.abs(scale.errors_mm) > dossier.tolerance_mm)
        axes.axhspan(-1000 * dossier.tolerance_mm, 1000 * dossier.tolerance_mm, color="0.94", linewidth=0, zorder=0)
        axes.set(title=plain(scale.name, 30), xlabel="mm along the scale", ylabel="µm", ylim=(-reach_um, reach_um))
    if lines:
        lines = sorted(lines, key=lambda each: (-round(each.errors_mm.max(), 3), -len(each.errors_mm)))[:8]
        flow.need(height_mm := 16 + 3.2 * len(lines))
        axes = flow.box(48, 5, 127, height_mm - 14)
        flow.y_mm += height_mm
        for row, family in enumerate(lines):
            _dots(
                axes,
                1000 * family.errors_mm,
                np.full(len(family.errors_mm), float(row)),
                family.errors_mm > dossier.tolerance_mm,
            )
        axes.set_yticks(range(len(lines)), [f"{plain(each.name, 32)} ({len(each.errors_mm)})" for each in lines])
        axes.set(title="Lines: the worst and the largest families", xlabel="µm", ylim=(len(lines) - 0.5, -0.5))
        axes.set_xlim(left=0)


def _dots(axes: Axes, x: Floats, y: Floats, is_fault: np.ndarray) -> None:
    axes.plot(
        x[~is_fault], y[~is_fault], ".", color=BLUE, markersize=1.6, markeredgewidth=0.4, rasterized=len(x) > 2000
    )
    axes.plot(x[is_fault], y[is_fault], "x", color=RED, markersize=5)


def error_maps(flow: Flow, dossier: Dossier) -> None:
    pairs = [pair for pair in dossier.readings if pair[0].inputs and len(pair[0].chart) > 1]
    for steady, by_hand in sorted(pairs, key=lambda pair: -len(pair[0].chart))[:_MOST_MAPS]:
        flow.heading(f"Reading error of {steady.name} over the chart's domain", 66)
        others = list(steady.inputs)[2:]
        flow.paragraph(
            f"{len(steady.chart)} cases{' with all values of ' + ', '.join(others) if others else ''}: as drawn, "
            "and when every setting errs by 0.1 mm. A cell shows its worst case as drawn, and its rms by hand."
        )
        drawn, shaky = flow.axes(2, 2, 62, right_mm=17)
        _map(drawn, steady, "As drawn", is_worst=True)
        _map(shaky, by_hand, "By hand", is_worst=False)


def _map(axes: Axes, readings: Readings, title: str, is_worst: bool) -> None:
    errors, unit = np.abs(readings.chart - readings.exact), readings.unit
    if np.max(readings.mm_per_unit) > 20 * np.min(readings.mm_per_unit) and (readings.exact > 0).all():
        errors, unit = 100 * errors / readings.exact, "%"
    names, known = list(readings.inputs)[:2], np.isfinite(errors)
    errors, places = errors[known], [readings.inputs[name][known] for name in names]
    axes.set(title=plain(f"{title}, in {unit}" if unit else title, 50), xlabel=plain(names[0], 40))
    if not len(errors):
        return
    edges = [_edges(axes, axis, values) for axis, values in zip("xy", places, strict=False)]
    if len(names) == 1:
        axes.plot(places[0], errors, ".", color=BLUE, markersize=1.5, rasterized=True)
        return
    cell = tuple(np.searchsorted(own[1:-1], values) for own, values in zip(edges, places, strict=True))
    sizes, counts = np.zeros((2, _CELLS, _CELLS))
    np.add.at(counts, cell, 1)
    if is_worst:
        np.maximum.at(sizes, cell, errors)
    else:
        np.add.at(sizes, cell, errors**2)
        sizes = np.sqrt(sizes / counts.clip(1))
    mesh = axes.pcolormesh(*edges, np.where(counts, sizes, np.nan).T, cmap="YlGnBu", vmin=0, rasterized=True)
    bar = axes.figure.colorbar(mesh, axes.inset_axes((1.03, 0, 0.04, 1)), format="{x:.2g}")
    bar.ax.locator_params(nbins=5)
    axes.set_ylabel(plain(names[1], 40))


def _edges(axes: Axes, axis: str, values: Floats) -> Floats:
    """On a logarithmic axis where the cases are spread that way."""
    low, high = values.min(), max(values.max(), np.nextafter(values.min(), np.inf))
    if low > 0 and high > 15 * low and np.median(values) < 0.3 * high:
        axes.set(**{f"{axis}scale": "log"})
        return np.geomspace(low, high, _CELLS + 1)
    return np.linspace(low, high, _CELLS + 1)


def study_plots(flow: Flow, studies: Sequence[Study]) -> None:
    for study in studies:
        flow.heading(study.title, 58)
        flow.paragraph(study.remark)
        (axes,) = flow.axes(1, 1, 50, right_mm=34)
        for (label, (x, y)), colour, marker in zip(
            study.series.items(), cycle((BLUE, ORANGE, GREEN, "black")), cycle("osd^")
        ):
            axes.plot(x, y, marker, color=colour, markersize=1.8, markeredgewidth=0, label=label)
        for x_at, y_at, words in study.misprints:
            axes.scatter(x_at, y_at, s=110, facecolors="none", edgecolors=RED)
            axes.annotate(words, (x_at, y_at), (9, -2), textcoords="offset points", color=RED)
        axes.axhline(0, color="0.6", linewidth=0.4, zorder=0)
        axes.set(xlabel=study.x_label, ylabel=study.y_label)
        axes.margins(y=0.12)
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), markerscale=2, handletextpad=0)
