"""How format 1 stored and drew the chart of an equation."""

from dataclasses import replace

from nomograms.recipe.recipe import Recipe


def described(recipe: Recipe) -> Recipe:
    """The recipe with its look and the style of its numerals."""
    grids = recipe.settings["laws"].get("grids", {}).values()
    second_families = (grid["variables"][1] for grid in grids if not grid["feeds"] and len(grid["levels"]) > 1)
    numerals = {f"curves of {name}": [{"ink": "red", "slanted": True}] for name in second_families}
    return replace(recipe, numerals=numerals)
