"""The markers and the words for each value that is read."""

from collections.abc import Callable, Iterator

from nomograms.claims.instruments.kinds import Marker
from nomograms.claims.instruments.procedure import Sentence
from nomograms.claims.instruments.terms import Operand, Term, is_known, term, where
from nomograms.formula.instruments.variables import said
from nomograms.formula.problem.variables import Variable
from nomograms.formula.solve import MOST_ROOTS
from nomograms.language import say


def each_root(roots: Operand) -> list[Term]:
    """As many as there can be. Those that are lacking are not known."""
    return [term("item", roots, index) for index in range(MOST_ROOTS)]


def root_markers(variable: Variable, roots: Operand, place_of: Callable[[Term], Operand]) -> Iterator[Marker]:
    for index, root in enumerate(each_root(roots)):
        yield Marker(place_of(root), said(variable, root, is_read=True), name=f"{variable.name}, root {index + 1}")


def with_other_roots(sentence: Operand, variable: Variable, roots: Operand) -> Term:
    """The sentence that gives the first root, and after it any others."""
    also = say("There is another answer: {value}.", value="{value}")
    others = [
        where(is_known(root), Sentence(also, {"value": said(variable, root, is_read=True)}), "")
        for root in each_root(roots)[1:]
    ]
    return term("joined", " ", [sentence, *others])
