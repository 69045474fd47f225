"""From an equation's text to its two trees."""

import math
from collections.abc import Collection
from difflib import get_close_matches

from nomograms.errors import InputError
from nomograms.formula.syntax.expression import Node, applied, constant, named
from nomograms.formula.syntax.functions import FUNCTIONS, function_named
from nomograms.formula.syntax.tokens import Token, fault_at, split_name, tokens_of

DEEPEST_NESTING = 30
MOST_OPERATIONS = 200
CONSTANTS = {"pi": math.pi, "π": math.pi, "e": math.e}
_PI = {"pi", "π"}
_LONGEST_STORED = 20_000  # characters
_DEEPEST_STORED = 150
_TOO_LONG_TO_SPLIT = 30  # letters; such a word is no product of names
_STARTS_A_FACTOR = ("number", "name", "(", "√")


def parse_equation(text: str, variables: Collection[str]) -> tuple[Node, Node]:
    """The trees of an equation's left and right side.

    `variables` are the names that the user has given a range or a value. They override any other meaning of a word.
    """
    tokens = tokens_of(text)
    names = {*variables, *_names_standing_alone(text, tokens, variables)}
    parser = _Parser(text, _separated(tokens, names), names)
    left = parser.sum()
    parser.expect("=")
    right = parser.sum()
    parser.expect("end")
    return left, right


def parse_expression(text: str, variables: Collection[str], is_stored: bool = False) -> Node:
    """The tree of an expression. A stored one has brackets around every operation, so it may be longer and deeper."""
    names = set(variables)
    if is_stored:
        parser = _Parser(text, tokens_of(text, _LONGEST_STORED), names, _DEEPEST_STORED)
    else:
        parser = _Parser(text, _separated(tokens_of(text), names), names)
    tree = parser.sum()
    parser.expect("end")
    return tree


def _names_standing_alone(text: str, tokens: list[Token], variables: Collection[str]) -> set[str]:
    """The names that make up a whole side, and so are variables even without a range."""
    signs = [index for index, token in enumerate(tokens) if token.kind == "="]
    if not signs:
        raise fault_at(text, 0, "The equation has no = sign. Write it like y = a * b.")
    if len(signs) > 1:
        raise fault_at(text, tokens[signs[1]].column, "The equation has a second = sign. Keep one.")
    left = tokens[: signs[0]]
    right = tokens[signs[0] + 1 : -1]
    alone = {side[0].text for side in (left, right) if len(side) == 1 and side[0].kind == "name"} - _PI
    if len(alone) < 2:
        return alone
    # In V = IR both sides are one word, and one of them is a product.
    products = {name for name in alone if len(name) < _TOO_LONG_TO_SPLIT and split_name(name, variables)}
    return alone - products


def _separated(tokens: list[Token], variables: set[str]) -> list[Token]:
    """The tokens, with names that run together taken apart: pz is p z, and asin(x) stays as it is."""
    words = {token.text for token in tokens if token.kind == "name"}
    known = variables | _PI | {word for word in words if len(word) == 1}
    separated = []
    for index, token in enumerate(tokens):
        parts = None
        is_unknown = token.kind == "name" and token.text not in known and not function_named(token.text)
        if is_unknown and len(token.text) < _TOO_LONG_TO_SPLIT:
            parts = split_name(token.text, known)
            if not parts and tokens[index + 1].kind == "(":
                parts = split_name(token.text, known | FUNCTIONS.keys())
        separated += [token._replace(text=part) for part in parts or [token.text]]
    return separated


class _Parser:
    """Recursive descent. From the loosest binding to the tightest, the rules are sum, product, signed and atom."""

    def __init__(self, text: str, tokens: list[Token], variables: set[str], deepest: int = DEEPEST_NESTING) -> None:
        self.text = text
        self.tokens = tokens
        self.variables = variables
        self.deepest = deepest
        self.index = 0
        self.depth = 0
        self.operations = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    def take(self) -> Token:
        self.index += 1
        return self.tokens[self.index - 1]

    def fault(self, message: str, token: Token | None = None) -> InputError:
        return fault_at(self.text, (token or self.next).column, message)

    def expect(self, kind: str) -> None:
        if self.next.kind == kind:
            self.take()
        elif kind == ")":
            raise self.fault("A closing bracket is missing here.")
        elif self.next.kind == ")":
            raise self.fault("This bracket was never opened. Remove it.")
        else:
            raise self.fault("This is not expected here.")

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
        """Factors joined by * or /, or simply written side by side."""
        tree = self.signed()
        divided = False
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
        """A power, after any signs and root signs. Every nesting passes through here, so the depth is counted here."""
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
        """A number, a word, or a sum in brackets."""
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
        """A variable, a constant, or a function with its argument."""
        word = token.text
        is_called = self.next.kind == "("
        if word in self.variables:
            return named(word)
        if word in CONSTANTS or word.lower() == "pi":
            return constant(CONSTANTS[word.lower()])
        if word.lower() == "log":
            raise self.fault("log could mean either base. Write ln, log10 or log2.", token)
        if function := function_named(word):
            if not is_called:
                raise self.fault(f"{word} needs its argument in brackets, like {word}(x) or {word}(x)^2.")
            return self.node(function, self.atom())
        touches_bracket = is_called and self.next.column == token.column + len(word)
        if touches_bracket and len(word) > 2:  # a shorter word is a factor, as in a(b + c)
            guess = "".join(f" Did you mean {near}?" for near in get_close_matches(word.lower(), FUNCTIONS, 1))
            raise self.fault(f"There is no function {word}.{guess} If it is a variable, put * after it.", token)
        return named(word)
