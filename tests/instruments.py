"""Rules, rulers, dials and charts of the kinds that people download, drawn without this package.

Places are in millimetres with y upwards. Each kind returns the titles and laws that an audit should find.
"""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from xml.sax.saxutils import escape

import numpy as np
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

KINDS = {}
HEIGHT_MM = 220
PIXEL_MM = 25.4 / 96


def kind(draw):
    KINDS[draw.__name__.replace("_", " ")] = draw
    return draw


@dataclass
class Sheet:
    """`moved` and `misnumbered` count the ticks and numerals as they are drawn, and plant a fault in one."""

    moved: int | None = None
    misnumbered: int | None = None
    grid_mm: float = 0.0  # to which the ends of lines are rounded
    ticks: int = 0
    numerals: int = 0
    lines: list = field(default_factory=list)
    bars: list = field(default_factory=list)
    texts: list = field(default_factory=list)
    raw_svg: list = field(default_factory=list)
    faults: dict = field(default_factory=dict)  # their places, by the level of the finding that each should give

    def line(self, *corners, shift=(0, 0)):
        corners = np.array(corners, dtype=float)
        self.lines.append((np.round(corners / self.grid_mm) * self.grid_mm if self.grid_mm else corners) + shift)

    def tick(self, foot, tip, along, as_bar=False, behind=0):
        shift = 0.1 * along * (self.ticks == self.moved)
        if self.ticks == self.moved:
            self.faults["marks"] = foot
        self.ticks += 1
        foot = foot - behind * (tip - foot)
        if as_bar:
            self.bars.append(np.array([foot - along / 8, foot + along / 8, tip + along / 8, tip - along / 8]) + shift)
        else:
            self.line(foot, tip, shift=shift)

    def numeral(self, string, centre, size=2.5, angle=0.0):
        if self.numerals == self.misnumbered:
            first = next(index for index, character in enumerate(string) if character.isdigit())
            string = string[:first] + "7847899234"[int(string[first])] + string[first + 1 :]
            self.faults["numerals"] = centre
        self.numerals += 1
        self.text(string, centre, size, angle)

    def text(self, string, centre, size=3.0, angle=0.0):
        self.texts.append((string, np.array(centre, dtype=float), size, angle))

    def save(self, path):
        if self.raw_svg:
            return self._save_svg(path.with_suffix(".svg"))
        canvas = Canvas(str(path.with_suffix(".pdf")), (300 * mm, HEIGHT_MM * mm))
        canvas.setLineWidth(0.15 * mm)
        for shapes, is_filled in ((self.lines, False), (self.bars, True)):
            for corners in shapes:
                outline = canvas.beginPath()
                outline.moveTo(*corners[0] * mm)
                for corner in corners[1:]:
                    outline.lineTo(*corner * mm)
                canvas.drawPath(outline, stroke=not is_filled, fill=is_filled)
        for string, centre, size, angle in self.texts:
            canvas.saveState()
            canvas.translate(*centre * mm)
            canvas.rotate(angle)
            canvas.setFont("Helvetica", size * mm)
            canvas.drawCentredString(0, -0.36 * size * mm, string)
            canvas.restoreState()
        canvas.save()
        return path.with_suffix(".pdf")

    def _save_svg(self, path):
        """Without a physical size, as web pages have them."""
        parts = [*self.raw_svg]
        for corners in self.lines:
            pairs = " ".join(f"{x:.5f},{HEIGHT_MM - y:.5f}" for x, y in corners)
            parts.append(f'<polyline points="{pairs}" fill="none" stroke="black" stroke-width="0.15"/>')
        for string, (x, y), size, angle in self.texts:
            place = f"translate({x} {HEIGHT_MM - y}) rotate({-angle})"
            style = f'font-size="{size}" text-anchor="middle" dominant-baseline="central"'
            parts.append(f'<text transform="{place}" {style}>{escape(string)}</text>')
        size = f'width="{300 / PIXEL_MM}" height="{HEIGHT_MM / PIXEL_MM}" viewBox="0 0 300 {HEIGHT_MM}"'
        path.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{"".join(parts)}</svg>', encoding="utf-8")
        return path


def width_of(string, size):
    return stringWidth(string, "Helvetica", size)


def heading(angle_deg):
    return np.array([math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))])


