"""What a page's script is told, as JSON. script/terms.js reads the terms."""

import json
import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
from msgspec import Struct
from msgspec.structs import asdict

from nomograms.claims.instruments.kinds import Instrument
from nomograms.claims.instruments.procedure import Instruments, Sentence
from nomograms.claims.instruments.terms import Term, term
from nomograms.language import localized
from nomograms.render.html.desk import Desk, box_around
from nomograms.render.html.texts import script_texts

_FIGURES = 12
_PLACE_DECIMALS = 4  # of a millimetre, in a list of points
_VARYING = ("field", "given")  # the operations by which a term depends on the user


def data_of(desk: Desk, instruments: Instruments) -> str:
    """No user's text in it can end its element, as every < is escaped."""
    encoder = _Encoder()
    fixed = encoder.encoded(instruments.fixed)
    pages = sorted((window for window in desk.windows if not window.is_tile), key=lambda window: window.page)
    windows = [
        {"number": each.page + 1, "box": each.corners.ravel(), "matrix": desk.matrix_of(each), "is_tile": each.is_tile}
        for each in desk.windows
    ]
    data = {
        "decimalMark": localized("0.5")[1],
        "texts": script_texts(),
        "desk": desk.box,
        "view": instruments.view or box_around(pages[0].corners),
        "matrices": encoder.encoded([desk.matrix_of(each) for each in pages]),
        "windows": encoder.encoded(windows),
        "procedures": [{**encoder.encoded(each), "fixed": fixed} for each in instruments.procedures],
        "terms": encoder.terms,
    }
    return json.dumps(data, separators=(",", ":"), ensure_ascii=False, allow_nan=False).replace("<", "\\u003c")


class _Encoder:
    """Each term is listed once, as its operation, whether it is constant, and its operands. Others give its index."""

    def __init__(self) -> None:
        self.terms: list[list[Any]] = []
        self._by_identity: dict[Term, int] = {}
        self._by_text: dict[str, int] = {}

    def encoded(self, operand: Any) -> Any:
        if isinstance(operand, Term):
            return {"$": self._index(operand)}
        if isinstance(operand, Sentence):
            return self.encoded(term("sentence", operand.text, operand.gaps))
        if isinstance(operand, np.ndarray | np.generic):
            are_points = operand.ndim > 1 and operand.shape[-1:] == (2,)
            return self.encoded((operand.round(_PLACE_DECIMALS) if are_points else operand).tolist())
        if operand is None or isinstance(operand, str | int):
            return operand
        if isinstance(operand, Real):
            return self._number(float(operand))
        if isinstance(operand, Mapping):
            return {key: self.encoded(value) for key, value in operand.items()}
        if isinstance(operand, Struct):
            return self._record(operand)
        return [self.encoded(member) for member in operand]

    def _number(self, value: float) -> Any:
        if math.isfinite(value):
            return float(f"{value:.{_FIGURES}g}")
        return self.encoded(term("number", json.dumps(value)))

    def _record(self, record: Struct) -> dict[str, Any]:
        encoded = {name: self.encoded(value) for name, value in asdict(record).items()}
        if not isinstance(record, Instrument):
            return encoded
        common = {name: encoded.pop(name) for name in Instrument.__struct_fields__}
        return {"kind": record.kind, **common, "values": encoded}

    def _index(self, own: Term) -> int:
        if own not in self._by_identity:
            operands = [self.encoded(operand) for operand in own.operands]
            entry = [own.operation, own.operation not in _VARYING and self._is_constant(operands), *operands]
            index = self._by_text.setdefault(json.dumps(entry), len(self.terms))
            if index == len(self.terms):
                self.terms.append(entry)
            self._by_identity[own] = index
        return self._by_identity[own]

    def _is_constant(self, encoded: Any) -> bool:
        if isinstance(encoded, dict):
            return bool(self.terms[encoded["$"]][1]) if "$" in encoded else self._is_constant([*encoded.values()])
        return not isinstance(encoded, list) or all(map(self._is_constant, encoded))
