"""Equations drawn and verified, beside PyNomo drawing like charts. Whole processes, in one run.

    python benchmarks/equations.py [PYTHON]

PYTHON is the interpreter of an environment with pynomo, pyx, scipy and six, on a machine with TeX.
Goals: at least twice as fast as PyNomo by the median ratio; a fit at most 3 times an exact chart; under 200 MB.
"""

import statistics
import sys
from pathlib import Path

from timing import NOMOGRAMS, machine, measure

EXACT = {
    "sum": "w=u+v u=0..10 v=0..10",
    "bsa": "bsa=0.007184*m^0.425*h^0.725 m=15..200 h=75..220",
    "bmi": "bmi=m/h^2 m=30..200 h=1.4..2.2",
    "product": "u=v*w v=0.5..6 w=0..10",
    "reciprocal": "1/r=1/a+1/b a=1..10 b=1..10",
    "quadratic": "z^2+p*z+q=0 p=-10..10 q=-10..10 z=0..12",
}
FITTED = {
    "wall": "(1+L)h^2-L*h(1+p)-(1-L)(1+2p)/3=0 L=0.5..1 p=0.5..1 h=0.7..1.05",
    "annuity": "s=((1+i)^n-1)/i i=0.001..0.1 n=1..40",
    "ellipse": "p=pi(3(a+b)-sqrt((3a+b)(a+3b))) a=0.01..1 b=0.01..1",
}


def main() -> None:
    commands = {
        name: [*NOMOGRAMS, "draw", *typed.split(), "-o", "chart.pdf"] for name, typed in (EXACT | FITTED).items()
    }
    if peer := sys.argv[1:]:
        script = str(Path(__file__).resolve().with_name("pynomo_charts.py"))
        commands |= {f"PyNomo {name}": [str(Path(peer[0]).absolute()), script, name] for name in EXACT}
    costs, ratios = measure(commands, rounds=9), []
    exact_s = statistics.median(costs[name].seconds for name in EXACT)
    print(machine())
    for name in EXACT | FITTED:
        line = f"{name:11} {costs[name].seconds:5.2f} s {costs[name].peak_mb:4.0f} MB"
        if theirs := costs.get(f"PyNomo {name}"):
            ratios.append(theirs.seconds / costs[name].seconds)
            line += f"   PyNomo {theirs.seconds:5.2f} s {theirs.peak_mb:4.0f} MB, {ratios[-1]:.1f} times as long"
        print(line + f"   {costs[name].seconds / exact_s:.1f} times an exact chart" * (name in FITTED))
    if ratios:
        print(f"PyNomo takes {statistics.median(ratios):.1f} times as long, by the median ratio")


if __name__ == "__main__":
    main()