def level(y, side=1, left=30):
    """A track gives, for a place on a scale, the foot, the way in which ticks point, and the way along."""
    return lambda place: (np.array([left + place, y]), np.array([0.0, side]), np.array([1.0, 0]))


def upright(x, side=1, bottom=20):
    return lambda place: (np.array([x, bottom + place]), np.array([side, 0.0]), np.array([0.0, 1]))


def ring(radius, side=1, start_deg=90, pitch=0):
    """Places are degrees, clockwise."""

    def track(place):
        out = heading(start_deg - place)
        return np.array([150, 110]) + (radius + pitch * place / 360) * out, side * out, heading(start_deg - place - 90)

    return track


def steps(*bounds):
    """steps(1, 0.1, 2, 0.5, 4) is 1, 1.1 … 2, 2.5 … 4."""
    runs = zip(bounds[:-1:2], bounds[1::2], bounds[2::2], strict=True)
    values = [low + step * index for low, step, high in runs for index in range(round((high - low) / step))]
    return [round(value, 9) for value in (*values, bounds[-1])]


def every(step, write="{:g}".format):
    return lambda value: write(value) if abs(value / step - round(value / step)) < 1e-6 else ""


def among(*values):
    return lambda value: f"{value:g}" if value in values else ""


def graduate(sheet, track, values, place, numeral, *, line=True, turned=False, length=2.0, behind=0, **manner):
    """`manner` may have `as_bar`, `beside` (the numeral stands beside its tick), `second` (an outer numeral),
    `size` (of a numeral, by its value) and `skipped` (values that get no tick)."""
    if line:
        sheet.line(
            *(track(each)[0] for each in np.linspace(place(values[0]), place(values[-1]), 2 if line is True else line))
        )
    for index, value in enumerate(values):
        foot, out, along = track(place(value))
        string, size = numeral(value), manner.get("size", lambda _: 2.5)(value)
        tip = foot + out * length * (2 if string else 1.4 if index % 5 == 0 else 1)
        if value not in manner.get("skipped", ()):
            sheet.tick(foot, tip, along, manner.get("as_bar", False), behind)
        angle = math.degrees(math.atan2(along[1], along[0])) if turned else 0
        reach = 0.4 * size if turned else abs(out[0]) * width_of(string, size) / 2 + abs(out[1]) * 0.4 * size
        if string and manner.get("beside"):
            sheet.numeral(string, tip + along * (0.6 + width_of(string, size) / 2) + out * 0.2, size)
        elif string:
            sheet.numeral(string, tip + out * (0.6 + reach), size, angle)
        if string and "second" in manner:
            sheet.numeral(manner["second"](value), tip + out * (4.5 + reach), size, angle)


DECADE = steps(1, 0.02, 2, 0.05, 5, 0.1, 10)


def inch_tick_length(sixteenths):
    return 2 + 1.2 * math.log2(math.gcd(sixteenths, 16))


def log_of(length):
    return lambda value: length * math.log10(value)


@kind
def slide_rule_with_abbreviated_numerals(sheet):
    def short(value):
        return every(0.1, lambda own: f"{own:.1f}"[-1])(value) if 1 < value < 2 else every(1)(value)[:1]

    def halves(value):
        return every(1)(value) or every(0.5, lambda _: ".5")(value)

    small = {"size": lambda value: 3 if value % 1 == 0 else 2}
    squares = [*steps(1, 0.05, 5, 0.1, 10), *steps(10, 0.5, 50, 1, 100)[1:]]
    graduate(sheet, level(120, -1), squares, log_of(125), lambda v: every(1 if v < 10 else 10)(v)[:1])
    graduate(sheet, level(102), DECADE, lambda v: 250 - log_of(250)(v), lambda v: every(1)(v)[:1], line=False)
    graduate(sheet, level(92), DECADE, log_of(250), short, **small)
    graduate(sheet, level(92, -1), DECADE, log_of(250), halves, **small)
    for title, formula, y in (("A", "x²", 116), ("CI", "1/x", 105), ("C", "x", 95), ("D", "x", 89)):
        sheet.text(title, (22, y))
        sheet.text(formula, (288, y))
    return [(title, "logarithmic") for title in ("A", "CI", "C", "D")]


