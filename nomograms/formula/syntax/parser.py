"""From an equation's text to its two trees."""

import math
from collections.abc import Collection
from difflib import get_close_matches
from functools import partial, reduce
from typing import NamedTuple

from nomograms.errors import InputError
from nomograms.formula.syntax.arguments import with_decimal_commas
from nomograms.formula.syntax.expression import COMPARISONS, CONDITIONS, Node, applied, constant, named
from nomograms.formula.syntax.functions import FUNCTIONS, STORED_FUNCTIONS, argument_counts, function_named
from nomograms.formula.syntax.tokens import LONGEST, Token, fault_at, tokens_of
from nomograms.formula.syntax.words import names_standing_alone, with_meanings, with_stored_meanings

CONSTANTS = {"pi": math.pi, "π": math.pi, "e": math.e}
_STARTS_A_FACTOR = ("number", "name", "function", "(", "√")
_WHICH_LOGARITHM = "log could mean either base. Write ln, log10 or log2, or give the base like log(x, 3)."
_EXAMPLES = {
    "if": "if(x < 1, a, b)",
    "mod": "mod(x, 7)",
    "round": "round(x) or round(x, 2)",
    "log": "log(x, 10)",
    "atan2": "atan2(y, x)",
    "atan2d": "atan2d(y, x)",
}


class _Limits(NamedTuple):
    characters: int
    depth: int
    operations: int


_TYPED = _Limits(characters=LONGEST, depth=30, operations=200)
# A stored expression has brackets around every operation, and may be a law of many pieces.
_STORED = _Limits(characters=20_000, depth=150, operations=1000)


def parse_equation(text: str, variables: Collection[str]) -> tuple[Node, Node]:
    """The trees of an equation's left and right side.

    `variables` are the names that the user has given a range or a value. They override any other meaning of a word.
    """
    tokens = tokens_of(text)
    alone = names_standing_alone(text, tokens, variables)
    parser = _Parser(text, with_meanings(tokens, variables, alone), {*variables, *alone}, _TYPED)
    left = parser.sum()
    parser.expect("=")
    right = parser.sum()
    parser.expect("end")
    return left, right


def parse_expression(text: str, variables: Collection[str], is_stored: bool = False) -> Node:
    """The tree of an expression, as it was typed or as `Node.source` wrote it."""
    if is_stored:
        parser = _Parser(text, with_stored_meanings(tokens_of(text, _STORED.characters)), variables, _STORED)
    else:
        parser = _Parser(text, with_meanings(tokens_of(text), variables), variables, _TYPED)
    tree = parser.sum()
    parser.expect("end")
    return tree


