"""Settings as a user typed them, sorted by what they are for but not yet checked."""

from collections.abc import Collection, Mapping

from msgspec import Struct, field

from nomograms.errors import InputError
from nomograms.formula.problem.chart_options import CHART_OPTIONS
from nomograms.formula.problem.options import OPTION_NAMES
from nomograms.formula.problem.typed_range import is_range
from nomograms.inputs.settings import choose


class RawOptions(Struct):
    """The settings of one chart. Later ones override earlier ones."""

    variables: dict[str, dict[str, object]] = field(default_factory=dict)
    example: dict[str, object] = field(default_factory=dict)
    form: object = "auto"
    chart: dict[str, object] = field(default_factory=dict)  # those in CHART_OPTIONS
    others: dict[str, object] = field(default_factory=dict)  # those of the sheet, such as its paper

    def add(self, typed: Mapping[str, object], sheet_keys: list[str]) -> None:
        """Take in the tables of a layout file, or dotted keys such as m.unit."""
        for key, value in typed.items():
            if value is None:
                continue
            head, _, rest = str(key).partition(".")
            word = head.casefold()
            if rest and word == "example":
                self.example[rest] = value
            elif rest:
                self.add_variables({key: value})
            elif word == "example" and isinstance(value, Mapping):
                self.example.update(value)
            elif word == "variables" and isinstance(value, Mapping):
                self.add_variables(value)
            elif word == "form" and not is_range(value):
                self.form = value
            elif word in CHART_OPTIONS and _is_words(value):
                self.chart[word] = value
            elif word in sheet_keys and _is_for_sheet(word, value):
                self.others[word] = value
            else:
                self._add_to_variable(head, value)

    def add_variables(self, typed: Mapping[str, object]) -> None:
        """Take in variables alone, so that one may bear the name of any setting. A key is a name, or like m.unit."""
        for key, value in typed.items():
            name, _, rest = str(key).partition(".")
            option, _, inner_key = rest.partition(".")
            if option:
                self._add_to_variable(name, {option: {inner_key: value} if inner_key else value})
            else:
                self._add_to_variable(name, value)

    def settle(self, names: Collection[str]) -> None:
        """Now that the equation's names are known, give the chart what only looked like a variable: source=1990."""
        for name, options in list(self.variables.items()):
            if name.casefold() in CHART_OPTIONS and name not in names and options.keys() in ({"value"}, {"range"}):
                (self.chart[name.casefold()],) = self.variables.pop(name).values()

    def _add_to_variable(self, name: str, typed: object) -> None:
        """`typed` is a table of options, or a range or a value alone."""
        options = self.variables.setdefault(name, {})
        given = typed if isinstance(typed, Mapping) else {"range" if is_range(typed) else "value": typed}
        for key, value in given.items():
            try:
                option = choose("option", key, OPTION_NAMES)
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
            before = options.get(option)
            if isinstance(before, Mapping) and isinstance(value, Mapping):
                options[option] = {**before, **value}
            else:
                options[option] = value
        if "range" in given and "value" not in given:
            options.pop("value", None)


def _is_for_sheet(key: str, value: object) -> bool:
    """Whether a key such as scale means the sheet's setting, and not a variable of that name."""
    if key == "calibrate":  # a pair of numbers looks like a range
        return True
    if isinstance(value, Mapping):
        return False
    return key == "title" or not is_range(value)


def _is_words(value: object) -> bool:
    """Whether a value can be no variable's: a flag, a text that starts with a letter, or a list of such texts."""
    if isinstance(value, list | tuple):
        return all(map(_is_words, value))
    return isinstance(value, bool) or (isinstance(value, str) and value.strip()[:1].isalpha())
