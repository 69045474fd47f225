"""How format 1 stored and drew the chart of an equation. Its laws were mostly arrays, where format 2 has names."""

from collections.abc import Mapping, Sequence
from typing import Any

from nomograms.recipe.recipe import Recipe
from nomograms.recipe.wording import Wording
from nomograms.structs import replace

Table = Mapping[str, Any]

_LOOK = {
    "stub_mm": 2.0,
    "stub_clearance_mm": 0.8,
    "pointer_mm": 3.0,
    "pointer_slant": 0.45,
    "second_end_mm": 2.5,
    "closest_mm": 0.9,
    "room_samples": 201,
    "shortest_curve_mm": 1.5,
    "level_line_gap_mm": 6.0,
    "guide_clearance_mm": 0.5,
    "tracing": {
        "nodes": 90,
        "newton_rounds": 8,
        "on_curve_mm": 1e-4,
        "furthest_pull_mm": 3.0,
        "corner_gap_mm": 0.05,
        "saddle_cosine": 0.8,
        "frame_gap_mm": 0.4,
        "shortest_mm": 3.0,
        "sag_mm": 0.00032,
    },
    "heads_second_graduations": False,
    "rings_every_root": False,
}
_LOG_RATIO = 3  # a range whose ends differ by more than this factor was spread by ratio


def described(recipe: Recipe) -> Recipe:
    """The recipe with named laws, its look, the style of its numerals, and its wording."""
    laws = recipe.settings["laws"]
    variables = recipe.settings["variables"]
    convert = {"adjacent": _adjacent, "network": _network}.get(laws["form"], _alignment)
    settings = {**recipe.settings, "laws": {"form": laws["form"], **convert(laws, variables)}}
    grids = laws.get("grids", {}).values()
    second_families = (grid["variables"][1] for grid in grids if not grid["feeds"] and len(grid["levels"]) > 1)
    numerals = {f"curves of {name}": [{"ink": "red", "slanted": True}] for name in second_families}
    return replace(recipe, settings=settings, look=_LOOK, numerals=numerals, wording=_wording(recipe.settings))


def _wording(settings: Table) -> Wording:
    """In both languages. The example may seek any variable, and have up to three roots."""
    variables = settings["variables"]
    result = variables[settings["result"]]
    error = "{accuracy.percent} %" if _in_log(result) else f"{{accuracy.error}} {_literal(result['unit'])}"
    templates = [
        f"give a result good to about {error}.",
        f"ergeben das Resultat auf etwa {error}.",
    ]
    for unknown, sought in variables.items():
        given = "; ".join(_stated(name, name, variable) for name, variable in variables.items() if name != unknown)
        roots = [_stated(unknown, f"{unknown} (root {number})", sought) for number in (1, 2, 3)]
        templates += [f": {given} → {'; '.join(roots[:count])}." for count in (1, 2, 3)]
    return Wording(tuple(templates))


def _stated(name: str, field: str, variable: Table) -> str:
    percent = "%" if variable["format"] == "percent" else ""
    unit = "" if variable["angle"] else f"{percent} {_literal(variable['unit'])}"
    return f"{name} = {{example.{field}}} {unit}"


def _literal(text: str) -> str:
    return text.replace("{", "{{").replace("}", "}}")


def _adjacent(laws: Table, variables: Table) -> Table:
    first, second = laws["variables"]
    columns = [
        {
            "x_mm": x_mm,
            "mm_per_share": mm_per_share,
            "ends": _interval(ends),
            "second": _named(polynomial, "knots", "coefficients", "values"),
        }
        for x_mm, mm_per_share, ends, polynomial in laws["columns"]
    ]
    return {"first": first, "in_log": _in_log(variables[first]), "second": second, "columns": columns}


def _network(laws: Table, variables: Table) -> Table:
    foot, side, curves = laws["variables"]
    width_mm, height_mm = laws["size_mm"]
    return {
        "foot": {"variable": foot, "in_log": _in_log(variables[foot]), "length_mm": width_mm},
        "side": {"variable": side, "in_log": _in_log(variables[side]), "length_mm": height_mm},
        "curves": curves,
        "levels": _named(_levels(laws), "foot", "side", "curves"),
    }


def _alignment(laws: Table, variables: Table) -> Table:
    with_intermediates = {**{name: {"range": ends} for name, ends in laws["between"].items()}, **variables}
    return {
        "axes": {key: _axis(axis) for key, axis in laws["axes"].items()},
        "nets": {key: _net(grid, with_intermediates) for key, grid in laws["grids"].items()},
        "links": laws["links"],
        "transfers": laws["transfers"],
        "ranges": {name: _interval(ends) for name, ends in laws["between"].items()},
    }


def _axis(axis: Table) -> Table:
    stretches = [_interval(stretch) for stretch in axis["stretches"]]
    return {**axis, "law": _law(axis["law"]), "ends": _interval(axis["ends"]), "stretches": stretches}


def _net(grid: Table, variables: Table) -> Table:
    """A grid that fed a scale is a network."""
    names = grid["variables"]
    mesh = {"variables": names, "in_log": [_in_log(variables[name]) for name in names], "law": _law(grid["law"])}
    if not grid["feeds"]:
        return {"kind": "grid", "mesh": mesh, "levels": _levels(grid)}
    return {"kind": "network", "mesh": mesh, "feeds": grid["feeds"], "levels": _named(_levels(grid), "foot", "curves")}


def _law(law: Table) -> Table:
    bases = [_named(basis, "low", "high", "in_log", "degree", "terms") for basis in law["bases"]]
    return {"bases": bases, **_named(law["coefficients"], "x", "y", "w")}


def _levels(owner: Table) -> list[Table]:
    return [_named(levels, "values", "numbered") for levels in owner["levels"]]


def _interval(ends: Sequence[float]) -> Table:
    return _named(ends, "low", "high")


def _named(items: Sequence[Any], *keys: str) -> Table:
    return dict(zip(keys, items, strict=True))


def _in_log(variable: Table) -> bool:
    low, high = variable["range"]
    return bool(low * high > 0 and not 1 / _LOG_RATIO <= high / low <= _LOG_RATIO and not variable.get("angle"))
