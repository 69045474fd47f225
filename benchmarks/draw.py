"""Drawing and verifying, against importing numpy. Goal: at most 8 times as long, in under 200 MB."""

from timing import IMPORT_NUMPY, NOMOGRAMS, machine, measure, parser_for

from nomograms.charts.catalogue import CHARTS


def main() -> None:
    asked = parser_for(__doc__, rounds=9).parse_args()
    commands = {f"`{chart}`": [*NOMOGRAMS, "draw", chart, "-o", "chart.pdf"] for chart in CHARTS}
    commands["`engel-1` as SVG"] = [*NOMOGRAMS, "draw", "engel-1", "-o", "chart.svg"]
    costs = measure({"numpy": IMPORT_NUMPY, **commands}, asked)
    import_s = costs.pop("numpy").seconds
    print(f"{machine()}; importing numpy takes {import_s:.2f} s\n")
    print("| Chart | Time | Times the import | Peak memory |\n|---|---|---|---|")
    for name, cost in costs.items():
        print(f"| {name} | {cost.seconds:.2f} s | {cost.seconds / import_s:.1f} | {cost.peak_mb:.0f} MB |")


if __name__ == "__main__":
    main()