@kind
def slide_rule_with_gauge_marks_and_an_index_line(sheet):
    graduate(sheet, level(100), DECADE, log_of(250), every(1), skipped=(1, 5))
    for value in (1, 5):
        sheet.line((30 + log_of(250)(value), 60), (30 + log_of(250)(value), 104))
    for value, letter in ((math.pi, "π"), (1.128, "c"), (5.7296, "R"), (7.854, "")):
        sheet.line((30 + log_of(250)(value), 100), (30 + log_of(250)(value), 104))
        sheet.text(letter, (30 + log_of(250)(value), 105.6), 2.5)
    sheet.line((171.3, 70), (171.3, 130))  # the cursor
    sheet.text("C", (23, 103))
    return [("C", "logarithmic")]


@kind
def trigonometric_and_log_log_scales(sheet):
    def log_log(value):
        return 250 * math.log10(abs(math.log(value)))

    sines = steps(6, 1 / 6, 20, 0.5, 40, 1, 70, 5, 80, 10, 90)
    numerals = among(6, 7, 8, 9, 10, 15, 20, 30, 40, 50, 60, 70, 90)
    place = log_of(250)
    graduate(
        sheet,
        level(150),
        sines,
        lambda v: place(10 * math.sin(math.radians(v))),
        numerals,
        second=lambda v: f"{90 - v:g}",
    )
    graduate(sheet, level(130), steps(6, 0.2, 45), lambda v: place(10 * math.tan(math.radians(v))), every(5))
    first = steps(1.01, 0.0002, 1.02, 0.0005, 1.05, 0.001, 1.1)
    graduate(sheet, level(115), first, lambda v: 500 + log_log(v), every(0.01))
    third = steps(3, 0.1, 10, 0.5, 20, 1, 50, 5, 100, 20, 200, 50, 500, 100, 1000, 1000, 10000)
    thousands = {1000: "1k", 10000: "10k"}
    graduate(sheet, level(100), third, log_log, lambda v: thousands.get(v) or among(3, 4, 5, 10, 20, 50, 100)(v))
    falling = steps(0.4, 0.005, 0.8, 0.002, 0.9)
    graduate(sheet, level(85), falling, lambda v: 250 + log_log(v), every(0.05, lambda v: f"{v:.2f}"[1:]))
    laws = {"S": "log sin", "T": "log tan", "LL1": "log-log", "LL3": "log-log", "LL02": "log-log"}
    for title, y in zip(laws, (153, 133, 118, 103, 88), strict=True):
        sheet.text(title, (20, y))
    return list(laws.items())


@kind
def circular_slide_rule(sheet):
    numerals = among(1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)
    graduate(sheet, ring(70), DECADE[:-1], log_of(360), numerals, line=False, turned=True)
    graduate(sheet, ring(70, -1), DECADE[:-1], lambda v: 40 + log_of(360)(v), numerals, line=False, turned=True)
    sheet.line(*(ring(70)(place)[0] for place in range(361)))
    graduate(sheet, ring(50, -1), DECADE[1:], lambda v: -log_of(360)(v), every(1), line=False)
    for title, track, place in (("D", ring(75.7), 7), ("C", ring(64.3), 47), ("CI", ring(44.3), -12)):
        sheet.text(title, track(place)[0], angle=-place)
    return [(title, "logarithmic") for title in ("D", "C", "CI")]


@kind
def protractor_numbered_in_both_directions(sheet):
    track = ring(80, -1, 180)
    manner = {"second": lambda v: f"{180 - v:g}", "skipped": (0, 180)}
    graduate(sheet, track, steps(0, 1, 180), float, every(10), line=181, turned=True, length=3, **manner)
    sheet.line(track(0)[0], track(180)[0])
    for place in range(10, 180, 10):
        sheet.line(ring(10, start_deg=180)(place)[0], ring(60, start_deg=180)(place)[0])
    return [("", "linear")]


@kind
def compass_in_quadrants(sheet):
    def quadrant(value):
        return every(10, lambda v: f"{90 - abs(v % 180 - 90):g}")(value) if value % 90 else ""

    graduate(sheet, ring(60, -1), steps(0, 2, 358), float, quadrant, line=False, turned=True)
    graduate(sheet, ring(75), steps(1, 1, 360), float, every(30, "{:03g}".format), line=False, turned=True)
    return [("", "linear")] * 2


