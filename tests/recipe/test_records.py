import json
from collections.abc import Mapping
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec import Struct

from nomograms.recipe.records import from_record, to_record


class Inner(Struct, frozen=True):
    is_drawn: bool


class Outer(Struct, frozen=True):
    steps: tuple[Fraction, ...]
    places: Mapping[str, tuple[str, int]]
    inner: Inner | None = None


decimals = st.builds(Fraction, st.integers(-(10**8), 10**8), st.sampled_from([1, 10, 1000]))
places = st.dictionaries(st.text(max_size=3), st.tuples(st.text(max_size=3), st.integers(0, 9)))


@given(st.builds(Outer, st.lists(decimals).map(tuple), places, st.none() | st.builds(Inner)))
def test_a_record_comes_back_from_json_as_it_was(value):
    assert from_record(Outer, json.loads(json.dumps(to_record(value)))) == value


@pytest.mark.parametrize(
    "change",
    [
        {"steps": "1"},
        {"steps": [float("nan")]},
        {"steps": [0] * 6000},
        {"places": {"a": ["b"]}},
        {"inner": {}},
        {"x": 1},
    ],
    ids=["text for a list", "not a number", "too long", "too short", "a missing key", "an unknown key"],
)
def test_data_of_another_shape_is_refused(change):
    with pytest.raises(ValueError, match=r"."):
        from_record(Outer, {"steps": [], "places": {}} | change)
