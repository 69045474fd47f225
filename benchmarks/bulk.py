"""Files of cases ten times as long. Goal: the time beyond the start grows in proportion."""

import tempfile
from pathlib import Path

import numpy as np
from timing import NOMOGRAMS, machine, measure


def main() -> None:
    random, commands = np.random.default_rng(0), {}
    with tempfile.TemporaryDirectory() as folder:
        for count in (1, 10_000, 100_000):
            cases, path = (
                random.uniform((-9e4, -6e4, 1e3, 0), (9e4, 6e4, 6e4, 360), (count, 4)),
                Path(folder, f"{count}.csv"),
            )
            np.savetxt(path, cases, "%.3f", ",", header="x,y,s,bearing", comments="")
            commands[str(count)] = [*NOMOGRAMS, "solve", "soldner-direct", "--csv", str(path), "-o", "results.csv"]
        costs = measure(commands, rounds=3)
    print(machine())
    for count, cost in costs.items():
        print(f"{count:>7} rows {cost.seconds:6.2f} s {cost.peak_mb:5.0f} MB")
    start, small, large = (cost.seconds for cost in costs.values())
    print(f"ten times the rows take {(large - start) / (small - start):.1f} times as long")


if __name__ == "__main__":
    main()
