"""Settings as a user typed them, sorted by what they are for but not yet checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from nomograms.errors import InputError
from nomograms.formula.problem.options import OPTIONS, is_range
from nomograms.inputs.settings import choose


@dataclass
class RawOptions:
    """The settings of one chart. Later ones override earlier ones."""

    variables: dict[str, dict[str, object]] = field(default_factory=dict)
    example: dict[str, object] = field(default_factory=dict)
    form: object = "auto"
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
                option, _, inner_key = rest.partition(".")
                self._add_to_variable(head, {option: {inner_key: value} if inner_key else value})
            elif word == "example" and isinstance(value, Mapping):
                self.example.update(value)
            elif word == "variables" and isinstance(value, Mapping):
                for name, options in value.items():
                    self._add_to_variable(str(name), options)
            elif word == "form" and not is_range(value):
                self.form = value
            elif word in sheet_keys and _is_for_sheet(word, value):
                self.others[word] = value
            else:
                self._add_to_variable(head, value)

    def _add_to_variable(self, name: str, typed: object) -> None:
        """`typed` is a table of options, or a range or a value alone."""
        options = self.variables.setdefault(name, {})
        given = typed if isinstance(typed, Mapping) else {"range" if is_range(typed) else "value": typed}
        for key, value in given.items():
            try:
                option = choose("option", key, [each.name for each in OPTIONS])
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
