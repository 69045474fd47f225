"""Rewriting an equation with an intermediate value in place of a group of its variables."""

from collections.abc import Mapping, Sequence

from nomograms.formula.syntax.expression import Node, applied, constant, named
from nomograms.structs import replace

_INVERSE_FUNCTIONS = {"neg": "neg", "ln": "exp", "exp": "ln"}
_INVERSE_OPERATORS = {"+": "-", "-": "+", "*": "/", "/": "*"}


def with_stand_in(sides: Sequence[Node], group: Node, name: str, usual: Mapping[str, float]) -> list[Node] | None:
    """The sides with `name` for the group. None if there is no way to write that down.

    Where the group is not written as such, one of its variables is expressed by `name`, and the others are held at
    their `usual` values. That changes nothing, as the equation depends on them only through the group.
    """
    written = [replaced(side, group, named(name)) for side in sides]
    if not any(side.names & group.names for side in written):
        return written
    for own in sorted(group.names):
        fixed = {other: constant(usual[other]) for other in group.names - {own}}
        if solved := _solved(group.with_names(fixed), named(name)):
            return [side.with_names({**fixed, own: solved}) for side in sides]
    return None


def replaced(node: Node, old: Node | None, new: Node) -> Node:
    if node == old:
        return new
    return replace(node, parts=tuple(replaced(part, old, new) for part in node.parts))


def _solved(node: Node, value: Node) -> Node | None:
    """The one variable of an expression that has this value, if it stands there once and can be freed."""
    if node.name:
        return value
    holders = [part for part in node.parts if part.names]
    undone = _undone(node, value) if len(holders) == 1 else None
    return _solved(holders[0], undone) if undone else None


def _undone(node: Node, value: Node) -> Node | None:
    """The value of the part that holds the variable."""
    kind = node.kind
    first = node.parts[0]
    last = node.parts[-1]
    if kind in _INVERSE_FUNCTIONS:
        return applied(_INVERSE_FUNCTIONS[kind], value)
    if kind == "sqrt":
        return applied("^", value, constant(2))
    if kind == "^" and first.names:
        return applied("^", value, applied("/", constant(1), last))
    if kind not in _INVERSE_OPERATORS:
        return None
    if first.names:
        return applied(_INVERSE_OPERATORS[kind], value, last)
    return applied(kind, first, value) if kind in "-/" else applied(_INVERSE_OPERATORS[kind], value, first)
