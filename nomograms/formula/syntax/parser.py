"""From an equation's text to its two trees."""

import math
from collections.abc import Collection
from difflib import get_close_matches

from nomograms.errors import InputError
from nomograms.formula.syntax.expression import FUNCTIONS, Node, applied, constant, named
from nomograms.formula.syntax.tokens import Token, fault_at, split_name, tokens_of

DEEPEST_NESTING = 30
MOST_OPERATIONS = 200
CONSTANTS = {"pi": math.pi, "π": math.pi, "e": math.e}
_ALIASES = {"lg": "log10"} | {
    f"{start}{name[1:]}": name for name in FUNCTIONS if name[:4] in ("asin", "acos", "atan") for start in ("arc", "ar")
}
_STARTS_A_FACTOR = ("number", "name", "(", "√")


def parse_equation(text: str, variables: Collection[str]) -> tuple[Node, Node]:
    """`variables` are the names that the user has given a range or a value. They go before any other meaning."""
    tokens = tokens_of(text)
    signs = [index for index, token in enumerate(tokens) if token.kind == "="]
    if len(signs) != 1:
        column, message = (
            (tokens[signs[1]].column, "a second = sign. Keep one")
            if signs
            else (0, "no = sign. Write it like y = a * b")
        )
        raise fault_at(text, column, f"The equation has {message}.")
    sides = tokens[: signs[0]], tokens[signs[0] + 1 : -1]
    alone = {side[0].text for side in sides if len(side) == 1 and side[0].kind == "name"} - {"pi", "π"}
    # A name alone on one side is the result, unless the other side's is, and this one reads as a product: V = IR.
    alone -= {name for name in alone if len(alone) > 1 and len(name) < 30 and split_name(name, variables)}
    parser = _Parser(text, _separated(tokens, {*variables, *alone}), {*variables, *alone})
    left = parser.sum()
    parser.expect("=")
    right = parser.sum()
    parser.expect("end")
    return left, right


def parse_expression(text: str, variables: Collection[str], is_stored: bool = False) -> Node:
    """A stored expression has brackets around every operation, so it may be longer and deeper."""
    tokens = tokens_of(text, 20_000) if is_stored else _separated(tokens_of(text), set(variables))
    parser = _Parser(text, tokens, set(variables), 150 if is_stored else DEEPEST_NESTING)
    tree = parser.sum()
    parser.expect("end")
    return tree


def _function(word: str) -> str | None:
    name = _ALIASES.get(word.lower(), word.lower())
    return name if name in FUNCTIONS else None


def _separated(tokens: list[Token], variables: set[str]) -> list[Token]:
    """With names that run together taken apart."""
    words = {token.text for token in tokens if token.kind == "name"}
    known = variables | {"pi", "π"} | {word for word in words if len(word) == 1}
    separated = []
    for index, token in enumerate(tokens):
        parts = None
        if token.kind == "name" and token.text not in known and not _function(token.text) and len(token.text) < 30:
            parts = split_name(token.text, known)
            if not parts and tokens[index + 1].kind == "(":
                parts = split_name(token.text, known | FUNCTIONS.keys())
        separated += [token._replace(text=part) for part in parts or [token.text]]
    return separated


class _Parser:
    def __init__(self, text: str, tokens: list[Token], variables: set[str], deepest: int = DEEPEST_NESTING) -> None:
        self.text, self.tokens, self.variables, self.deepest = text, tokens, variables, deepest
        self.index = self.depth = self.operations = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    def take(self) -> Token:
        self.index += 1
        return self.tokens[self.index - 1]

    def fault(self, message: str, token: Token | None = None) -> InputError:
        return fault_at(self.text, (token or self.next).column, message)

    def expect(self, kind: str) -> None:
        if self.next.kind != kind:
            unopened = (
                "This bracket was never opened. Remove it." if self.next.kind == ")" else "This is not expected here."
            )
            raise self.fault("A closing bracket is missing here." if kind == ")" else unopened)
        self.take()

    def node(self, kind: str, *parts: Node) -> Node:
        self.operations += 1
        if self.operations > MOST_OPERATIONS:
            raise InputError(f"The equation has more than the limit of {MOST_OPERATIONS} operations. Simplify it.")
        return applied(kind, *parts)

    def sum(self) -> Node:
        tree = self.product()
        while self.next.kind in ("+", "-"):
            tree = self.node(self.take().kind, tree, self.product())
        return tree

    def product(self) -> Node:
        tree, divided = self.signed(), False
        while self.next.kind in ("*", "/", *_STARTS_A_FACTOR):
            if self.next.kind in ("*", "/"):
                divided = self.next.kind == "/"
                tree = self.node(self.take().kind, tree, self.signed())
            elif divided:
                raise self.fault("This could multiply or divide. Write a / (b c) or a / b * c.")
            elif self.next.kind == "number":
                raise self.fault("A sign such as * or ^ is missing before this number.")
            else:
                tree = self.node("*", tree, self.signed())
        return tree

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > self.deepest:
            raise self.fault(f"The equation nests deeper than the limit of {self.deepest}. Simplify it.")
        if self.next.kind in ("+", "-"):
            tree = self.signed() if self.take().kind == "+" else self.node("neg", self.signed())
        elif self.next.kind == "√":
            self.take()
            tree = self.node("sqrt", self.signed())
        else:
            tree = self.atom()
            if self.next.kind == "^":
                tree = self.node(self.take().kind, tree, self.signed())
        self.depth -= 1
        return tree

    def atom(self) -> Node:
        if self.next.kind not in ("number", "name", "("):
            raise self.fault("A number, a name or a bracket is missing here.")
        token = self.take()
        if token.kind == "name":
            return self.word(token)
        if token.kind == "number":
            if not math.isfinite(token.value):
                raise self.fault("This number is too large to compute with.", token)
            return constant(token.value)
        tree = self.sum()
        self.expect(")")
        return tree

    def word(self, token: Token) -> Node:
        word, is_called = token.text, self.next.kind == "("
        if word in self.variables:
            return named(word)
        if word in CONSTANTS or word.lower() == "pi":
            return constant(CONSTANTS[word.lower()])
        if word.lower() == "log":
            raise self.fault("log could mean either base. Write ln, log10 or log2.", token)
        if function := _function(word):
            if not is_called:
                raise self.fault(f"{word} needs its argument in brackets, like {word}(x) or {word}(x)^2.")
            return self.node(function, self.atom())
        if is_called and len(word) > 2 and self.next.column == token.column + len(word):
            guess = "".join(f" Did you mean {near}?" for near in get_close_matches(word.lower(), FUNCTIONS, 1))
            raise self.fault(f"There is no function {word}.{guess} If it is a variable, put * after it.", token)
        return named(word)
