"""Equations drawn and verified, beside PyNomo drawing like charts. Whole processes, in one run.

    python benchmarks/equations.py [PYTHON]

PYTHON is the interpreter of an environment with pynomo, pyx, scipy and six, on a machine with TeX.
Goals: at least 2.5 times as fast as PyNomo by the median ratio; a fit or a network in at most 3 times the time of
an exact chart; under 200 MB.
"""

import statistics
from collections.abc import Mapping
from pathlib import Path

from timing import NOMOGRAMS, Cost, machine, measure, parser_for

EXACT = {
    "sum": "w=u+v u=0..10 v=0..10",
    "bsa": "bsa=0.007184*m^0.425*h^0.725 m=15..200 h=75..220",
    "bmi": "bmi=m/h^2 m=30..200 h=1.4..2.2",
    "product": "u=v*w v=0.5..6 w=0..10",
    "reciprocal": "1/r=1/a+1/b a=1..10 b=1..10",
    "quadratic": "z^2+p*z+q=0 p=-10..10 q=-10..10 z=0..12",
}
INEXACT = {
    "wall": "(1+L)h^2-L*h(1+p)-(1-L)(1+2p)/3=0 L=0.5..1 p=0.5..1 h=0.7..1.05",
    "annuity": "s=((1+i)^n-1)/i i=0.001..0.1 n=1..40",
    "ellipse": "p=pi(3(a+b)-sqrt((3a+b)(a+3b))) a=0.01..1 b=0.01..1",
}


def main() -> None:
    parser = parser_for(__doc__, rounds=9)
    parser.add_argument("python", type=Path, nargs="?", help="the interpreter that has PyNomo")
    asked = parser.parse_args()
    commands = {
        name: [*NOMOGRAMS, "draw", *typed.split(), "-o", "chart.pdf"] for name, typed in (EXACT | INEXACT).items()
    }
    if asked.python:
        script = str(Path(__file__).resolve().with_name("pynomo_charts.py"))
        commands |= {f"PyNomo {name}": [str(asked.python.absolute()), script, name] for name in EXACT}
    costs = measure(commands, asked)
    print(machine())
    if asked.python:
        print_comparison(costs)
    exact_s = statistics.median(costs[name].seconds for name in EXACT)
    print(f"\nan exact chart: {exact_s:.2f} s, by the median")
    for name in INEXACT:
        print(f"{name}: {costs[name].seconds / exact_s:.1f} times as long")
    print(f"peak memory: {max(costs[name].peak_mb for name in EXACT | INEXACT):.0f} MB")


def print_comparison(costs: Mapping[str, Cost]) -> None:
    print("\n| Chart | nomograms | PyNomo | Ratio |\n|---|---|---|---|")
    ratios = []
    for name in EXACT:
        ours_s = costs[name].seconds
        theirs_s = costs[f"PyNomo {name}"].seconds
        ratios.append(theirs_s / ours_s)
        print(f"| `{name}` | {ours_s:.2f} s | {theirs_s:.2f} s | {ratios[-1]:.1f} |")
    print(f"| Median | | | {statistics.median(ratios):.1f} |")


if __name__ == "__main__":
    main()
