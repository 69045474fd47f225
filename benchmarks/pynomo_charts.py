"""Charts like ours, described for PyNomo. Run in an environment that has it: python pynomo_charts.py NAME."""

import sys
from math import log

from pynomo.nomographer import Nomographer


def scale(title, low, high, function, kind="linear smart", **more):
    ticks = {"tick_levels": 4, "tick_text_levels": 2, "scale_type": kind}
    return {"title": title, "u_min": low, "u_max": high, "function": function, **ticks, **more}


def three(kind, first, second, third):
    return {"block_type": kind, "f1_params": first, "f2_params": second, "f3_params": third}


BLOCKS = {
    "sum": three(
        "type_1", scale("u", 0, 10, lambda u: u), scale("w", 0, 20, lambda w: -w), scale("v", 0, 10, lambda v: v)
    ),
    "bsa": three(
        "type_1",
        scale("m", 15, 200, lambda m: 0.425 * log(m), "log smart"),
        scale("bsa", 0.5, 3.5, lambda bsa: -log(bsa / 0.007184)),
        scale("h", 75, 220, lambda h: 0.725 * log(h)),
    ),
    "bmi": three(
        "type_1",
        scale("m", 30, 200, log),
        scale("bmi", 6, 110, lambda bmi: -log(bmi), "log smart"),
        scale("h", 1.4, 2.2, lambda h: -2 * log(h)),
    ),
    "product": three(
        "type_2", scale("u", 0, 60, lambda u: u), scale("v", 0.5, 6, lambda v: v), scale("w", 0, 10, lambda w: w)
    ),
    "reciprocal": three(
        "type_1",
        scale("a", 1, 10, lambda a: 1 / a),
        scale("r", 0.5, 5, lambda r: -1 / r),
        scale("b", 1, 10, lambda b: 1 / b),
    ),
    "quadratic": three(
        "type_10",
        scale("q", -10, 10, lambda q: q),
        scale("p", -10, 10, lambda p: p),
        scale("z", 0.3, 12, lambda z: z, function_3=lambda z: z, function_4=lambda z: z * z),
    ),
}

if __name__ == "__main__":
    name = sys.argv[1]
    page = {"paper_width": 16.0, "paper_height": 20.0, "transformations": [("rotate", 0.01), ("scale paper",)]}
    Nomographer({"filename": f"pynomo-{name}.pdf", "title_str": name, "block_params": [BLOCKS[name]], **page})
