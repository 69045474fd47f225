"""Finding the chart for an equation: the forms are tried from the best down, and the first sound one fills the page."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from nomograms.claims.hand import Hand
from nomograms.drawing.geometry.plane import Floats, floats
from nomograms.drawing.page.headed import figure_room_mm
from nomograms.drawing.page.plate import Plate
from nomograms.drawing.scales.steps import rounded_up
from nomograms.errors import InputError, NoRoomError
from nomograms.formula.forms.alignment.chart import AlignmentChart
from nomograms.formula.forms.alignment.layout import AlignmentLayout
from nomograms.formula.forms.alignment.straightedge import work
from nomograms.formula.forms.form import MOST_GAIN, Form
from nomograms.formula.problem.problem import Problem
from nomograms.formula.problem.ranges import derive_ranges
from nomograms.formula.problem.relation import Relation
from nomograms.formula.search.three_scales import exact_charts, fitted_charts, misleads
from nomograms.formula.sheet.plate import plate_for
from nomograms.formula.stored import EXACT_MM, Design
from nomograms.formula.syntax.expression import Values

FITTED_MM = 0.03  # on an A4 page; a fit that is further out gives way to a network
_FORCED_FIT_MM = 0.5
_AROUND_MM = {False: floats([50.0, 95.0]), True: floats([50.0, 76.0])}  # a first guess, upright and turned
_DENSE_CASES = 12_000
_SAFETY = 1.06  # for the worst error between the dense cases
# Shares of a range that stay without ticks where two scales meet.
_SLIGHT_GAP, _FAIR_GAP, _WIDEST_GAP = 0.04, 0.16, 0.3
_UNREADABLE = 0.04  # of the result's range, from a hand's 0.1 mm


@dataclass(frozen=True)
class _Page:
    paper_mm: tuple[float, float]
    scale: float

    def way(self, is_turned: bool) -> tuple[float, float]:
        return (self.paper_mm[1], self.paper_mm[0]) if is_turned else self.paper_mm

    def box_mm(self, is_turned: bool = False) -> Floats:
        return floats((floats(self.way(is_turned)) - _AROUND_MM[is_turned]).clip(40) * self.scale)


@dataclass(frozen=True)
class _Option:
    make: Callable[[Floats], Form]  # at a size
    is_turned: bool = False
    allowed_mm: float = 0.0  # for a fit
    enough_gap: float = _FAIR_GAP  # the search ends here if a chart so far has no wider gap


def plan(problem: Problem, title: str | None, paper_mm: tuple[float, float], scale: float) -> tuple[Design, Plate]:
    """At a scale other than 1, the figure is so many times that which fills the paper."""
    with np.errstate(all="ignore"):
        relation, page, faults = derive_ranges(problem.relation), _Page(paper_mm, scale), []
        dense = cache(lambda: relation.cases(_DENSE_CASES))
        best, least_gap = None, _WIDEST_GAP
        for option in _options(problem, relation, page, dense):
            try:
                design, plate = _filling(problem, relation, option, page, title, dense)
            except NoRoomError as error:
                faults.append(str(error))
            else:
                if (gap := design.form.ungraduated_share if isinstance(design.form, AlignmentChart) else 0) < least_gap:
                    best, least_gap = (design, plate), gap
                faults.append("The scales run into each other.")
            if least_gap <= option.enough_gap:
                break
        if best:
            _check_options(best[0])
            return best
    if problem.form != "auto" and not faults:
        raise InputError(
            f"This equation has no chart of the form '{problem.form}' within these ranges. Leave form out."
        )
    fixing = ", fixing a variable with name=value," * (len(relation.variables) > 3)
    has_own_cure = ". " in faults[-1]
    raise NoRoomError(faults[-1] if has_own_cure else f"{faults[-1]} Larger paper{fixing} or narrower ranges may help.")


def _options(problem: Problem, relation: Relation, page: _Page, dense: Callable[[], Values]) -> Iterator[_Option]:
    wanted, count, asked = problem.form, len(relation.variables), problem.relation.variables
    if count == 2:
        from nomograms.formula.forms.adjacent import Adjacent

        yield from [_Option(partial(Adjacent.laid_out, relation))] * (wanted in ("auto", "exact", "adjacent"))
        return
    if count > 3:
        yield from _chains(problem, relation, page)
        return
    some, has_exact = relation.cases(600), False
    for name, laws in exact_charts(relation, page.box_mm(), wanted) if wanted not in ("fitted", "network") else ():
        layout = AlignmentLayout.of(laws, relation.variables)
        if _worst_mm(layout, relation, some, 0.5) < EXACT_MM / 3 and not misleads(laws, relation):
            has_exact = True
            if wanted != "auto" or _is_readable(layout, relation):
                for is_tight, gap in ((False, _SLIGHT_GAP), (True, _FAIR_GAP)):
                    yield _Option(partial(AlignmentChart.laid_out, name, layout, asked, is_tight), enough_gap=gap)
    # A fit cannot do better than an exact form that it would only find again.
    if wanted == "fitted" or (wanted == "auto" and not has_exact):
        allowed_mm, poorer = FITTED_MM * max(1.0, page.box_mm()[1] / 205), []
        for laws in fitted_charts(relation, page.box_mm()):
            layout = AlignmentLayout.of(laws, relation.variables)
            option = _Option(partial(AlignmentChart.laid_out, "fitted", layout, asked, False), allowed_mm=allowed_mm)
            worst_mm = _worst_mm(layout, relation, some, 0.97)
            if (
                worst_mm < _FORCED_FIT_MM
                and (wanted != "auto" or _is_readable(layout, relation))
                and not misleads(laws, relation)
            ):
                poorer.append((worst_mm, replace(option, allowed_mm=_FORCED_FIT_MM)))
                if worst_mm < allowed_mm and _worst_mm(layout, relation, dense(), 0.97) * _SAFETY < 1.1 * allowed_mm:
                    yield option
        yield from (option for _, option in sorted(poorer, key=lambda each: each[0]) if wanted == "fitted")
    if wanted in ("auto", "network"):
        from nomograms.formula.forms.network.chart import Network

        yield _Option(partial(Network.laid_out, relation))


def _chains(problem: Problem, relation: Relation, page: _Page) -> Iterator[_Option]:
    from nomograms.formula.forms.alignment.chains import chained, in_a_row, trials_for
    from nomograms.formula.search.splitting import split

    if problem.form not in ("auto", "exact", "chain", "grid"):
        return
    if not (root := split(relation, set(relation.variables))):
        raise _entangled(problem, relation)
    name = "grid" if any(block.kind == "grid" for block in in_a_row(root)) else "chain"
    fault, is_found = None, False
    for trial in trials_for(root, page.box_mm()[0]):
        try:
            layout = chained(trial, page.box_mm(trial.is_turned))
        except NoRoomError as error:
            fault = fault or error
            continue
        if _worst_mm(layout, relation, relation.cases(600), 0.5) <= EXACT_MM / 2:
            is_found, asked = True, problem.relation.variables
            yield _Option(partial(AlignmentChart.laid_out, name, layout, asked, False), trial.is_turned)
    if not is_found:
        raise fault or _entangled(problem, relation)


def _entangled(problem: Problem, relation: Relation) -> InputError:
    """The cure that it names has been tried."""
    from nomograms.formula.search.splitting import entangled, split

    names = entangled(relation)
    left = relation
    fixed: dict[str, float] = {}
    while len(left.variables) > 3 and (not fixed or not split(left, set(left.variables))):
        free = [
            name
            for name in (*names[::-1], *left.inputs)
            if name in left.inputs and problem.relation.variables[name].has_range
        ]
        options = [
            (name, float(each.quantity.steps.roundest(*each.at(floats([0.4, 0.6])).tolist())))
            for name in dict.fromkeys(free)
            for each in [left.variables[name]]
        ]
        enough = (
            pair for pair in options if len(left.variables) == 4 or split(left.fixing(*pair), set(left.variables))
        )
        name, fixed[name] = next(enough, options[0])
        left = left.fixing(name, fixed[name])
    cure = " ".join(f"{name}={value:g}" for name, value in fixed.items())
    return InputError(
        f"The equation cannot be split into linked charts: {', '.join(names[:-1])} and {names[-1]} are entangled. "
        f"Fixing {'one' if len(fixed) == 1 else 'some'} of them gives a chart: put {cure} in place of the range."
    )


def _worst_mm(layout: AlignmentLayout, relation: Relation, cases: Values, least_share: float) -> float:
    """Along the result's scale, on the laws themselves; infinite unless a share of the cases gives a reading."""
    reading = work(layout, cases, relation.result, None, Hand())
    errors_mm = np.abs(reading.values - cases[relation.result]) * reading.mm_per_unit
    usable = (reading.gain <= MOST_GAIN) & np.isfinite(errors_mm)
    return float(errors_mm[usable].max()) if usable.mean() >= least_share else np.inf


