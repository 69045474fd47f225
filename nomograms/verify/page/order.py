"""Which of a file's pages are a chart's own, and which are its pages of pictures, in whatever order they stand."""

from collections.abc import Sequence

from nomograms.drawing.page.tile_window import Window
from nomograms.reading.contents import Page
from nomograms.reading.words import words_of
from nomograms.recipe.recipe import Recipe


def measured_pages(pages: Sequence[Page], recipe: Recipe, first: int, end: int) -> Sequence[int]:
    """The indices of the pages to measure, among those from `first` up to `end`."""
    as_drawn = recipe.measured_pages(first, end)
    if len(as_drawn) == end - first:
        return as_drawn
    likeliest = sorted(range(first, end), key=lambda index: not _is_own(pages[index], recipe))
    return sorted(likeliest[: len(as_drawn)])


def _is_own(page: Page, recipe: Recipe) -> bool:
    if recipe.pages == 1:
        return recipe.paper_mm is None or abs(page.size_mm[0] - recipe.paper_mm[0]) < 1
    is_map = page.style.is_unmeasured(page.colours).all()
    return bool(is_map) or any(Window.from_label(word.string) for word in words_of(page.glyphs, page.style.typeface))
