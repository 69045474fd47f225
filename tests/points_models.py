"""Models for points charts. The first three were fitted and tabulated with rms 6.5.0; its points are good to 0.001."""

from typing import NamedTuple

import numpy as np


class Fitted(NamedTuple):
    equation: str
    settings: dict
    points: dict  # by variable and value
    case: dict
    predictions: dict


NO_YES = "no,yes"
BY_RMS = {
    "logistic": Fitted(
        "p = 1/(1 + exp(-(1.399794153 - 0.03407314097 age - 0.01544709997 lwt + 0.6475397214 smoke"
        " + 1.893274169 ht + 0.8846067846 ui)))",
        {"age": "15..45", "lwt": "80..260", "smoke.levels": NO_YES, "ht.levels": NO_YES, "ui.levels": NO_YES},
        {
            "age": {15: 36.763, 30: 18.382, 45: 0},
            "lwt": {80: 100, 160: 55.556, 260: 0},
            "smoke": {"no": 0, "yes": 23.289},
            "ht": {"no": 0, "yes": 68.092},
            "ui": {"no": 0, "yes": 31.815},
        },
        {"age": 25, "lwt": 120, "smoke": "yes", "ht": "no", "ui": "yes"},
        {"p": 0.556374},
    ),
    "Cox": Fitted(
        "lp = 0.01237873664 age - 0.4972927914 sex - 0.01332828802 karno + 0.5162182283;"
        " S1 = 0.4125358863^exp(lp); S2 = 0.1192403428^exp(lp)",
        {"age": "40..80", "sex.levels": "male,female", "karno": "50..100"},
        {
            "age": {40: 0, 60: 37.150, 80: 74.301},
            "sex": {"male": 74.622, "female": 0},
            "karno": {50: 100, 80: 40, 100: 0},
        },
        {"age": 65, "sex": "female", "karno": 70},
        {"S1": 0.452193, "S2": 0.148649},
    ),
    "spline": Fitted(
        "mpg = 41.57375757 - 0.1004149581 hp + 3.776655835e-6 max(hp-70,0)^3 - 5.350262433e-6 max(hp-120,0)^3"
        " + 1.573606598e-6 max(hp-240,0)^3 - 3.063962563 wt",
        {"hp": "50..340", "wt": "1.5..5.5"},
        {"hp": {50: 83.066, 100: 42.932, 200: 5.517, 300: 1.341, 340: 0}, "wt": {1.5: 100, 3: 62.5, 5.5: 0}},
        {"hp": 150, "wt": 3},
        {"mpg": 19.108817},
    ),
}

# A fold, a jump, a still stretch, a tiny term, crowded names and an interaction, with two results.
AWKWARD = (
    "y = 0.004 (age - 47)^2 + 0.03 age sex + if(bp < 140, 0.01 bp, 0.02 bp) + 0.5 min(k, 3) + 0.002 tiny + grade;"
    " p = 1/(1 + exp(8 - y))"
)
GRADES = {"well differentiated": 0, "moderately differentiated": 0.31, "poorly differentiated": 0.4, "unknown": 0.45}
AWKWARD_SETTINGS = {
    "age": (20, 85),
    "sex.levels": "male,female",
    "bp": (90, 200),
    "k": (0, 10),
    "tiny": (0, 40),
    "grade.levels": GRADES,
}


def awkward_cases(count):
    """Seeded cases, and their results as NumPy has them."""
    random = np.random.default_rng(18)
    cases = {name: random.uniform(*AWKWARD_SETTINGS[name], count).round(2) for name in ("age", "bp", "k", "tiny")}
    cases |= {"sex": random.choice(["male", "female"], count), "grade": random.choice(list(GRADES), count)}
    age, bp = cases["age"], cases["bp"]
    y = 0.004 * (age - 47) ** 2 + 0.03 * age * (cases["sex"] == "female") + np.where(bp < 140, 0.01, 0.02) * bp
    y += 0.5 * np.minimum(cases["k"], 3) + 0.002 * cases["tiny"] + [GRADES[grade] for grade in cases["grade"]]
    return cases, {"y": y, "p": 1 / (1 + np.exp(8 - y))}
