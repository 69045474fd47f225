"""What each word of an equation stands for: a variable, a function, or several names that run together."""

from collections.abc import Collection

from nomograms.errors import warn
from nomograms.formula.syntax.arguments import commas_by_bracket
from nomograms.formula.syntax.functions import RESERVED, function_named
from nomograms.formula.syntax.tokens import Token, fault_at

PI = frozenset({"pi", "π"})
_TOO_LONG_TO_SPLIT = 30  # letters; such a word is no product of names
_CONJUNCTIONS = ("and", "or")


def names_standing_alone(text: str, tokens: list[Token], variables: Collection[str]) -> set[str]:
    """The names that make up a whole side, and so are variables even without a range."""
    signs = _equals_signs(tokens)
    if not signs:
        raise fault_at(text, 0, "The equation has no = sign. Write it like y = a * b.")
    if len(signs) > 1:
        raise fault_at(text, tokens[signs[1]].column, "The equation has a second = sign. Keep one.")
    left = tokens[: signs[0]]
    right = tokens[signs[0] + 1 : -1]
    alone = {side[0].text for side in (left, right) if len(side) == 1 and side[0].kind == "name"} - PI
    if len(alone) < 2:
        return alone
    # In V = IR both sides are one word, and one of them is a product.
    products = {name for name in alone if len(name) < _TOO_LONG_TO_SPLIT and split_name(name, variables)}
    return alone - products


def _equals_signs(tokens: list[Token]) -> list[int]:
    """The indices of the = signs, but for those in the condition of an if."""
    signs = []
    opens_if: list[bool] = []  # for each bracket that is open
    for index, token in enumerate(tokens):
        if token.kind == "(":
            opens_if.append(tokens[index - 1].text.lower() == "if")
        elif token.kind == ")" and opens_if:
            opens_if.pop()
        elif token.kind == "=" and not any(opens_if):
            signs.append(index)
    return signs


def with_meanings(tokens: list[Token], given: Collection[str], alone: Collection[str] = ()) -> list[Token]:
    """The tokens, with names that run together taken apart, and the kind "function" for those that are called.

    The variables are the names that were `given` a range or a value, and those that stand `alone` on a side.
    """
    return _Words(tokens, given, alone).tokens_with_meanings()


def with_stored_meanings(tokens: list[Token]) -> list[Token]:
    """The same for a stored expression, in which every product has its sign."""
    meant = []
    for previous, token, following in zip([tokens[-1], *tokens], tokens, [*tokens[1:], tokens[-1]], strict=False):
        if token.text in _CONJUNCTIONS and previous.kind == ")":
            meant.append(token._replace(kind=token.text))
        elif token.kind == "name" and following.kind == "(":
            meant.append(token._replace(kind="function"))
        else:
            meant.append(token)
    return meant


class _Words:
    def __init__(self, tokens: list[Token], given: Collection[str], alone: Collection[str]) -> None:
        self.tokens = tokens
        self.given = given
        self.variables = {*given, *alone}
        self.words = {token.text for token in tokens if token.kind == "name"}
        self.known = self.variables | PI | {word for word in self.words if len(word) == 1}
        self.commas = {commas.opening: commas for commas in commas_by_bracket(tokens)}
        self.uncalled = {token.text for index, token in enumerate(tokens[:-1]) if tokens[index + 1].kind != "("}

    def tokens_with_meanings(self) -> list[Token]:
        meant = []
        for index, token in enumerate(self.tokens):
            if token.kind != "name":
                meant.append(token)
            elif self._is_conjunction(index):
                meant.append(token._replace(kind=token.text.lower()))
            elif self._is_function(index):
                meant.append(token._replace(kind="function"))
            else:
                meant += self._parts(index)
        return meant

    def _is_conjunction(self, index: int) -> bool:
        word = self.tokens[index].text
        has_commas = any(token.kind == "," for token in self.tokens)
        has_conditions = has_commas and any(other.lower() == "if" for other in self.words)
        return word.lower() in _CONJUNCTIONS and word not in self.variables and has_conditions

    def _is_function(self, index: int) -> bool:
        """A reserved name is a function unless it has a range. Any other is one only where it can be nothing else."""
        token, following = self.tokens[index : index + 2]
        function = function_named(token.text)
        if function is None:
            return False
        commas = self.commas.get(index + 1)
        if commas and commas.parting:
            return True
        if token.text in self.variables:
            return False
        if function in RESERVED:
            return True
        if not commas or token.text in self.uncalled:
            return False
        if factors := split_name(token.text, self.known):
            warn(
                f"{token.text}( is read as the product {' * '.join(factors)} * (, as these are variables. For the "
                "function, put a space after each comma between its arguments, or rename one of the variables."
            )
            return False
        touches_bracket = following.column == token.column + len(token.text)
        is_plain_call = touches_bracket and (function != "if" or bool(commas.between_digits[1:]))
        if is_plain_call or not self._could_be_the_open_variable(token.text):
            return True
        warn(f"{token.text} is read as a variable. For the function, leave no space before its bracket.")
        return False

    def _could_be_the_open_variable(self, word: str) -> bool:
        """Whether all other names have a range, as in y = gamma (a + b), where that of gamma is to be derived."""
        others = self.words - {word, "e"} - PI
        return all(other in self.given or function_named(other) for other in others)

    def _parts(self, index: int) -> list[Token]:
        """A word as the names that it runs together: pz is p z, and xsin(y) is x sin(y)."""
        token = self.tokens[index]
        if token.text in self.known or len(token.text) >= _TOO_LONG_TO_SPLIT:
            return [token]
        parts = split_name(token.text, self.known)
        if not parts and self.tokens[index + 1].kind == "(":
            parts = split_name(token.text, self.known | RESERVED)
        return [
            token._replace(text=part, kind="function" if part in RESERVED - self.known else "name")
            for part in parts or [token.text]
        ]


def split_name(word: str, known: Collection[str]) -> list[str] | None:
    """The known names that a word runs together, as in pz for p z. None unless there is just one way."""
    ways_to: list[list[list[str]]] = [[[]]]  # for each length, the ways to split so much of the word
    for end in range(1, len(word) + 1):
        starts = [start for start in range(end) if word[start:end] in known]
        ways = [[*way, word[start:end]] for start in starts for way in ways_to[start]]
        ways_to.append(ways[:2])  # two are enough to show that there is more than one
    return ways_to[-1][0] if len(ways_to[-1]) == 1 else None
