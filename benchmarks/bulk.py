"""Files of cases ten times as long. Goal: the time beyond the start grows in proportion."""

import tempfile
from pathlib import Path

import numpy as np
from timing import NOMOGRAMS, parser_for, print_growth


def main() -> None:
    asked = parser_for(__doc__, rounds=3).parse_args()
    random, commands = np.random.default_rng(0), {}
    with tempfile.TemporaryDirectory() as folder:
        for count in (1, 10_000, 100_000):
            cases, path = (
                random.uniform((-9e4, -6e4, 1e3, 0), (9e4, 6e4, 6e4, 360), (count, 4)),
                Path(folder, f"{count}.csv"),
            )
            np.savetxt(path, cases, "%.3f", ",", header="x,y,s,bearing", comments="")
            commands[f"{count} rows"] = [*NOMOGRAMS, "solve", "soldner-direct", "--csv", str(path), "-o", "results.csv"]
        print_growth(commands, asked)


if __name__ == "__main__":
    main()
