"""Equations from reports, scripts and textbooks: the form that each gets, its errors by hand, and its time.

    python benchmarks/real_equations.py [--release FOLDER] [--rounds N] [NAME]...

real_equations.tsv has the rows, with the worst error of the first release's chart by today's measure. FOLDER is a
checkout of that release, whose times are then taken too. Times are CPU seconds of the command `draw`, with its check.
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
import tempfile
from pathlib import Path
from typing import NamedTuple

from timing import NOMOGRAMS, machine

NO_WORSE = "No worse."
SIMPLEST = "unequal-sum"
CHECKOUT = Path(__file__).resolve().parent.parent
SLOW_ROWS = 3  # are timed again, in turn with the simplest
SLOW_ROUNDS = 7


class Row(NamedTuple):
    name: str
    arguments: str  # of `draw`
    release_form: str
    release_worst: str  # empty if the release refused it, or the row is about notation
    wanted: str

    @property
    def command(self) -> list[str]:
        return ["draw", *shlex.split(self.arguments), "-o", "chart.pdf"]


class Run(NamedTuple):
    process: subprocess.CompletedProcess[str]
    seconds: float


def read_rows() -> list[Row]:
    with Path(__file__).with_suffix(".tsv").open(encoding="utf-8") as file:
        return [Row(**fields) for fields in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)]


def run(arguments: list[str], checkout: Path, folder: str) -> Run:
    environment = {**os.environ, "PYTHONPATH": str(checkout)}
    before = os.times()
    process = subprocess.run([*NOMOGRAMS, *arguments], cwd=folder, env=environment, capture_output=True, text=True)
    after = os.times()
    return Run(process, after.children_user - before.children_user + after.children_system - before.children_system)


def quickest_draws(row: Row, checkouts: list[Path], rounds: int, folder: str) -> list[Run]:
    """One for each checkout. They take turns, and the chart of the last is left in the folder."""
    runs = [[run(row.command, checkout, folder) for checkout in checkouts] for _ in range(rounds)]
    return [min(own, key=lambda each: each.seconds) for own in zip(*runs, strict=True)]


def print_against_simplest(slow_rows: list[Row], simplest: Row) -> None:
    """Times the rows in turn, as a machine's speed drifts too much to compare runs that lie minutes apart."""
    with tempfile.TemporaryDirectory() as folder:
        rows = [simplest, *slow_rows]
        rounds = [[run(row.command, CHECKOUT, folder).seconds for row in rows] for _ in range(SLOW_ROUNDS)]
    simplest_seconds, *slow_seconds = (statistics.median(own) for own in zip(*rounds, strict=True))
    print(f"{simplest.name} takes {simplest_seconds:.2f} s")
    for row, seconds in zip(slow_rows, slow_seconds, strict=True):
        print(f"{row.name} takes {seconds:.2f} s, {seconds / simplest_seconds:.1f} times as long")


def described(row: Row, drawn: Run, folder: str) -> str:
    if drawn.process.returncode:
        return f"{row.name:17} {drawn.process.stderr.splitlines()[-1]}"
    form = drawn.process.stdout.split(", ")[1]
    accuracy = json.loads(run(["verify", "chart.pdf", "--json"], CHECKOUT, folder).process.stdout)["accuracy"]
    errors = "{typical:9.3g} {worst:9.3g} {unit:2}".format(**accuracy)
    line = f"{row.name:17} {form:21} {errors} {drawn.seconds:5.2f} s"
    if row.release_worst:
        ratio = accuracy["worst"] / float(row.release_worst)
        line += f"   {ratio:4.2f} times the release's worst"
        if row.wanted == NO_WORSE and ratio > 1:
            line += "   WORSE"
    return line


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--release", type=Path)
    parser.add_argument("--rounds", type=int, default=1, help="draws of each row, of which the quickest counts")
    asked = parser.parse_args()
    checkouts = [asked.release.resolve(), CHECKOUT] if asked.release else [CHECKOUT]
    seconds = {}
    ratios = []
    print(f"{machine()}\n{'':17} {'form':21} {'typical':>9} {'worst':>9}")
    rows = {row.name: row for row in read_rows()}
    for row in rows.values():
        if asked.names and row.name not in (*asked.names, SIMPLEST):
            continue
        with tempfile.TemporaryDirectory() as folder:
            *released, drawn = quickest_draws(row, checkouts, asked.rounds, folder)
            print(described(row, drawn, folder), flush=True)
        seconds[row.name] = drawn.seconds
        ratios += [drawn.seconds / each.seconds for each in released if not each.process.returncode]
    print(f"median {statistics.median(seconds.values()):.2f} s")
    slowest = sorted(seconds, key=lambda name: -seconds[name])[:SLOW_ROWS]
    print_against_simplest([rows[name] for name in slowest], rows[SIMPLEST])
    if ratios:
        print(f"a row takes {statistics.median(ratios):.2f} times as long as at the release, by the median ratio")


if __name__ == "__main__":
    main()