@kind
def dial_with_a_title_along_its_arc(sheet):
    graduate(sheet, ring(50, -1, 225), steps(0, 0.2, 16), lambda v: v * 270 / 16, every(2), line=False, as_bar=True)
    place = -20.0
    for letter in "Boiler pressure":
        half_deg = math.degrees(width_of(letter, 4) / 2 / 53)
        sheet.text(letter, ring(54.4)(place + half_deg)[0], 4, -place - half_deg)
        place += 2 * half_deg
    return [("Boiler pressure", "linear")]


@kind
def ring_rounded_to_tenths_of_a_pixel(sheet):
    sheet.grid_mm = PIXEL_MM / 10
    graduate(sheet, ring(60, -1), steps(0, 1, 359), float, every(10), line=False, turned=True)
    return [("", "linear")]


@kind
def spiral(sheet):
    values = steps(1, 0.01, 2, 0.02, 5, 0.05, 10)
    graduate(sheet, ring(45, pitch=14), values, log_of(900), every(0.2), line=False, turned=True, length=1.5)
    return [("", "smooth")]


@kind
def ruler_with_numerals_beside_its_ticks(sheet):
    graduate(sheet, level(130, -1), steps(0, 0.1, 20), lambda v: 10 * v, every(1), line=False, beside=True, length=3)
    for sixteenths in range(129):
        length = inch_tick_length(sixteenths)
        foot = np.array([30 + sixteenths * 25.4 / 16, 100])
        sheet.tick(foot, foot + (0, length), np.array([1.0, 0]))
        if sixteenths % 16 == 0:
            sheet.numeral(str(sixteenths // 16), foot + (-1.8, 6.5), 3.5)
    sheet.text("cm", (36, 122))
    sheet.text("inch", (40, 109))
    return [("cm", "linear"), ("inch", "linear")]


@kind
def ruler_with_fractions_of_an_inch(sheet):
    for sixteenths in range(97):
        length = inch_tick_length(sixteenths)
        foot = np.array([30 + sixteenths * 25.4 / 16, 100])
        sheet.tick(foot, foot - (0, length), np.array([1.0, 0]))
        if sixteenths % 16 == 0:
            sheet.numeral(str(sixteenths // 16), foot - (0, length + 2.2), 4)
        elif sixteenths % 4 == 0:
            sheet.numeral(str(Fraction(sixteenths % 16, 16)), foot - (0, length + 1), 1.6)
    return [("", "linear")]


@kind
def ruler_with_nought_in_the_middle(sheet):
    graduate(sheet, level(100), steps(-10, 0.1, 10), lambda v: 100 + 10 * v, every(1, lambda v: f"{abs(v):g}"))
    return [("", "linear")]


@kind
def tape_that_starts_its_count_anew(sheet):
    numerals = every(1, lambda v: f"{v % 10 or v:g}")
    graduate(sheet, level(100), steps(0, 0.5, 48), lambda v: 5 * v, numerals, size=lambda v: 2 if v % 10 else 3)
    return [("", "linear")]


@kind
def ruler_of_thin_rectangles(sheet):
    graduate(sheet, upright(100, 1), steps(0, 1, 150), float, every(10), line=False, as_bar=True, length=1)
    sheet.text("mm", (103, 176))
    return [("mm", "linear")]


@kind
def ruler_of_dashes(sheet):
    for step, length in ((1, 3), (5, 4.5), (10, 6)):
        gaps = np.full(150 // step, step - 0.2)
        if step == 1 and sheet.moved is not None:
            gaps[2:4] += (0.1, -0.1)
            sheet.faults["marks"] = (33, 100)
        dashes = f'stroke-width="{length}" stroke-dasharray="{" ".join(f"0.2 {gap:g}" for gap in gaps)}"'
        sheet.raw_svg.append(f'<path d="M29.9 {120 - length / 2}h150.2" stroke="black" {dashes}/>')
    sheet.ticks = 151
    for value in range(16):
        sheet.numeral(str(value), (30 + 10 * value, 108))
    return [("", "linear")]


@kind
def rule_rounded_to_quarter_pixels(sheet):
    sheet.grid_mm = PIXEL_MM / 4
    sheet.raw_svg.append("")
    graduate(sheet, level(100), DECADE, log_of(238.1), every(1), line=False)
    graduate(sheet, level(60), steps(0, 1, 200), float, every(10), line=False)
    sheet.text("C", (22, 103))
    sheet.text("mm", (22, 63))
    return [("C", "logarithmic"), ("mm", "linear")]


@kind
def many_decades_with_prefixes(sheet):
    values = [digit * 10.0**power for power in range(-3, 9) for digit in range(1, 10)] + [1e9]
    names = ["1m", "10m", "100m", "1", "10", "100", "1k", "10k", "100k", "1M", "10M", "100M", "1G"]
    numerals = dict(zip(values[::9], names, strict=True))
    graduate(sheet, level(100), values, lambda v: 60 + log_of(20)(v), lambda v: numerals.get(v, ""), behind=1)
    sheet.text("Frequency", (150, 112))
    return [("Frequency", "logarithmic")]


@kind
def thermometer_with_a_scale_on_each_side(sheet):
    graduate(sheet, upright(100, -1), steps(-30, 1, 50), lambda v: 2 * (v + 30), every(10))
    graduate(sheet, upright(100), steps(-20, 2, 120), lambda v: 2 * ((v - 32) / 1.8 + 30), every(20))
    sheet.text("°C", (94, 187))
    sheet.text("°F", (106, 187))
    return [("°C", "linear"), ("°F", "linear")]


def _regression_axis(sheet, y, title, values, place, numeral=None, alternate=False):
    sheet.text(title, (8 + width_of(title, 3.5) / 2, y + 0.5), 3.5)
    sheet.line((80 + min(map(place, values)), y), (80 + max(map(place, values)), y))
    for index, value in enumerate(values):
        track = level(y, 1 if alternate and index % 2 else -1, 80)
        graduate(sheet, track, [value], place, numeral or "{:g}".format, line=False, length=0.7)


@kind
def regression_nomogram(sheet):
    risks = [0.05, *steps(0.1, 0.1, 0.9), 0.95]
    _regression_axis(sheet, 180, "Points", steps(0, 10, 100), lambda v: 2 * v)
    _regression_axis(sheet, 165, "Age in years", steps(10, 10, 110), lambda v: 2 * v - 1.2 * max(0, v - 50))
    _regression_axis(sheet, 150, "Heart rate", steps(40, 20, 160), lambda v: 160 - v, alternate=True)
    _regression_axis(sheet, 135, "Risk of death", risks, lambda v: 110 + 30 * math.log(v / (1 - v)))
    _regression_axis(sheet, 120, "5-year survival", risks, lambda v: 140 + 40 * math.log(-math.log(v)))
    laws = ("linear", "kinked", "linear", "logit", "log-log")
    return list(zip(("Points", "Age in years", "Heart rate", "Risk of death", "5-year survival"), laws, strict=True))


@kind
def restricted_cubic_spline(sheet):
    def place(value, knots=(33, 52, 71)):
        first, second, last = (max(0, value - knot) ** 3 for knot in knots)
        return 1.4 * (value - 20) + 0.0006 * (first - 2 * second + last)

    _regression_axis(sheet, 100, "Age", steps(20, 5, 85), place)
    return [("Age", "spline")]


@kind
def scales_end_to_end_on_one_line(sheet):
    graduate(sheet, level(100), steps(0, 1, 100), float, every(10), line=False)
    graduate(sheet, level(100), steps(1, 0.1, 10), lambda v: 106 + log_of(140)(10 / v), every(1), line=False)
    return [("", "linear"), ("", "logarithmic")]


def parallel_nomogram(sheet, *scales):
    """Each scale is its title, its x, its values, their places and their numerals. R_s is set with a subscript."""
    for title, x, values, place, numeral in scales:
        graduate(sheet, upright(x), values, place, numeral)
        top = 26 + max(map(place, values))
        for (start, end), part, size, drop in zip(
            pairwise((-1.5, 1.4, 3)), title.split("_"), (4, 2.8), (0, 1), strict=False
        ):
            sheet.text(part, (x + (start + end) / 2, top - drop), size)


@kind
def nomogram_with_subscripts(sheet):
    ohms = steps(1, 0.1, 3, 0.5, 10)
    parallel_nomogram(
        sheet,
        ("R_s", 50, ohms, log_of(160), every(1)),
        ("U_o", 120, steps(2, 0.5, 20, 5, 200), lambda v: log_of(80)(v / 2), among(2, 5, 10, 20, 50, 100, 200)),
        ("I_e", 190, ohms, log_of(160), every(1)),
    )
    return [(title, "logarithmic") for title in ("R_s", "U_o", "I_e")]
