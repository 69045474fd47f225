"""Timing whole processes side by side."""

import argparse
import os
import platform
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

NOMOGRAMS = [sys.executable, "-m", "nomograms"]
IMPORT_NUMPY = [sys.executable, "-c", "import numpy"]


@dataclass(frozen=True)
class Cost:
    seconds: float  # the median
    peak_mb: float


def machine() -> str:
    return f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores"


def parser_for(description: str | None, rounds: int) -> argparse.ArgumentParser:
    """With the options that `measure` takes."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rounds", type=int, default=rounds, help=f"timed runs of each command (default {rounds})")
    parser.add_argument("--cpu", action="store_true", help="count CPU time, which a busy machine disturbs less")
    return parser


def measure(commands: Mapping[str, Sequence[str]], asked: argparse.Namespace) -> dict[str, Cost]:
    """Run the commands in turn, so that a busy machine slows all alike. A first round warms the caches."""
    runs: dict[str, list[Cost]] = {name: [] for name in commands}
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(asked.rounds + 1):
            for name, command in commands.items():
                runs[name].append(_run(command, folder, asked.cpu))
    return {
        name: Cost(statistics.median(run.seconds for run in each[1:]), max(run.peak_mb for run in each))
        for name, each in runs.items()
    }


def print_growth(commands: Mapping[str, Sequence[str]], asked: argparse.Namespace) -> None:
    """For a tiny input, which shows the cost of starting, a large one, and one ten times as large."""
    costs = measure(commands, asked)
    print(machine())
    for name, cost in costs.items():
        print(f"{name:>13} {cost.seconds:6.2f} s {cost.peak_mb:5.0f} MB")
    start, small, large = (cost.seconds for cost in costs.values())
    print(f"ten times the input takes {(large - start) / (small - start):.1f} times as long")


def _run(command: Sequence[str], folder: str, counts_cpu: bool) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)  # Linux and macOS
    if status:
        raise SystemExit(f"failed: {shlex.join(command)}")
    seconds = usage.ru_utime + usage.ru_stime if counts_cpu else time.perf_counter() - start
    return Cost(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
