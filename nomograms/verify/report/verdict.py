"""The report's first page: the verdict, the readings beside the author's claim, and the sheet with its findings."""

from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from nomograms.drawing.geometry.plane import floats
from nomograms.reading.contents import Page
from nomograms.verify.report.audits import AuditDossier, NumberTag
from nomograms.verify.report.sheets import BLUE, GREEN, ORANGE, RED, TEXT_MM, Flow
from nomograms.verify.residuals import Dossier
from nomograms.verify.result import Finding, Verification

_MOST_FINDINGS, _MOST_PAGES = 20, 6


def verdict(flow: Flow, result: Verification, dossier: Dossier) -> None:
    count = len(result.findings)
    outcome = "passed" if result.ok else f"FAILED with {count} finding{'s' * (count > 1)}"
    audit = dossier if isinstance(dossier, AuditDossier) else None
    if audit:
        outcome += f", {audit.share}"
    flow.heading(f"Accuracy report: {outcome}", 100, size=12 if audit else 15, colour=GREEN if result.ok else RED)
    subject = f"measured as {result.chart}" if result.chart else "audited by the laws that its own numerals give"
    flow.paragraph(
        f"{flow.name}, {result.page_mm[0]:.0f} × {result.page_mm[1]:.0f} mm, {subject}. Of {result.marks} marks the "
        f"worst is {result.max_error_mm:.5f} mm off its law; the tolerance is {dossier.tolerance_mm:g} mm."
    )
    shown = result.findings[:_MOST_FINDINGS]
    for number, finding in enumerate(shown, start=1):
        flow.paragraph(f"{number}. {finding.scale}: {finding.message}.")
    if count > len(shown):
        flow.paragraph(f"And {count - len(shown)} more; --json lists them.")
    for remark in result.unread:
        flow.paragraph(f"Not checked: {remark}.")
    if audit:
        for note in audit.notes:
            flow.paragraph(note)
        flow.heading("The scales", 15)
        flow.table([("no.", "title", "law", "from … to", "result"), *audit.table], (0, 8, 56, 96, 128))
    if result.procedures:
        flow.heading("Readings on the measured marks", 15)
        rows = [
            (
                each.name,
                str(each.count),
                f"{each.max_error:.2g} {each.unit} ({each.max_error_mm:.4f} mm)",
                f"{each.hand_error:.2g} {each.unit}" if each.count > 1 else "",
                dossier.promises.get(each.name, "–"),
            )
            for each in result.procedures
        ]
        flow.table([("result", "cases", "worst, as drawn", "0.1 mm hand, rms", "claimed"), *rows], (0, 42, 54, 99, 129))
    tags = audit.tags if audit else ()
    faulty = sorted({finding.page for finding in shown if finding.page})
    numbers = list(dict.fromkeys([*faulty, *(tag.page for tag in tags)])) or [1]
    for number in numbers[:_MOST_PAGES]:
        flow.heading("The sheet" if len(dossier.pages) == 1 else f"Page {number} of the file", 105)
        page = dossier.pages[number - 1]
        size = min(TEXT_MM / page.size_mm[0], min(flow.left_mm, 190) / page.size_mm[1])
        width_mm, height_mm = size * floats(page.size_mm)
        axes = flow.box((TEXT_MM - width_mm) / 2, 0, width_mm, height_mm)
        _draw_page(axes, page, size)
        _tag(axes, [tag for tag in tags if tag.page == number])
        _ring(axes, page, [(k, finding) for k, finding in enumerate(shown, start=1) if finding.page == number])
        flow.y_mm += height_mm + 3


def _draw_page(axes: Axes, page: Page, size: float) -> None:
    """What the reader saw: the lines, and the letters in the standard font."""
    widths_pt = np.maximum(page.widths_mm * size * 72 / 25.4, 0.12)
    axes.add_collection(
        LineCollection(list(page.segments), linewidths=widths_pt, colors=page.colours.clip(0, 1), rasterized=True)
    )
    letters = [(glyph, shape) for glyph in page.glyphs if (shape := _letter(glyph.character))]
    paths = [
        Path(floats(shape.vertices) @ floats(g.em_axes).reshape(2, 2) + (g.x, g.y), shape.codes) for g, shape in letters
    ]
    colours = floats([glyph.colour for glyph, _ in letters]).reshape(-1, 3).clip(0, 1)
    axes.add_collection(PathCollection(paths, facecolors=colours, linewidths=0, rasterized=True), autolim=False)
    axes.set(xlim=(0, page.size_mm[0]), ylim=(0, page.size_mm[1]), xticks=[], yticks=[])


@cache
def _letter(character: str) -> Path | None:
    return (
        TextPath((0, 0), character.replace("$", r"\$"), size=1)
        if character.strip() and character.isprintable()
        else None
    )


def _tag(axes: Axes, tags: list[NumberTag]) -> None:
    for tag in tags:
        backing = {"facecolor": BLUE if tag.is_checked else ORANGE, "linewidth": 0, "pad": 1.2}
        x_mm, y_mm = tag.place
        axes.text(x_mm, y_mm, str(tag.number), color="white", weight="bold", ha="center", va="center", bbox=backing)


def _ring(axes: Axes, page: Page, findings: list[tuple[int, Finding]]) -> None:
    for number, finding in findings:
        place = finding.x_mm or 0.0, page.size_mm[1] - (finding.y_mm or 0.0)
        axes.scatter(*place, s=170, facecolors="none", edgecolors=RED, linewidths=1.2, clip_on=False, zorder=5)
        backing = {"facecolor": "white", "linewidth": 0, "pad": 0.6}
        offset = (7, 5) if number % 2 else (7, -11)
        axes.annotate(
            str(number), place, offset, textcoords="offset points", color=RED, weight="bold", size=8, bbox=backing
        )
