"""`audit` on other programs' files: scales measured, titles right, false failures, and planted faults found.

    python benchmarks/audit_samples.py [FOLDER] [FAULTS]

FOLDER holds the samples (../shared/samples by default). FAULTS ticks of each scale are moved by 0.1 mm, one at a time,
and as many numerals are changed. The expectations are model-labelled, from pictures of the files.
"""

import sys
from collections import Counter
from pathlib import Path
from random import Random

import numpy as np

from nomograms import audit_file
from nomograms.audit.auditing import AuditRequest, audit
from nomograms.audit.page import survey
from nomograms.drawing.geometry.plane import distance_to_line, distance_to_segment, norm
from nomograms.errors import InputError
from nomograms.reading.files import read_file
from nomograms.structs import replace

SHIFT_MM = 0.1
TOLERANCE_MM = 0.01
# The title of each scale that has at least two numerals; None where it has no title.
TITLES = {
    "pynomo-power.pdf": ["U", "P", "I"],
    "pynomo-quadratic.pdf": ["q", "z", "p"],
    "foreign/pynomo-subscripts.pdf": ["u_1", "u_2", "u_3"],
    "foreign/rms-cox.pdf": [
        *("Points", "age", "ph.karno", "wt.loss", "Total Points"),
        *("Linear Predictor", "1−year survival", "2−year survival"),
    ],
    "foreign/rms-splines.pdf": [
        *("Points", "age", "cholesterol (sex=female)", "cholesterol (sex=male)"),
        *("Total Points", "Linear Predictor", "Risk of Death"),
    ],
    "foreign/matplotlib-outlined.svg": ["gain", "frequency (Hz)"],
    "foreign/circular-rule.pdf": ["D", "C", "C", "CI", "A", "K"],
    "foreign/ring-scale.svg": [None],
    "foreign/straight-scale.svg": [None],
    "foreign/many-decades.pdf": [None],
    "foreign/rule-in-pixels.svg": ["C", "D"],
    "foreign/ruler-in-pixels.svg": [None],
    "foreign/pressure-ruler.pdf": ["hPa", "Meter", "Feet"] * 4,
}


def with_moved_tick(page, row, tick):
    """The page with every stroke of that tick moved along its scale, and the tick's place."""
    foot, tip = row.ticks.feet[tick], row.ticks.tips[tick]
    is_on_axis = distance_to_line(np.array([foot, tip]), page.segments).max(axis=1) < 0.01
    is_tick = is_on_axis & (distance_to_segment(page.segments, (foot + tip) / 2) < 0.01)
    shift = SHIFT_MM * row.carrier.tangent_at(row.stations_mm)[tick]
    return replace(page, segments=page.segments + shift * is_tick[:, None, None]), foot


def with_wrong_numeral(page, label, random):
    """The page with one digit of that numeral changed, and the numeral's place."""
    middles = np.array(
        [np.add(glyph[1:3], np.dot((0.3, 0.35), np.reshape(glyph.em_axes, (2, 2)))) for glyph in page.glyphs]
    )
    distances_mm = norm(middles - (label.end if "^" in label.string else label.centre))  # 19⁰ would be right for 10⁰
    is_own = [glyph.character.isdigit() and glyph.colour == label.colour for glyph in page.glyphs]
    index = int(np.where(is_own, distances_mm, np.inf).argmin())
    glyphs = list(page.glyphs)
    glyphs[index] = glyphs[index]._replace(character=random.choice("123456789".replace(glyphs[index].character, "")))
    return replace(page, glyphs=glyphs), label.centre


def no_equation(text, names):
    raise InputError("No equation is wanted here.")


def audited(contents, page):
    return audit("", replace(contents, pages=[page]), AuditRequest(TOLERANCE_MM, no_equation))


def outcome(contents, page, place, before, error_mm):
    """Whether a fault is found at its place, or else its tick is at least listed as not checked.

    `before` is the audit of the sound page, and `error_mm` that tick's error in it: NaN if it was not judged.
    """
    result = audited(contents, page)
    places = [(each.x_mm, page.size_mm[1] - each.y_mm) for each in result.findings if each.x_mm is not None]
    if any(norm(place - found) < 3 for found in places):
        return "found"
    return "missed" if result.unread == before.unread and np.isfinite(error_mm) else "not checked"


def planted(path, count, random):
    """The outcomes for moved ticks and for wrong numerals."""
    contents = read_file(path, upright=False)
    ticks, numerals = Counter(), Counter()
    for page in contents.pages:
        scales = [each.scale for each in survey(page, TOLERANCE_MM).graduations if each.scale]
        before = audited(contents, page) if scales else None
        for scale in scales:
            for tick in random.sample(range(len(scale.row)), min(count, len(scale.row))):
                spoilt = with_moved_tick(page, scale.row, tick)
                ticks[outcome(contents, *spoilt, before, scale.errors_mm[tick])] += 1
            for numeral in random.sample(scale.numbered.numerals, min(count, len(scale.numbered.numerals))):
                spoilt = with_wrong_numeral(page, numeral.label, random)
                numerals[outcome(contents, *spoilt, before, scale.errors_mm[numeral.tick])] += 1
    return ticks, numerals


def main():
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[2] / "shared" / "samples"
    count = int(sys.argv[2]) if len(sys.argv) > 2 else 3
    totals, ticks, numerals = Counter(), Counter(), Counter()
    print(f"{'file':26}{'measured':>10}{'titles':>9}{'verdict':>9}{'moved ticks':>13}{'numerals':>10}")
    for name, titles in TITLES.items():
        result = audit_file(folder / name)
        right = (Counter(titles) & Counter(scale.title for scale in result.scales)).total()
        totals.update(
            scales=len(titles), measured=min(len(result.scales), len(titles)), titles=right, failed=not result.ok
        )
        totals.update(ticks=sum(scale.ticks for scale in result.scales), judged=result.marks)
        with np.errstate(all="ignore"):
            own_ticks, own_numerals = planted(folder / name, count, Random(name))
        ticks += own_ticks
        numerals += own_numerals
        shares = [f"{len(result.scales)}/{len(titles)}", f"{right}/{len(titles)}"]
        shares += [f"{own['found']}/{own.total()}" for own in (own_ticks, own_numerals)]
        verdict = "ok" if result.ok else "FAILED"
        print(
            f"{Path(name).name:26}{shares[0]:>10}{shares[1]:>9}{verdict:>9}{shares[2]:>13}{shares[3]:>10}", flush=True
        )
    print(f"scales measured: {totals['measured']} of {totals['scales']}")
    print(f"their ticks judged: {totals['judged']} of {totals['ticks']}")
    print(f"titles right: {totals['titles']} of {totals['scales']}")
    print(f"files that fail falsely: {totals['failed']} of {len(TITLES)}")
    for kind, counts in (("ticks moved by 0.1 mm", ticks), ("wrong numerals", numerals)):
        print(
            f"{kind}: {counts['found']} found, {counts['not checked']} listed as not checked, {counts['missed']} missed"
        )


if __name__ == "__main__":
    main()
