"""A Python function together with the options of its variables: which are its inputs, and which its results."""

from collections.abc import Mapping, Sequence

from msgspec import Struct

from nomograms.drawing.geometry.plane import floats
from nomograms.errors import InputError
from nomograms.formula.problem.further_results import check_result_count
from nomograms.formula.problem.graduation_options import listed_levels, numbered_levels
from nomograms.formula.problem.options import read_options
from nomograms.formula.problem.python_function import Calling, PythonFunction, default_values, takes_any_names
from nomograms.formula.problem.raw_options import RawOptions
from nomograms.formula.problem.relation import Relation
from nomograms.formula.problem.variables import Variable
from nomograms.structs import replace

_PROBE_SHARES = floats([0.5, 0.1, 0.9])  # of the ranges, at which the function is asked for the names of its results


class FunctionModel(Struct, frozen=True):
    calling: Calling
    results: Sequence[str]
    has_keys: bool  # it returns its results by name; else its one result bears the function's name

    @classmethod
    def of(cls, function: PythonFunction, names: Sequence[str], raw_options: RawOptions) -> "FunctionModel":
        """`names` are the function's own, and then those that may be its inputs."""
        own_name, *inputs = names
        typed = {name: raw_options.variables.get(name, {}) for name in inputs}
        options = {name: read_options(name, own) for name, own in typed.items()}
        is_given = {name: bool(own.keys() & {"range", "value"}) for name, own in options.items()}
        constants = {name: value for name, value in default_values(function).items() if not is_given[name]}
        constants |= {name: own["value"] for name, own in options.items() if "value" in own}
        levels = {name: _levels_by_value(own.get("levels")) for name, own in typed.items()}
        ranges = {name: own["range"] for name, own in options.items() if "range" in own}
        calling = Calling(function, inputs, constants, {name: each for name, each in levels.items() if each}, ranges)

        probes = {name: Variable(name, *ends).at(_PROBE_SHARES) for name, ends in ranges.items()}
        probes |= {name: floats(ends)[[0, 1, 0]] for name, ends in ranges.items() if "levels" in options[name]}
        if takes_any_names(function):
            given = replace(calling, names=[name for name in inputs if is_given[name]])
            keys = given.result_keys(probes) if ranges else []
            calling = replace(calling, names=[name for name in inputs if name not in keys])
        else:
            keys = calling.result_keys(probes) if ranges and {*ranges, *constants} == {*inputs} else []
        check_result_count(len(keys))
        if twice := [key for key in keys if key in calling.names]:
            raise InputError(f"{twice[0]} names both an input and a result of the function. Rename one of them.")
        return cls(calling, keys or [own_name], bool(keys))

    def relation(self, variables: Mapping[str, Variable], further: Mapping[str, Variable]) -> Relation:
        """`variables` are the inputs and the first result."""
        first = self.results[0]
        inputs = {name: variable for name, variable in variables.items() if name != first}
        others = [
            Relation.of_formula({**inputs, name: result}, name, self.calling.formula(name))
            for name, result in further.items()
        ]
        relation = Relation.of_formula(variables, first, self.calling.formula(first if self.has_keys else None))
        return replace(relation, further=others)


def _levels_by_value(typed: object) -> dict[float, object]:
    """Listed levels reach the function as they were listed. Nothing for a table, whose values do."""
    listed = listed_levels(typed)
    return dict(zip(numbered_levels(listed).values(), listed, strict=True))
