"""Equations from the examples of PyNomo and nomogen, each with a case worked outside this code."""

from typing import NamedTuple

EXACT = ("parallel scales", "N-chart", "concurrent scales", "exact curved scale")
FITTED, CHAIN = ("fitted curved scales",), ("chain of scales", "scales with a grid")


class Case(NamedTuple):
    equation: str
    ranges: str
    given: str
    answers: dict
    forms: tuple
    within_mm: float = 0.005
    form: str = "auto"  # asked for where a network reads better

    @property
    def settings(self):
        return dict(pair.split("=") for pair in self.ranges.split())


CASES = {
    "temperature": Case("f = 1.8c + 32", "c=-40..120", "c=37", {"f": 98.6}, ("adjacent scales",)),
    "sum": Case("w = u + v", "u=0..10 v=0..10", "u=6 v=2", {"w": 8}, EXACT[:1]),
    "body surface": Case(
        "bsa = 0.007184 m^0.425 h^0.725", "m=15..200 h=75..220", "m=85 h=183", {"bsa": 2.073225}, EXACT[:1]
    ),
    "body mass": Case("bmi = m / h²", "m=30..200 h=1.4..2.2", "m=85 h=1.84", {"bmi": 25.106333}, EXACT[:2]),
    "product": Case("u = v w", "v=0.5..6 w=0..10", "v=1.5 w=6", {"u": 9}, EXACT[1:2]),
    "lens": Case("1/r = 1/a + 1/b", "a=1..10 b=1..10", "a=9 b=5", {"r": 3.214286}, EXACT[:3]),
    "quadratic": Case(
        "z² + pz + q = 0", "p=-10..10 q=-10..10 z=0..12", "p=-7 q=2", {"z": 0.298438, "z_2": 6.701562}, EXACT[3:]
    ),
    "cubic": Case("w³ + vw + u = 0", "u=-40..0 v=-40..0 w=0..7", "u=-20 v=-20", {"w": 4.906733}, EXACT[3:]),
    "retaining wall": Case(
        "(1+L)h² - Lh(1+p) - (1-L)(1+2p)/3 = 0",
        "L=0.5..1 p=0.5..1 h=0.7..1.05",
        "L=0.8 p=0.7",
        {"h": 0.859031},
        FITTED + EXACT,
        0.03,
    ),
    "savings": Case("s = ((1+i)^n - 1) / i", "i=0.001..0.1 n=1..40", "i=0.05 n=20", {"s": 33.065954}, FITTED, 0.03),
    "mean": Case("t = (a² + b²) / (a + b)", "a=0.25..2 b=0.25..2", "a=1.5 b=0.5", {"t": 1.25}, FITTED + EXACT, 0.024),
    "ellipse": Case(
        "p = π(3(a+b) - sqrt((3a+b)(a+3b)))",
        "a=0.01..1 b=0.01..1",
        "a=0.8 b=0.4",
        {"p": 3.875368},
        FITTED,
        0.03,
        "fitted",
    ),
    "wind chill": Case(
        "t = 35.74 + 0.6215T - 35.75v^0.16 + 0.4275Tv^0.16", "T=-45..40 v=3..60", "T=10 v=20", {"t": -8.876221}, EXACT
    ),
    "pipe friction": Case(
        "1/sqrt(f) = -2 log10(k/3.7 + 2.51/(Re sqrt(f)))",
        "k=1e-5..0.05 Re=4e3..1e7 f=0.008..0.08",
        "k=0.001 Re=1e5",
        {"f": 0.022175},
        EXACT,
        form="exact",
    ),
    "proportion": Case("a/b = c/d", "a=1..10 b=1..10 c=1..10", "a=7 b=6 c=2", {"d": 1.714286}, CHAIN),
    "long sum": Case(
        "s = a + b + c + d + e", "a=0..10 b=0..10 c=0..10 d=0..10 e=0..10", "a=3 b=2 c=1 d=0 e=3", {"s": 9}, CHAIN
    ),
    "open channel": Case(
        "v = R^(2/3) sqrt(S) / n", "R=0.05..5 S=1e-4..0.1 n=0.01..0.1", "R=0.5 S=0.002 n=0.013", {"v": 2.167130}, CHAIN
    ),
    "mixed": Case(
        "(A + B)/E = F/(C D)", "A=0.5..10 B=0.5..10 E=1..10 F=1..10 C=0.5..5", "A=1 B=7 E=9 F=4 C=1", {"D": 4.5}, CHAIN
    ),
    "power and sum": Case("q = u^v + w", "u=1.5..10 v=0.1..1 w=0..10", "u=6 v=0.5 w=3", {"q": 5.449490}, CHAIN),
    "declination": Case(
        "sind(d) = sind(b) sind(h) + cosd(b) cosd(h) cosd(a)",
        "a=5..85 b=5..85 h=5..85 d=0..90",
        "a=50 b=75 h=15",
        {"d": 24.248621},
        CHAIN[1:],
    ),
    "loan": Case(
        "A = P (p/1200) / (1 - (1 + p/1200)^(-12n))",
        "P=30..1000 p=1..10 n=10..60",
        "P=200 p=5 n=21",
        {"A": 1.283437},
        CHAIN,
    ),
}
