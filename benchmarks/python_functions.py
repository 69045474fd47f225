"""Charts drawn and verified from a plain Python function, beside the same charts from their equations. CPU time.

    python benchmarks/python_functions.py

Goal: the function takes at most 3 times as long as its equation, and gets an exact form wherever that does.
"""

import math
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from timing import machine

import nomograms

ROUNDS = 3


class Pair(NamedTuple):
    equation: str
    function: Callable[..., float]  # on single numbers, as most are written
    ranges: str


PAIRS = {
    "pendulum": Pair("T = 2 pi sqrt(r/g)", lambda r, g: 2 * math.pi * math.sqrt(r / g), "r=0.1..10 g=1..25"),
    "kinked powers": Pair(
        "y = max(u, u^2/2)^1.5 * min(v, sqrt(2v))^0.7",
        lambda u, v: max(u, u * u / 2) ** 1.5 * min(v, math.sqrt(2 * v)) ** 0.7,
        "u=0.5..10 v=1..8",
    ),
    "step": Pair("y = if(u < 2, u, u + 1) + v", lambda u, v: (u if u < 2 else u + 1) + v, "u=0..10 v=1..8"),
    "tax": Pair(
        "y = max(0.2 (u+v), 0.4 (u+v) - 2)", lambda u, v: max(0.2 * (u + v), 0.4 * (u + v) - 2), "u=0..10 v=1..8"
    ),
    "cut range": Pair("result = u sqrt(v)", lambda u, v: u * math.sqrt(v), "u=1..10 v=1..25 result=3..20"),
    "fitted": Pair("s = ((1+i)^n - 1)/i", lambda i, n: (math.pow(1 + i, n) - 1) / i, "i=0.001..0.1 n=1..40"),
    "network": Pair("z = sqrt(x^2 + y^2) + x y/9", lambda x, y: math.hypot(x, y) + x * y / 9, "x=-3..3 y=-3..3"),
    "two variables": Pair("y = erf(x)", lambda x: math.erf(x), "x=0..2"),
    "chain": Pair(
        "v = r^(2/3) sqrt(s)/n", lambda r, s, n: r ** (2 / 3) * math.sqrt(s) / n, "r=0.05..5 s=1e-4..0.1 n=0.01..0.1"
    ),
    "loan": Pair(
        "A = c (p/1200) / (1 - (1 + p/1200)^(-12n))",
        lambda c, p, n: c * (p / 1200) / (1 - math.pow(1 + p / 1200, -12 * n)),
        "c=30..1000 p=1..10 n=10..60",
    ),
}


class Timing(NamedTuple):
    seconds: float
    form: str


def timed(source: str | Callable[..., float], ranges: str, path: Path) -> Timing:
    settings = dict(pair.split("=") for pair in ranges.split())
    start = time.process_time()
    drawn = nomograms.draw_chart(source, path, settings=settings)
    return Timing(time.process_time() - start, str(drawn.form))


def main() -> None:
    print(machine())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "chart.pdf"
        for name, pair in PAIRS.items():
            typed = min(timed(pair.equation, pair.ranges, path) for _ in range(ROUNDS))
            called = min(timed(pair.function, pair.ranges, path) for _ in range(ROUNDS))
            print(
                f"{name:14} equation {typed.seconds:5.2f} s, {typed.form:21} function {called.seconds:5.2f} s, "
                f"{called.form:21} {called.seconds / typed.seconds:.1f} times as long"
            )


if __name__ == "__main__":
    main()