def _is_readable(layout: AlignmentLayout, relation: Relation) -> bool:
    cases, result = relation.cases(200, to_edges=False), relation.variables[relation.result]
    reading = work(layout, cases, result.name, None, Hand())
    size = (
        np.abs(cases[result.name] * np.log(result.high / result.low))
        if result.is_relative
        else result.high - result.low
    )
    return bool((0.1 * reading.gain / reading.mm_per_unit / size < _UNREADABLE).mean() > 0.6)


def _filling(
    problem: Problem, relation: Relation, option: _Option, page: _Page, title: str | None, dense: Callable[[], Values]
) -> tuple[Design, Plate]:
    """Numerals, headings and notes take room that is known only once they are set, so the size is found by trial."""
    has_second_row = any(each.label or each.unit for each in relation.variables.values())
    size_mm, tallest_mm = page.box_mm(option.is_turned) - (0, 4.5 * has_second_row), np.inf
    for attempt in range(6):
        design = Design(relation, option.make(size_mm))
        if option.allowed_mm and isinstance(design.form, AlignmentChart):
            worst_mm = _SAFETY * _worst_mm(design.form.layout, relation, dense(), 0.97) + 0.0005
            if not worst_mm <= option.allowed_mm:
                # The error shrinks with the chart, and a little less height is a fair price for the form.
                tallest_mm = size_mm[1] * 0.985 * option.allowed_mm / worst_mm
                if not tallest_mm > 0.88 * page.box_mm()[1]:
                    raise NoRoomError("No fit is close enough.")
                size_mm = np.minimum(size_mm, (np.inf, tallest_mm))
                continue
            design = replace(design, bound_mm=max(EXACT_MM, float(rounded_up(worst_mm, 2))))
        plate = plate_for(problem, design)
        plate = replace(plate, title=title or plate.title)
        low, high = plate.figure.bounds()
        spare_mm = page.scale * figure_room_mm(plate, page.way(option.is_turned)) - (high - low)
        if page.scale != 1 or (spare_mm.min() >= 0 and (attempt or spare_mm.max() < 0.06 * size_mm.max())):
            return design, plate
        if ((size_mm := np.minimum(size_mm + spare_mm - 1 - attempt, (np.inf, tallest_mm))) < 30).any():
            break
    raise NoRoomError("The paper is too small for this chart and its notes.")


def _check_options(design: Design) -> None:
    """Nothing that was asked for is left out in silence."""
    part = design.form.part
    for name, variable in design.relation.variables.items():
        drawn = {label for lines in part.lines if lines.name == f"named marks of {name}" for label in lines.names}
        if missing := [label for label in variable.marks if label not in drawn]:
            raise InputError(
                f"{name}: the mark '{missing[0]}' is not on a graduated scale of {name} in this {design.form.name} "
                "chart. Move it or leave it out."
            )
        if variable.also and not any(
            scale.name.startswith((f"{name} in ", f"{name}, part 1 in ")) for scale in part.scales
        ):
            raise InputError(
                f"{name}: this {design.form.name} chart has no free side for a second graduation of {name}. "
                "Leave 'also' out."
            )
