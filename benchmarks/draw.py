"""Drawing and verifying, against importing numpy. Goal: at most 8 times as long, in under 200 MB."""

from timing import IMPORT_NUMPY, NOMOGRAMS, machine, measure

from nomograms.charts.catalogue import CHARTS


def main() -> None:
    files = [f"{chart}.pdf" for chart in CHARTS] + ["engel-1.svg"]
    commands = {file: [*NOMOGRAMS, "draw", file.partition(".")[0], "-o", file] for file in files}
    costs = measure({"import numpy": IMPORT_NUMPY, **commands}, rounds=9)
    print(machine())
    for name, cost in costs.items():
        ratio = cost.seconds / costs["import numpy"].seconds
        print(f"{name:22} {cost.seconds:5.2f} s {ratio:5.1f} × {cost.peak_mb:5.0f} MB")


if __name__ == "__main__":
    main()
