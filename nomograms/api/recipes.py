"""Writing a chart's recipe, and getting back from a recipe to the chart's claim."""

from collections.abc import Iterator
from contextlib import contextmanager

from nomograms.api.built_in import find_chart
from nomograms.api.request import Request, parse_factor
from nomograms.claims.chart import Chart
from nomograms.claims.claim import Claim
from nomograms.claims.numerals import numeral_styles, with_numeral_styles
from nomograms.drawing.page.style import Style
from nomograms.errors import FileError, InputError
from nomograms.inputs.settings import read_settings
from nomograms.recipe.recipe import FORMAT_VERSION, PICTURE, Recipe, RecipeError, recipes_in
from nomograms.recipe.records import from_record, to_record
from nomograms.structs import replace

EQUATION = "formula"  # the chart of an equation's recipe


def recipe_for(request: Request) -> Recipe:
    """Of the chart as it is drawn today. Its pages and their style are added when they are known."""
    claim = request.planned.claim if request.planned else request.chart.claim(request.settings, request.scale, None)
    return Recipe(
        request.chart.name,
        request.settings,
        request.scale,
        look=to_record(claim.look or {}),
        numerals=numeral_styles(claim),
        bare=bool(request.planned and request.planned.bare_figure is not None),
    )


def style_in(metadata: str) -> Style:
    """The inks and letters of a file: today's, unless it has a recipe."""
    recipes = recipes_in(metadata)
    return style_of(recipes[0]) if recipes else Style.today()


def style_of(recipe: Recipe) -> Style:
    if recipe.format < FORMAT_VERSION:
        from nomograms.api.format_1.migration import style

        return from_record(Style, style())
    with _reading_recipe():
        return from_record(Style, recipe.style) if recipe.style else Style.today()


def in_todays_format(recipe: Recipe) -> Recipe:
    if recipe.chart == PICTURE:
        raise FileError("it is a picture of a working, and nothing is read from it. Verify the chart itself.")
    if recipe.format == FORMAT_VERSION:
        return recipe
    from nomograms.api.format_1.migration import migrated

    with _reading_recipe():
        return migrated(replace(recipe, scale=parse_factor(recipe.scale)))


def claim_of(recipe: Recipe, chart: Chart | None = None) -> Claim:
    """`chart` takes the place of the one that the recipe names."""
    recipe = in_todays_format(recipe)
    with _reading_recipe():
        chart = chart or _chart_named(recipe.chart)
        settings = recipe.settings if recipe.chart == EQUATION else read_settings(chart.settings, recipe.settings)
        look = from_record(chart.look_type, recipe.look) if recipe.look and chart.look_type else None
        claim = chart.claim(settings, parse_factor(recipe.scale), look)
        if recipe.bare:
            claim = replace(claim, statements=())
        if not recipe.look and not recipe.numerals:
            return claim
        return with_numeral_styles(claim, recipe.numerals)


def _chart_named(name: str) -> Chart:
    if name == EQUATION:
        from nomograms.api.equations import stored_chart

        return stored_chart()
    return find_chart(name)


@contextmanager
def _reading_recipe() -> Iterator[None]:
    """A recipe is a user's file, so whatever is wrong with it is that file's fault."""
    try:
        yield
    except InputError as error:
        raise RecipeError(f"its recipe cannot be used. {error}") from None
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError) as error:
        raise RecipeError from error