class _Parser:
    """Recursive descent. From the loosest binding to the tightest, the rules are sum, product, signed and atom."""

    def __init__(self, text: str, tokens: list[Token], variables: Collection[str], limits: _Limits) -> None:
        def function_at(bracket: int) -> str | None:
            is_call = bracket > 0 and tokens[bracket - 1].kind == "function"
            return function_named(tokens[bracket - 1].text) if is_call else None

        self.text = text
        self.tokens = with_decimal_commas(text, tokens, function_at)
        self.variables = variables
        self.limits = limits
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
        elif self.next.kind == ",":
            raise self.fault(self._stray_comma())
        elif self.next.kind in CONDITIONS and self.next.kind != "=":
            raise self.fault("A comparison can stand only at the start of an if, like if(x < 1, a, b).")
        elif kind == ")":
            raise self.fault("A closing bracket is missing here.")
        elif self.next.kind == ")":
            raise self.fault("This bracket was never opened. Remove it.")
        else:
            raise self.fault("This is not expected here.")

    def _stray_comma(self) -> str:
        return (
            f"The sign {self.next.text!r} has no meaning here. It can part the arguments of a function, like "
            "min(a, b), and a decimal comma needs a digit on each side."
        )

    def node(self, kind: str, *parts: Node) -> Node:
        self.operations += 1
        if self.operations > self.limits.operations:
            raise InputError(
                f"The equation has more than the limit of {self.limits.operations} operations. Simplify it."
            )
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

    def descend(self) -> None:
        self.depth += 1
        if self.depth > self.limits.depth:
            raise self.fault(f"The equation nests deeper than the limit of {self.limits.depth}. Simplify it.")

    def signed(self) -> Node:
        """A power, after any signs and root signs."""
        self.descend()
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
        """A number, a word, a call, or a sum in brackets."""
        if self.next.kind not in ("number", "name", "function", "("):
            raise self.fault("A number, a name or a bracket is missing here.")
        token = self.take()
        if token.kind == "name":
            return self.word(token)
        if token.kind == "function":
            return self.call(token)
        if token.kind == "number":
            if not math.isfinite(token.value):
                raise self.fault("This number is too large to compute with.", token)
            return constant(token.value)
        tree = self.sum()
        self.expect(")")
        return tree

    def word(self, token: Token) -> Node:
        """A variable or a constant."""
        word = token.text
        is_called = self.next.kind == "("
        if word in self.variables:
            return named(word)
        if word in CONSTANTS or word.lower() == "pi":
            return constant(CONSTANTS[word.lower()])
        if word.lower() == "log":
            raise self.fault(_WHICH_LOGARITHM, token)
        touches_bracket = is_called and self.next.column == token.column + len(word)
        if touches_bracket and len(word) > 2:  # a shorter word is a factor, as in a(b + c)
            guess = "".join(f" Did you mean {near}?" for near in get_close_matches(word.lower(), FUNCTIONS, 1))
            raise self.fault(f"There is no function {word}.{guess} If it is a variable, put * after it.", token)
        return named(word)

    def call(self, token: Token) -> Node:
        """A function with its arguments."""
        word = token.text
        function = word if word in STORED_FUNCTIONS else function_named(word)
        if function is None:
            raise self.fault(f"There is no function {word}.", token)
        if self.next.kind != "(":
            raise self.fault(f"{word} needs its argument in brackets, like {word}(x) or {word}(x)^2.")
        self.take()
        arguments = [self.condition() if function == "if" else self.sum()]
        while self.next.kind == ",":
            self.take()
            arguments.append(self.sum())
        self.expect(")")
        counts = argument_counts(function)
        if function == "log" and len(arguments) == 1:
            raise self.fault(_WHICH_LOGARITHM, token)
        if len(arguments) not in counts:
            example = _EXAMPLES.get(function, f"{word}(x)" if 1 in counts else f"{word}(a, b)")
            given = "one argument" if len(arguments) == 1 else f"{len(arguments)} arguments"
            raise self.fault(f"{word} cannot take {given}. Write it like {example}.", token)
        return self.node(function, *arguments)

    def condition(self) -> Node:
        """Comparisons joined by and, which binds more tightly, and by or."""
        tree = self.conjunction()
        while self.next.kind == "or":
            tree = self.node(self.take().kind, tree, self.conjunction())
        return tree

    def conjunction(self) -> Node:
        tree = self.comparison()
        while self.next.kind == "and":
            tree = self.node(self.take().kind, tree, self.comparison())
        return tree

    def comparison(self) -> Node:
        """One comparison, a chain of them such as 0 < x < 1, or a condition in brackets."""
        if self._opens_condition():
            self.take()
            self.descend()
            tree = self.condition()
            self.depth -= 1
            self.expect(")")
            return tree
        left = self.sum()
        links = []
        while self.next.kind in COMPARISONS:
            kind = self.take().kind
            right = self.sum()
            links.append(self.node(kind, left, right))
            left = right
        if not links:
            raise self.fault(f"A comparison is missing here. Write it like {_EXAMPLES['if']}.")
        return reduce(partial(self.node, "and"), links)

    def _opens_condition(self) -> bool:
        """Whether the next token is a bracket around a condition, and not the first bracket of a sum."""
        depth = 0
        for index in range(self.index, len(self.tokens) - 1):
            depth += {"(": 1, ")": -1}.get(self.tokens[index].kind, 0)
            if depth == 0:
                return index > self.index and self.tokens[index + 1].kind in (")", ",", "and", "or")
        return False
