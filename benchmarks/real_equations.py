"""Equations from reports, scripts and textbooks: the form that each gets, its errors by hand, and its time.

    python benchmarks/real_equations.py [--release FOLDER] [NAME]...

real_equations.tsv has the rows, with the worst error of the first release's chart by today's measure. FOLDER is a
checkout of that release, whose times are then taken too. Times are CPU seconds of a whole `draw`, with its check.
Goals: a row marked "No worse" errs no more than at the release; the median row takes no longer than at the release;
and no row takes over 4 times as long as the simplest.
"""

import argparse
import csv
import json
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from timing import machine

NO_WORSE = "No worse."
SIMPLEST = "unequal-sum"
_DRAW = """
import json, sys, nomograms
equation, *pairs = sys.argv[2:]
drawn = nomograms.draw_chart(equation, sys.argv[1], settings=dict(pair.split("=", 1) for pair in pairs))
accuracy = getattr(drawn.verification, "accuracy", None)
print(json.dumps([drawn.form, accuracy.typical, accuracy.worst, accuracy.unit] if accuracy else []))
"""


class Row(NamedTuple):
    name: str
    arguments: str  # of `draw`
    release_form: str
    release_worst: str  # empty if the release refused it, or the row is about notation
    wanted: str


class Run(NamedTuple):
    process: subprocess.CompletedProcess[str]
    seconds: float


def read_rows() -> list[Row]:
    with Path(__file__).with_suffix(".tsv").open(encoding="utf-8") as file:
        return [Row(**fields) for fields in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)]


def draw(row: Row, checkout: Path) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-c", _DRAW, f"{folder}/chart.pdf", *shlex.split(row.arguments)]
        environment = {**os.environ, "PYTHONPATH": str(checkout)}
        before = os.times()
        process = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)
        after = os.times()
    return Run(process, after.children_user - before.children_user + after.children_system - before.children_system)


def described(row: Row, run: Run) -> str:
    if run.process.returncode:
        return f"{row.name:17} {run.process.stderr.splitlines()[-1]}"
    form, typical, worst, unit = json.loads(run.process.stdout)
    line = f"{row.name:17} {form:21} {typical:9.3g} {worst:9.3g} {unit:2} {run.seconds:5.2f} s"
    if row.release_worst:
        ratio = worst / float(row.release_worst)
        line += f"   {ratio:4.2f} times the release's worst"
        if row.wanted == NO_WORSE and ratio > 1:
            line += "   WORSE"
    return line


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--release", type=Path)
    asked = parser.parse_args()
    seconds = {}
    ratios = []
    print(f"{machine()}\n{'':17} {'form':21} {'typical':>9} {'worst':>9}")
    for row in read_rows():
        if asked.names and row.name not in (*asked.names, SIMPLEST):
            continue
        run = draw(row, Path(__file__).resolve().parent.parent)
        seconds[row.name] = run.seconds
        print(described(row, run), flush=True)
        if asked.release:
            released = draw(row, asked.release.resolve())
            if not released.process.returncode:
                ratios.append(run.seconds / released.seconds)
    slowest = max(seconds, key=lambda name: seconds[name])
    print(f"median {statistics.median(seconds.values()):.2f} s")
    print(f"{slowest} takes {seconds[slowest] / seconds[SIMPLEST]:.1f} times as long as {SIMPLEST}")
    if ratios:
        print(f"a row takes {statistics.median(ratios):.2f} times as long as at the release, by the median ratio")


if __name__ == "__main__":
    main()
